// What rounding errors do to the answer. With no isolated solution, two discretizations can agree and both mean
// nothing, so this is checked before every `solved`: each state and condition is disturbed by its own rounding error,
// with random signs, and the linearised problem says how far the solution moves.
import { doubles } from '../numerics/buffers.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { seededRandom } from '../numerics/random.ts';
import { Collocated } from './discretizations/collocated.ts';
import type { Piecewise } from './piecewise.ts';
import { influences, worstUnknown } from './reference.ts';

export const ROUNDOFF = Number.EPSILON / 2;

/** Above this amplification the problem is called ill-conditioned, and above the next singular. */
export const ILL_CONDITIONED = 1e4;
export const SINGULAR = 1e12;

export interface Sensitivity {
  /** The ratio of the likely rounding error to the tolerance. */
  readonly excess: number;
  /** The solution's relative change over the relative size of the disturbances. */
  readonly amplification: number;
}

/** The size of each state and constant. A function that is zero throughout counts as 1, or nothing would disturb it. */
function magnitudes(solution: Piecewise): Float64Array {
  const { states, stateStart, orders } = solution.layout;
  const sizes = doubles(solution.termsStart);
  for (let c = 0; c < sizes.length; c++) sizes[c] = Math.abs(solution.data[c]);
  orders.forEach((order, j) => {
    let total = 0;
    for (let s = stateStart[j]; s < solution.constantsStart; s += states)
      for (let d = 0; d < order; d++) total += sizes[s + d];
    for (let s = stateStart[j]; s < solution.constantsStart && total < 1e-150 && order > 0; s += states) sizes[s] = 1;
  });
  return sizes;
}

function disturbances({ blocks: { blocks, conditions, shape } }: Collocated, sizes: Float64Array): Float64Array {
  const { intervals, states, constants, nodes } = shape;
  const right = doubles(sizes.length);
  const width = 2 * states + constants;
  for (let row = 0; row < intervals * states; row++) {
    const node = row - (row % states);
    for (let s = 0; s < states; s++)
      right[row] += Math.abs(blocks[(row + 1) * width - states + s]) * (sizes[node + s] + sizes[node + states + s]);
  }
  for (let row = intervals * states, from = 0; row < right.length; row++) {
    for (const node of nodes)
      for (let s = 0; s < states; s++) right[row] += Math.abs(conditions[from++]) * sizes[node * states + s];
    for (let c = 0; c < constants; c++)
      right[row] += Math.abs(conditions[from++]) * sizes[(intervals + 1) * states + c];
  }
  const random = seededRandom(1);
  for (let row = 0; row < right.length; row++) right[row] *= random() < 0.5 ? ROUNDOFF : -ROUNDOFF;
  return right;
}

/** `problem` is factored at the solution. */
export function sensitivityOf(problem: Collocated, solution: Piecewise): Sensitivity {
  const { system } = problem;
  const { orders, states, stateStart } = system.layout;
  const sizes = magnitudes(solution);
  const right = disturbances(problem, sizes);
  const response = doubles(right.length);
  problem.blocks.solve(right, response);
  let [moved, size] = [0, Number.MIN_VALUE];
  for (let j = 0; j < orders.length; j++) {
    for (let s = stateStart[j]; orders[j] > 0 && s < solution.constantsStart; s += states) {
      moved = Math.max(moved, Math.abs(response[s]));
      size = Math.max(size, sizes[s]);
    }
  }
  const worst = worstUnknown(system, solution, response);
  let excess = worst.weight * Math.abs(response[worst.place] ?? 0);
  // One set of signs may cancel by chance. Where it matters, take the root mean square over all of them.
  if (excess > 1e-4)
    excess = Math.sqrt(
      influences(problem, worst).reduce((total, influence, row) => total + (influence * right[row]) ** 2, 0),
    );
  const amplification = moved / size / ROUNDOFF;
  return Number.isNaN(excess + amplification)
    ? { excess: Infinity, amplification: Infinity }
    : { excess, amplification };
}

/** A singular problem looks regular on a mesh, but the less so the finer the discretization. */
export function growsWithStages(problem: Collocated, solution: Piecewise, { amplification }: Sensitivity): boolean {
  if (amplification < ILL_CONDITIONED / 10) return false;
  const finer = new Collocated(problem.system, solution.mesh, gaussLegendre(problem.table.terms + 2).points);
  const u = finer.start(solution);
  return (
    finer.linearise(u, doubles(u.length)) !== undefined ||
    sensitivityOf(finer, solution).amplification > 5 * amplification
  );
}
