// Walks one parameter from an easy value to its own, carrying solution and mesh along (Cash, Moore and Wright's ACDC;
// NAG D02TXF). The stepping stones are solved roughly. A step grows while Newton's method finds it easy, and shrinks
// where that fails or the mesh loses hold of the solution.
import { gaussLegendre } from '../numerics/quadrature.ts';
import { adapt, type Attempt, type Run } from './driver.ts';
import { systemOf, withParameter, type Job } from './job.ts';
import { equidistribute } from './meshes/equidistribution.ts';
import type { Piecewise } from './piecewise.ts';
import { Refusal, short } from './refusal.ts';
import { isPseudoSolution } from './report.ts';

/** The tolerance of the stepping stones. */
export const ROUGH_TOLERANCE = 1e-4;
const SLOPE_TOLERANCE = 1e-2;
const MOST_STEPS = 1000;

export const isUsable = ({ verdict }: Run): boolean =>
  ['met', 'fixed-mesh', 'rounding', 'ill-conditioned'].includes(verdict);
export const isInterrupted = ({ verdict }: Run): boolean => verdict === 'stopped' || verdict === 'work-limit';

const bestOf = ({ estimate, solution }: Run): Piecewise => estimate?.improved?.() ?? solution;

interface Step extends Pick<Attempt, 'patience' | 'maxIterations'> {
  /** The solution before the earlier one, and the ratio of this step to that one: for a secant as the predictor. */
  readonly trend?: { readonly before: Piecewise; readonly ratio: number };
}

/** Solves a job from the solution of a neighbouring one, on a mesh made to fit that solution. */
export function solveFrom(job: Job, earlier: Run, { trend, ...limits }: Step = {}): Run {
  const system = systemOf(job);
  const { steering } = earlier;
  let guess = bestOf(earlier).stretchedTo(system.left, system.right);
  if (trend) {
    const before = trend.before.stretchedTo(system.left, system.right).resample(guess.mesh, guess.terms);
    guess = guess.plus(guess.plus(before, -1), trend.ratio);
  }
  const arrived = !job.roughly && earlier.system.tolerance <= system.tolerance;
  if (!steering || arrived) return adapt(job, system, { guess, mesh: guess.mesh, ...limits });
  // The next solution will differ, so the mesh aims lower than this one needs.
  const tighter = 4 * Math.min(earlier.system.tolerance / system.tolerance, 1e3);
  const shares = steering.shares.map((share) => tighter * share);
  const mesh = equidistribute(system, guess.mesh, { ...steering, shares, rough: undefined }, Infinity, 1.6);
  return adapt(job, system, {
    guess,
    mesh,
    ...limits,
  });
}

/** Whether a function has changed, on average, by about its own size: then it may have landed on another branch. */
function leaps(before: Piecewise, after: Piecewise): boolean {
  const shares = [...gaussLegendre(16).points];
  const sample = (u: Piecewise, j: number): number[] =>
    shares.map((s) => u.value(j, 0, u.mesh[0] + s * (u.mesh[u.intervals] - u.mesh[0])));
  return before.layout.orders.some((_, j) => {
    const [old, now] = [sample(before, j), sample(after, j)];
    return Math.hypot(...now.map((value, r) => value - old[r])) > 0.7 * Math.hypot(...old) + 0.2;
  });
}

function takeSteps(job: Job, parameter: number, from: number, run: Run, name: string): Run {
  const target = job.parameters[parameter];
  const geometric = from * target > 0;
  const valueAt = (share: number): number =>
    share >= 1 ? target : geometric ? from * (target / from) ** share : from + share * (target - from);
  const unit = geometric ? Math.min(1 / Math.abs(Math.log(target / from)), 1) : 0.25;
  let [share, step] = [0, unit];
  let last = run;
  let pseudo: Run | undefined;
  let previous: { before: Piecewise; step: number } | undefined;
  let failure: Run['verdict'] = 'work-limit';
  for (let count = 0, calm = true; count < MOST_STEPS && share < 1; count++) {
    const next = share + 1.2 * step > 1 ? 1 : share + step;
    const value = valueAt(next);
    // Over a long step a layer changes its width manyfold, and a secant overshoots.
    const trend =
      previous && next - share < 0.5 * unit
        ? { before: previous.before, ratio: (next - share) / previous.step }
        : undefined;
    let trial: Run | undefined;
    try {
      trial = solveFrom({ ...withParameter(job, parameter, value), roughly: ROUGH_TOLERANCE }, last, {
        trend,
        patience: 150,
        maxIterations: 8,
      });
    } catch (error) {
      // A value on the way may be one at which the problem has no meaning.
      if (!(error instanceof Refusal)) throw error;
    }
    if (
      trial &&
      isUsable(trial) &&
      !(job.model.continuations.length > 0 && next - share > 0.02 * unit && leaps(last.solution, trial.solution))
    ) {
      step = Math.min(
        (next - share) * (!calm ? 1 : trial.firstSteps <= 4 ? 1.7 : trial.firstSteps <= 6 ? 1.2 : 0.8),
        3 * unit,
      );
      previous = { before: bestOf(last), step: next - share };
      [share, last, calm] = [next, trial, true];
      job.task.onProgress?.({ type: 'continuation', parameter: name, value, fraction: share });
    } else {
      if (next === 1 && trial && isPseudoSolution(trial)) pseudo = trial;
      failure = trial && !isUsable(trial) ? trial.verdict : 'diverged';
      [step, calm] = [(next - share) / 2.5, false];
      if ((trial && isInterrupted(trial)) || step < 2e-3 * unit) break;
    }
  }
  if (share >= 1) return last;
  const reached = `Continuation in ${name} got from ${short(from)} to ${short(valueAt(share), 5)}, short of ${short(target, 5)}; the result holds the solution for that value.`;
  return pseudo && share > 0.99
    ? { ...pseudo, reached: `Continuation in ${name} came close to ${short(target, 5)} and no further.` }
    : { ...last, verdict: failure, reached };
}

/**
 * From `run`, which solves `job` with its parameter at `from`, to the job's own value: in equal ratios where the two
 * have one sign, else in equal differences. Where it does not arrive, the result is the last stone with the failure.
 */
export function walk(job: Job, parameter: number, from: number, run: Run, name: string): Run {
  const first = takeSteps(job, parameter, from, run, name);
  if (!first.reached || isInterrupted(first) || run.system.layout.highestOrder < 2) return first;
  // A corner layer fades from the function as it thins, and the mesh lets go of it, while Newton's method still needs
  // the slope there. Watching the slopes too costs more, so it comes second.
  const second = takeSteps({ ...job, slopeTolerance: SLOPE_TOLERANCE }, parameter, from, run, name);
  return second.reached && second.verdict !== 'stopped' ? first : second;
}
