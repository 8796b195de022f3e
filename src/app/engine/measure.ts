// One point of a study: the cost, the accuracy and the main numbers of one text.
import type { Problem } from '../../language/problem.ts';
import type { Result } from '../../result.ts';
import { largestMagnitude } from '../figures/figure.ts';
import { runSolver } from './run.ts';
import { probePoints, summarise, trueErrorOfResult, worst, type Summary } from './summary.ts';

export interface Trial {
  readonly text: string;
  /** The same problem at a tight tolerance, which stands in for an `exact` line. */
  readonly reference?: string;
  /** Whether to take the best time of several solves. */
  readonly timed?: boolean;
}

export interface Measurement extends Summary {
  /** The true error at the mesh points alone. */
  readonly errorAtMesh?: number;
  /** The estimated error of the reference, where that stood in for an `exact` line. */
  readonly referenceError?: number;
  /** The largest magnitude of each unknown function. */
  readonly sizes: Readonly<Record<string, number>>;
}

const TIMING_MILLISECONDS = 60;
const MIN_BATCHES = 3;
const LONGEST_REPEATED = 500;
const TIMING_BATCH_MILLISECONDS = 4;

/** A browser's clock ticks about every 0.1 ms, so quick solves are timed in batches. */
export function bestTime(problem: Problem, first: number): number {
  if (first > LONGEST_REPEATED) return first;
  let best = Infinity;
  const end = performance.now() + TIMING_MILLISECONDS;
  for (let batch = 0; batch < MIN_BATCHES || performance.now() < end; batch++) {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < TIMING_BATCH_MILLISECONDS; count++) runSolver(problem);
    best = Math.min(best, (performance.now() - start) / count);
  }
  return best;
}

const relative = (difference: number, value: number): number => Math.abs(difference) / (1 + Math.abs(value));

/** The largest |difference| / (1 + |value|) between two results' unknown functions at x. */
export function differenceAt(result: Result, reference: Result, x: number): number {
  const differences = (reference.model?.functions ?? []).map(({ name }) => {
    const value = reference.evaluate(name, x);
    return relative(result.evaluate(name, x) - value, value);
  });
  return Math.max(...differences);
}

function eigenvalueDifference({ eigenvalues = [] }: Result, reference: Result): number | undefined {
  const byIndex = new Map(reference.eigenvalues?.map((pair) => [pair.index, pair]));
  const differences = eigenvalues.map(({ index, value, imag }) => {
    const known = byIndex.get(index);
    return known
      ? relative(Math.hypot(value - known.value, imag - known.imag), Math.hypot(known.value, known.imag))
      : NaN;
  });
  return worst(differences);
}

type Errors = Pick<Measurement, 'trueError' | 'errorAtMesh' | 'referenceError'>;

function errorsAgainst(result: Result, reference: Result): Errors {
  const { solution } = result;
  const referenceError = summarise(reference).errorEstimate;
  if (!solution || !reference.solution) return { trueError: eigenvalueDifference(result, reference), referenceError };
  const worstAt = (points: number[]): number | undefined =>
    worst(points.map((x) => differenceAt(result, reference, x)));
  return { trueError: worstAt(probePoints(solution)), errorAtMesh: worstAt(solution.mesh), referenceError };
}

export function measure(problem: Problem, timed: boolean, reference: () => Result | undefined): Measurement {
  const { result } = runSolver(problem);
  const { solution } = result;
  const trueError = trueErrorOfResult(result);
  const standIn = trueError === undefined ? reference() : undefined;
  const sizes = (solution ? (result.model?.functions ?? []) : []).map(({ name }) => [
    name,
    largestMagnitude(probePoints(solution!).map((x) => result.evaluate(name, x))),
  ]);
  return {
    ...summarise(result),
    trueError,
    errorAtMesh: solution && worst(solution.mesh.map((x) => solution.trueErrorAt(x))),
    ...(standIn && errorsAgainst(result, standIn)),
    milliseconds: timed ? bestTime(problem, result.milliseconds) : result.milliseconds,
    sizes: Object.fromEntries(sizes),
  };
}
