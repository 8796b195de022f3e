// The JSON form of a result, format 1. Fields may be added; none may change or go.
import type { Curves } from './curves.ts';
import type { Diagnostic } from './language/problem.ts';
import type { NamedEigenpair, Result } from './result.ts';

export interface JsonOptions {
  /** Where to evaluate; by default, points that resolve the solution. */
  readonly at?: readonly number[];
}

/** By name, one value for each point; null where it is unbounded or the point is outside the interval. */
export type Values = Record<string, (number | null)[]>;

export interface EigenpairJson {
  index: number;
  value: number;
  imag: number;
  errorEstimate: number;
  exact?: number;
  sensitivity?: readonly [number, number];
  values: Values;
  imagValues?: Values;
}

type Unchanged =
  | 'status'
  | 'kind'
  | 'components'
  | 'errorEstimate'
  | 'conditioning'
  | 'derivedConditions'
  | 'coefficients'
  | 'endpoints'
  | 'spectrum'
  | 'density';

export interface ResultJson extends Pick<Result, Unchanged> {
  format: 1;
  diagnostics: Diagnostic[];
  at?: number[];
  values?: Values;
  constants?: Record<string, number>;
  mesh?: number[];
  defect?: number;
  eigenvalues?: EigenpairJson[];
  branch?: { parameter: string; points: { parameter: number; norm: number }[]; folds: number[] };
  stats: { milliseconds: number; evaluations?: number; newtonIterations?: number; meshes?: readonly number[] };
}

function tabulate(
  names: readonly string[],
  at: readonly number[],
  valueAt: (name: string, x: number) => number,
): Values {
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return Object.fromEntries(names.map((name) => [name, at.map((x) => finite(valueAt(name, x)))]));
}

const realValues = (curves: Curves, at: readonly number[]): Values =>
  tabulate(curves.names, at, (name, x) => curves.evaluate(name, x));

function eigenpairJson(pair: NamedEigenpair, at: readonly number[]): EigenpairJson {
  const { index, value, imag, errorEstimate, exact } = pair;
  const curves = pair.eigenfunction();
  return withoutAbsent({
    index,
    value,
    imag,
    errorEstimate,
    exact,
    sensitivity: pair.sensitivity?.(),
    values: realValues(curves, at),
    imagValues: curves.isComplex ? tabulate(curves.names, at, (name, x) => curves.evaluateImag(name, x)) : undefined,
  });
}

function withoutAbsent<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

/** Points over all the curves' windows: several to each mesh interval, and to each half wave of an eigenfunction. */
function defaultPoints(all: readonly Curves[], highestIndex: number): number[] | undefined {
  const last = all.at(-1);
  if (!last) return undefined;
  const count = Math.min(Math.max(100, 8 * last.mesh.length, 12 * highestIndex), Math.max(400, 40_000 / all.length));
  return last.samplePoints(
    count,
    Math.min(...all.map(({ window }) => window[0])),
    Math.max(...all.map(({ window }) => window[1])),
  );
}

export function toJson(result: Result, options: JsonOptions): ResultJson {
  const { solution, eigenvalues, branch } = result;
  const all = solution ? [solution] : (eigenvalues?.map((pair) => pair.eigenfunction()) ?? []);
  const at = options.at ? [...options.at] : defaultPoints(all, eigenvalues?.at(-1)?.index ?? 0);
  const mesh = result.mesh ?? solution?.mesh;
  const late = new Map(
    all.flatMap((curves) => curves.diagnostics).map((diagnostic) => [diagnostic.message, diagnostic]),
  );
  return withoutAbsent<ResultJson>({
    format: 1,
    status: result.status,
    diagnostics: [...result.diagnostics, ...late.values()],
    kind: result.kind,
    components: result.components,
    at,
    values: solution && at && realValues(solution, at),
    constants: solution && result.model?.constants.length ? { ...result.constants } : undefined,
    mesh: mesh && Array.from(mesh),
    errorEstimate: result.errorEstimate,
    defect: result.defect?.(),
    conditioning: result.conditioning,
    derivedConditions: result.derivedConditions,
    coefficients: result.coefficients,
    eigenvalues: eigenvalues?.map((pair) => eigenpairJson(pair, at ?? [])),
    endpoints: result.endpoints,
    spectrum: result.spectrum,
    density: result.density,
    branch: branch && {
      parameter: branch.parameter,
      points: branch.points.map(({ parameter, norm }) => ({ parameter, norm })),
      folds: [...branch.folds],
    },
    stats: { milliseconds: result.milliseconds, ...result.stats },
  });
}
