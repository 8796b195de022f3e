// Refines the mesh of one cluster until its eigenvalues and eigenfunctions meet the tolerance.
import type { Settings } from '../../language/settings.ts';
import { hypot, type Complex } from '../../numerics/complex.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { compareMeshes, middleOf, type Comparison, type Scheme } from './cluster.ts';
import { closest, isCut, type End } from './ends.ts';
import { conform, deeperNodes, gradedNodes, mostIntervals, spanning, subdivided, withNodes } from './meshes.ts';
import { planFor } from './plan.ts';
import { resolutionOf, type Resolution, type Wave } from './wave.ts';

export type Verdict = 'met' | 'fixed-mesh' | 'mesh-limit' | 'stalled' | 'sensitive';

export interface Cluster {
  readonly guesses: readonly Complex[];
  /** The distance to any other eigenvalue, or less. */
  readonly gap: number;
  /** One that resolves the eigenfunctions roughly. */
  readonly mesh?: Float64Array;
  /** The guesses' own error, where it is known, as |error| / (1 + |value|). */
  readonly doubt?: number;
}

/** Filled as the work goes on, so that an interruption loses nothing. */
export interface Refinement {
  best?: Comparison;
  verdict?: Verdict;
  readonly history: { readonly values: readonly Complex[]; readonly intervals: number }[];
}

const PASS = 0.7;
const MOST_ROUNDS = 20;
const FIXED_INTERVALS = 100;

function firstMesh(scheme: Scheme, cluster: Cluster, settings: Settings, limit: number): Float64Array | undefined {
  const { problem, stages, tolerance, isFixed } = scheme;
  // A wave of `step` radians to an interval has an error of about (step/4)^(k+1) / (k+1)!.
  const factorial = Array.from({ length: stages + 1 }, (_, l) => l + 1).reduce((a, b) => a * b);
  const step = Math.max(4 * (0.1 * factorial * tolerance) ** (1 / (stages + 1)), 0.03 * stages);
  const plan = planFor(problem, [middleOf(cluster.guesses)], step, 5 - Math.log(tolerance));
  const { from, to } = plan;
  const count = settings.intervals ?? (isFixed ? FIXED_INTERVALS : 0);
  const listed = settings.initial_mesh?.filter((x) => x > from && x < to).toSorted((a, b) => a - b);
  const given = listed
    ? [from, ...listed, to]
    : count > 0
      ? subdivided(Float64Array.of(from, to), () => Math.max(count, 2))
      : undefined;
  if (isFixed) return spanning(problem, plan, given);
  if (plan.intervals > limit) return undefined;
  const inner = cluster.mesh?.filter((x) => !problem.ends.some((end) => isCut(end) && end.position === x));
  const seeded = inner && subdivided(inner, () => Math.ceil(16 / stages ** 2));
  const mesh = conform(problem, plan, given && seeded ? withNodes(seeded, [...given]) : (given ?? seeded));
  // What is over the user's limit gives way to an even mesh within it.
  return mesh.length - 1 <= limit
    ? mesh
    : spanning(
        problem,
        plan,
        subdivided(Float64Array.of(from, to), () => limit),
      );
}

/** For few stages: the next derivative, from the jumps of the highest one that the polynomials have. */
function resolutionByJumps({ re, im }: Wave, { controlled, problem }: Scheme): Resolution {
  const { layout, mesh, terms: k, intervals } = re;
  const [errors, sizes] = [0, 1].map(() => new Float64Array(intervals));
  const length = (i: number): number => mesh[i + 1] - mesh[i];
  const slots = k === 1 ? layout.orders.map((_, index) => ({ index, order: 0 })) : controlled;
  const scales = slots.map(({ index }) =>
    Math.max(...[re, im].map((part) => largestMagnitude(mesh.map((x) => part.value(index, 0, x))))),
  );
  slots.forEach(({ index, order }, s) => {
    const scale = k === 1 && problem.pencil.layout.orders[index] > 0 ? scales[s] / scales[0] || 1 : 1;
    const top = (part: Wave['re'], i: number): number =>
      part.data[part.termsOf(i, index) + k - 1] / length(i) ** (k - 1);
    for (let i = 0; i < intervals - 1; i++) {
      const rate = hypot(top(re, i + 1) - top(re, i), top(im, i + 1) - top(im, i)) / (length(i) + length(i + 1));
      for (const side of [i, i + 1]) {
        const error = (rate / Math.max(scale, 1)) * (length(side) / 2) ** (k + layout.orders[index] - order);
        errors[side] = Math.max(errors[side], error);
      }
    }
  });
  for (const i of [0, intervals - 1])
    sizes[i] = Math.max(
      ...controlled.map(({ index }) => hypot(re.valueIn(i, index, 0, 0.5), im.valueIn(i, index, 0, 0.5))),
    );
  return { errors, sizes, decays: new Float64Array(intervals) };
}

/** The next mesh, and whether this one resolves the eigenfunctions already. `isSlow`: the last step gained little. */
function nextMesh(
  scheme: Scheme,
  mesh: Float64Array,
  { coarse, excess }: Comparison,
  isSlow: boolean,
): { mesh: Float64Array; isResolved: boolean } {
  const { problem, stages, tolerance, controlled } = scheme;
  const { ends, fixedPoints } = problem;
  const last = mesh.length - 2;
  const resolutions = coarse.map((wave) =>
    stages < 4 ? resolutionByJumps(wave, scheme) : resolutionOf(wave, controlled),
  );
  const worst = (measure: (resolution: Resolution) => number): number => Math.max(...resolutions.map(measure));
  const errors = mesh
    .slice(1)
    .map((_, i) => worst(({ errors: own, sizes }) => own[i] / (stages < 4 ? 1 : 1 + sizes[i])));
  const levels = Math.min(Math.ceil(Math.log2(4 * excess)), 16);

  // Where the solution is not smooth, and at the cuts, the error is not that of the polynomials.
  const added: number[] = [];
  const corners = new Set([...fixedPoints, ...ends.map(({ position }) => position)]);
  const singular = new Set(ends.filter(({ kind }) => kind === 'smooth').map(({ position }) => position));
  for (let i = 0; i <= last; i++) {
    for (const [point, neighbour] of [
      [mesh[i], mesh[i + 1]],
      [mesh[i + 1], mesh[i]],
    ]) {
      if (!corners.has(point)) continue;
      const isRough = stages < 4 ? singular.has(point) && isSlow : worst(({ decays }) => decays[i]) > 0.45;
      if (isRough) added.push(...gradedNodes(point, neighbour, levels));
    }
  }
  const stepsAt = ({ kind }: End, side: number): number => {
    if (kind === 'power') return Math.ceil(levels / 5);
    return kind === 'decaying' && worst(({ sizes }) => sizes[side * last]) > 0.01 * tolerance ? 2 : 0;
  };
  const steps = ends.map(stepsAt);

  const order = stages + 1;
  const largest = largestMagnitude(errors);
  const isResolved = stages >= 4 && largest < 0.1 * tolerance;
  let pieces = (i: number): number => Math.min(Math.ceil((errors[i] / (0.05 * tolerance)) ** (1 / order)), 8);
  if (stages < 4) {
    // Equal errors on as many more intervals as the order asks for.
    const shares = errors.map((error) => (error + 1e-4 * largest) ** (1 / order));
    const growth = (Math.min((2.5 * excess) ** (1 / order), 40) * (last + 1)) / shares.reduce((a, b) => a + b);
    pieces = (i) => Math.round(0.2 + growth * shares[i]);
  } else if (isResolved && (isSlow || added.length + steps[0] + steps[1] === 0)) pieces = () => 2;
  const split = subdivided(mesh, pieces);
  added.push(...ends.flatMap((end, side) => deeperNodes(end, split, steps[side], 64 * closest(end))));
  return { mesh: withNodes(split, added), isResolved };
}

export function refineCluster(scheme: Scheme, cluster: Cluster, settings: Settings, state: Refinement): void {
  const { problem, stages, isFixed } = scheme;
  const limit = Math.ceil(mostIntervals(problem, stages, settings.max_intervals) / 2);
  let mesh = firstMesh(scheme, cluster, settings, limit);

  for (let round = 0, idle = 0, previous = Infinity; !state.verdict; round++) {
    if (!mesh || (mesh.length - 1 > limit && round > 0)) return void (state.verdict = 'mesh-limit');
    const comparison = compareMeshes(scheme, mesh, cluster.guesses, cluster.gap);
    if (!comparison) {
      if (isFixed || ++idle > 2) return void (state.verdict = isFixed ? 'fixed-mesh' : 'stalled');
      mesh = subdivided(mesh, () => 2);
      continue;
    }
    const { excess, pairs } = comparison;
    const values = pairs.map(({ value }) => value);

    state.history.push({ values, intervals: pairs[0].wave.re.intervals });
    idle = excess < 0.5 * (state.best?.excess ?? Infinity) ? 0 : idle + 1;
    if (!(state.best && state.best.excess <= excess)) state.best = comparison;
    if (excess <= PASS) return void (state.verdict = 'met');
    if (isFixed) return void (state.verdict = 'fixed-mesh');
    const next = nextMesh(scheme, mesh, comparison, excess > 0.2 * previous);
    if (idle >= (next.isResolved ? 2 : 3) || round >= MOST_ROUNDS)
      state.verdict = next.isResolved ? 'sensitive' : 'stalled';
    mesh = next.mesh;
    previous = excess;
  }
}
