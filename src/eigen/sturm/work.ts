// What a solve may spend, and how it breaks off.
import { grouped } from '../../language/limits.ts';
import type { Diagnostic, Span } from '../../language/problem.ts';
import type { Task } from '../../outcome.ts';

/** Ends a solve, or the search for one eigenvalue, with a message for the user. */
export class Failure extends Error {
  readonly diagnostic: Diagnostic;
  readonly status: 'failed' | 'invalid';

  constructor(code: string, message: string, span?: Span, status: 'failed' | 'invalid' = 'failed') {
    super(message);
    this.diagnostic = { severity: 'error', code, message, ...span };
    this.status = status;
  }
}

/** The result, or the `Failure` that came instead. */
export function attempt<T>(compute: () => T): T | Failure {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

export const warning = (code: string, message: string, span?: Span): Diagnostic => ({
  severity: 'warning',
  code,
  message,
  ...span,
});

/** A number for a message. */
export const shown = (value: number, digits: number = 6): string =>
  Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : String(value).replace('Infinity', 'inf');

/** Steps across an interval, in all shots together; building an interval counts as `NODE_COST` steps. */
const MAX_STEPS = 60_000_000;
const NODE_COST = 40;
const STEPS_BETWEEN_POLLS = 50_000;

export class Work {
  evaluations = 0;
  shots = 0;
  private steps = 0;
  private nextPoll = 0;
  private shouldStop: Task['shouldStop'];

  constructor(shouldStop: Task['shouldStop']) {
    this.shouldStop = shouldStop;
  }

  spend(steps: number): void {
    if ((this.steps += steps) < this.nextPoll) return;
    if (this.shouldStop?.()) throw new Failure('stopped', 'The solve was stopped.');
    if (this.steps > MAX_STEPS) {
      const advice = 'Ask for fewer eigenvalues, lower indices or a looser tolerance.';
      throw new Failure('work-limit', `The limit of ${grouped(MAX_STEPS)} steps is reached. ${advice}`);
    }
    this.nextPoll = this.steps + STEPS_BETWEEN_POLLS;
  }

  spendOnNode(): void {
    this.spend(NODE_COST);
  }

  /** For what is computed on first use, after the solve has returned: a fresh allowance, and no polling. */
  renew(): void {
    this.steps = this.nextPoll = 0;
    this.shouldStop = undefined;
  }
}
