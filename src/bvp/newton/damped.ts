// Deuflhard's affine-invariant damped Newton method. A step λΔ is accepted where the simplified correction at its end,
// taken with the same Jacobian, is smaller than Δ. Both corrections also estimate the nonlinearity, and so the best λ.
import { scratch } from '../../numerics/scratch.ts';
import type { DiscreteProblem, NewtonFailure, NewtonOptions, NewtonVariant } from '../interfaces.ts';
import { advance, distance, NOISE } from './vectors.ts';

const SMALLEST_DAMPING = 1e-5;

/** A Jacobian is kept for as long as each full step shrinks the correction to below `keepBelow` times the last. */
export function dampedNewton(
  problem: DiscreteProblem,
  u: Float64Array,
  options: NewtonOptions,
  keepBelow: number,
): NewtonFailure | undefined {
  const step = scratch(u.length);
  const simplified = scratch(u.length);
  const trial = scratch(u.length);
  const weights = scratch(u.length);
  let damping = 1;
  let previous = 0;
  for (let iteration = 0; iteration < options.maxIterations; iteration++) {
    const breakdown = problem.linearise(u, step);
    if (breakdown) return breakdown;
    problem.weigh(u, weights);
    let size = distance(weights, step);
    // The error after a full step is about the square of the step, times a constant that we allow to be large.
    if (size <= options.accuracy || 1e4 * size * size <= options.accuracy) {
      advance(u, u, step);
      return options.report(size, 1) ? undefined : 'stopped';
    }
    if (previous > 0) {
      const predicted =
        (damping * previous * distance(weights, simplified)) / (distance(weights, simplified, step, 1) * size);
      damping = predicted < 1 ? Math.max(predicted, damping / 10, SMALLEST_DAMPING) : 1;
    }
    let contraction = Infinity;
    for (let shortened = false; ;) {
      advance(trial, u, step, damping);
      const finite = problem.correct(trial, simplified) === undefined;
      contraction = finite ? distance(weights, simplified) / size : Infinity;
      const best = finite ? (0.5 * size * damping * damping) / distance(weights, simplified, step, 1 - damping) : 0;
      if (contraction < 1 - damping / 4) {
        if (shortened || damping === 1 || best < 4 * damping) break;
        damping = Math.min(best, 1);
        continue;
      }
      if (size < NOISE) return undefined;
      damping = Math.max(Math.min(best || 0, damping / 2), damping / 10);
      shortened = true;
      if (damping < SMALLEST_DAMPING) return 'diverged';
    }
    u.set(trial);
    previous = size;
    if (!options.report(size, damping)) return 'stopped';
    while (damping === 1 && contraction < keepBelow) {
      size *= contraction;
      advance(trial, u, simplified);
      if (2 * contraction * size <= options.accuracy) {
        u.set(trial);
        return options.report(size, 1) ? undefined : 'stopped';
      }
      if (problem.correct(trial, step)) break;
      contraction = distance(weights, step) / size;
      if (!(contraction < 1)) break;
      u.set(trial);
      simplified.set(step);
      if (!options.report(size, 1)) return 'stopped';
    }
  }
  return 'iterations';
}

export const damped: NewtonVariant = {
  name: 'damped',
  description: 'Shortens steps until they bring progress, and reuses a Jacobian only close to the solution.',
  source: 'Deuflhard (1974); Ascher, Christiansen and Russell (1979)',
  options: ['max_iterations'],
  solve: (problem, u, options) => dampedNewton(problem, u, options, 0.08),
};
