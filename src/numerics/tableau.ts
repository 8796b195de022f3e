// Partial LU of many small tableaus of one shape, stored one after another, row by row. The columns are the `inner`
// unknowns, the states of node i, the constants and the states of node i + 1. The inner ones are eliminated with pivots
// from the first `inner` rows; the `states` rows below are left holding the Schur complement. They live in scratch memory.
import { doubles, integers } from './buffers.ts';
import { swapRanges } from './dense.ts';
import { scratch } from './scratch.ts';
import { tableauKernels, type TableauKernels } from './tableau-kernels.ts';

export class Tableaus {
  readonly entries: Float64Array;
  /** `[tableau][place]`: the row that pivoting has brought there. */
  readonly order: Int32Array;
  readonly inner: number;
  readonly rows: number;
  readonly columns: number;
  private readonly count: number;
  private readonly states: number;
  private readonly kernels: TableauKernels | undefined;
  /** The tableaus whose upper rows reach the next node's states. */
  private readonly wide: number[] = [];

  constructor(count: number, inner: number, states: number, constants: number) {
    this.count = count;
    this.states = states;
    this.inner = inner;
    this.rows = inner + states;
    this.columns = inner + 2 * states + constants;
    this.kernels = tableauKernels(inner, states, constants);
    this.entries = scratch(count * this.rows * this.columns);
    this.order = integers(count * this.rows);
  }

  /**
   * Factors tableau i. Two columns go at a time, which halves the passes over the rest, and rows with nothing to
   * eliminate are skipped, so that a sparse Jacobian pays. With `lowerScales`, a lower row is the pivot where its
   * entry, so scaled, is a thousand times the best upper one.
   */
  factor(i: number, lowerScales?: Float64Array): boolean {
    const { entries: a, inner, rows, columns, order } = this;
    const top = i * rows * columns;
    const width = lowerScales ? columns : columns - this.states;
    for (let r = 0; r < rows; r++) order[i * rows + r] = r;
    if (lowerScales && !this.wide.includes(i)) this.wide.push(i);
    if (this.kernels && !lowerScales) return this.kernels.factor(this, i);
    const bottom = top + rows * columns;
    for (let p = 0, head = top; p < inner; p += 2, head += 2 * columns) {
      const second = head + columns;
      const inverse = this.pivot(i, p, width, lowerScales);
      if (!(Math.abs(inverse) < Infinity)) return false;
      const beside = a[head + p + 1];
      for (let place = second + p; place < bottom; place += columns) a[place + 1] -= (a[place] *= inverse) * beside;
      if (p + 1 === inner) {
        for (let row = second; row < bottom; row += columns)
          for (let c = p + 2; c < width; c++) a[row + c] -= a[row + p] * a[head + c];
        break;
      }
      const nextInverse = this.pivot(i, p + 1, width, lowerScales);
      if (!(Math.abs(nextInverse) < Infinity)) return false;
      const own = a[second + p];
      for (let c = p + 2; c < width; c++) a[second + c] -= own * a[head + c];
      for (let row = second + columns; row < bottom; row += columns) {
        const f = a[row + p];
        const g = (a[row + p + 1] *= nextInverse);
        if (f !== 0 || g !== 0) for (let c = p + 2; c < width; c++) a[row + c] -= f * a[head + c] + g * a[second + c];
      }
    }
    return true;
  }

  /** Brings the best row for column p into place, and leaves the pivot's reciprocal there. */
  private pivot(i: number, p: number, width: number, lowerScales: Float64Array | undefined): number {
    const { entries: a, inner, rows, columns } = this;
    const head = (i * rows + p) * columns;
    let best = p;
    let largest = 0;
    for (let r = p, place = head + p; r < inner; r++, place += columns) {
      const entry = Math.abs(a[place]);
      if (entry > largest) {
        largest = entry;
        best = r;
      }
    }
    for (let r = inner; lowerScales && r < rows; r++) {
      const entry = 1e-3 * Math.min(Math.abs(a[(i * rows + r) * columns + p]) * lowerScales[r - inner], 1);
      if (entry > largest) {
        largest = entry;
        best = r;
      }
    }
    if (best !== p) this.exchange(i, p, best, width);
    return (a[head + p] = 1 / a[head + p]);
  }

  /** Two rows of tableau i change places, in their first `width` columns. */
  exchange(i: number, first: number, second: number, width: number): void {
    const { order, rows, columns } = this;
    swapRanges(this.entries, (i * rows + first) * columns, (i * rows + second) * columns, width);
    const row = order[i * rows + first];
    order[i * rows + first] = order[i * rows + second];
    order[i * rows + second] = row;
  }

  /** Applies the row operations to `sides`, `[tableau][row]`, and copies the lower rows to `right`, `[tableau][state]`. */
  forward(sides: Float64Array, right: Float64Array): void {
    const { entries: a, order, count, inner, rows, columns, states } = this;
    if (this.kernels) return this.kernels.forward(a, order, count, sides, right);
    const given = doubles(rows);
    for (let i = 0, side = 0; i < count; i++, side += rows) {
      for (let r = 0; r < rows; r++) given[r] = sides[side + r];
      for (let r = 0, row = side * columns; r < rows; r++, row += columns) {
        let value = given[order[side + r]];
        for (let c = 0, end = r < inner ? r : inner; c < end; c++) value -= a[row + c] * sides[side + c];
        sides[side + r] = value;
        if (r >= inner) right[i * states + r - inner] = value;
      }
    }
  }

  /** Completes `unknowns`: `[node][state]` and the constants are given, and `[tableau][inner unknown]` follow them. */
  backward(sides: Float64Array, unknowns: Float64Array): void {
    if (this.kernels) this.kernels.backward(this.entries, this.count, sides, unknowns);
    else for (let i = 0; i < this.count; i++) this.substitute(i, sides, unknowns, false);
    for (const i of this.wide) this.substitute(i, sides, unknowns, true);
  }

  private substitute(i: number, sides: Float64Array, unknowns: Float64Array, isWide: boolean): void {
    const { entries: a, count, inner, rows, columns, states } = this;
    const constants = columns - rows - states;
    const first = (count + 1) * states + constants + i * inner;
    for (let p = inner - 1, row = (i * rows + p) * columns; p >= 0; p--, row -= columns) {
      let value = sides[i * rows + p];
      for (let s = 0; isWide && s < states; s++)
        value -= a[row + rows + constants + s] * unknowns[(i + 1) * states + s];
      for (let c = 0; c < constants; c++) value -= a[row + rows + c] * unknowns[(count + 1) * states + c];
      for (let s = 0; s < states; s++) value -= a[row + inner + s] * unknowns[i * states + s];
      for (let c = inner - 1; c > p; c--) value -= a[row + c] * unknowns[first + c];
      unknowns[first + p] = value * a[row + p];
    }
  }
}
