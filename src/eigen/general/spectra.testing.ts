import { expect } from 'vitest';
import { solve } from '../../solve.ts';
import type { Result } from '../../result.ts';

/** A real eigenvalue, or its two parts. */
export type Known = number | readonly [number, number];

export const range = <T>(count: number, make: (k: number) => T) => Array.from({ length: count }, (_, k) => make(k));
export const partsOf = (known: Known) => (typeof known === 'number' ? ([known, 0] as const) : known);
export const codesOf = (result: Result) => result.diagnostics.map(({ code }) => code);
export const collocate = (text: string, settings = {}) =>
  solve(text, { settings: { discretization: 'collocation', ...settings } });

/** The largest |error| / (1 + |value|), place by place; Infinity where the counts differ. */
export function errorOf({ eigenvalues = [] }: Result, known: readonly Known[]) {
  if (eigenvalues.length !== known.length) return Infinity;
  const errors = known
    .map(partsOf)
    .map(([re, im], k) => Math.hypot(eigenvalues[k].value - re, eigenvalues[k].imag - im) / (1 + Math.hypot(re, im)));
  return Math.max(0, ...errors);
}

/** `digits` is the accuracy of published values, where that is less than the tolerance. */
export function expectSpectrum(text: string, known: readonly Known[], digits = 0) {
  const result = collocate(text);
  expect(result.status, JSON.stringify(result.diagnostics)).toBe('solved');
  expect(errorOf(result, known)).toBeLessThanOrEqual(result.tolerance + digits);
  return result;
}

/** A root between two points at which f has opposite signs. */
export function bisect(f: (x: number) => number, from: number, to: number) {
  let [low, high] = [from, to];
  for (let step = 0; step < 100; step++) {
    const middle = (low + high) / 2;
    if (f(middle) * f(low) > 0) low = middle;
    else high = middle;
  }
  return low;
}
