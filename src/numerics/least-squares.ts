// Dense least squares in which the first rows hold exactly, by direct elimination. Each exact row removes
// the unknown with its largest entry, and Householder reflections triangulate the rest.
import { swapRanges } from './dense.ts';

export class ConstrainedLeastSquares {
  /** To be filled: `[column][row]`. `factor` overwrites it. */
  readonly matrix: Float64Array;
  readonly rows: number;
  readonly columns: number;
  private readonly exact: number;
  private readonly diagonal: Float64Array;
  private readonly pivots: Int32Array;

  /** With no more rows than columns, all hold exactly. */
  constructor(rows: number, columns: number, exact: number) {
    this.matrix = new Float64Array(rows * columns);
    this.rows = rows;
    this.columns = columns;
    this.exact = rows === columns ? rows : exact;
    this.diagonal = new Float64Array(columns);
    this.pivots = new Int32Array(columns);
  }

  /** False where the columns are dependent or not finite. */
  factor(): boolean {
    const { matrix: a, rows, columns, diagonal } = this;
    for (let p = 0; p < columns; p++) {
      const head = p * rows + p;
      let best = p;
      if (p < this.exact) {
        for (let c = p + 1; c < columns; c++) if (Math.abs(a[c * rows + p]) > Math.abs(a[best * rows + p])) best = c;
        if (best !== p) swapRanges(a, p * rows, best * rows, rows);
        diagonal[p] = a[head];
      } else {
        let squares = 0;
        for (let r = 0; r < rows - p; r++) squares += a[head + r] ** 2;
        diagonal[p] = a[head] > 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
        a[head] -= diagonal[p];
      }
      this.pivots[p] = best;
      if (diagonal[p] === 0 || !Number.isFinite(diagonal[p])) return false;
      for (let c = p + 1; c < columns; c++) this.apply(p, a, c * rows + p);
    }
    return true;
  }

  /** Destroys `right`. */
  solve(right: Float64Array, out: Float64Array): void {
    const { matrix: a, rows, columns, pivots } = this;
    for (let p = 0; p < columns; p++) this.apply(p, right, p);
    for (let p = columns - 1; p >= 0; p--) {
      const value = (out[p] = right[p] / this.diagonal[p]);
      for (let r = 0; r < p; r++) right[r] -= a[p * rows + r] * value;
    }
    for (let p = columns - 1; p >= 0; p--) swapRanges(out, p, pivots[p], 1);
  }

  /** Step p of the factorisation, on a column whose row p is at `start`. */
  private apply(p: number, column: Float64Array, start: number): void {
    const a = this.matrix;
    const head = p * this.rows + p;
    const length = this.rows - p;
    let factor = column[start] / this.diagonal[p];
    if (p >= this.exact) {
      let product = 0;
      for (let r = 0; r < length; r++) product += a[head + r] * column[start + r];
      factor = -product / (this.diagonal[p] * a[head]);
      column[start] -= factor * a[head];
    }
    if (factor !== 0) for (let r = 1; r < length; r++) column[start + r] -= factor * a[head + r];
  }
}
