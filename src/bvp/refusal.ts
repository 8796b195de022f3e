import type { Diagnostic, Span } from '../language/problem.ts';

/** Thrown while a problem is set up, where it cannot be solved as it stands. `solveBoundaryValue` catches it. */
export class Refusal extends Error {
  readonly status: 'invalid' | 'failed';
  readonly diagnostic: Diagnostic;

  constructor(status: 'invalid' | 'failed', code: string, message: string, span?: Span) {
    super(message);
    this.status = status;
    this.diagnostic = { severity: 'error', code, message, ...span };
  }
}

/** A number for a message. */
export const short = (value: number, digits: number = 3): string => {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? 'inf' : '-inf';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return (
    size !== 0 && (size < 1e-3 || size >= 10 ** Math.max(digits, 5)) ? rounded.toExponential() : String(rounded)
  ).replace('e+', 'e');
};
