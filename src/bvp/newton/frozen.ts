import type { NewtonVariant } from '../interfaces.ts';
import { dampedNewton } from './damped.ts';

export const frozen: NewtonVariant = {
  name: 'frozen',
  description: 'Keeps one Jacobian for as long as the iteration converges: more steps, each much cheaper.',
  source: 'The fast frozen Newton method of sbvp (Auzinger, Kneisl, Koch and Weinmüller, 2002)',
  options: ['max_iterations'],
  solve: (problem, u, options) => dampedNewton(problem, u, options, 0.7),
};
