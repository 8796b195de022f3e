// What the page asks of a worker, and what it gets back. A request says all that is wanted, so that any worker can
// answer it: what a worker remembers only saves time.
import type { Figure } from '../figures/figure.ts';
import type { Scene } from '../figures/scene.ts';
import type { Look } from '../views.ts';
import type { Summary } from './summary.ts';

/** Milliseconds after which a solver is asked for what it has. A worker that ignores this is replaced. */
export const TIME_LIMIT = 30_000;

export interface PinnedText {
  readonly text: string;
  readonly label: string;
  readonly colour: number;
}

/** A parameter's slider, held since the problem was `text`. */
export interface Drag {
  readonly text: string;
  readonly parameter: string;
  readonly from: number;
  readonly value: number;
  readonly released: boolean;
}

export interface Request {
  readonly text: string;
  /** The last text that gave a plot, drawn where this one gives none. */
  readonly fallback?: string;
  /** The text is not to be solved: it was stopped. */
  readonly halted: boolean;
  readonly look: Look;
  readonly pins: readonly PinnedText[];
  readonly drag?: Drag;
}

export interface Shown {
  readonly text: string;
  readonly summary: Summary;
  readonly scene: Scene;
  /** The best times of this text and the pinned ones. A first solve is slowed by compiling, and unfit to compare. */
  readonly times: ReadonlyMap<string, number>;
}

export interface Reply {
  readonly summary?: Summary;
  readonly shown?: Shown;
  /** The drag's warm starts ended on another solution than the text alone gives. */
  readonly strayed?: boolean;
}

/** News from a solve that takes long. */
export interface Live {
  readonly text: string;
  readonly words: string;
  readonly fraction?: number;
  readonly figure?: Figure;
}
