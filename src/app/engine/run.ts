// One solve, with its history where a view needs that.
import type { Curves } from '../../curves.ts';
import { solve } from '../../index.ts';
import type { Problem } from '../../language/problem.ts';
import type { Progress } from '../../outcome.ts';
import type { Result } from '../../result.ts';
import { shortNumber } from '../format.ts';
import { TIME_LIMIT } from './protocol.ts';

/** A Newton iterate, or a mesh with its converged solution. */
export type Frame = Extract<Progress<Curves>, { type: 'newton' | 'mesh' }> & {
  readonly curves: Curves;
  /** The parameter's value on the way of a continuation. */
  readonly stage?: string;
};

export interface Run {
  readonly result: Result;
  readonly history?: { readonly frames: readonly Frame[]; readonly complete: boolean };
}

export interface RunOptions {
  readonly parameters?: Record<string, number>;
  readonly from?: Result;
  readonly record?: boolean;
  readonly onProgress?: (event: Progress<Curves>) => void;
}

/** The history ends once it holds this many frames, or this many mesh points. */
const MAX_FRAMES = 2000;
const MAX_RECORDED_POINTS = 500_000;

export function runSolver(problem: Problem, { parameters, from, record, onProgress }: RunOptions = {}): Run {
  const deadline = performance.now() + TIME_LIMIT;
  const history = { frames: [] as Frame[], complete: true };
  let points = 0;
  let stage: string | undefined;

  function keep(event: Progress<Curves>): void {
    if (event.type === 'continuation') stage = `${event.parameter} has reached ${shortNumber(event.value, 3)}`;
    if (event.type !== 'newton' && event.type !== 'mesh') return;
    history.complete = history.frames.length < MAX_FRAMES && points < MAX_RECORDED_POINTS;
    const curves = history.complete && event.solution?.();
    if (!curves) return;
    points += curves.functions.mesh.length;
    history.frames.push({ ...event, curves, stage });
  }

  const result = solve(problem, {
    parameters,
    from,
    shouldStop: () => performance.now() > deadline,
    onProgress(event) {
      if (record) keep(event);
      onProgress?.(event);
    },
  });
  return { result, history: record ? history : undefined };
}

/** Keeps the values of the keys that were used last. */
export class Recent<T> {
  readonly #values = new Map<string, T>();
  readonly #size: number;

  constructor(size: number) {
    this.#size = size;
  }

  get(key: string, make: () => T, suits: (value: T) => boolean = () => true): T {
    const known = this.#values.get(key);
    const value = known !== undefined && suits(known) ? known : make();
    this.#values.delete(key);
    this.#values.set(key, value);
    if (this.#values.size > this.#size) this.#values.delete(this.#values.keys().next().value!);
    return value;
  }
}
