// Weyl's classes and the oscillation of an end, from the coefficients' asymptotic series.
//
// With d the distance to a finite end, or |x| at an infinite one, and s = |log d|, the function u = √(p/d) y solves
// u'' = (d² (barrier - E w/p) + 1/4) u in s. By Kneser's criterion it oscillates where D = that bracket + 1/(4s²) is
// negative, and its solutions behave like |D|^(-1/4) exp(±∫√D), Euler's borderline cases included. The end is
// limit-circle where the larger of them has a finite ∫ w y² dx = ∫ d² (w/p) u² ds.
import type { Endpoint } from '../../../outcome.ts';
import { BARRIER, DRIFT, INVERSE_P, Q, W } from '../problem/coefficients.ts';
import type { Expansion } from './expansion.ts';
import { limitOf, logRate, minus, monomial, multiple, plus, quotient, raised, sizeOf, times } from './series.ts';
import type { Series } from './series.ts';

export interface EndBehaviour extends Endpoint {
  /** Whether eigenvalues accumulate at the threshold; absent where the series does not tell. */
  readonly accumulates?: boolean;
  /** Whether the coefficients keep oscillating, too strongly for a local rate of decay to mean anything. */
  readonly wavy?: boolean;
  /** Where they become periodic. */
  readonly period?: number;
}

export const REGULAR: EndBehaviour = { type: 'regular', oscillatory: 'never' };
/** What is assumed where nothing is known. */
export const UNKNOWN: EndBehaviour = { type: 'limit-point', oscillatory: 'never', uncertain: true };

/** Whether ∫ f exp(∫rate) ds is finite. */
function isIntegrable(f: Series, rate: Series = monomial(0)): boolean {
  const size = sizeOf(f);
  return !size || [logRate(size), rate, monomial(1, 0, -1)].reduce(plus).terms[0]?.coefficient < 0;
}

const rootOfSize = (a: Series): Series => raised(multiple(a, Math.sign(a.terms[0]?.coefficient ?? 1)), 0.5) as Series;

/** Nothing where the sign of D is unknown. */
function oscillates(discriminant: Series): boolean | undefined {
  if (isIntegrable(rootOfSize(discriminant))) return false;
  return discriminant.terms[0] && discriminant.terms[0].coefficient < 0;
}

function isLimitCircle(free: Series, weight: Series): boolean {
  const root = rootOfSize(free.terms.length > 0 ? free : monomial(0.25, 0, -2));
  const growth = free.terms[0]?.coefficient < 0 ? monomial(0) : multiple(root, 2);
  return isIntegrable(weight, minus(growth, logRate(root.terms[0])));
}

/** Nothing where the series do not decide it. Thresholds are in E. `side` is -1 at a left end. */
export function classify({ series, sampled }: Expansion, position: number, side: number): EndBehaviour | undefined {
  const [inverseP, q, w, drift, barrier] = [INVERSE_P, Q, W, DRIFT, BARRIER].map((field) => series[field]);
  if (!inverseP || !q || !w || !drift) return undefined;
  const doubt = sampled ? { uncertain: true } : {};
  const distance = monomial(1, Number.isFinite(position) ? -1 : 1);
  if (Number.isFinite(position)) {
    const factorRate = multiple(times(drift, distance), side);
    const integrable = (f: Series, sign: number): boolean =>
      isIntegrable(times(f, distance), multiple(factorRate, sign));
    if (integrable(inverseP, -1) && integrable(q, 1) && integrable(w, 1)) return { ...REGULAR, ...doubt };
  }
  if (!barrier) return undefined;
  const square = times(distance, distance);
  const free = [times(square, barrier), monomial(0.25), monomial(0.25, 0, -2)].reduce(plus);
  const weight = times(square, times(w, inverseP));

  const ratio = quotient(free, weight);
  const threshold = isIntegrable(rootOfSize(weight)) ? Infinity : ratio ? limitOf(ratio) : NaN;
  if (Number.isNaN(threshold)) return undefined;
  if (Number.isFinite(threshold)) {
    const accumulates = oscillates(minus(free, multiple(weight, threshold)));
    const wavy = accumulates === undefined;
    return { type: 'limit-point', oscillatory: 'above-threshold', threshold, accumulates, wavy, ...doubt };
  }
  const always = oscillates(free);
  if (always === undefined) return undefined;
  const type = isLimitCircle(free, weight) ? 'limit-circle' : 'limit-point';
  return { type, oscillatory: always ? 'always' : 'never', ...doubt };
}
