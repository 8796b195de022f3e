// A slider's places, and the round values that they stand for.
import type { Parameter } from '../../language/problem.ts';

export type Scale = NonNullable<Parameter['range']>;

/** For a parameter without a range: some decades round a small or large value, or else from 0 to about twice it. */
export function defaultScale(value: number): Scale {
  if (value === 0 || !Number.isFinite(value)) return { min: -1, max: 1, logarithmic: false };
  const decade = Math.floor(Math.log10(Math.abs(value)));
  if (value > 0 && (decade < -1 || decade > 2))
    return { min: 10 ** (decade - 2), max: 10 ** (decade + 2), logarithmic: true };
  const end = Number((2 * value).toPrecision(1));
  return { min: Math.min(0, end), max: Math.max(0, end), logarithmic: false };
}

/** In decades on a logarithmic scale. A linear one has a round step, and between 100 and 500 places. */
function stepOf({ min, max, logarithmic }: Scale): number {
  if (logarithmic) return 0.05;
  const power = 10 ** Math.floor(Math.log10((max - min) / 100));
  return (max - min) / power > 500 ? 5 * power : power;
}

const measured = ({ logarithmic }: Scale, value: number): number =>
  logarithmic ? Math.log10(Math.max(value, Number.MIN_VALUE)) : value;

/** Places count whole steps from 0, or from 1 on a logarithmic scale. */
export const placeOf = (scale: Scale, value: number): number => Math.round(measured(scale, value) / stepOf(scale));

export function valueAt(scale: Scale, place: number): number {
  if (place <= placeOf(scale, scale.min)) return scale.min;
  if (place >= placeOf(scale, scale.max)) return scale.max;
  const exact = place * stepOf(scale);
  return Number(scale.logarithmic ? (10 ** exact).toPrecision(2) : exact.toPrecision(12));
}
