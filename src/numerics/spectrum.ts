import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { doubles } from './buffers.ts';

export interface Eigenvalues {
  readonly real: readonly number[];
  readonly imag: readonly number[];
}

/** Of a small, finite, real matrix, given row by row. */
export function eigenvaluesOf(matrix: Float64Array, n: number): Eigenvalues {
  if (n < 2) return { real: [...matrix], imag: n === 0 ? [] : [0] };
  if (n > 2) {
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(Matrix.from1DArray(n, n, matrix));
    return { real: realEigenvalues, imag: imaginaryEigenvalues };
  }
  const mean = (matrix[0] + matrix[3]) / 2;
  const discriminant = (matrix[0] - mean) ** 2 + matrix[1] * matrix[2];
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return { real: [mean, mean], imag: [root, -root] };
  const larger = mean < 0 ? mean - root : mean + root;
  return { real: [larger, larger === 0 ? 0 : (matrix[0] * matrix[3] - matrix[1] * matrix[2]) / larger], imag: [0, 0] };
}

export function multiplyDense(a: Float64Array, b: Float64Array, n: number): Float64Array {
  const product = doubles(a.length);
  for (let row = 0; row < a.length; row += n) {
    for (let k = 0; k < n; k++) {
      const entry = a[row + k];
      if (entry !== 0) for (let c = 0; c < n; c++) product[row + c] += entry * b[k * n + c];
    }
  }
  return product;
}
