// A study is a list of texts to solve, and a way to draw what they gave.
import type { Measurement, Trial } from '../engine/measure.ts';
import { withSettings } from '../edits.ts';
import type { Figure } from '../figures/figure.ts';
import { formatError } from '../format.ts';
import type { Cost } from './work-precision.ts';

/** By the trial's place; absent where it is still to come, or broke off. */
export type Measurements = readonly (Measurement | undefined)[];

export interface Report {
  readonly figures: readonly Figure[];
  readonly remarks: readonly string[];
}

export interface Plan {
  readonly trials: readonly Trial[];
  report(measurements: Measurements, cost: Cost): Report;
}

/** The problem under the solver's own choices and a tight tolerance. */
export function referenceText(text: string, settings: readonly string[]): string {
  const kept = new Set(['left_end', 'right_end']);
  const automatic = withSettings(
    text,
    Object.fromEntries(settings.filter((key) => !kept.has(key)).map((key) => [key, undefined])),
  );
  return withSettings(automatic, { tolerance: '1e-13' });
}

/** The true error, unless it is lost in the error of the reference. */
export function trustedError(error: number | undefined, { referenceError = 0 }: Measurement): number {
  return error !== undefined && error > 3 * referenceError ? error : NaN;
}

export function referenceRemark(measurements: Measurements): string[] {
  const error = measurements.find((one) => one?.referenceError !== undefined)?.referenceError;
  if (error === undefined) return [];
  return [
    `There is no exact line, so the true error is measured against a reference solution with the estimate ${formatError(error)}.`,
  ];
}
