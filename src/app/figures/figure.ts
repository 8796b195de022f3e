// A plot as plain data. The worker makes figures from a result; plots/ draws them in the theme's colours.

export type Range = readonly [number, number];

/** A number is a place in the palette. */
export type Colour = number | 'ink' | 'muted';

export type Stroke = 'solid' | 'dashed' | 'dotted' | 'thin' | 'joined' | 'dots' | 'rings';

export interface Series {
  readonly name: string;
  /** NaN leaves a gap. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly colour: Colour;
  readonly stroke?: Stroke;
  readonly faded?: boolean;
  /** Left out of the legend. */
  readonly unlisted?: boolean;
  /** What a click picks: one value for the whole series, or one for each point. */
  readonly picks?: number | readonly number[];
}

export interface Panel {
  readonly label: string;
  readonly series: readonly Series[];
  /** Its share of the height; 1 by default. */
  readonly weight?: number;
  readonly log?: boolean;
  readonly range?: Range;
  /** Shades everything above this height. */
  readonly band?: { readonly from: number; readonly label: string };
  /** Labels for the heights 0, -1, -2 and so on, in place of numbers. */
  readonly rows?: readonly string[];
}

/** Panels, one above the other, that share the x axis. */
export interface Figure {
  readonly xLabel: string;
  readonly panels: readonly Panel[];
  readonly xLog?: boolean;
  readonly xIntegers?: boolean;
  /** Present where x is the problem's variable. A zoom then samples the curves afresh. */
  readonly xRange?: Range;
}

/** At most `count` of the items, evenly spread, with the first and the last. */
export function thinned<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** The least and the greatest finite value; [Infinity, -Infinity] where there is none. */
export function extent(values: readonly number[]): Range {
  const finite = values.filter(Number.isFinite);
  return [finite.reduce((a, b) => Math.min(a, b), Infinity), finite.reduce((a, b) => Math.max(a, b), -Infinity)];
}

export const largestMagnitude = (values: readonly number[]): number => Math.max(0, extent(values.map(Math.abs))[1]);

/** An error of exactly 0 has no place on a logarithmic axis. */
export const aboveZero = (error: number): number => Math.max(error, 1e-17);

export const horizontal = (name: string, [from, to]: Range, y: number): Series => ({
  name,
  x: [from, to],
  y: [y, y],
  colour: 'muted',
  stroke: 'dashed',
});
