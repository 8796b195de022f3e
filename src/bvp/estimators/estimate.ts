import { doubles } from '../../numerics/buffers.ts';
import type { Estimate, Solved } from '../interfaces.ts';
import { measureError } from '../measure.ts';
import type { Piecewise } from '../piecewise.ts';

/** Where an estimator breaks down, which it does on meshes that are far too coarse: every interval is to be refined. */
export const unknownError = ({ solution, scheme }: Pick<Solved, 'solution' | 'scheme'>): Estimate => ({
  largest: Infinity,
  excess: Infinity,
  shares: doubles(solution.intervals).fill(1e3),
  order: scheme.order,
  at: () => Infinity,
});

/** The estimate that belongs to an error on the solution's mesh, if one was found. */
export function estimateOf(solved: Solved, error: Piecewise | undefined): Estimate {
  const estimate = error && measureError(solved.system, solved.solution, error, solved.scheme.order);
  return estimate && estimate.excess < Infinity ? estimate : unknownError(solved);
}
