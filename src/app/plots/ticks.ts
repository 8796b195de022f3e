// Where an axis has its ticks, and their labels.
import type { LayoutAxis } from 'plotly.js';
import type { Range } from '../figures/figure.ts';
import { shortNumber } from '../format.ts';

/** Labels take a common power of ten where the axis reaches past this one, or stays below its reciprocal. */
export const PLAIN_POWERS = 4;

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** At most `count` round values, written as they are typed. */
export function logTicks([least, most]: Range, count: number): Partial<LayoutAxis> {
  if (!(least > 0 && least <= most)) return {};
  const [first, last] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const powers = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const inside = (values: number[]): number[] => values.filter((value) => value >= least / 1.2 && value <= most * 1.2);
  const finer = [[1, 2, 5], [1, 3], [1]].map((digits) =>
    inside(powers.flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))),
  );
  const stride = Math.ceil(finer[2].length / count);
  const tickvals =
    finer.find(({ length }) => length <= count) ??
    inside(powers.filter((power) => power % stride === 0).map((power) => Number(`1e${power}`)));
  return { tickvals, ticktext: tickvals.map((value) => shortNumber(value)) };
}

const powerOf = (size: number): number => Math.floor(Math.log10(size) + 0.01);

/** Plotly's choice on a linear axis: the first of 1, 2 and 5 times a power of ten that gives fewer than `nticks` steps. */
function linearTicks({ nticks = 5, dtick }: Partial<LayoutAxis>, [low, high]: Range): Tick[] {
  const rough = (high - low) / nticks;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = Number(dtick ?? decade * (rough < 2 * decade ? 2 : rough < 5 * decade ? 5 : 10));
  const reach = powerOf(Math.max(-low, high));
  const power = Math.abs(reach) > PLAIN_POWERS ? reach : 0;
  const decimals = Math.min(Math.max(power - powerOf(step), 0), 20);
  const suffix = power === 0 ? '' : `e${power > 0 ? '+' : ''}${power}`;
  const first = Math.ceil(low / step - 1e-6);
  return Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    const digits = (value / 10 ** power).toFixed(decimals).replace(/\.0*$|(\.\d*[1-9])0+$/, '$1');
    const label = first + i === 0 ? '0' : digits.replace(/^(-?\d\d)(\d{3})/, '$1,$2') + suffix;
    return { value, label: label.replaceAll('-', '−') };
  });
}

/** The ticks that Plotly draws for these settings, where the axis has this range. */
export function ticksOf(axis: Partial<LayoutAxis>, range: Range): Tick[] {
  const { tickvals, ticktext, type } = axis;
  if (!tickvals) return type === 'log' ? [] : linearTicks(axis, range);
  return tickvals
    .map((value: number, i) => ({ value: type === 'log' ? Math.log10(value) : value, label: ticktext?.[i] ?? '' }))
    .filter(({ value }) => range[0] <= value && value <= range[1]);
}
