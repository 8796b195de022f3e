// Fills the intervals' tableaus (see collocated.ts) from the Jacobian at their points, and eliminates their terms.
import { doubles } from '../../numerics/buffers.ts';
import type { Collocated } from './collocated.ts';

/** The powers of the length of the interval at hand, and room for three factors at each of its points. */
interface Room {
  readonly powers: Float64Array;
  readonly factors: Float64Array;
}

/** Each collocation row is scaled. */
function assembleTableau(problem: Collocated, i: number, { powers, factors }: Room): void {
  const { output, scales } = problem;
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

function continuityScales({ table: { terms, peaks }, system }: Collocated, { powers }: Room): Float64Array {
  const folds = system.layout.orders.flatMap((order) => Array.from({ length: order }, (_, d) => order - d));
  return Float64Array.from(folds, (q) => 1 / (powers[q] * peaks[q * terms + (terms >> 1)]));
}

/**
 * At a singular end a solution like t^3 has no trace in z_i and makes W singular. So there a continuity row may be a
 * pivot, which brings z_{i+1} into the upper rows.
 */
function condenseOne(problem: Collocated, i: number, isAtSingularEnd: boolean, room: Room): boolean {
  const { mesh, tableaus } = problem;
  const { inner, rows, columns } = tableaus.shape;
  const { powers } = room;
  for (let q = 0; q < powers.length; q++) powers[q] = q === 0 ? 1 : powers[q - 1] * (mesh[i + 1] - mesh[i]);
  assembleTableau(problem, i, room);
  if (!tableaus.factor(i, isAtSingularEnd ? continuityScales(problem, room) : undefined)) return false;
  const { entries } = tableaus;
  const { blocks } = problem.blocks;
  for (let r = inner, to = i * (rows - inner) * (columns - inner); r < rows; r++) {
    for (let from = r * columns + inner, end = from + columns - inner; from < end;) blocks[to++] = entries[from++];
  }
  return true;
}

/** Factors the tableaus from `from` up to `to`, and hands what is left to the block system. False where one is singular. */
export function condense(problem: Collocated, from: number, to: number): boolean {
  const { system, mesh, table, condenser } = problem;
  const first = system.singularEnds[0] ? 1 : 0;
  const last = mesh.length - (system.singularEnds[1] ? 2 : 1);
  let room: Room | undefined;
  for (let i = from; i < to; i++) {
    if (condenser && i >= first && i < last) i = condenser(problem, i, Math.min(to, last));
    if (i === to) break;
    room ??= { powers: doubles(Math.max(system.layout.highestOrder, 2) + 1), factors: doubles(3 * table.terms) };
    if (!condenseOne(problem, i, i < first || i >= last, room)) return false;
  }
  return true;
}
