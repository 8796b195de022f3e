// Fills one interval's tableau (see collocated.ts) from the Jacobian at its points, with each collocation row scaled.
import type { Collocated } from './collocated.ts';

/** `problem.powers` are those of this interval's length. */
export function assembleTableau(problem: Collocated, i: number): void {
  const { output, scales, powers, local: factors } = problem;
  const a = problem.tableaus.entries.fill(0);
  const { inner, columns } = problem.tableaus.shape;
  const { orders, functions, states, constants, stateStart } = problem.system.layout;
  const { entries, width } = problem.system.equations;
  const { terms: k, points, integrals, powers: monomials, peaks, blend } = problem.table;

  const { couplings } = problem.system.form.kernels;
  const h = powers[1];

  // A row's size: each entry times the size of the basis functions of middling degree that it multiplies.
  for (let row = i * inner; row < (i + 1) * inner; row++) scales[row] = 0;
  for (let c = 0; c < couplings.length; c++) {
    const { equation, places } = couplings[c];
    for (let q = 0, rowScales = i * inner + equation * k; q < places.length; q++) {
      const size = powers[q] * peaks[q * k + (k >> 1)];
      for (let r = 0, place = places[q]; r < k && place >= 0; r++)
        scales[rowScales + r] += size * Math.abs(output[(i * k + r) * width + place]);
    }
  }
  for (let row = i * inner; row < (i + 1) * inner; row++) scales[row] = 1 / scales[row];
  for (let c = 0; c < couplings.length; c++) {
    // The three highest derivatives in one pass, and any lower ones after them.
    const { equation, index, places } = couplings[c];
    const order = orders[index];
    const first = equation * k * columns;
    const rowScales = i * inner + equation * k;
    const end = first + inner + stateStart[index] + order;
    for (let r = 0, point = i * k * width; r < k; r++, point += width) {
      const scale = scales[rowScales + r];
      const once = places[1] < 0 ? 0 : scale * output[point + places[1]];
      const twice = places[2] < 0 ? 0 : scale * output[point + places[2]];
      factors[3 * r] = places[0] < 0 ? 0 : scale * output[point + places[0]];
      factors[3 * r + 1] = once * h;
      factors[3 * r + 2] = twice * h * h;
      if (order > 0) a[end + r * columns - 1] = once + twice * h * points[r];
      if (order > 1) a[end + r * columns - 2] = twice;
    }
    blend(factors, a, first + index * k, columns);
    for (let folds = 3; folds < places.length; folds++) {
      for (let r = 0; r < k && places[folds] >= 0; r++) {
        const entry = scales[rowScales + r] * output[(i * k + r) * width + places[folds]];
        const factor = entry * powers[folds];
        for (let l = 0, to = first + r * columns + index * k, basis = (folds * k + r) * k; l < k; l++)
          a[to + l] += factor * integrals[basis + l];
        for (let q = 0; q < folds; q++) a[end + r * columns - folds + q] += entry * powers[q] * monomials[q * k + r];
      }
    }
  }
  for (let e = 0; constants > 0 && e < entries.length; e++) {
    const { equation, index, order } = entries[e];
    for (let r = 0, row = equation * k; order < 0 && r < k; r++, row++) {
      a[row * columns + inner + states + index] = output[(i * k + r) * width + functions + e] * scales[i * inner + row];
    }
  }
  for (let j = 0, s = 0; j < functions; j++) {
    for (let folds = orders[j]; folds > 0; folds--, s++) {
      const row = (inner + s) * columns;
      for (let l = 0; l < folds && l < k; l++)
        a[row + j * k + l] = powers[folds] * problem.end.integrals[folds * k + l];
      for (let q = 0; q < folds; q++) a[row + inner + s + q] = powers[q] * problem.end.powers[q];
      a[row + inner + states + constants + s] = -1;
    }
  }
}
