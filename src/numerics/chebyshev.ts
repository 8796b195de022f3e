// Chebyshev series Σ c_l T_l(ξ) on [-1, 1]. Integrals are taken without a T_0 term.

/** The roots of T_count, ascending. */
export const chebyshevRoots = (count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, r) => Math.sin((Math.PI * (2 * r + 1 - count)) / (2 * count)));

/** Fills `out` with T_0(ξ), T_1(ξ), …. */
export function chebyshevValues(xi: number, out: Float64Array): void {
  for (let l = 0, here = 1, before = xi; l < out.length; l++) {
    out[l] = here;
    here = 2 * xi * here - before;
    before = out[l];
  }
}

/** From the values of q-fold integrals of the T_l to those of (q + 1)-fold ones, all but the last. */
export function integrateChebyshevValues(values: Float64Array, out: Float64Array): void {
  for (let l = 0; l + 1 < values.length; l++)
    out[l] = l === 0 ? values[1] : values[l + 1] / (2 * l + 2) - (l === 1 ? 0 : values[l - 1] / (2 * l - 2));
}

/** Clenshaw's recurrence. */
export function sumChebyshev(series: Float64Array, xi: number): number {
  let [next, afterNext] = [0, 0];
  for (let l = series.length - 1; l > 0; l--) {
    const here = series[l] + 2 * xi * next - afterNext;
    afterNext = next;
    next = here;
  }
  return series[0] + xi * next - afterNext;
}

/** The series that takes these values at the roots. */
export function interpolateChebyshev(values: Float64Array): Float64Array {
  const count = values.length;
  const [series, basis] = [new Float64Array(count), new Float64Array(count)];
  chebyshevRoots(count).forEach((xi, r) => {
    chebyshevValues(xi, basis);
    for (let l = 0; l < count; l++) series[l] += ((l === 0 ? 1 : 2) * values[r] * basis[l]) / count;
  });
  return series;
}

/** One term longer, with `constant` as its first. */
export function integrateChebyshev(series: Float64Array, constant: number): Float64Array {
  const integral = new Float64Array(series.length + 1);
  integral[0] = constant;
  for (let l = 1; l < integral.length; l++)
    integral[l] = ((l === 1 ? 2 : 1) * series[l - 1] - (l + 1 < series.length ? series[l + 1] : 0)) / (2 * l);
  return integral;
}

/** One term shorter. */
export function differentiateChebyshev(series: Float64Array): Float64Array {
  const derivative = new Float64Array(series.length + 1);
  for (let l = series.length - 1; l > 0; l--) derivative[l - 1] = derivative[l + 1] + 2 * l * series[l];
  derivative[0] /= 2;
  return derivative.subarray(0, series.length - 1);
}
