// Cost against accuracy over a range of tolerances, for several sets of components.
import { withSettings } from '../edits.ts';
import type { Measurement } from '../engine/measure.ts';
import { extent, type Series } from '../figures/figure.ts';
import { referenceRemark, trustedError, type Measurements, type Plan, type Report } from './plan.ts';

export interface Contender {
  readonly name: string;
  readonly text: string;
}

export const COSTS = {
  milliseconds: { label: 'Time in ms', of: ({ milliseconds }: Measurement): number => milliseconds },
  evaluations: { label: 'Evaluations', of: ({ stats }: Measurement): number => stats?.evaluations ?? NaN },
  intervals: { label: 'Intervals', of: ({ intervals }: Measurement): number => intervals ?? NaN },
} as const;

export type Cost = keyof typeof COSTS;

function reportWorkPrecision(
  names: readonly string[],
  digits: readonly number[],
  measurements: Measurements,
  cost: Cost,
): Report {
  const rows = names.map((_, row) => digits.map((_digits, column) => measurements[column * names.length + row]));
  const against = (valueOf: (one: Measurement) => number): Series[] =>
    rows.map((row, colour) => {
      const solved = row.filter((one): one is Measurement => one?.status === 'solved');
      return {
        name: names[colour],
        x: solved.map((one) => trustedError(one.trueError, one)),
        y: solved.map(valueOf),
        colour,
        stroke: 'joined',
      };
    });
  const estimates = against(({ errorEstimate }) => errorEstimate ?? NaN).map((series) => ({
    ...series,
    unlisted: true,
  }));
  const span = extent(estimates.flatMap(({ x }) => x));
  const diagonal: Series = { name: 'estimate = true error', x: span, y: span, colour: 'muted', stroke: 'dashed' };
  const shortfalls = rows.flatMap((row, i) => {
    const missed = digits.filter((_, column) => row[column] && row[column].status !== 'solved');
    return missed.length > 0 ? [`${names[i]} fell short at ${missed.map((count) => `1e-${count}`).join(', ')}.`] : [];
  });
  return {
    figures: [
      {
        xLabel: 'true error',
        xLog: true,
        panels: [{ label: COSTS[cost].label, log: true, series: against(COSTS[cost].of) }],
      },
      {
        xLabel: 'true error',
        xLog: true,
        panels: [{ label: 'Estimated error', log: true, series: [diagonal, ...estimates] }],
      },
    ],
    remarks: [...shortfalls, ...referenceRemark(measurements)],
  };
}

/** The tolerances are 10 to the power of minus each of `digits`. The loosest, which are quick, come first. */
export function planWorkPrecision(
  contenders: readonly Contender[],
  digits: readonly number[],
  reference: string,
): Plan {
  const names = contenders.map(({ name }) => name);
  return {
    trials: digits.flatMap((count) =>
      contenders.map(({ text }) => ({
        text: withSettings(text, { tolerance: `1e-${count}` }),
        reference,
        timed: true,
      })),
    ),
    report: (measurements, cost) => reportWorkPrecision(names, digits, measurements, cost),
  };
}
