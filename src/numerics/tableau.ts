// Partial LU of many small tableaus of one shape. The columns are the `inner` unknowns, the states of node i, the
// constants and the states of node i + 1. The inner ones are eliminated with pivots from the first `inner` rows, and the
// `states` rows below are left holding the Schur complement. Each tableau is factored in the same place, and its two
// factors are packed away in the order in which a solve reads them, because a long mesh is bound by memory.
import { doubles } from './buffers.ts';
import { swapRanges } from './dense.ts';
import { usedIntegers, usedScratch } from './scratch.ts';
import { tableauShape, type TableauShape } from './tableau-shape.ts';

/** Takes multiples of two pivot rows from two other rows, whose first two entries are the multipliers. */
function subtractFromTwo(
  a: Float64Array,
  head: number,
  second: number,
  one: number,
  other: number,
  length: number,
): void {
  const f = a[one];
  const g = a[one + 1];
  const u = a[other];
  const v = a[other + 1];
  for (let c = 2; c < length; c++) {
    const x = a[head + c];
    const y = a[second + c];
    a[one + c] -= f * x + g * y;
    a[other + c] -= u * x + v * y;
  }
}

export class Tableaus {
  readonly shape: TableauShape;
  /** To be filled, row by row, before each `factor`. */
  readonly entries: Float64Array;
  /** `[tableau][place]`: the row that pivoting has brought there. */
  readonly order: Int32Array;
  /** Tableau by tableau, as the shape lays them out. The diagonal of `upper` holds reciprocals. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly count: number;
  /** For the tableaus whose upper rows reach the next node: `[row][state]`. */
  private reaches?: Map<number, Float64Array>;

  constructor(count: number, inner: number, states: number, constants: number) {
    const shape = (this.shape = tableauShape(inner, states, constants));
    this.count = count;
    this.entries = usedScratch(shape.rows * shape.columns);
    this.order = usedIntegers(count * shape.rows);
    this.lower = usedScratch(count * shape.lowerSize);
    this.upper = usedScratch(count * shape.upperSize);
  }

  /**
   * Factors `entries` as tableau i, and leaves the Schur complement there. With `lowerScales`, a lower row is the pivot
   * where its entry, so scaled, is a thousand times the best upper one.
   */
  factor(i: number, lowerScales?: Float64Array): boolean {
    const { entries, order, lower, upper } = this;
    const { inner, states, rows, width, columns, lowerSize, upperSize, kernels } = this.shape;
    for (let r = 0; r < rows; r++) order[i * rows + r] = r;
    if (!(kernels && !lowerScales ? kernels.eliminate(this, i) : this.eliminate(i, lowerScales))) return false;
    for (let r = 1, to = i * lowerSize; r < rows; r++) {
      for (let from = r * columns, end = from + Math.min(r, inner); from < end;) lower[to++] = entries[from++];
    }
    for (let p = 0, to = i * upperSize; p < inner; p++) {
      for (let from = p * columns + p, end = p * columns + width; from < end;) upper[to++] = entries[from++];
    }
    if (lowerScales) {
      const reach = doubles(inner * states).map(
        (_, e) => entries[Math.floor(e / states) * columns + width + (e % states)],
      );
      (this.reaches ??= new Map()).set(i, reach);
    }
    return true;
  }

  /**
   * Two columns and two rows go at a time, which saves most of the reading, and rows with nothing to eliminate are
   * skipped, so that a sparse Jacobian pays.
   */
  private eliminate(i: number, lowerScales: Float64Array | undefined): boolean {
    const { entries: a } = this;
    const { inner, rows, columns } = this.shape;
    const width = lowerScales ? columns : this.shape.width;
    const bottom = rows * columns;
    for (let p = 0, head = 0; p < inner; p += 2, head += 2 * columns) {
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
      let waiting = 0;
      for (let row = second + columns; row < bottom; row += columns) {
        if ((a[row + p + 1] *= nextInverse) === 0 && a[row + p] === 0) continue;
        if (waiting > 0) subtractFromTwo(a, head + p, second + p, waiting + p, row + p, width - p);
        waiting = waiting > 0 ? 0 : row;
      }
      if (waiting === 0) continue;
      const f = a[waiting + p];
      const g = a[waiting + p + 1];
      for (let c = p + 2; c < width; c++) a[waiting + c] -= f * a[head + c] + g * a[second + c];
    }
    return true;
  }

  /** Brings the best row for column p into place, and leaves the pivot's reciprocal there. */
  private pivot(i: number, p: number, width: number, lowerScales: Float64Array | undefined): number {
    const { entries: a } = this;
    const { inner, rows, columns } = this.shape;
    const diagonal = p * columns + p;
    let best = p;
    let largest = 0;
    for (let r = p, place = diagonal; r < inner; r++, place += columns) {
      const entry = Math.abs(a[place]);
      if (entry > largest) {
        largest = entry;
        best = r;
      }
    }
    for (let r = inner; lowerScales && r < rows; r++) {
      const entry = 1e-3 * Math.min(Math.abs(a[r * columns + p]) * lowerScales[r - inner], 1);
      if (entry > largest) {
        largest = entry;
        best = r;
      }
    }
    if (best !== p) this.exchange(i, p, best, width);
    return (a[diagonal] = 1 / a[diagonal]);
  }

  /** While tableau i is factored, two rows change places in their first `width` columns. */
  exchange(i: number, first: number, second: number, width: number): void {
    const { order } = this;
    const { rows, columns } = this.shape;
    swapRanges(this.entries, first * columns, second * columns, width);
    const row = order[i * rows + first];
    order[i * rows + first] = order[i * rows + second];
    order[i * rows + second] = row;
  }

  /** Applies the row operations to `sides`, `[tableau][row]`, and puts the lower rows in `right`, `[tableau][state]`. */
  forward(sides: Float64Array, right: Float64Array, first: number = 0, end: number = this.count): void {
    const { lower, order } = this;
    const { inner, rows, states, lowerSize, kernels } = this.shape;
    if (kernels) return kernels.forward(lower, order, first, end, sides, right);
    const values = doubles(rows);
    for (let i = first, side = first * rows, from = first * lowerSize; i < end; i++, side += rows) {
      for (let r = 0; r < rows; r++) {
        let value = sides[side + order[side + r]];
        for (let c = 0, count = r < inner ? r : inner; c < count; c++) value -= lower[from++] * values[c];
        values[r] = value;
      }
      for (let p = 0; p < inner; p++) sides[side + p] = values[p];
      for (let s = 0; s < states; s++) right[i * states + s] = values[inner + s];
    }
  }

  /**
   * After `forward`, completes `unknowns`: `[node][state]` and the constants are given, and `[tableau][inner unknown]`
   * follow them. It spoils `sides`.
   */
  backward(sides: Float64Array, unknowns: Float64Array): void {
    const { upper, count } = this;
    const { inner, rows, width, states, constants, upperSize, kernels } = this.shape;
    this.reaches?.forEach((reach, i) =>
      reach.forEach(
        (entry, e) => (sides[i * rows + Math.floor(e / states)] -= entry * unknowns[(i + 1) * states + (e % states)]),
      ),
    );
    if (kernels) return kernels.backward(upper, count, sides, unknowns);
    const values = doubles(width);
    const last = (count + 1) * states;
    for (let c = 0; c < constants; c++) values[rows + c] = unknowns[last + c];
    for (let i = 0, first = last + constants; i < count; i++, first += inner) {
      for (let s = 0; s < states; s++) values[inner + s] = unknowns[i * states + s];
      for (let p = inner - 1, from = (i + 1) * upperSize - 1; p >= 0; p--) {
        let value = sides[i * rows + p];
        for (let c = width - 1; c > p; c--) value -= upper[from--] * values[c];
        unknowns[first + p] = values[p] = value * upper[from--];
      }
    }
  }
}
