// A result's words and numbers, as plain data.
import type { Curves } from '../../curves.ts';
import type { Diagnostic } from '../../language/problem.ts';
import type { NamedEigenpair, Result } from '../../result.ts';
import { largestMagnitude } from '../figures/figure.ts';
import { trueErrorOf } from '../figures/spectrum.ts';

export type EigenvalueRow = Pick<NamedEigenpair, 'index' | 'value' | 'imag' | 'errorEstimate'>;

type Copied =
  | 'status'
  | 'kind'
  | 'components'
  | 'tolerance'
  | 'milliseconds'
  | 'stats'
  | 'constants'
  | 'endpoints'
  | 'spectrum';

export interface Summary extends Pick<Result, Copied> {
  readonly diagnostics: readonly Diagnostic[];
  /** The conditions that were derived, typeset. */
  readonly derivedLatex?: readonly string[];
  readonly errorEstimate?: number;
  /** Against the `exact` lines. */
  readonly trueError?: number;
  readonly intervals?: number;
  readonly eigenvalueName?: string;
  readonly eigenvalues: readonly EigenvalueRow[];
  readonly folds?: { readonly parameter: string; readonly values: readonly number[] };
  /** At the points of a `density at` line. */
  readonly density?: Result['density'];
}

/** The largest of the errors that are numbers. */
export function worst(errors: readonly number[]): number | undefined {
  return errors.some(Number.isFinite) ? largestMagnitude(errors) : undefined;
}

/** Several points to each interval, none of them a collocation point, where the error may be unusually small. */
export const probePoints = (curves: Curves): number[] =>
  curves.samplePoints(Math.min(2000, Math.max(100, 14 * curves.functions.mesh.length)));

export function trueErrorOfResult({ solution, eigenvalues = [], model }: Result): number | undefined {
  if (!solution) return worst(eigenvalues.map(trueErrorOf));
  if (!model?.functions.some(({ exact }) => exact)) return undefined;
  return worst(probePoints(solution).map((x) => solution.trueErrorAt(x)));
}

/** `late` are the messages that came to light when eigenfunctions were drawn. */
export function summarise(result: Result, late: readonly Diagnostic[] = []): Summary {
  const { status, kind, components, tolerance, milliseconds, stats, constants } = result;
  const { endpoints, spectrum, diagnostics, model, branch, eigenvalues = [] } = result;
  const mesh = result.mesh ?? result.solution?.mesh;
  return {
    status,
    kind,
    components,
    tolerance,
    milliseconds,
    stats,
    constants,
    endpoints,
    spectrum,
    diagnostics: [...new Map([...diagnostics, ...late].map((one) => [one.message, one])).values()],
    errorEstimate: result.errorEstimate ?? worst(eigenvalues.map(({ errorEstimate }) => errorEstimate)),
    intervals: mesh?.length ? mesh.length - 1 : undefined,
    eigenvalueName: model?.eigen?.name,
    eigenvalues: eigenvalues.map(({ index, value, imag, errorEstimate }) => ({ index, value, imag, errorEstimate })),
    folds: branch && { parameter: branch.parameter, values: branch.folds },
    density: model?.eigen?.density?.range ? undefined : result.density,
  };
}
