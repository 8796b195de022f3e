// Gives every interval the same share of the error: one whose share is s times the aim shrinks by s^(1/order).
import { nearest } from '../../numerics/search.ts';
import type { Estimate, MeshStep, MeshStrategy } from '../interfaces.ts';
import { needsMesh } from '../needs.ts';
import type { System } from '../system.ts';
import { withDamping } from './damping.ts';
import { resolveModes } from './modes.ts';
import { StepSizes, subdivide } from './sizes.ts';

/** The share to aim at: far enough below 1 that the next mesh is usually the last. */
export const AIM = 0.08;
export const FIRST_INTERVALS = 5;
const MOST_FIRST_INTERVALS = 3000;
const MOST_COARSENING = 3;

/** The largest share to expect from the rough interval next to a singular point is like h, not like h^order. */
function zoomOnSingularPoints(system: System, mesh: Float64Array, { shares, rough }: Estimate, sizes: StepSizes): void {
  const last = mesh.length - 1;
  for (const node of [0, last, ...system.breakpoints.map((t) => nearest(mesh, t))]) {
    const deepest =
      node === 0
        ? system.singularEnds[0]
          ? 1e-6
          : 0.03
        : node === last
          ? system.singularEnds[1]
            ? 1e-6
            : 0.03
          : 1e-3;
    for (const i of [node - 1, node]) {
      if (i >= 0 && i < last && rough?.[i] && shares[i] > AIM)
        sizes.limit(mesh[node], mesh[node], (mesh[i + 1] - mesh[i]) * Math.max(AIM / shares[i], deepest));
    }
  }
}

/** `coarsening` bounds the growth of any step. */
export function equidistribute(
  system: System,
  mesh: Float64Array,
  estimate: Estimate,
  most: number,
  coarsening: number = MOST_COARSENING,
): Float64Array {
  const { shares, order, rough } = estimate;
  // Far from the asymptotic range the shares say where to refine, but not how much.
  const factors = shares.map((share, i) =>
    Math.min(Math.max((share / AIM) ** (1 / order), rough?.[i] && share > 4 * AIM ? 2.5 : 1 / coarsening), 12),
  );
  const wanted = factors.reduce((a, b) => a + b, 0);
  const allowed = estimate.largest > 0.1 ? 2.5 * factors.length + 10 : Infinity;
  const relief = Math.min(allowed / wanted, 1);
  const sizes = new StepSizes(system);
  factors.forEach((factor, i) =>
    sizes.limit(mesh[i], mesh[i + 1], (mesh[i + 1] - mesh[i]) / Math.max(factor * relief, Math.min(factor, 1))),
  );
  zoomOnSingularPoints(system, mesh, estimate, sizes);
  return sizes.mesh(most);
}

/** Whether moving the points has stopped paying: the last mesh was not much better than the best before it. */
function stalls({ history }: MeshStep): boolean {
  const excesses = history.map(({ excess }) => excess);
  return excesses.some((excess, i) => i >= 3 && excess > 0.5 * Math.min(...excesses.slice(0, i)));
}

/**
 * With a low order, much of the error adds up over all intervals, and moving points soon stops paying. Then all steps
 * must shrink alike (Boisvert, Muir and Spiteri, 2013). Gives the factor for that.
 */
function evenRefinement({ system, estimate: { order, excess, largest }, history }: MeshStep): number | undefined {
  if (order > 4 || largest > 1e-3 || history.length < 2 || system.singularEnds.includes(true)) return undefined;
  const factor = (excess / (4 * AIM)) ** (1 / order);
  return factor < 2 || (factor < 10 && excess > 0.3 * history[history.length - 2].excess) ? factor : undefined;
}

function refine(step: MeshStep): Float64Array {
  const { system, mesh, estimate, maxIntervals } = step;
  const factor = evenRefinement(step);
  if (factor) {
    const sizes = new StepSizes(system);
    for (let i = 1; i < mesh.length; i++) sizes.limit(mesh[i - 1], mesh[i], (mesh[i] - mesh[i - 1]) / factor);
    return sizes.mesh(maxIntervals);
  }
  if (!stalls(step))
    return equidistribute(system, mesh, estimate, maxIntervals, estimate.excess < 30 ? 1.2 : MOST_COARSENING);
  if (system.singularEnds.includes(true) || system.breakpoints.length > 0) {
    const graded = equidistribute(system, mesh, estimate, maxIntervals, 1);
    if (graded.length > mesh.length) return graded;
  }
  const { shares, order, rough } = estimate;
  const bar = Math.max(2 * AIM, 1e-3 * Math.min(estimate.excess, 1e300));
  return subdivide(system, mesh, (i) =>
    shares[i] < bar ? 1 : rough?.[i] ? 4 : Math.min(Math.ceil((shares[i] / AIM) ** (1 / order)), 4),
  );
}

export const equidistribution: MeshStrategy = {
  name: 'equidistribution',
  description:
    'Moves and adds points so that each interval causes the same error, from a first mesh that expects the layers.',
  source: 'Ascher, Christiansen and Russell (1979), COLSYS',
  options: ['intervals', 'initial_mesh', 'max_intervals'],
  refusal: needsMesh,
  first(start) {
    const { left, right } = start.system;
    const sizes = new StepSizes(start.system).limit(left, right, (right - left) / FIRST_INTERVALS);
    return withDamping(start, resolveModes(start, sizes).mesh(MOST_FIRST_INTERVALS));
  },
  next(step) {
    const { system, settings, scheme, solution, maxIntervals } = step;
    const mesh = refine(step);
    return mesh.length < 0.8 * maxIntervals
      ? withDamping({ system, settings, scheme, guess: system.linear ? undefined : solution }, mesh)
      : mesh;
  },
};
