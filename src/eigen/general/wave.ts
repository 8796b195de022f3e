// A discrete eigenfunction, and its values anywhere in the interval.
import type { Slot } from '../../bvp/form/form.ts';
import { Piecewise } from '../../bvp/piecewise.ts';
import { complex, modulus, over, scaled, type Complex } from '../../numerics/complex.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import type { Problem } from './problem.ts';

export interface Wave {
  readonly re: Piecewise;
  readonly im: Piecewise;
}

export type PartMap = readonly [number, number, number, number];

export const CONJUGATE: PartMap = [1, 0, 0, -1];
export const REAL_PART: PartMap = [1, 0, 0, 0];
export const IMAGINARY_PART: PartMap = [0, 1, 0, 0];
export const timesMap = ({ re, im }: Complex): PartMap => [re, -im, im, re];

/** Real and imaginary parts in two arrays, mapped by the 2 by 2 matrix [a b; c d]. */
export function mapParts(re: Float64Array, im: Float64Array, [a, b, c, d]: PartMap): [Float64Array, Float64Array] {
  const [newRe, newIm] = [new Float64Array(re.length), new Float64Array(re.length)];
  for (let l = 0; l < re.length; l++) {
    newRe[l] = a * re[l] + b * im[l];
    newIm[l] = c * re[l] + d * im[l];
  }
  return [newRe, newIm];
}

export function mapWave(wave: Wave, map: PartMap): Wave {
  const { layout, mesh, terms } = wave.re;
  const [re, im] = mapParts(wave.re.data, wave.im.data, map).map((data) => new Piecewise(layout, mesh, terms, data));
  return { re, im };
}

export const isRealWave = ({ im }: Wave): boolean => largestMagnitude(im.data) === 0;

const inside = ({ re, im }: Wave, index: number, order: number, x: number): Complex =>
  complex(re.value(index, order, x), im.value(index, order, x));

/** Anywhere in the interval. Past a cut, the function goes on as the power that it has there, or as 0. */
export function valueOf({ ends }: Problem, wave: Wave, { index, order }: Slot, x: number): Complex {
  const { mesh, intervals } = wave.re;
  if (x >= mesh[0] && x <= mesh[intervals]) return inside(wave, index, order, x);
  const [{ kind, position, kept, indicial }, cut] = x < mesh[0] ? [ends[0], mesh[0]] : [ends[1], mesh[intervals]];
  const last = inside(wave, index, order, cut);
  if (kind !== 'power' || !indicial || modulus(last) === 0) return complex(0);
  // A value that is mere rounding can show any exponent, but none lies below the lowest mode's.
  const lowest = (kept[0]?.root.re ?? 0) - (indicial.powers[wave.re.layout.stateStart[index]] ?? 0) - order;
  const measured = Math.max((cut - position) * over(inside(wave, index, order + 1, cut), last).re, lowest);
  const exponent =
    kept
      .map(({ root }) => root.re + Math.round(2 * (measured - root.re)) / 2)
      .find((exact) => Math.abs(exact - measured) < 1e-3) ?? measured;
  const share = (x - position) / (cut - position);
  return scaled(last, share === 0 && Math.abs(exponent) < 1e-3 ? 1 : share ** exponent);
}
