// Gauss collocation of the pencil at one shift, interval by interval. With one point it is the box scheme.
//
//        terms   z_i  z_{i+1}
//      [   W      V     0   ]    collocation rows
//      [   S      0     0   ]    at a smooth singular end: the last terms vanish
//      [   E      T    -I   ]    continuity rows
//
// Eliminating the terms leaves rows in the states alone. A complex entry is a real 2 by 2 block.
import type { BasisTable } from '../../numerics/legendre.ts';
import { basisTable } from '../../numerics/legendre.ts';
import { swapRanges } from '../../numerics/dense.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { Pencil } from './pencil.ts';

const RIGHT_END = [1];
/** A continuity row is the pivot only where its entry is this much larger: W is then all but singular. */
const RELUCTANCE = 1e-3;

export class Tableaus {
  readonly table: BasisTable;
  /** Doubles to a number, 1 or 2; and in doubles: an interval's terms, a node's states, and a tableau's rows. */
  readonly parts: number;
  readonly inner: number;
  readonly states: number;
  readonly rows: number;
  /** `[interval][row]`: the right sides. Those of the collocation rows are `[equation][point][part]`. */
  readonly sides: Float64Array;

  private readonly pencil: Pencil;
  private readonly mesh: Float64Array;
  private readonly end: BasisTable;
  private readonly columns: number;
  private readonly entries: Float64Array;
  private readonly pivots: Int32Array;
  /** `[interval][row]`: the reciprocal size of each row's entries for the terms. */
  private readonly scales: Float64Array;
  /** The rows S of the first and the last interval, in numbers. */
  private readonly smoothness: readonly number[];

  constructor(pencil: Pencil, mesh: Float64Array, stages: number, parts: number, smoothness: readonly number[]) {
    const { functions, states, highestOrder } = pencil.layout;
    const intervals = mesh.length - 1;
    this.pencil = pencil;
    this.mesh = mesh;
    this.smoothness = smoothness;
    this.table = basisTable(gaussLegendre(stages).points, stages, highestOrder);
    this.end = basisTable(RIGHT_END, stages, highestOrder);
    this.parts = parts;
    this.inner = parts * functions * stages;
    this.states = parts * states;
    this.rows = this.inner + this.states + parts * Math.max(...smoothness);
    this.columns = this.inner + 2 * this.states;
    this.entries = new Float64Array(intervals * this.rows * this.columns);
    this.pivots = new Int32Array(intervals * this.inner);
    this.scales = new Float64Array(intervals * this.rows);
    this.sides = new Float64Array(intervals * this.rows);
  }

  /** From the coefficients at the collocation points. False where a tableau is singular. */
  factor(samples: Float64Array): boolean {
    for (let i = 0; i < this.mesh.length - 1; i++) {
      this.assemble(i, samples);
      if (!this.eliminate(i)) return false;
    }
    return true;
  }

  /** One of the rows that are left of interval i: its entries for z_i and z_{i+1}. */
  condensed(i: number, row: number): Float64Array {
    const start = (i * this.rows + this.inner + row) * this.columns + this.inner;
    return this.entries.subarray(start, start + 2 * this.states);
  }

  /** Applies the elimination to the right sides. */
  forward(): void {
    const { entries, pivots, sides, scales, inner, rows, columns } = this;
    for (let i = 0, side = 0; i < this.mesh.length - 1; i++, side += rows) {
      const used = this.rowsOf(i);
      for (let r = 0; r < inner; r++) sides[side + r] *= scales[side + r];
      for (let p = 0; p < inner; p++) {
        const pivot = side + pivots[i * inner + p];
        const value = sides[pivot];
        sides[pivot] = sides[side + p];
        sides[side + p] = value;
        for (let r = p + 1, place = (side + r) * columns + p; r < used; r++, place += columns)
          sides[side + r] -= entries[place] * value;
      }
    }
  }

  /** Given the states at the nodes, leaves each interval's terms in the first places of its right side. */
  backward(nodes: Float64Array): void {
    const { entries, sides, inner, rows, columns, states } = this;
    for (let i = 0, side = 0; i < this.mesh.length - 1; i++, side += rows) {
      for (let p = inner - 1; p >= 0; p--) {
        const row = (side + p) * columns;
        let value = sides[side + p];
        for (let s = 0; s < 2 * states; s++) value -= entries[row + inner + s] * nodes[i * states + s];
        for (let c = p + 1; c < inner; c++) value -= entries[row + c] * sides[side + c];
        sides[side + p] = value * entries[row + p];
      }
    }
  }

  private rowsOf(i: number): number {
    const extra = i === 0 ? this.smoothness[0] : i === this.mesh.length - 2 ? this.smoothness[1] : 0;
    return this.inner + this.states + this.parts * extra;
  }

  /** Adds to an entry of interval i; `row` and `column` count numbers. */
  private add(i: number, row: number, column: number, re: number, im: number): void {
    const { entries, parts, columns } = this;
    const place = (i * this.rows + parts * row) * columns + parts * column;
    entries[place] += re;
    if (parts === 1) return;
    entries[place + 1] -= im;
    entries[place + columns] += im;
    entries[place + columns + 1] += re;
  }

  private assemble(i: number, samples: Float64Array): void {
    const { scales, parts, end } = this;
    const { terms, width, layout, depths } = this.pencil;
    const { orders, functions, states, stateStart } = layout;
    const { terms: k, integrals, powers, peaks } = this.table;
    const h = this.mesh[i + 1] - this.mesh[i];
    const inner = functions * k;
    const top = i * this.rows;
    // A row's size: each coefficient times the size of the basis functions of middling degree that it multiplies.
    for (const { equation, index, order, offset } of terms) {
      const folds = orders[index] - order;
      const size = h ** folds * peaks[folds * k + (k >> 1)];
      for (let r = 0, from = i * k * width + offset; r < k; r++, from += width)
        scales[top + parts * (equation * k + r)] += size * (Math.abs(samples[from]) + Math.abs(samples[from + 1]));
    }
    for (let row = top; row < top + this.inner; row += parts) scales[row + parts - 1] = scales[row] = 1 / scales[row];
    for (const { equation, index, order, offset } of terms) {
      const folds = orders[index] - order;
      const size = h ** folds;
      for (let r = 0, row = equation * k, from = i * k * width + offset; r < k; r++, row++, from += width) {
        const re = samples[from] * scales[top + parts * row];
        const im = samples[from + 1] * scales[top + parts * row];
        for (let l = 0; l < k; l++) {
          const factor = size * integrals[(folds * k + r) * k + l];
          this.add(i, row, index * k + l, re * factor, im * factor);
        }
        for (let q = 0, power = 1; q < folds; q++, power *= h) {
          const factor = power * powers[q * k + r];
          this.add(i, row, inner + stateStart[index] + order + q, re * factor, im * factor);
        }
      }
    }
    for (let j = 0, s = 0; j < functions; j++) {
      for (let folds = orders[j]; folds > 0; folds--, s++) {
        const size = h ** folds;
        for (let l = 0; l < folds && l < k; l++)
          this.add(i, inner + s, j * k + l, size * end.integrals[folds * k + l], 0);
        for (let q = 0, power = 1; q < folds; q++, power *= h)
          this.add(i, inner + s, inner + s + q, power * end.powers[q], 0);
        this.add(i, inner + s, inner + states + s, -1, 0);
        for (let part = 0; part < parts; part++)
          scales[top + parts * (inner + s) + part] = RELUCTANCE / (size * peaks[folds * k]);
      }
    }
    // A smooth solution has next to nothing in its last terms, so any independent combinations of them will do.
    const extra = this.rowsOf(i) / parts - inner - states;
    for (let r = 0; r < extra; r++) {
      const random = seededRandom(r);
      orders.forEach((order, j) => {
        for (let l = k - Math.min(order, extra, k); l < k; l++)
          this.add(i, inner + states + r, j * k + l, (0.3 + random()) * h ** depths[stateStart[j]], 0);
      });
    }
  }

  private eliminate(i: number): boolean {
    const { entries, pivots, scales, inner, columns, states } = this;
    const top = i * this.rows * columns;
    const used = this.rowsOf(i);
    for (let p = 0, head = top; p < inner; p++, head += columns) {
      let best = p;
      let largest = 0;
      for (let r = p, place = head + p; r < used; r++, place += columns) {
        const entry = Math.abs(entries[place]) * (r >= inner && r < inner + states ? scales[i * this.rows + r] : 1);
        if (entry > largest) {
          largest = entry;
          best = r;
        }
      }
      if (best !== p) swapRanges(entries, head + p, top + best * columns + p, columns - p);
      // The row that takes a continuity row's place is scaled already.
      if (best >= inner) scales[i * this.rows + best] = 1;
      pivots[i * inner + p] = best;
      const inverse = (entries[head + p] = 1 / entries[head + p]);
      if (!Number.isFinite(inverse)) return false;
      for (let row = head + columns; row < top + used * columns; row += columns) {
        if (entries[row + p] === 0) continue;
        const factor = (entries[row + p] *= inverse);
        for (let c = p + 1; c < columns; c++) entries[row + c] -= factor * entries[head + c];
      }
    }
    return true;
  }
}
