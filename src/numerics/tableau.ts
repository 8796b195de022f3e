// Partial LU of many small tableaus of one shape, stored one after another, row by row. The first `inner` columns are
// eliminated with pivots from the first `inner` rows; the rows below are left holding the Schur complement. They
// live in scratch memory.
import { integers } from './buffers.ts';
import { swapRanges } from './dense.ts';
import { scratch } from './scratch.ts';
import { kernelsOfShape, MOST_UNROLLED, type TableauKernels } from './unrolled.ts';

export class Tableaus {
  readonly entries: Float64Array;
  readonly inner: number;
  readonly rows: number;
  readonly columns: number;
  private readonly pivots: Int32Array;
  private readonly usualWidth: number;
  private readonly kernels: TableauKernels | undefined;

  /** `usualWidth` is the width that most tableaus are factored with. */
  constructor(count: number, inner: number, rows: number, columns: number, usualWidth: number) {
    this.usualWidth = usualWidth;
    this.kernels = columns <= MOST_UNROLLED ? kernelsOfShape(inner, rows, columns, usualWidth) : undefined;
    this.inner = inner;
    this.rows = rows;
    this.columns = columns;
    this.entries = scratch(count * rows * columns);
    this.pivots = integers(count * inner);
  }

  /**
   * Factors tableau i, whose upper rows are zero from the column `width` on. Two columns go at a time, which halves
   * the passes over the rest, and rows with nothing to eliminate are skipped, so that a sparse Jacobian pays.
   * With `lowerScales`, a lower row is the pivot where its entry, so scaled, is a thousand times the best upper one.
   */
  factor(i: number, width: number, lowerScales?: Float64Array): boolean {
    const { entries: a, inner, columns } = this;
    const top = i * this.rows * columns;
    if (this.kernels && width === this.usualWidth && !lowerScales)
      return this.kernels.factor(a, top, this.pivots, i * inner);
    const bottom = top + this.rows * columns;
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
    if (best !== p) swapRanges(a, head, head + (best - p) * columns, width);
    this.pivots[i * inner + p] = best;
    return (a[head + p] = 1 / a[head + p]);
  }

  /** Applies tableau i's row operations to its part of `sides`, `[tableau][row]`. */
  forward(i: number, sides: Float64Array): void {
    const { entries: a, pivots, inner, rows, columns } = this;
    const side = i * rows;
    for (let p = 0; p < inner; p++) {
      const other = side + pivots[i * inner + p];
      const value = sides[other];
      sides[other] = sides[side + p];
      sides[side + p] = value;
    }
    if (this.kernels) return this.kernels.forward(a, side * columns, sides, side);
    for (let r = 1, row = (side + 1) * columns; r < rows; r++, row += columns) {
      let value = sides[side + r];
      for (let c = 0, end = r < inner ? r : inner; c < end; c++) value -= a[row + c] * sides[side + c];
      sides[side + r] = value;
    }
  }

  /** Completes `unknowns`, one for each of the first `width` columns, of which all but the inner ones are given. */
  backward(i: number, sides: Float64Array, unknowns: Float64Array, width: number): void {
    const { entries: a, inner, rows, columns } = this;
    if (this.kernels && width === this.usualWidth)
      return this.kernels.backward(a, i * rows * columns, sides, i * rows, unknowns);
    for (let p = inner - 1, row = (i * rows + p) * columns; p >= 0; p--, row -= columns) {
      let value = sides[i * rows + p];
      for (let c = width - 1; c > p; c--) value -= a[row + c] * unknowns[c];
      unknowns[p] = value * a[row + p];
    }
  }
}
