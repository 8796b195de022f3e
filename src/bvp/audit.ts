// The checks that stand between a small estimate and `solved`, whichever components made it.
import { doubles } from '../numerics/buffers.ts';
import { euclideanNorm } from '../numerics/dense.ts';
import { withHiddenErrors } from './hidden.ts';
import type { Control, Estimate, Solved } from './interfaces.ts';
import { estimateBesideRoots, referenceOf } from './reference.ts';
import { ILL_CONDITIONED, isHarmless, isSettled, sensitivityOf, SINGULAR, type Sensitivity } from './sensitivity.ts';

/** An estimate passes where its excess is below this. The rest of the tolerance covers the estimate's own error. */
export const PASS = 0.5;

/** Limits that no mesh can lift. */
export type Limit = 'rounding' | 'ill-conditioned' | 'unsettled' | 'not-isolated';

const MOST_DOUBTS = 3;

export type Audit =
  | { readonly verdict: 'met' | Limit; readonly sensitivity: Sensitivity; readonly estimate: Estimate }
  | { readonly verdict: 'refine'; readonly sensitivity?: Sensitivity; readonly estimate: Estimate };

const limitOf = ({ amplification }: Sensitivity): Limit =>
  amplification > SINGULAR ? 'not-isolated' : amplification > ILL_CONDITIONED ? 'ill-conditioned' : 'rounding';

/**
 * Stiff intervals pass errors on undamped, so parts above the tolerance can cancel in the estimate by chance, while the
 * reference's own do not. Those may be half as large, and are taken to add up with random signs.
 */
const mayHaveCancelled = (parts: Float64Array): boolean => 0.5 * euclideanNorm(parts) > PASS;

/** `doubts` is how often the sensitivity has been found unsettled before. A stepping stone has none, and fewer checks. */
export function audit(solved: Solved, promise: Control['promise'], doubts?: number): Audit {
  const { problem, parts, estimate: reference } = referenceOf(solved);
  const { solution } = solved;
  if (!problem || (promise === 'error' && reference.excess > PASS)) return { verdict: 'refine', estimate: reference };
  // Under defect control the error may be above the tolerance; what is hidden still counts.
  const base = promise === 'error' ? reference : { ...reference, excess: 0, shares: doubles(solution.intervals) };
  const estimate = withHiddenErrors(problem, solution, base, doubts !== undefined);
  if (estimate.excess > PASS) return { verdict: 'refine', estimate };
  const sensitivity = sensitivityOf(problem, solution);
  if (sensitivity.amplification > SINGULAR || (promise === 'error' && sensitivity.excess > PASS))
    return { verdict: limitOf(sensitivity), sensitivity, estimate };
  const second = promise === 'error' && doubts !== undefined ? estimateBesideRoots(solved) : undefined;
  if (second && second.excess > PASS) {
    const { excess, shares, rough } = second;
    return { verdict: 'refine', estimate: { ...estimate, excess, shares, rough } };
  }
  const isBeyondDoubt =
    doubts === undefined || (isHarmless(sensitivity) && !(promise === 'error' && parts && mayHaveCancelled(parts())));
  if (isBeyondDoubt || isSettled(problem, reference.improved?.() ?? solution, sensitivity))
    return { verdict: 'met', sensitivity, estimate };
  if (doubts >= MOST_DOUBTS) return { verdict: 'unsettled', sensitivity, estimate };
  return {
    verdict: 'refine',
    sensitivity,
    estimate: { ...estimate, excess: 100, shares: doubles(solution.intervals).fill(100) },
  };
}

/** For an estimate that has stopped falling: the limit that explains it, if one does. */
export function explainStall(solved: Solved): { verdict: Limit; sensitivity: Sensitivity } | undefined {
  const { problem, estimate } = referenceOf(solved);
  if (!problem) return undefined;
  const sensitivity = sensitivityOf(problem, solved.solution);
  const explains =
    sensitivity.amplification > SINGULAR ||
    (sensitivity.excess > 0.02 && estimate.excess < (sensitivity.excess > 1 ? 3000 : 30) * sensitivity.excess);
  return explains ? { verdict: limitOf(sensitivity), sensitivity } : undefined;
}
