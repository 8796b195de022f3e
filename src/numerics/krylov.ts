// Arnoldi's method with a block of starting vectors, taken one vector at a time. A block of b shows an eigenvalue up
// to b times. A complex vector holds its real parts and then its imaginary parts.
import { doubles } from './buffers.ts';
import { complex, diagonalOf, entryOf, hypot, modulus, plus, times, zeroMatrix } from './complex.ts';
import type { Complex, ComplexMatrix } from './complex.ts';
import { euclideanNorm } from './dense.ts';
import { seededRandom } from './random.ts';
import { schurOf } from './schur.ts';

export interface LinearOperator {
  /** Entries of a vector; twice as many doubles where it is complex. */
  readonly dimension: number;
  readonly isComplex: boolean;
  apply(vector: Float64Array): Float64Array;
}

/** A partial Schur form S V = V T + residuals, with the eigenvalues by falling modulus. */
export interface Ritz {
  readonly values: readonly Complex[];
  /** Of each Schur vector, relative to its eigenvalue. */
  readonly residuals: readonly number[];
  readonly t: ComplexMatrix;
  /** A combination of the first Schur vectors; always complex. */
  combine(weights: readonly Complex[]): Float64Array;
}

// These two loops are most of a search's time, so they take four entries a step, and the sums do not wait for each other.
function dot(a: Float64Array, aStart: number, b: Float64Array, bStart: number, count: number): number {
  let first = 0;
  let second = 0;
  let i = aStart;
  let j = bStart;
  for (; i + 3 < aStart + count; i += 4, j += 4) {
    first += a[i] * b[j] + a[i + 1] * b[j + 1];
    second += a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3];
  }
  while (i < aStart + count) first += a[i++] * b[j++];
  return first + second;
}

function addTo(a: Float64Array, aStart: number, factor: number, b: Float64Array, bStart: number, count: number): void {
  if (factor === 0) return;
  let i = aStart;
  let j = bStart;
  for (; i + 3 < aStart + count; i += 4, j += 4) {
    a[i] += factor * b[j];
    a[i + 1] += factor * b[j + 1];
    a[i + 2] += factor * b[j + 2];
    a[i + 3] += factor * b[j + 3];
  }
  while (i < aStart + count) a[i++] += factor * b[j++];
}

/** a += (re + i im) b, for vectors of `size` entries, where b may be real and a complex. */
function addMultiple(a: Float64Array, re: number, im: number, b: Float64Array, size: number): void {
  addTo(a, 0, re, b, 0, b.length);
  if (a.length > size) addTo(a, size, im, b, 0, size);
  if (b.length > size) addTo(a, 0, -im, b, size, size);
}

/** Takes from the vector its parts along an orthonormal basis, and adds them to `parts`, `[vector][re, im]`. */
function orthogonalise(vector: Float64Array, basis: readonly Float64Array[], size: number, parts: Float64Array): void {
  for (let j = 0; j < basis.length; j++) {
    const other = basis[j];
    const re = dot(other, 0, vector, 0, vector.length);
    const im = vector.length > size ? dot(other, 0, vector, size, size) - dot(other, size, vector, 0, size) : 0;
    addMultiple(vector, -re, -im, other, size);
    parts[2 * j] += re;
    parts[2 * j + 1] += im;
  }
}

/** Scales the vector to length 1, and returns the length that it had. */
function normalise(vector: Float64Array): number {
  const length = euclideanNorm(vector);
  for (let l = 0; l < vector.length; l++) vector[l] /= length;
  return length;
}

export class Krylov {
  private readonly operator: LinearOperator;
  private readonly random = seededRandom(1);
  private readonly basis: Float64Array[] = [];
  /** Of the banded Hessenberg matrix, each `[row][re, im]`. */
  private readonly columns: Float64Array[] = [];

  constructor(operator: LinearOperator, block: number) {
    this.operator = operator;
    // Starting inside the operator's range keeps the infinite eigenvalues of a pencil out.
    while (this.basis.length < block) this.append(operator.apply(this.noise()));
  }

  get steps(): number {
    return this.columns.length;
  }

  extendTo(steps: number): void {
    const { basis, columns, operator } = this;
    while (columns.length < steps && basis.length < operator.dimension)
      columns.push(this.append(operator.apply(basis[columns.length])));
  }

  ritz(): Ritz {
    const { basis, columns, steps } = this;
    const { dimension } = this.operator;
    const square = zeroMatrix(steps);
    columns.forEach((column, c) => {
      for (let r = 0; r < Math.min(column.length / 2, steps); r++) {
        square.re[r * steps + c] = column[2 * r];
        square.im[r * steps + c] = column[2 * r + 1];
      }
    });
    const { t, q } = schurOf(square, (value) => -modulus(value));
    const values = diagonalOf(t);
    const residuals = values.map((value, j) => {
      let length = 0;
      for (let r = steps; r < basis.length; r++) {
        let total = complex(0);
        for (let c = steps - 1; c >= 0 && 2 * r < columns[c].length; c--)
          total = plus(total, times(complex(columns[c][2 * r], columns[c][2 * r + 1]), entryOf(q, c, j)));
        length = hypot(length, modulus(total));
      }
      return length / modulus(value);
    });
    const combine = (weights: readonly Complex[]): Float64Array => {
      const vector = new Float64Array(2 * dimension);
      for (let c = 0; c < steps; c++) {
        const factor = weights.reduce((total, weight, j) => plus(total, times(entryOf(q, c, j), weight)), complex(0));
        addMultiple(vector, factor.re, factor.im, basis[c], dimension);
      }
      return vector;
    };
    return { values, residuals, t, combine };
  }

  private noise(): Float64Array {
    const { dimension, isComplex } = this.operator;
    const vector = new Float64Array(isComplex ? 2 * dimension : dimension);
    for (let l = 0; l < vector.length; l++) vector[l] = this.random() - 0.5;
    return vector;
  }

  /** Adds what is new in the vector to the basis, or noise where nothing is, and returns its coordinates. */
  private append(vector: Float64Array): Float64Array {
    const { basis } = this;
    const { dimension } = this.operator;
    const parts = doubles(2 * basis.length + 2);
    const before = euclideanNorm(vector);
    orthogonalise(vector, basis, dimension, parts);
    // Once more where much has cancelled.
    if (euclideanNorm(vector) < 0.5 * before) orthogonalise(vector, basis, dimension, parts);
    const length = normalise(vector);
    const isNew = length > 1e-20 * before;
    const next = isNew ? vector : this.noise();
    if (!(length > 1e-12 * before)) {
      orthogonalise(next, basis, dimension, doubles(parts.length));
      normalise(next);
    }
    parts[2 * basis.length] = isNew ? length : 0;
    basis.push(next);
    return parts;
  }
}
