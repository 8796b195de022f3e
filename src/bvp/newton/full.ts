import { doubles } from '../../numerics/buffers.ts';
import type { NewtonVariant } from '../interfaces.ts';
import { advance, distance, NOISE } from './vectors.ts';

export const full: NewtonVariant = {
  name: 'full',
  description: 'The textbook method: a new Jacobian and a whole step each time. Quadratic, but only from a good guess.',
  source: 'Newton and Raphson',
  options: ['max_iterations'],
  solve(problem, u, options) {
    const [step, weights] = [doubles(u.length), doubles(u.length)];
    let previous = Infinity;
    for (let iteration = 0; iteration < options.maxIterations; iteration++) {
      const breakdown = problem.linearise(u, step);
      if (breakdown) return iteration === 0 ? breakdown : 'diverged';
      problem.weigh(u, weights);
      const size = distance(weights, step);
      advance(u, u, step);
      if (!options.report(size, 1)) return 'stopped';
      if (size <= options.accuracy || (size < NOISE && size >= previous)) return undefined;
      previous = size;
    }
    return 'iterations';
  },
};
