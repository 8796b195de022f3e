// Runs a study's trials on several workers.
import type { Measurement, Trial } from '../engine/measure.ts';
import { Abandoned, Solver } from './solver.ts';

const MAX_WORKERS = 6;

/** Reports each trial as it ends, with nothing for one that broke its worker or ran out of time. */
export async function measureAll(
  trials: readonly Trial[],
  onResult: (place: number, measurement: Measurement | undefined) => void,
  signal: AbortSignal,
): Promise<void> {
  const queue = trials.entries();

  async function work(): Promise<void> {
    let solver = new Solver();
    signal.addEventListener('abort', () => solver.terminate());
    for (const [place, trial] of queue) {
      try {
        onResult(place, await solver.call((engine) => engine.measure(trial)));
      } catch (error) {
        solver.terminate();
        if (error instanceof Abandoned) return;
        solver = new Solver();
        onResult(place, undefined);
      }
    }
    solver.terminate();
  }

  const count = Math.min(trials.length, MAX_WORKERS, Math.max(2, navigator.hardwareConcurrency - 1));
  await Promise.all(Array.from({ length: count }, work));
}
