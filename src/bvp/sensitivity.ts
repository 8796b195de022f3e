// What rounding errors do to the answer. With no isolated solution, two discretizations can agree and both mean
// nothing, so this is checked before every `solved`: each state and condition is disturbed by its own rounding error,
// with random signs, and the linearised problem says how far the solution moves.
import { gaussLegendre } from '../numerics/quadrature.ts';
import { randomFactor } from '../numerics/random.ts';
import { scratch, usedScratch } from '../numerics/scratch.ts';
import { Collocated } from './discretizations/collocated.ts';
import { pointNoise } from './discretizations/noise.ts';
import { measureLocally } from './measure.ts';
import { distance } from './newton/vectors.ts';
import { Piecewise } from './piecewise.ts';
import { influences, worstUnknown } from './reference.ts';

export const ROUNDOFF = Number.EPSILON / 2;

/** Above this amplification the problem is called ill-conditioned, and above the next singular. */
export const ILL_CONDITIONED = 1e4;
export const SINGULAR = 1e12;
const HARMLESS = ILL_CONDITIONED / 10;

export interface Sensitivity {
  /** The ratio of the likely rounding error to the tolerance. */
  readonly excess: number;
  /** The solution's relative change over the relative size of the disturbances. */
  readonly amplification: number;
  /** The same for disturbances as large everywhere as at the solution's peak. It can be harmlessly large. */
  readonly reach: number;
}

interface Response {
  readonly right: Float64Array;
  readonly response: Float64Array;
  readonly worst: { place: number; weight: number };
}

function magnitudes(values: Float64Array, count: number): Float64Array {
  const sizes = usedScratch(count);
  for (let c = 0; c < count; c++) sizes[c] = Math.abs(values[c]);
  return sizes;
}

/** The size of each state and constant, and at least what its function's largest value suggests; 1 for a function that is 0. */
function broadSizes({ data, layout, mesh, intervals, constantsStart, termsStart }: Piecewise): Float64Array {
  const { states, stateStart, orders } = layout;
  const sizes = magnitudes(data, termsStart);
  for (let j = 0; j < orders.length; j++) {
    let floor = 0;
    for (let s = stateStart[j]; s < constantsStart && orders[j] > 0; s += states) floor = Math.max(floor, sizes[s]);
    if (floor < 1e-150) floor = 1;
    for (let d = 0; d < orders[j]; d++, floor /= mesh[intervals] - mesh[0]) {
      for (let s = stateStart[j] + d; s < constantsStart; s += states) sizes[s] += floor;
    }
  }
  return sizes;
}

/**
 * A lower bound on the functions' largest magnitude, from their states at the nodes. A wave may vanish at every node,
 * but by Markov's inequality a polynomial of degree n with the slope s somewhere reaches h s / (2 n²).
 */
function largestValue({ layout, mesh, terms }: Piecewise, values: Float64Array): number {
  const { states, stateStart, orders } = layout;
  let largest = Number.MIN_VALUE;
  for (let j = 0; j < orders.length; j++) {
    const markov = 0.5 / (terms + orders[j] + 1) ** 2;
    for (let i = 0, s = stateStart[j]; i < mesh.length && orders[j] > 0; i++, s += states) {
      largest = Math.max(largest, Math.abs(values[s]));
      if (i > 0 && orders[j] > 1)
        largest = Math.max(largest, markov * (mesh[i] - mesh[i - 1]) * Math.abs(values[s + 1]));
    }
  }
  return largest;
}

function disturbances({ blocks: { blocks, conditions, shape } }: Collocated, sizes: Float64Array): Float64Array {
  const { intervals, states, constants, nodes } = shape;
  const right = scratch(sizes.length);
  const width = 2 * states + constants;
  for (let node = 0, row = 0; node < intervals * states; node += states) {
    for (; row < node + states; row++) {
      let size = 0;
      for (let s = 0; s < states; s++)
        size += Math.abs(blocks[(row + 1) * width - states + s]) * (sizes[node + s] + sizes[node + states + s]);
      right[row] = size;
    }
  }
  for (let row = intervals * states, from = 0; row < right.length; row++) {
    for (const node of nodes)
      for (let s = 0; s < states; s++) right[row] += Math.abs(conditions[from++]) * sizes[node * states + s];
    for (let c = 0; c < constants; c++)
      right[row] += Math.abs(conditions[from++]) * sizes[(intervals + 1) * states + c];
  }
  for (let row = 0; row < right.length; row++) right[row] *= ROUNDOFF * randomFactor(1, row);
  return right;
}

/** Only such a mesh can follow a coefficient that changes on a scale far below |t|. */
function isCramped(mesh: Float64Array): boolean {
  for (let i = 1; i < mesh.length; i++) if (mesh[i] - mesh[i - 1] < 1e-3 * Math.abs(mesh[i])) return true;
  return false;
}

/** `problem` is factored at the solution. */
export function sensitivityOf(problem: Collocated, solution: Piecewise): Sensitivity {
  const respond = (right: Float64Array): Response => {
    const response = usedScratch(right.length);
    problem.blocks.solve(right, response);
    return { right, response, worst: worstUnknown(problem.system, solution, response) };
  };
  const probe = (sizes: Float64Array): Response & { amplification: number } => {
    const { right, response, worst } = respond(disturbances(problem, sizes));
    return {
      right,
      response,
      worst,
      amplification: largestValue(solution, response) / largestValue(solution, sizes) / ROUNDOFF,
    };
  };
  // One set of signs may cancel by chance. Where it matters, take the root mean square over all of them.
  const overAllSigns = ({ right, worst }: Response): number => distance(influences(problem, worst), right);
  const excessOf = ({ worst, response }: Response): number => worst.weight * Math.abs(response[worst.place] ?? 0);
  const mayBeNoisy = problem.system.form.kernels.holdsVariable && isCramped(solution.mesh);
  const noise = mayBeNoisy ? respond(pointNoise(problem, solution.constants)) : undefined;
  const fromPoints = !noise ? 0 : excessOf(noise) < 1e-6 ? excessOf(noise) : overAllSigns(noise);
  const broad = probe(broadSizes(solution));
  const bound = excessOf(broad);
  if (bound < 1e-3 && broad.amplification < ILL_CONDITIONED / 100)
    return { excess: bound + fromPoints, amplification: broad.amplification, reach: broad.amplification };
  // Broad disturbances are unfair to a solution that grows from tiny values, so take each value's own size. That alone
  // would miss a resonance that rounding has broken, and with it the solution's part in the sensitive mode. So the
  // amplification is that of the most sensitive mode itself, disturbed by its own sizes: one step of the power method
  // towards Bauer's condition number, which no scaling changes.
  const excess = fromPoints + overAllSigns(probe(magnitudes(solution.data, solution.termsStart)));
  const { amplification } = probe(magnitudes(broad.response, solution.termsStart));
  if (Number.isNaN(excess + amplification) || !(broad.amplification < 1e250))
    return { excess: Infinity, amplification: Infinity, reach: Infinity };
  return { excess, amplification, reach: broad.amplification };
}

/** Too small for its own accuracy to matter. */
export const isHarmless = ({ amplification, reach }: Sensitivity): boolean => Math.max(amplification, reach) < HARMLESS;

/**
 * Whether two more stages again confirm the reference and its sensitivity. A singular problem looks regular on a mesh,
 * but the less so with more stages; and where exponentially small terms decide the answer, long intervals get them wrong.
 */
export function isSettled(problem: Collocated, improved: Piecewise, { amplification, reach }: Sensitivity): boolean {
  // At the improved solution, because the error of the first can be what makes a nonlinear problem look regular.
  const { system, mesh } = problem;
  const finer = new Collocated(system, mesh, gaussLegendre(improved.terms + 2).points);
  const step = new Piecewise(system.layout, mesh, improved.terms + 2);
  if (finer.lineariseAt(improved, step.data) || measureLocally(system, improved, step, 1).excess > 0.4) return false;
  const other = sensitivityOf(finer, improved);
  return other.amplification < 5 * Math.max(amplification, HARMLESS) && other.reach < 5 * reach;
}
