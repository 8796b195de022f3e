// One solve: its components, its accounts, and the variant of the problem that is being worked on.
import type { Diagnostic, Model } from '../language/problem.ts';
import type { Task } from '../outcome.ts';
import { formOf, type FormOptions } from './form/form.ts';
import type { Control, Discretization, Estimator, MeshStrategy, NewtonVariant } from './interfaces.ts';
import { createSystem, type System } from './system.ts';

/** Below this, rounding errors alone exceed the tolerance. */
export const SMALLEST_TOLERANCE = 1e-14;

/** The bound on a solve's work, in units of about a nanosecond. It is counted, not timed, so that results repeat. */
export const MOST_WORK = 4e9;

export interface Method {
  readonly discretization: Discretization;
  readonly mesh: MeshStrategy;
  readonly estimator: Estimator;
  readonly control: Control;
  readonly newton: NewtonVariant;
}

export interface Ledger {
  evaluations: number;
  newtonIterations: number;
  work: number;
  readonly meshes: number[];
  /** What was done unasked. */
  readonly notes: Diagnostic[];
}

export interface Job {
  readonly task: Task;
  readonly method: Method;
  readonly ledger: Ledger;
  readonly model: Model;
  readonly parameters: Float64Array;
  readonly formOptions: FormOptions;
  readonly cutOff?: readonly [number, number];
  /** The share of the tolerances that this job may use up. */
  readonly allowance?: number;
  /** For a stepping stone: tolerances are no tighter than this. */
  readonly roughly?: number;
  /** A tolerance for the derivatives below each function's order. */
  readonly slopeTolerance?: number;
  /** The value of `ledger.work` at which to give up. */
  readonly workLimit: number;
}

export function systemOf({
  task,
  ledger,
  model,
  parameters,
  formOptions,
  cutOff,
  allowance = 1,
  roughly = 0,
  slopeTolerance,
}: Job): System {
  return createSystem(formOf(model, formOptions), {
    parameters,
    settings: task.settings,
    settingSpans: task.settingSpans,
    tolerance: (asked) => Math.max((asked ?? task.tolerance) * allowance, roughly, SMALLEST_TOLERANCE),
    slopeTolerance,
    cutOff,
    counter: ledger,
  });
}

export function withParameter(job: Job, index: number, value: number): Job {
  return { ...job, parameters: job.parameters.map((old, i) => (i === index ? value : old)) };
}

/** The same job with at most that much more work. */
export function rationed(job: Job, work: number): Job {
  return { ...job, workLimit: Math.min(job.workLimit, job.ledger.work + work) };
}

export function note({ ledger }: Job, code: string, message: string): void {
  if (!ledger.notes.some((known) => known.message === message)) ledger.notes.push({ severity: 'info', code, message });
}
