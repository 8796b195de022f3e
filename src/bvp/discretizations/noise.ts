// The rounding of the collocation points themselves, which counts where a coefficient changes on a scale far below |t|.
import { doubles } from '../../numerics/buffers.ts';
import { randomSign } from '../../numerics/random.ts';
import { scratch } from '../../numerics/scratch.ts';
import type { Collocated } from './collocated.ts';

/** Intervals at a time, so that their points stay in the cache. */
const BATCH = 12;

/** How the block system's right side changes as each point moves by its last bit. Call it right after `linearise`. */
export function pointNoise(problem: Collocated, constants: Float64Array): Float64Array {
  const { system, input, output, scales, sides, tableaus } = problem;
  const { functions, jets } = system.layout;
  const { inner, rows } = tableaus.shape;
  const { width } = system.equations;
  const k = problem.table.terms;
  const intervals = problem.mesh.length - 1;
  const residuals = doubles(BATCH * inner);
  let moved = doubles(BATCH * k * (jets + 1));
  for (let first = 0; first < intervals; first += BATCH) {
    const last = Math.min(first + BATCH, intervals);
    if (last - first < BATCH) moved = moved.subarray(0, (last - first) * k * (jets + 1));
    moved.set(input.subarray(first * k * (jets + 1), last * k * (jets + 1)));
    for (let place = 0, point = first * k; place < moved.length; place += jets + 1, point++)
      moved[place] *= 1 + 0.8 * Number.EPSILON * randomSign(2, point);
    system.equations.residuals(moved, constants, residuals);
    for (let i = first; i < last; i++) {
      for (let j = 0, row = 0; j < functions; j++) {
        for (let point = i * k; point < (i + 1) * k; point++, row++) {
          const change =
            scales[i * inner + row] * (residuals[(point - first * k) * functions + j] - output[point * width + j]);
          sides[i * rows + row] = Number.isNaN(change) ? 0 : change;
        }
      }
      for (let row = inner; row < rows; row++) sides[i * rows + row] = 0;
    }
  }
  const noise = scratch(problem.right.length);
  tableaus.forward(sides, noise);
  return noise;
}
