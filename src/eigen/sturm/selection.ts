// Turns `find` into indices.
import { grouped, LIMITS } from '../../language/limits.ts';
import type { Diagnostic, Selection } from '../../language/problem.ts';
import { counted } from '../../language/spelling.ts';
import { Search } from './search.ts';
import { missOf } from './shot.ts';
import { COARSE, type SturmProblem } from './sturm-problem.ts';
import { Failure, shown, warning } from './work.ts';

/** How many are listed of a range in which they accumulate. */
const LISTED_OF_INFINITELY_MANY = 100;

export interface Chosen {
  readonly indices: readonly number[];
  readonly notes: readonly Diagnostic[];
}

const upTo = (first: number, end: number): number[] =>
  Array.from({ length: Math.max(0, end - first) }, (_, i) => first + i);

/** The number of eigenvalues below an energy. */
export function countBelow(problem: SturmProblem, energy: number, count: number): number {
  if (energy === -Infinity) return 0;
  if (energy >= problem.ceiling) return count;
  // A bound may be an eigenvalue, so that only rounding errors are allowed.
  const resolution = { level: 1, reach: 1, tolerance: 1e-12 };
  const shot = problem.shooter(resolution)(energy);
  if (shot.isExhausted && problem.shortRouteAt(energy, resolution).overshoot) {
    const message = `The eigenvalues near ${shown(problem.orientation * energy)} cannot be counted: their eigenfunctions reach beyond the range of double precision. Change the variable, or ask for lower ones.`;
    throw new Failure('end-error', message, problem.task.model.eigen?.findSpan);
  }
  return Math.min(count, Math.max(0, Math.ceil(missOf(shot))));
}

function inRange(problem: SturmProblem, bounds: readonly number[], count: number): Chosen {
  const span = problem.task.model.eigen?.findSpan;
  const [low, high] = bounds.map((bound) => problem.orientation * bound).toSorted((a, b) => a - b);
  // An eigenvalue that is on a bound, to rounding, is inside.
  const slack = (bound: number): number =>
    1e-12 * Math.min(Math.abs(bound) + 1 / problem.mesh.survey.length ** 2, Math.abs(problem.threshold - bound) || 0);
  const first = countBelow(problem, low - slack(low), count);
  const end = countBelow(problem, high < Infinity ? high + slack(high) : high, count);
  if (first === Infinity || end <= first)
    return { indices: [], notes: [warning('fewer-eigenvalues', 'There is no eigenvalue in this range.', span)] };
  if (end === Infinity) {
    const message = `This range holds infinitely many eigenvalues. The first ${LISTED_OF_INFINITELY_MANY} are listed.`;
    return {
      indices: upTo(first, first + LISTED_OF_INFINITELY_MANY),
      notes: [warning('more-eigenvalues', message, span)],
    };
  }
  if (end - first <= LIMITS.list) return { indices: upTo(first, end), notes: [] };
  const message = `This range holds ${grouped(end - first)} eigenvalues, and the limit is ${grouped(LIMITS.list)}. Take a narrower one.`;
  throw new Failure('more-eigenvalues', message, span);
}

function nearest(problem: SturmProblem, target: number, wanted: number, count: number): number[] {
  const energy = problem.orientation * target;
  let end = countBelow(problem, energy, count);
  if (end === Infinity) {
    const message = `The eigenvalues accumulate at ${shown(problem.orientation * problem.threshold)}, so none is nearest to ${shown(target)}. Ask by index.`;
    throw new Failure('more-eigenvalues', message, problem.task.model.eigen?.findSpan);
  }
  const search = new Search(problem, problem.shooter(COARSE));
  const distance = (index: number): number =>
    index >= 0 && index < count ? Math.abs((search.find(index)?.energy ?? Infinity) - energy) : Infinity;
  let first = end;
  while (end - first < wanted && Math.min(distance(first - 1), distance(end)) < Infinity) {
    if (distance(first - 1) <= distance(end)) first--;
    else end++;
  }
  return upTo(first, end);
}

/** `count` is the number of all eigenvalues. */
export function chooseIndices(problem: SturmProblem, selection: Selection, count: number): Chosen {
  const { coefficients } = problem.mesh.layout;
  if (selection.kind === 'range')
    return inRange(
      problem,
      [selection.from, selection.to].map((bound) => coefficients.evaluate(bound)),
      count,
    );
  const [wanted, indices] =
    selection.kind === 'near'
      ? [selection.count, nearest(problem, coefficients.evaluate(selection.real), selection.count, count)]
      : [selection.indices.length, selection.indices.filter((index) => index < count)];
  if (indices.length === wanted) return { indices, notes: [] };
  const start =
    problem.threshold < Infinity
      ? ` before the continuous spectrum starts at ${shown(problem.orientation * problem.threshold)}`
      : '';
  const message =
    count === 0
      ? `There is no eigenvalue${start}.`
      : `There ${count === 1 ? 'is' : 'are'} only ${counted(count, 'eigenvalue')}${start}; higher indices are left out.`;
  return { indices, notes: [warning('fewer-eigenvalues', message, problem.task.model.eigen?.findSpan)] };
}
