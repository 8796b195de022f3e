// error <= κ · defect, where κ is the norm of the block system's inverse between the weights of the two.
// Between the nodes, the integral of the defect over one interval is added. The bound ignores all
// cancellation, so it is far from sharp.
import { doubles } from '../../numerics/buffers.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { largestRowSum } from '../../numerics/inverse-norm.ts';
import { locate } from '../../numerics/search.ts';
import { measureDefect } from '../defect.ts';
import type { Estimator } from '../interfaces.ts';
import type { Piecewise } from '../piecewise.ts';
import { referenceOf } from '../reference.ts';
import type { System } from '../system.ts';
import { unknownError } from './estimate.ts';

/** `[interval][jet]`: how far a relative defect of 1 can move each jet within one interval. */
function reachOf(solution: Piecewise): Float64Array {
  const { layout, mesh, terms, data } = solution;
  const reach = doubles(solution.intervals * layout.jets);
  for (let i = 0; i < solution.intervals; i++) {
    layout.orders.forEach((order, j) => {
      let size = 1;
      for (let l = 0, start = solution.termsOf(i, j); l < terms; l++) size += Math.abs(data[start + l]);
      for (let folds = 0; folds <= order; size *= (mesh[i + 1] - mesh[i]) / ++folds)
        reach[i * layout.jets + layout.jetStart[j] + order - folds] = size;
    });
  }
  return reach;
}

/** The least |value| at the ends of interval i, or 0 where it changes sign. */
function leastIn(solution: Piecewise, i: number, index: number, order: number): number {
  const [first, last] = [solution.valueIn(i, index, order, 0), solution.valueIn(i, index, order, 1)];
  return first * last > 0 ? Math.min(Math.abs(first), Math.abs(last)) : 0;
}

/** The weights of the block system's unknowns and rows, and each interval's own part of κ; tighter tolerances weigh more. */
function weightsOf(system: System, solution: Piecewise): Record<'unknowns' | 'rows' | 'local', Float64Array> {
  const { orders, states, jets, stateStart, jetStart } = system.layout;
  const reach = reachOf(solution);
  const [unknowns, rows] = [doubles(solution.termsStart), doubles(solution.termsStart)];
  const local = doubles(solution.intervals);
  for (let i = 0; i < solution.intervals; i++) {
    orders.forEach((order, j) => {
      for (let d = 0; d < order; d++) rows[i * states + stateStart[j] + d] = reach[i * jets + jetStart[j] + d];
    });
    for (const { index, order, tolerance } of system.controlled) {
      const weight = system.tolerance / tolerance / (1 + leastIn(solution, i, index, order));
      local[i] = Math.max(local[i], weight * reach[i * jets + jetStart[index] + order]);
      if (order === orders[index]) continue;
      const place = i * states + stateStart[index] + order;
      unknowns[place] = Math.max(unknowns[place], weight);
      unknowns[place + states] = weight;
    }
  }
  system.constantTolerances.forEach((tolerance, c) => {
    unknowns[solution.constantsStart + c] = system.tolerance / tolerance / (1 + Math.abs(solution.constants[c]));
  });
  return { unknowns, rows, local };
}

export const conditioningEstimator: Estimator = {
  name: 'conditioning',
  description: "An upper bound, not an estimate: the largest defect times a norm of the problem's inverse.",
  source: 'Boisvert, Muir and Spiteri (2013)',
  estimate(solved) {
    const { system, scheme, problem, solution } = solved;
    const blocks =
      problem.blocks?.shape.intervals === solution.intervals ? problem.blocks : referenceOf(solved).problem?.blocks;
    if (!blocks) return unknownError(solved);
    const defect = measureDefect(system, solution, scheme.defectOrder);
    const { unknowns, rows, local } = weightsOf(system, solution);
    const atNodes = largestRowSum(blocks, unknowns, rows).sum;
    const kappa = atNodes + largestMagnitude(local);
    if (!(kappa < Infinity)) return unknownError(solved);
    return {
      largest: kappa * defect.largest,
      excess: kappa * defect.excess,
      shares: defect.shares.map((share) => kappa * share),
      order: defect.order,
      at(t) {
        const i = locate(solution.mesh, t);
        return atNodes * defect.largest + local[i] * defect.shares[i] * system.tolerance;
      },
    };
  },
};
