// The accounts of one solve.
import type { Task } from '../../outcome.ts';

/** In units of about a nanosecond. Work is counted, not timed, so that results repeat. */
const MOST_WORK = 1e10;
const POLL_EVERY = 2e5;

/** Thrown when the work is used up or the caller asks to stop. */
export class Interruption extends Error {
  readonly code: 'stopped' | 'work-limit';

  constructor(code: 'stopped' | 'work-limit') {
    super(code);
    this.code = code;
  }
}

export class Work {
  evaluations = 0;
  /** Solves with a factored pencil. */
  iterations = 0;
  readonly meshes: number[] = [];
  private spent = 0;
  private nextPoll = 0;
  private limit = MOST_WORK;
  private readonly task: Task;

  constructor(task: Task) {
    this.task = task;
  }

  spend(amount: number): void {
    this.spent += amount;
    if (this.spent >= this.nextPoll) {
      if (this.task.shouldStop?.()) throw new Interruption('stopped');
      this.nextPoll = this.spent + POLL_EVERY;
    }
    if (this.spent > this.limit) throw new Interruption('work-limit');
  }

  /** Runs a step with a share of the work that is left. Returns its result, or what interrupted it. */
  within<T>(share: number, step: () => T): T | Interruption['code'] {
    const { limit } = this;
    this.limit = this.spent + share * (limit - this.spent);
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      // The step that was too large was never taken.
      this.spent = Math.min(this.spent, this.limit);
      this.nextPoll = 0;
      return error.code;
    } finally {
      this.limit = limit;
    }
  }
}
