// While a slider is held the axes stand still as long as the curves fit them, which shows the curves' motion better.
import { extent, type Figure, type Range } from '../figures/figure.ts';

/** What is on screen. The ranges are the x axis's and then each panel's, in powers of ten on a logarithmic axis. */
export interface Drawn {
  readonly figure: Figure;
  readonly ranges: readonly Range[];
}

/** As shares of an axis: the least that the curves must fill, the room where they outgrow it, and the room elsewhere. */
const LEAST_FILL = 0.6;
const HEADROOM = 0.2;
const MARGIN = 0.04;

export const onAxis = (log: boolean | undefined, value: number): number => (log ? Math.log10(value) : value);

function neededRange(given: Range | undefined, log: boolean | undefined, values: () => number[]): Range {
  return given ? [onAxis(log, given[0]), onAxis(log, given[1])] : extent(values().map((value) => onAxis(log, value)));
}

function neededRanges({ xRange, xLog, panels }: Figure): Range[] {
  return [
    neededRange(xRange, xLog, () => panels.flatMap(({ series }) => series.flatMap(({ x }) => extent(x)))),
    ...panels.map(({ range, log, series }) =>
      neededRange(range, log, () => series.flatMap(({ y }) => (log ? y : extent(y)))),
    ),
  ];
}

/** What must agree for one figure's axes to serve another. */
const axesOf = ({ xLabel, xLog, panels }: Figure): string =>
  JSON.stringify([xLabel, xLog, panels.map(({ log }) => log)]);

function follow([low, high]: Range, [from, to]: Range): Range {
  // A constant, a single point or an empty panel has no size to go by.
  if (!(to - from > 1e-12 * Math.abs(from))) {
    const room = 1 + MARGIN * Math.abs(from);
    return from < low || to > high ? [from - room, to + room] : [low, high];
  }
  if (low <= from && to <= high && to - from >= LEAST_FILL * (high - low)) return [low, high];
  const room = (outgrown: boolean): number => (outgrown ? HEADROOM : MARGIN) * (to - from);
  return [from - room(from < low), to + room(to > high)];
}

/** Ranges that still hold stay, and the others make room for more of the same. Nothing where the axes are others. */
export function heldRanges(figure: Figure, before: Drawn): Range[] | undefined {
  if (axesOf(figure) !== axesOf(before.figure)) return undefined;
  return neededRanges(figure).map((needed, i) => follow(before.ranges[i], needed));
}
