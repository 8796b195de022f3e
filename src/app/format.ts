// Numbers as people read them.
import { numberText } from '../language/edits.ts';

const minus = (text: string): string => text.replaceAll('-', '−');

/** At most `digits` significant digits, in a form that the problem language reads. */
export function shortNumber(value: number, digits: number = 4): string {
  return numberText(Number(value.toPrecision(digits)));
}

export function formatError(error: number | undefined): string {
  if (error === undefined || Number.isNaN(error)) return '–';
  return error === 0 || error >= 0.01 ? shortNumber(error, 2) : error.toExponential(1);
}

/** The value, rounded to the last decimal place that is no smaller than its absolute error. */
export function supportedDigits(value: number, absoluteError: number): string {
  if (!Number.isFinite(value) || Number.isNaN(absoluteError)) return minus(shortNumber(value));
  const size = Math.abs(value);
  const error = Math.max(absoluteError, 1e-15 * (1 + size));
  if (!(error < 1) || size >= 1e15) {
    const digits = Math.floor(Math.log10(size)) - Math.ceil(Math.log10(error)) + 1;
    return minus(shortNumber(value, digits >= 1 ? digits : 1));
  }
  const text = value.toFixed(-Math.ceil(Math.log10(error)));
  return minus(Number(text) === 0 ? text.replace('-', '') : text);
}

interface Estimated {
  readonly value: number;
  readonly imag?: number;
  /** |error| / (1 + |value|). */
  readonly errorEstimate: number;
}

/** A real or complex number, with the digits that its estimate supports. */
export function formatEstimated({ value, imag = 0, errorEstimate }: Estimated): string {
  const error = errorEstimate * (1 + Math.hypot(value, imag));
  const real = supportedDigits(value, error);
  return Math.abs(imag) > error
    ? `${real} ${imag < 0 ? '−' : '+'}\u00a0${supportedDigits(Math.abs(imag), error)}i`
    : real;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds === 0) return 'under 0.1 ms';
  return milliseconds < 1000 ? `${shortNumber(milliseconds, 2)} ms` : `${shortNumber(milliseconds / 1000, 2)} s`;
}

/** y and 12 as y₁₂. */
export const indexed = (name: string, index: number | undefined): string =>
  name + String(index ?? '').replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);

export const counted = (count: number, noun: string, plural: string = `${noun}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
