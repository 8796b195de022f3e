// A worker, as the page sees it.
import { proxy, wrap, type Remote } from 'comlink';
import type { Engine } from '../engine/engine.ts';
import { TIME_LIMIT, type Live } from '../engine/protocol.ts';

/** Rejects the calls that were under way when their worker was ended on purpose. */
export class Abandoned extends Error {}

export class Solver {
  readonly #worker = new Worker(new URL('../../../workers/engine.ts', import.meta.url), { type: 'module' });
  readonly #engine = wrap<Engine>(this.#worker);
  /** comlink's calls never settle once their worker is gone. */
  readonly #rejections = new Set<(reason: Error) => void>();
  #end: Error | undefined;

  constructor(onLive?: (live: Live) => void) {
    this.#worker.addEventListener('error', () => this.terminate(new Error('The solver could not be loaded.')));
    if (onLive) void this.#engine.listen(proxy((live: Live) => (this.#end ? undefined : onLive(live))));
  }

  /** A call that takes too long ends the worker. */
  call<T>(use: (engine: Remote<Engine>) => Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.#end) return reject(this.#end);
      const late = (): void => this.terminate(new Error(`It took more than ${TIME_LIMIT / 1000} seconds.`));
      const watchdog = setTimeout(late, 1.2 * TIME_LIMIT);
      const settle =
        <V>(finish: (value: V) => void) =>
        (value: V): void => {
          clearTimeout(watchdog);
          this.#rejections.delete(fail);
          finish(value);
        };
      const fail = settle<Error>(reject);
      this.#rejections.add(fail);
      use(this.#engine).then(settle(resolve), fail);
    });
  }

  terminate(reason: Error = new Abandoned()): void {
    this.#end ??= reason;
    this.#worker.terminate();
    for (const reject of this.#rejections) reject(reason);
  }
}

/** Lends a worker of its own to some work, so that the plots stay live meanwhile. */
export async function withSolver<T>(use: (engine: Remote<Engine>) => Promise<T>): Promise<T> {
  const solver = new Solver();
  try {
    return await solver.call(use);
  } finally {
    solver.terminate();
  }
}
