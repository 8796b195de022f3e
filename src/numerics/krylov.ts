// Arnoldi's method with a block of starting vectors, taken one vector at a time. A block of b shows an eigenvalue up
// to b times. A complex vector holds its real parts and then its imaginary parts.
import { complex, diagonalOf, entryOf, hypot, modulus, plus, times, zeroMatrix } from './complex.ts';
import type { Complex, ComplexMatrix } from './complex.ts';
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

function dot(a: Float64Array, aStart: number, b: Float64Array, bStart: number, count: number): number {
  let total = 0;
  for (let l = 0; l < count; l++) total += a[aStart + l] * b[bStart + l];
  return total;
}

function addTo(a: Float64Array, aStart: number, factor: number, b: Float64Array, bStart: number, count: number): void {
  if (factor !== 0) for (let l = 0; l < count; l++) a[aStart + l] += factor * b[bStart + l];
}

/** a* b, for vectors of `size` entries that are both real or both complex. */
export const innerProduct = (a: Float64Array, b: Float64Array, size: number): Complex =>
  complex(dot(a, 0, b, 0, a.length), a.length > size ? dot(a, 0, b, size, size) - dot(a, size, b, 0, size) : 0);

export const lengthOf = (a: Float64Array): number => Math.sqrt(dot(a, 0, a, 0, a.length));

/** a += factor b, where b may be real and a complex. */
export function addMultiple(a: Float64Array, factor: Complex, b: Float64Array, size: number): void {
  addTo(a, 0, factor.re, b, 0, b.length);
  if (a.length > size) addTo(a, size, factor.im, b, 0, size);
  if (b.length > size) addTo(a, 0, -factor.im, b, size, size);
}

/** Takes from the vector its parts along an orthonormal basis, twice over against rounding, and returns them. */
export function orthogonalise(vector: Float64Array, basis: readonly Float64Array[], size: number): Complex[] {
  const parts = basis.map(() => complex(0));
  for (let pass = 0; pass < 2; pass++) {
    for (let j = 0; j < basis.length; j++) {
      const part = innerProduct(basis[j], vector, size);
      addMultiple(vector, complex(-part.re, -part.im), basis[j], size);
      parts[j] = plus(parts[j], part);
    }
  }
  return parts;
}

/** Scales the vector to length 1, and returns the length that it had. */
export function normalise(vector: Float64Array): number {
  const length = lengthOf(vector);
  for (let l = 0; l < vector.length; l++) vector[l] /= length;
  return length;
}

export class Krylov {
  private readonly operator: LinearOperator;
  private readonly random = seededRandom(1);
  private readonly basis: Float64Array[] = [];
  /** Of the banded Hessenberg matrix. */
  private readonly columns: Complex[][] = [];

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
      for (let r = 0; r < Math.min(column.length, steps); r++) {
        square.re[r * steps + c] = column[r].re;
        square.im[r * steps + c] = column[r].im;
      }
    });
    const { t, q } = schurOf(square, (value) => -modulus(value));
    const values = diagonalOf(t);
    const residuals = values.map((value, j) => {
      let length = 0;
      for (let r = steps; r < basis.length; r++) {
        let total = complex(0);
        for (let c = steps - 1; c >= 0 && r < columns[c].length; c--)
          total = plus(total, times(columns[c][r], entryOf(q, c, j)));
        length = hypot(length, modulus(total));
      }
      return length / modulus(value);
    });
    const combine = (weights: readonly Complex[]): Float64Array => {
      const vector = new Float64Array(2 * dimension);
      for (let c = 0; c < steps; c++) {
        const factor = weights.reduce((total, weight, j) => plus(total, times(entryOf(q, c, j), weight)), complex(0));
        addMultiple(vector, factor, basis[c], dimension);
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
  private append(vector: Float64Array): Complex[] {
    const { basis } = this;
    const before = lengthOf(vector);
    const parts = orthogonalise(vector, basis, this.operator.dimension);
    const length = normalise(vector);
    const isNew = length > 1e-20 * before;
    const next = isNew ? vector : this.noise();
    if (length < 1e-12 * before || !isNew) {
      orthogonalise(next, basis, this.operator.dimension);
      normalise(next);
    }
    basis.push(next);
    return [...parts, complex(isNew ? length : 0)];
  }
}
