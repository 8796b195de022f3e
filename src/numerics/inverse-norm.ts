// The largest weighted row sum of a block system's inverse, from a few solves, as in Hager's method. A row's signs
// show the right side that it answers most strongly; the largest answer to that right side shows a row at least as large.
import type { BlockSystem } from './blocks.ts';
import { doubles } from './buffers.ts';

const MOST_ROUNDS = 4;

/** Row `place` of the inverse. */
export function inverseRow(blocks: BlockSystem, place: number): Float64Array {
  const { intervals, states, constants } = blocks.shape;
  const [unit, row] = [doubles((intervals + 1) * states + constants), doubles((intervals + 1) * states + constants)];
  unit[place] = 1;
  blocks.solveTransposed(unit, row);
  return row;
}

/** Of diag(outer) M⁻¹ diag(inner): a lower bound on the ∞-norm, most often the norm itself, and the row that has it. */
export function largestRowSum(
  blocks: BlockSystem,
  outer: Float64Array,
  inner: Float64Array,
): { sum: number; place: number } {
  const answer = doubles(outer.length);
  let best = { sum: 0, place: 0 };
  // The second start has no pattern that a symmetric problem could cancel.
  for (let right of [inner, inner.map((weight, c) => weight * Math.sign(Math.sin(1 + c * c)))]) {
    for (let round = 0, reached = 0; round < MOST_ROUNDS; round++) {
      blocks.solve(right, answer);
      let place = 0;
      for (let c = 0; c < answer.length; c++)
        if (outer[c] * Math.abs(answer[c]) > outer[place] * Math.abs(answer[place])) place = c;
      const row = inverseRow(blocks, place);
      const sum = outer[place] * row.reduce((total, entry, c) => total + Math.abs(entry) * inner[c], 0);
      if (!(sum <= best.sum)) best = { sum, place };
      if (!(sum > 1.01 * reached)) break;
      reached = sum;
      right = inner.map((weight, c) => (row[c] < 0 ? -weight : weight));
    }
  }
  return best;
}
