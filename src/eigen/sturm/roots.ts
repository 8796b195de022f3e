// Solves miss(E) = index by Newton's method inside a bracket. In a cluster the miss-distance is a staircase, and
// bisection takes over.
import { missOf, type Shooter, type Shot } from './shot.ts';
import { Failure, shown } from './work.ts';

export interface Trial {
  readonly energy: number;
  /** The miss-distance less the index. */
  readonly miss: number;
  readonly intervals: number;
}

export interface Root {
  readonly energy: number;
  /** The last one. */
  readonly shot: Shot;
  readonly trials: readonly Trial[];
}

export interface Hunt {
  readonly index: number;
  readonly guess: number;
  /** About the distance between eigenvalues: no first step is much longer. */
  readonly spacing: number;
  /** No shot is taken at or above it. */
  readonly ceiling: number;
  /** Relative to 1 + |E|. */
  readonly accuracy: number;
  readonly maxIterations: number;
  /** Energies that are known to lie below and above the root. */
  readonly low?: number;
  readonly high?: number;
  /** The slope at the guess on a coarser mesh, where the guess is that mesh's root. */
  readonly slope?: number;
}

/** Below a threshold eigenvalues crowd geometrically, and so does the bisection. */
function middleOf(low: number, high: number, ceiling: number): number {
  const [far, near] = [ceiling - low, ceiling - high];
  return far < Infinity && far > 4 * near ? ceiling - Math.sqrt(far) * Math.sqrt(near) : low + (high - low) / 2;
}

/** Nothing where the miss-distance never reaches the index. */
export function findRoot(shooter: Shooter, hunt: Hunt): Root | undefined {
  const { index, ceiling, accuracy } = hunt;
  const trials: Trial[] = [];
  let { low = -Infinity, high = Infinity, spacing: stride, guess: energy } = hunt;
  if (!(energy > low && energy < high))
    energy =
      high - low < Infinity
        ? middleOf(low, high, ceiling)
        : high < Infinity
          ? high - stride
          : low + Math.min(stride, (ceiling - low) / 2);
  let [lastMiss, lastSlope, lastStep, closing] = [Infinity, hunt.slope ?? NaN, 0, 8];
  while (trials.length < hunt.maxIterations) {
    const shot = shooter(energy);
    const miss = missOf(shot, index);
    if (Number.isNaN(miss))
      throw new Failure('not-finite', `The solutions overflow at the trial eigenvalue ${shown(energy)}.`);
    trials.push({ energy, miss, intervals: shot.intervals });
    if (miss < 0) low = energy;
    else high = energy;
    const step = miss === 0 ? 0 : -miss / shot.slope;
    // Beside a neighbour's stair the miss and the step are small too, but the slope changes from shot to shot.
    const isStraight = miss === 0 || (Math.abs(miss) < 1e-6 && Math.abs(shot.slope / lastSlope - 1) < 0.1);
    if (isStraight && Math.abs(step) <= accuracy * (1 + Math.abs(energy)) + shot.rounding && energy + step < ceiling)
      return { energy: energy + step, shot, trials };
    lastSlope = shot.slope;
    const resolution = Number.EPSILON * Math.abs(energy) + 1e-18 * Math.min(hunt.spacing, ceiling - energy, 1);
    if (high - low <= 2 * resolution) return { energy: low + (high - low) / 2, shot, trials };
    if (ceiling - low <= Math.max(16 * resolution, 1e-100)) return { energy, shot, trials };

    const isProgress = Math.abs(miss) < 0.6 * lastMiss;
    let length = Math.max(Math.abs(step), resolution);
    lastMiss = Math.abs(miss);
    if (high - low < Infinity) {
      energy -= Math.sign(miss) * length;
      if (isProgress && energy > low && energy < high) continue;
      energy = middleOf(low, high, ceiling);
      lastMiss = Math.abs(miss) < 0.25 ? Infinity : lastMiss;
      continue;
    }
    if (!isProgress) length = Math.max(length, 4 * lastStep);
    if (!(length < stride * (1 + 2 * lastMiss))) {
      length = stride * (1 + 2 * lastMiss);
      stride *= 2;
    }
    if (stride > 1e30 * hunt.spacing) return undefined;
    const room = ceiling - energy;
    if (miss < 0 && length > room * (1 - 1 / closing)) {
      length = room * (1 - 1 / closing);
      closing = Math.min(2 * closing, 4096);
    }
    energy -= Math.sign(miss) * (lastStep = length);
  }
  throw new Failure(
    'iteration-limit',
    `The eigenvalue with the index ${index} was not found in ${hunt.maxIterations} shots. Raise max_iterations.`,
  );
}
