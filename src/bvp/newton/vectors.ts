// What the Newton variants share.

/** Corrections below this size that do not shrink are rounding noise; the error estimate will judge the result. */
export const NOISE = 1e-6;

/** The weighted Euclidean norm of `a - factor * b`. */
export function distance(weights: Float64Array, a: Float64Array, b: Float64Array = a, factor: number = 0): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) {
    const entry = weights[i] * (a[i] - factor * b[i]);
    total += entry * entry;
  }
  return Math.sqrt(total);
}

/** out = u + factor * step. */
export function advance(out: Float64Array, u: Float64Array, step: Float64Array, factor: number = 1): void {
  for (let i = 0; i < u.length; i++) out[i] = u[i] + factor * step[i];
}
