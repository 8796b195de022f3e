// The meshes of the second stage: the first one, and the next one from what a comparison has shown.
import type { Settings } from '../../language/settings.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { middleOf, type Comparison, type Scheme } from './cluster.ts';
import { closest, isCut } from './ends.ts';
import type { Cluster } from './first-stage.ts';
import { conform, deeperNodes, gradedNodes, spanning, subdivided, withNodes } from './meshes.ts';
import { planFor } from './plan.ts';
import { FEWEST_TERMS, resolutionByJumps, resolutionOf, type Resolution } from './resolution.ts';

const FIXED_INTERVALS = 100;
/** Terms that fall more slowly than this are those of a function that is not smooth. */
const ROUGH_DECAY = 0.45;

/** Nothing where the oscillations alone need more intervals than the limit. */
export function firstMesh(
  scheme: Scheme,
  cluster: Cluster,
  settings: Settings,
  limit: number,
): Float64Array | undefined {
  const { problem, stages, tolerance, isFixed } = scheme;
  // A wave of `step` radians to an interval has an error of about (step/4)^(k+1) / (k+1)!.
  const factorial = Array.from({ length: stages + 1 }, (_, l) => l + 1).reduce((a, b) => a * b);
  const step = Math.max(4 * (0.1 * factorial * tolerance) ** (1 / (stages + 1)), 0.03 * stages);
  const plan = planFor(problem, [middleOf(cluster.guesses)], step, 5 - Math.log(tolerance));
  const { from, to } = plan;
  const even = (count: number): Float64Array => subdivided(Float64Array.of(from, to), () => Math.max(count, 2));
  const listed = settings.initial_mesh?.filter((x) => x > from && x < to);
  const count = settings.intervals ?? (isFixed ? FIXED_INTERVALS : 0);
  const given = listed ?? (count > 0 ? [...even(count)] : []);
  if (isFixed) return withNodes(spanning(problem, plan), given);
  if (plan.intervals > limit) return undefined;
  const rough = cluster.seeds?.[0].wave.re.mesh.filter(
    (x) => !problem.ends.some((end) => isCut(end) && end.position === x),
  );
  const seeded = rough && subdivided(rough, () => Math.ceil(16 / stages ** 2));
  const mesh = conform(problem, plan, withNodes(spanning(problem, plan, seeded), given));
  return mesh.length - 1 <= limit ? mesh : spanning(problem, plan, even(limit));
}

/** For each interval, the worst over the eigenfunctions. */
function worstResolution({ stages, controlled }: Scheme, { coarse }: Comparison): Resolution {
  const all = coarse.map((wave) => (stages < FEWEST_TERMS ? resolutionByJumps : resolutionOf)(wave, controlled));
  const worst = (measure: (resolution: Resolution, i: number) => number): Float64Array =>
    all[0].errors.map((_, i) => all.reduce((most, resolution) => Math.max(most, measure(resolution, i)), 0));
  return {
    errors: worst(({ errors, sizes }, i) => errors[i] / (1 + sizes[i])),
    sizes: worst(({ sizes }, i) => sizes[i]),
    decays: worst(({ decays }, i) => decays[i]),
  };
}

/** Graded nodes at the ends and fixed points at which the solution is not smooth. */
function cornerNodes(
  { problem, stages }: Scheme,
  mesh: Float64Array,
  { decays }: Resolution,
  levels: number,
  isSlow: boolean,
): number[] {
  const { ends, fixedPoints } = problem;
  const corners = new Set([...fixedPoints, ...ends.map(({ position }) => position)]);
  const isRough = (i: number, point: number): boolean =>
    stages < FEWEST_TERMS
      ? isSlow && ends.some(({ kind, position }) => kind === 'smooth' && position === point)
      : decays[i] > ROUGH_DECAY;
  const nodes: number[] = [];
  for (let i = 0; i < decays.length; i++) {
    for (const side of [0, 1]) {
      const point = mesh[i + side];
      if (corners.has(point) && isRough(i, point)) nodes.push(...gradedNodes(point, mesh[i + 1 - side], levels));
    }
  }
  return nodes;
}

/** Also says whether this mesh resolves the eigenfunctions already. `isSlow`: the last step gained little. */
export function nextMesh(
  scheme: Scheme,
  mesh: Float64Array,
  comparison: Comparison,
  isSlow: boolean,
): { mesh: Float64Array; isResolved: boolean } {
  const { problem, stages, tolerance } = scheme;
  const resolution = worstResolution(scheme, comparison);
  const { errors, sizes } = resolution;
  // At corners and cuts the error is not that of the polynomials.
  const levels = Math.min(Math.ceil(Math.log2(4 * comparison.excess)), 16);
  const added = cornerNodes(scheme, mesh, resolution, levels, isSlow);
  const steps = problem.ends.map(({ kind }, side) => {
    if (kind === 'power') return Math.ceil(levels / 5);
    return kind === 'decaying' && sizes[side * (sizes.length - 1)] > 0.01 * tolerance ? 2 : 0;
  });

  const order = stages + 1;
  const largest = largestMagnitude(errors);
  const isResolved = stages >= FEWEST_TERMS && largest < 0.1 * tolerance;
  let pieces = (i: number): number => Math.min(Math.ceil((errors[i] / (0.05 * tolerance)) ** (1 / order)), 8);
  if (stages < FEWEST_TERMS) {
    // Equal errors on as many more intervals as the order asks for.
    const shares = errors.map((error) => (error + 1e-4 * largest) ** (1 / order));
    const intervals = Math.min((2.5 * comparison.excess) ** (1 / order), 40) * shares.length;
    const total = shares.reduce((a, b) => a + b);
    pieces = (i) => Math.round(0.2 + (intervals * shares[i]) / total);
  } else if (isResolved && (isSlow || added.length + steps[0] + steps[1] === 0)) pieces = () => 2;
  const split = subdivided(mesh, pieces);
  const deeper = problem.ends.flatMap((end, side) => deeperNodes(end, split, steps[side], 64 * closest(end)));
  return { mesh: withNodes(split, [...added, ...deeper]), isResolved };
}
