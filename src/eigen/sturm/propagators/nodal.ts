// Functions on [0, 1], given by their values at the Gauss points or by their Legendre coefficients.
import { basisTable, gaussTransform } from '../../../numerics/legendre.ts';
import { gaussLegendre } from '../../../numerics/quadrature.ts';

export const NODES = 16;
export const { points: POINTS, weights: WEIGHTS } = gaussLegendre(NODES);

const TRANSFORM = gaussTransform(NODES);
const INTEGRALS = basisTable(POINTS, NODES, 1).integrals.subarray(NODES * NODES);

/** `[point][point]`: takes values to the values of the integral from 0. */
const RUNNING = Float64Array.from({ length: NODES * NODES }, (_, i) => {
  const [row, column] = [Math.floor(i / NODES), i % NODES];
  let total = 0;
  for (let l = 0; l < NODES; l++) total += INTEGRALS[row * NODES + l] * TRANSFORM[l * NODES + column];
  return total;
});

function row(matrix: Float64Array, index: number, values: Float64Array, shift: number): number {
  let total = 0;
  for (let j = 0, at = index * NODES; j < NODES; j++) total += matrix[at + j] * (values[j] - shift);
  return total;
}

/** The mean, taken about one value so that a constant has no rounding error. */
export const meanOf = (values: Float64Array): number => values[0] + row(WEIGHTS, 0, values, values[0]);

export const quadrature = (values: Float64Array): number => row(WEIGHTS, 0, values, 0);

export function toLegendre(values: Float64Array, out: Float64Array): void {
  const mean = (out[0] = meanOf(values));
  for (let l = 1; l < NODES; l++) out[l] = row(TRANSFORM, l, values, mean);
}

/** The size of the last two Legendre coefficients, which measures what the points do not resolve. */
export const tailOf = (values: Float64Array): number =>
  Math.abs(row(TRANSFORM, NODES - 1, values, values[0])) + Math.abs(row(TRANSFORM, NODES - 2, values, values[0]));

export function rangeOf(values: Float64Array): number {
  let low = values[0];
  let high = low;
  for (let j = 1; j < NODES; j++) {
    low = Math.min(low, values[j]);
    high = Math.max(high, values[j]);
  }
  return high - low;
}

/** `out = start + ∫ values` at the points. It is most of the time near a singular end, so four sums run side by side. */
export function runningIntegral(values: Float64Array, start: number, out: Float64Array): void {
  for (let i = 0; i < NODES; i += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let j = 0, at = i * NODES; j < NODES; j++, at++) {
      const value = values[j];
      a += RUNNING[at] * value;
      b += RUNNING[at + NODES] * value;
      c += RUNNING[at + 2 * NODES] * value;
      d += RUNNING[at + 3 * NODES] * value;
    }
    out[i] = start + a;
    out[i + 1] = start + b;
    out[i + 2] = start + c;
    out[i + 3] = start + d;
  }
}

/** `[point][point]`, on the Gauss points and then the two ends: takes values to the derivative's, by barycentric weights. */
const DERIVATIVE = ((): Float64Array => {
  const points = [...POINTS, 0, 1];
  const products = points.map((x, i) => points.reduce((total, y, j) => (i === j ? total : total * (x - y)), 1));
  return Float64Array.from(
    points.flatMap((x, i) => points.map((y, j) => (i === j ? 0 : products[i] / products[j] / (x - y)))),
  );
})();

/** Both arrays go on with the two ends. Differences stand in for the diagonal, so that a constant gives exactly 0. */
export function differentiate(values: Float64Array, out: Float64Array): void {
  for (let i = 0, at = 0; i < NODES + 2; i++) {
    const own = values[i];
    let total = 0;
    for (let j = 0; j < NODES + 2; j++) total += DERIVATIVE[at++] * (values[j] - own);
    out[i] = total;
  }
}

const RISE = Float64Array.from({ length: NODES + 1 }, (_, l) => (2 * l + 1) / (l + 1));
const FALL = Float64Array.from({ length: NODES + 1 }, (_, l) => l / (l + 1));
const SHARE = Float64Array.from({ length: NODES + 1 }, (_, l) => 1 / (4 * l + 2));

/** Where `integralAt` leaves the value of the series itself. */
export const integrand = new Float64Array(1);

/** The integral of a Legendre series from 0 to s. */
export function integralAt(coefficients: Float64Array, s: number): number {
  const x = 2 * s - 1;
  let previous = 1;
  let current = x;
  let integral = coefficients[0] * s;
  let value = coefficients[0];
  for (let l = 1; l < NODES; l++) {
    const next = RISE[l] * x * current - FALL[l] * previous;
    value += coefficients[l] * current;
    integral += coefficients[l] * SHARE[l] * (next - previous);
    previous = current;
    current = next;
  }
  integrand[0] = value;
  return integral;
}
