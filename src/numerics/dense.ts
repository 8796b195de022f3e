// Small dense systems, row by row in flat arrays.

/** LU with partial pivoting, in place. False where the matrix is singular or not finite. */
export function factorDense(a: Float64Array, n: number, pivots: Int32Array): boolean {
  for (let p = 0; p < n; p++) {
    let best = p;
    for (let r = p + 1; r < n; r++) if (Math.abs(a[r * n + p]) > Math.abs(a[best * n + p])) best = r;
    pivots[p] = best;
    const pivot = a[best * n + p];
    if (pivot === 0 || !Number.isFinite(pivot)) return false;
    if (best !== p) swapRanges(a, p * n + p, best * n + p, n - p);
    for (let r = p + 1; r < n; r++) {
      const factor = (a[r * n + p] /= pivot);
      if (factor !== 0) for (let c = p + 1; c < n; c++) a[r * n + c] -= factor * a[p * n + c];
    }
  }
  return true;
}

/** Overwrites `b` with the solution, from the output of `factorDense`. */
export function solveDense(a: Float64Array, n: number, pivots: Int32Array, b: Float64Array): void {
  for (let p = 0; p < n; p++) {
    const value = b[pivots[p]];
    b[pivots[p]] = b[p];
    b[p] = value;
    for (let r = p + 1; r < n; r++) b[r] -= a[r * n + p] * value;
  }
  for (let p = n - 1; p >= 0; p--) {
    let value = b[p];
    for (let c = p + 1; c < n; c++) value -= a[p * n + c] * b[c];
    b[p] = value / a[p * n + p];
  }
}

export function swapRanges(a: Float64Array, first: number, second: number, length: number): void {
  for (let c = 0; c < length; c++) {
    const value = a[first + c];
    a[first + c] = a[second + c];
    a[second + c] = value;
  }
}

/** The largest magnitude; NaN where there is one. */
export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function euclideanNorm(values: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += values[i] * values[i];
  return Math.sqrt(squares);
}

export function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
