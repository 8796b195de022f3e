// The reference behind the default estimate and every `solved`: one Newton step from the solution towards Gauss
// collocation with two more stages on the same mesh. The step is the error, whatever its cause: the discretization,
// the iteration or the linear algebra. Two stages rather than one, because symmetry can make every other term vanish.
import { integers } from '../numerics/buffers.ts';
import { largestMagnitude } from '../numerics/dense.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { scratch, usedScratch } from '../numerics/scratch.ts';
import { nearest } from '../numerics/search.ts';
import { Collocated } from './discretizations/collocated.ts';
import { unknownError } from './estimators/estimate.ts';
import type { Estimate, Solved } from './interfaces.ts';
import { coverExcess, measureLocally } from './measure.ts';
import { Piecewise } from './piecewise.ts';
import type { System } from './system.ts';

export interface Reference {
  readonly estimate: Estimate;
  /** Factored at the solution; absent where that broke down, and the estimate is infinite. */
  readonly problem?: Collocated;
  /** How much of the worst error at the nodes each interval causes, in units of the tolerance. */
  readonly parts?: () => Float64Array;
}

// Where the solution is not smooth the reference is little better than it. For t^a at the end of an interval the error
// falls like k^(-2a) with the stages, so the step is only about a/2 of it.
const ROUGH_DECAY = 0.3;
const SAFETY_AT_BREAK = 20;
const SAFETY_INSIDE = 3;

/**
 * Marks the intervals in which some function's last Legendre coefficients have hardly fallen, and are not noise.
 * They are those of the reference, whose last two are the error's alone.
 */
function roughIntervals(solution: Piecewise, error: Piecewise): Int32Array {
  const { data, terms, intervals, layout } = solution;
  const { data: step } = error;
  const rough = integers(intervals);
  for (let i = 0, start = solution.termsStart, first = start; i < intervals && terms >= 2; i++) {
    for (let j = 0; j < layout.functions; j++, start += terms, first += terms + 2) {
      const end = start + terms;
      const last = first + terms;
      const tail = Math.abs(step[last]) + Math.abs(step[last + 1]);
      const before = Math.abs(data[end - 1] + step[last - 1]) + Math.abs(data[end - 2] + step[last - 2]);
      if (tail > ROUGH_DECAY * before && tail > 1e-11 * Math.abs(data[start] + step[first])) rough[i] = 1;
    }
  }
  return rough;
}

/**
 * For each interval, how many times its part of the error at the nodes counts; 0 where the solution is smooth. A weak
 * root can hide in the coefficients of a larger smooth part, so where the text allows one it need not look rough.
 */
function safetiesOf({ form, singularEnds, breakpoints }: System, mesh: Float64Array, rough: Int32Array): Float64Array {
  const safety = usedScratch(rough.length);
  for (let i = 0; i < rough.length; i++) safety[i] = rough[i] * SAFETY_INSIDE;
  for (let side = 0, i = 0; side < 2; side++, i = rough.length - 1)
    if (rough[i] || singularEnds[side] || form.kernels.hasBranchPoints) safety[i] = SAFETY_AT_BREAK;
  for (const t of breakpoints) {
    const node = nearest(mesh, t);
    safety.fill(SAFETY_AT_BREAK, Math.max(node - 1, 0), node + 1);
  }
  return safety;
}

/** The state at a node, or the constant, whose error has the largest ratio to its tolerance, and that ratio's factor. */
export function worstUnknown(
  system: System,
  solution: Piecewise,
  error: Float64Array,
): { place: number; weight: number } {
  const { orders, states, stateStart } = system.layout;
  const { data } = solution;
  let place = 0;
  let weight = 0;
  let largest = -1;
  for (const { index, order, tolerance } of system.controlled) {
    for (let i = 0, s = stateStart[index] + order; order < orders[index] && i <= solution.intervals; i++, s += states) {
      // Where y changes its sign the tolerance is absolute, unless that is at an end that a condition pins.
      const before = i > 0 ? data[s - states] : 0;
      const crosses = data[s] * before < 0 && Math.min(Math.abs(before / data[s]), Math.abs(data[s] / before)) > 1e-6;
      const factor = 1 / (tolerance * (crosses ? 1 : 1 + Math.abs(data[s])));
      if (!(factor * Math.abs(error[s]) > largest)) continue;
      place = s;
      weight = factor;
      largest = factor * Math.abs(error[s]);
    }
  }
  for (let c = 0, s = solution.constantsStart; c < system.constantTolerances.length; c++, s++) {
    const factor = 1 / (system.constantTolerances[c] * (1 + Math.abs(data[s])));
    if (factor * Math.abs(error[s]) > largest) [place, weight, largest] = [s, factor, factor * Math.abs(error[s])];
  }
  return { place, weight };
}

/** How a change of each row of the block system moves the worst unknown, in units of its tolerance. */
export function influences(problem: Collocated, { place, weight }: { place: number; weight: number }): Float64Array {
  const weights = scratch(problem.right.length);
  const influence = usedScratch(problem.right.length);
  weights[place] = weight;
  problem.blocks.solveTransposed(weights, influence);
  return influence;
}

/** An error at the nodes may come from far away. The adjoint problem says how much of it each interval causes. */
function causes(problem: Collocated, solution: Piecewise, error: Piecewise): { parts: Float64Array; total: number } {
  const { states } = solution.layout;
  const worst = worstUnknown(problem.system, solution, error.data);
  const influence = influences(problem, worst);
  const parts = usedScratch(solution.intervals);
  for (let i = 0; i < parts.length; i++) {
    let part = 0;
    for (let row = i * states; row < (i + 1) * states; row++) part += influence[row] * problem.right[row];
    parts[i] = Math.abs(part) || 0;
  }
  return { parts, total: worst.weight * Math.abs(error.data[worst.place] ?? 0) };
}

function computeReference({ system, solution, scheme }: Pick<Solved, 'system' | 'solution' | 'scheme'>): Reference {
  const { mesh, intervals } = solution;
  const terms = solution.terms + 2;
  const problem = new Collocated(system, mesh, gaussLegendre(terms).points);

  const error = new Piecewise(system.layout, mesh, terms);
  if (problem.lineariseAt(solution, error.data)) return { estimate: unknownError({ solution, scheme }) };
  const measured = measureLocally(system, solution, error, scheme.order);
  const { shares } = measured;
  const rough = roughIntervals(solution, error);
  const safety = safetiesOf(system, mesh, rough);
  let local = 0;
  let excess = measured.excess;
  let isDoubted = false;
  for (let i = 0; i < intervals; i++) {
    local = Math.max(local, shares[i]);
    if (safety[i] === 0) continue;
    isDoubted = true;
    excess = Math.max(excess, (shares[i] *= rough[i] ? safety[i] : SAFETY_INSIDE));
  }
  const caused = measured.excess > 2 * local || isDoubted ? causes(problem, solution, error) : undefined;
  if (caused) {
    const { parts, total } = caused;
    const largest = Math.max(largestMagnitude(parts), Number.MIN_VALUE);
    for (let i = 0; i < intervals; i++) {
      const doubt = safety[i] * Math.min(parts[i], total);
      shares[i] = Math.max(shares[i], (parts[i] / largest) * total, doubt);
      excess = Math.max(excess, doubt);
    }
  }
  coverExcess(shares, excess);
  return {
    problem,
    parts: () => (caused ?? causes(problem, solution, error)).parts,
    estimate: {
      largest: measured.largest,
      excess,
      shares,
      order: scheme.order,
      rough,
      improved: () => solution.withTerms(terms).plus(error),
      at: (t) => measured.at(t),
    },
  };
}

/** Computed once for each solved mesh, and kept on it: a weak map would keep it from the young generation's collector. */
export function referenceOf(solved: Solved & { reference?: Reference }): Reference {
  return (solved.reference ??= computeReference(solved));
}

/**
 * Beside a root at a singular point the step is so small a part of the error that the step of a smooth part can cancel
 * it by chance. Two more stages again remove the smooth part and hardly the root's: this is the reference's own
 * estimate there, and nothing elsewhere.
 */
export function estimateBesideRoots(solved: Solved): Estimate | undefined {
  const { system, scheme } = solved;
  const hasSingularPoints = system.singularEnds[0] || system.singularEnds[1] || system.breakpoints.length > 0;
  if (!hasSingularPoints || !system.form.kernels.hasBranchPoints) return undefined;
  const solution = referenceOf(solved).estimate.improved?.();
  return solution && computeReference({ system, scheme, solution }).estimate;
}
