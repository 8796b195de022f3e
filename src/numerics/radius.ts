import { largestMagnitude } from './dense.ts';
import { multiplyDense } from './spectrum.ts';

/**
 * About the largest |eigenvalue| of a small matrix, by Gelfand's formula with ‖M^16‖ / ‖M^8‖. In that ratio the scales
 * of the rows and columns cancel.
 */
export function spectralRadius(matrix: Float64Array, n: number): number {
  let [power, radius] = [matrix, 1];
  for (let exponent = 1; ; exponent *= 2) {
    const size = largestMagnitude(power);
    if (!(size > 0 && size < Infinity)) return size;
    if (exponent === 16) return radius * size ** (1 / 8);
    radius *= size ** (1 / exponent);
    const scaled = power.map((entry) => entry / size);
    power = multiplyDense(scaled, scaled, n);
  }
}
