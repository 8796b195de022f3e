// One line on a terminal that says how far a long solve has come.
import type { Progress } from '../outcome.ts';
import type { Streams } from './command.ts';

const QUIET_MILLISECONDS = 300;
const REFRESH_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[K';

function inWords(event: Progress<unknown>): string {
  switch (event.type) {
    case 'newton':
      return `Newton step ${event.iteration}, correction ${event.norm.toExponential(1)}`;
    case 'mesh':
      return `${event.intervals} intervals, error estimate ${event.errorEstimate.toExponential(1)}`;
    case 'continuation':
      return `continuation, ${event.parameter.slice(0, 20)} = ${event.value.toPrecision(3)} (${Math.round(100 * event.fraction)}%)`;
    case 'branch':
      return `along the branch, at ${event.parameter.toPrecision(6)}`;
    case 'eigenvalue':
      return `eigenvalue ${event.done} of ${event.total}`;
  }
}

export class ProgressLine {
  private readonly streams: Streams;
  private readonly now: () => number;
  private readonly start: number;
  private shownAt?: number;

  constructor(streams: Streams, now: () => number = () => performance.now()) {
    this.streams = streams;
    this.now = now;
    this.start = now();
  }

  show(event: Progress<unknown>): void {
    const elapsed = this.now() - this.start;
    if (elapsed < (this.shownAt === undefined ? QUIET_MILLISECONDS : this.shownAt + REFRESH_MILLISECONDS)) return;
    this.shownAt = elapsed;
    this.streams.writeError(`${ERASE_LINE}${(elapsed / 1000).toFixed(1)} s: ${inWords(event)}`);
  }

  clear(): void {
    if (this.shownAt !== undefined) this.streams.writeError(ERASE_LINE);
  }
}
