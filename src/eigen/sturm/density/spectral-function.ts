// Answers a `density` line.
import { complex } from '../../../numerics/complex.ts';
import type { Diagnostic, EigenRequest } from '../../../language/problem.ts';
import { logFactorAt } from '../functions/factor.ts';
import { Search } from '../search.ts';
import { countBelow } from '../selection.ts';
import { unboundedness } from '../spectrum.ts';
import type { SturmProblem } from '../sturm-problem.ts';
import { Failure, shown, warning } from '../work.ts';
import { Contour } from './contour.ts';
import { continuousPart, discretePart, type DensityPoint } from './curve.ts';
import { DIRICHLET_LINE, weylFunction, type Weyl } from './weyl.ts';

/** The most jumps of a curve that are drawn as such. */
const MAX_JUMPS = 100;

export interface SpectralFunction {
  readonly points: readonly DensityPoint[];
  readonly error: number;
  readonly shortfall?: Diagnostic;
}

type Wanted = NonNullable<EigenRequest['density']>;

function weylOf(problem: SturmProblem, { span }: Wanted): Weyl {
  const { ends, mesh, form, orientation } = problem;
  const refuse = (reason: string): Failure =>
    new Failure('no-spectral-function', `The spectral function is not defined here: ${reason}.`, span, 'invalid');
  const near = ends.findIndex(({ type }) => type === 'regular');
  if (near < 0) throw refuse('both ends are singular, and it is normalised at a regular one');
  if (orientation < 0)
    throw refuse('the weight is negative, so that the spectrum runs down to -inf; change the sign of the eigenvalue');
  if (!form.linear || mesh.boundaries.some((boundary) => boundary && !boundary.line))
    throw refuse('the eigenvalue enters nonlinearly');
  const far = ends[1 - near];
  if (far.type === 'limit-circle' && far.oscillatory === 'always')
    throw refuse(`the end ${shown(far.position)} is oscillatory and limit-circle, and has no natural condition`);
  const { constant, rate } = mesh.boundaries[near]?.line ?? DIRICHLET_LINE;
  // The true (y, p y') at E = 0 has the length 1.
  const root = Math.exp(logFactorAt(mesh.layout, ends[near].position) / 2);
  const length = Math.hypot(constant[0] / root, constant[1] * root);
  const line = { constant: constant.map((part) => part / length), rate: rate.map((part) => part / length) };
  return weylFunction(mesh, far, line);
}

/** A point below which the spectrum has no measure, or none that counts. */
function belowSpectrum(problem: SturmProblem, weyl: Weyl, lowest: number | undefined): number {
  const { survey } = problem.mesh;
  let step = 1 / survey.length ** 2;
  if (!unboundedness(problem)) {
    const bottom = lowest ?? problem.threshold;
    return bottom - Math.max(step, 1e-3 * Math.abs(bottom));
  }
  // The spectrum is the whole line, but its density dies out as the barrier behind the regular end grows.
  const negligible = 1e-4 * problem.task.tolerance;
  const isNegligible = (t: number): boolean => weyl(complex(t, 1e-30), negligible / step).m.im * step < negligible;
  for (let i = 0; i < 60; i++, step *= 2)
    if (isNegligible(survey.bottom - step) && isNegligible(survey.bottom - 2 * step)) return survey.bottom - 2 * step;
  throw new Failure('no-spectral-function', 'The spectral function is not finite: the spectrum has no lower end.');
}

interface CurveSources {
  readonly problem: SturmProblem;
  readonly search: Search;
  readonly count: number;
  readonly weyl: Weyl;
  readonly rhoAt: (t: number) => number;
}

/** Steps up to a border, which is the threshold or lies after the last jump that is drawn; then a polygon. */
function curveOver(from: number, to: number, { problem, search, count, weyl, rhoAt }: CurveSources): DensityPoint[] {
  const [first, end] = count > 0 ? [from, to].map((t) => countBelow(problem, t, count)) : [0, 0];
  const energyOf = (n: number): number => search.find(first + n)?.energy ?? from;
  const jumps = Array.from({ length: first < Infinity ? Math.min(end - first, MAX_JUMPS) : 0 }, (_, n) => energyOf(n));
  const threshold = unboundedness(problem) ? -Infinity : problem.threshold;
  const border =
    end - first > MAX_JUMPS
      ? (energyOf(MAX_JUMPS - 1) + energyOf(MAX_JUMPS)) / 2
      : Math.min(Math.max(threshold, from), to);
  const steps = from < border ? discretePart(rhoAt, jumps, from, border) : [];
  return border < to ? [...steps, ...continuousPart(weyl, rhoAt, border, to).slice(steps.length > 0 ? 1 : 0)] : steps;
}

/** `count` is the number of eigenvalues. */
export function spectralFunction(problem: SturmProblem, wanted: Wanted, count: number): SpectralFunction {
  const { threshold, task, mesh } = problem;
  const [points, range] = [wanted.points, wanted.range ?? []].map((list) =>
    list.map((t) => mesh.layout.coefficients.evaluate(t)),
  );
  if (![...points, ...range].every(Number.isFinite))
    throw new Failure('no-spectral-function', 'The spectral function needs finite points.', wanted.span, 'invalid');
  const weyl = weylOf(problem, wanted);
  const search = new Search(problem, problem.shooter({ level: 1, reach: 1 }));
  let lowest: number | undefined;
  for (let index = 0; lowest === undefined && index < Math.min(count, 100); index++)
    lowest = search.find(index)?.energy;
  // A tail that oscillates without a period has to be followed until the height has damped the waves.
  const isUnsettled = problem.ends.some(({ wavy, period }) => wavy && period === undefined);
  const damping = 1 / (100 * mesh.survey.length);
  const contour = new Contour(weyl, {
    start: belowSpectrum(problem, weyl, lowest),
    threshold,
    tolerance: task.tolerance,
    lowest: (t) => (isUnsettled && t >= threshold ? damping * (Math.sqrt(t - threshold) + damping) : 0),
  });
  let worst = { t: NaN, error: 0 };
  const note = (t: number, error: number): void => {
    if (!(error <= worst.error)) worst = { t, error: Number.isNaN(error) ? Infinity : error };
  };
  const rhoAt = (t: number): number => {
    const { rho, error } = contour.at(t);
    note(t, error);
    return rho;
  };
  const values = [...new Set(points)].toSorted((a, b) => a - b).map((t) => ({ t, rho: rhoAt(t) }));
  const [from, to] = range.toSorted((a, b) => a - b);
  for (const { t, rho, error = 0 } of from < to ? curveOver(from, to, { problem, search, count, weyl, rhoAt }) : []) {
    values.push({ t, rho });
    note(t, error);
  }
  values.sort((a, b) => a.t - b.t || a.rho - b.rho);
  if (worst.error <= task.tolerance) return { points: values, error: worst.error };
  const message = `The spectral function at ${shown(worst.t)} is accurate only to about ${shown(worst.error, 1)}. Loosen the tolerance.`;
  return { points: values, error: worst.error, shortfall: warning('tolerance-not-met', message, wanted.span) };
}
