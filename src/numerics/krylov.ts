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

// Orthogonalisation is a third of a search's time, and is bound by reading the vectors. So each loop reads a vector once.

/** a += (re + i im) b, for vectors of `size` entries, where a is complex and b may be real. */
function addMultiple(a: Float64Array, re: number, im: number, b: Float64Array, size: number): void {
  const isComplex = b.length > size;
  for (let l = 0, m = size; l < size; l++, m++) {
    const x = b[l];
    const y = isComplex ? b[m] : 0;
    a[l] += re * x - im * y;
    a[m] += re * y + im * x;
  }
}

/** Takes from a real vector its parts along two orthonormal ones, and adds them to `parts` at `at` and `at + 2`. */
function removeReal(vector: Float64Array, a: Float64Array, b: Float64Array, parts: Float64Array, at: number): void {
  let first = 0;
  let second = 0;
  for (let l = 0; l < vector.length; l++) {
    const x = vector[l];
    first += a[l] * x;
    second += b[l] * x;
  }
  if (a === b) second = 0;
  else parts[at + 2] += second;
  parts[at] += first;
  for (let l = 0; l < vector.length; l++) vector[l] -= first * a[l] + second * b[l];
}

/** The same for complex vectors, with the imaginary parts at `at + 1` and `at + 3`. */
function removeComplex(vector: Float64Array, a: Float64Array, b: Float64Array, parts: Float64Array, at: number): void {
  const size = vector.length >> 1;
  let aRe = 0;
  let aIm = 0;
  let bRe = 0;
  let bIm = 0;
  for (let l = 0, m = size; l < size; l++, m++) {
    const x = vector[l];
    const y = vector[m];
    aRe += a[l] * x + a[m] * y;
    aIm += a[l] * y - a[m] * x;
    bRe += b[l] * x + b[m] * y;
    bIm += b[l] * y - b[m] * x;
  }
  if (a === b) bRe = bIm = 0;
  else {
    parts[at + 2] += bRe;
    parts[at + 3] += bIm;
  }
  parts[at] += aRe;
  parts[at + 1] += aIm;
  for (let l = 0, m = size; l < size; l++, m++) {
    const p = a[l];
    const q = a[m];
    const r = b[l];
    const s = b[m];
    vector[l] -= aRe * p - aIm * q + (bRe * r - bIm * s);
    vector[m] -= aRe * q + aIm * p + (bRe * s + bIm * r);
  }
}

/** Takes from the vector its parts along an orthonormal basis, and adds them to `parts`, `[vector][re, im]`. */
function orthogonalise(vector: Float64Array, basis: readonly Float64Array[], size: number, parts: Float64Array): void {
  const remove = vector.length > size ? removeComplex : removeReal;
  // The last of an odd number is its own partner.
  for (let j = 0; j < basis.length; j += 2)
    remove(vector, basis[j], basis[Math.min(j + 1, basis.length - 1)], parts, 2 * j);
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
