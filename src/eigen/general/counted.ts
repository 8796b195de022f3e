// The first stage for Sturm-Liouville problems, whose index is the number of zeros. Counting those with the Prüfer
// angle locates any index at once, and classifies the ends. The values and functions still come from the second stage.
import { complex, type Complex } from '../../numerics/complex.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import type { Outcome, Task } from '../../outcome.ts';
import { NOT_STURM_LIOUVILLE } from '../method.ts';
import { logFactorAt } from '../sturm/functions/factor.ts';
import { perturbation } from '../sturm/perturbation.ts';
import { DRIFT, W } from '../sturm/problem/coefficients.ts';
import { Search as Shooting } from '../sturm/search.ts';
import { SturmProblem } from '../sturm/sturm-problem.ts';
import { attempt, Failure } from '../sturm/work.ts';
import type { Weight } from './compare.ts';
import { closenessFor, type Cluster, type Search } from './first-stage.ts';

const TOLERANCE = 1e-9;
const LARGEST_CLUSTER = 32;

const forCounting = ({ settings: { left_end, right_end }, ...task }: Task): Task => ({
  ...task,
  settings: { left_end, right_end },
  tolerance: TOLERANCE,
  onProgress: undefined,
});

/** Nothing where the problem is of another kind. */
export function countZeros(task: Task): Outcome | undefined {
  if (perturbation.refusal?.(task.model, {})) return undefined;
  const outcome = perturbation.solve(forCounting(task));
  return outcome.diagnostics.some(({ code }) => code === NOT_STURM_LIOUVILLE) ? undefined : outcome;
}

/** w as written, times the integrating factor, with the weights of deltas. */
function weightOf(problem: SturmProblem, value: Complex): Weight {
  const { layout } = problem.meshAt(problem.orientation * value.re);
  const rule = gaussLegendre(10);
  const drift = (a: number, b: number): number =>
    layout.coefficients.hasDrift
      ? (b - a) * rule.points.reduce((total, s, r) => total + rule.weights[r] * layout.at(a + s * (b - a))[DRIFT], 0)
      : 0;
  return (points, shares) => {
    const middle = points.length >> 1;
    const logs = new Float64Array(points.length).fill(logFactorAt(layout, points[middle]));
    for (let p = middle + 1; p < points.length; p++) logs[p] = logs[p - 1] + drift(points[p - 1], points[p]);
    for (let p = middle - 1; p >= 0; p--) logs[p] = logs[p + 1] + drift(points[p + 1], points[p]);
    return shares.map((share, p) => {
      const weight =
        share > 0 ? share * layout.at(points[p])[W] : (layout.coefficients.pointTermsAt(points[p], 1)?.w ?? 0);
      return weight && weight * Math.exp(logs[p]);
    });
  };
}

export function searchByCount(task: Task, counted: Outcome): Search {
  const problem = new SturmProblem(forCounting(task));
  const { orientation, threshold } = problem;
  const shooting = new Shooting(problem, problem.shooter({ level: 1, reach: 1 }));
  const total = typeof counted.spectrum?.count === 'number' ? counted.spectrum.count : Infinity;
  const wanted = new Map(counted.eigenvalues?.map(({ index, value }) => [index, orientation * value]));
  const energyOf = (index: number): number => {
    const root =
      wanted.get(index) ?? (index >= 0 && index < total ? attempt(() => shooting.find(index)?.energy) : undefined);
    return root === undefined || root instanceof Failure ? (index < 0 ? -Infinity : threshold) : root;
  };
  const clusters: Cluster[] = [];
  const members: number[][] = [];
  for (const [index, energy] of wanted) {
    if (members.at(-1)?.includes(index)) continue;
    // The asymptotic spacing can be far too wide, as it is in a narrow well; that of many levels together cannot.
    const many = energyOf(index + LARGEST_CLUSTER) - energy;
    const spacing = Math.min(
      Math.abs(problem.spacingAt(index, energy)),
      threshold - energy,
      many > 0 ? many : Infinity,
    );
    const isClose = (a: number, b: number): boolean =>
      a >= 0 &&
      b < total &&
      energyOf(b) - energyOf(a) < Math.min(closenessFor(task.tolerance) * (Math.abs(energy) + spacing), 0.02 * spacing);
    let [first, last] = [index, index];
    while (index - first < LARGEST_CLUSTER && isClose(first - 1, first)) first--;
    while (last - index < LARGEST_CLUSTER && isClose(last, last + 1)) last++;
    const indices = Array.from({ length: last - first + 1 }, (_, n) => first + n);
    const gap = Math.min(energyOf(first) - energyOf(first - 1), energyOf(last + 1) - energyOf(last), spacing);
    members.push(indices);
    clusters.push({ guesses: indices.map((n) => complex(orientation * energyOf(n))), gap, doubt: 1e-7 });
  }
  return {
    clusters,
    select: (refined) =>
      refined.flatMap((pairs, c) =>
        pairs
          .toSorted((a, b) => orientation * (a.value.re - b.value.re))
          .flatMap((pair, n) =>
            wanted.has(members[c][n]) && pairs.length === members[c].length ? [{ index: members[c][n], pair }] : [],
          ),
      ),
    weight: (value) => weightOf(problem, value),
    diagnostics: counted.diagnostics.filter(({ code }) => code !== 'cluster'),
    isComplete: counted.status === 'solved',
  };
}
