// The coefficients on the way to a singular point or to infinity. Close to it the expressions lose their digits, as
// 1 - x^2 does, or overflow, as exp(x)/(1 + exp(x)) does; their series take over where these have converged.
import { DRIFT, FIELDS, M_RATE, P_RATE, type Coefficients } from '../problem/coefficients.ts';
import { expand, type Expansion } from './expansion.ts';
import { scaleAt, sumAt, type Series } from './series.ts';

const CONVERGED = 1e-17;
const AGREEMENT = 1e-8;
const DOUBLINGS = 120;

/** The fields that are rates of change, which count against 1/d however small they are themselves. */
const RATES: ReadonlySet<number> = new Set([DRIFT, P_RATE, M_RATE]);

/** An error counts against the sum and `floor` together. */
function hasConverged({ terms, rest }: Series, t: number, floor: number): boolean {
  const logT = Math.log(t);
  // Until the first term leads, as it does not in (x - 1000)^2 at 1000, the sum has its own cancellation.
  const sizes = terms.map((each) => Math.abs(each.coefficient * scaleAt(each, t, logT)));
  if (sizes.reduce((total, size) => total + size, 0) > 2 * sizes[0] + floor) return false;
  if (!rest) return true;
  const last = terms.at(-1);
  if (!last) return scaleAt(rest, t, logT) <= CONVERGED;
  // The rest's coefficient is unknown. Take the last one, grown once more by the series' own ratio.
  const growth = terms.length > 1 ? Math.max(1, Math.abs(last.coefficient / terms[terms.length - 2].coefficient)) : 1;
  return Math.abs(last.coefficient) * growth * scaleAt(rest, t, logT) <= CONVERGED * (sizes[0] + floor);
}

export class Approach {
  readonly position: number;
  /** -1 where the position is a left end, and else 1. */
  readonly side: number;
  readonly expansion: Expansion;
  /** From this t on, all fields that have a series come from it. */
  readonly exactFrom: number;
  /** By field: from which t its series is used. */
  private readonly takeovers: number[] = [];

  /** t is 1/|x - position|, or |x| at infinity. From `clearFrom` on there is no breakpoint or narrow feature. */
  constructor(coefficients: Coefficients, position: number, side: number, clearFrom: number) {
    this.position = position;
    this.side = side;
    this.expansion = expand(coefficients.fields, coefficients.valueOf, position, side);
    this.takeovers = this.expansion.series.map((series, field) => {
      for (let n = 0, t = clearFrom; series && n < DOUBLINGS; n++, t *= 2) {
        const floor = RATES.has(field) ? (Number.isFinite(position) ? t : 1 / t) : 0;
        if (!hasConverged(series, t, floor)) continue;
        const x = Number.isFinite(position) ? position - side / t : side * t;
        const exactT = Number.isFinite(position) ? 1 / Math.abs(x - position) : t;
        const [direct, value] = [coefficients.at(x)[field], sumAt(series.terms, exactT, Math.log(exactT))];
        if (series.terms.length === 0 || Math.abs(direct - value) <= AGREEMENT * (Math.abs(value) + floor)) return t;
      }
      return Infinity;
    });
    this.exactFrom = Math.max(...this.takeovers.filter((_, field) => this.expansion.series[field]));
  }

  /** Replaces the fields of the sample at `out[offset]` where the series is the better source. */
  correct(t: number, out: Float64Array, offset: number): void {
    let logT = NaN;
    for (let field = 0; field < FIELDS; field++) {
      const series = this.expansion.series[field];
      if (!series) continue;
      if (t < this.takeovers[field] && (Number.isFinite(out[offset + field]) || !hasConverged(series, t, 0))) continue;
      if (Number.isNaN(logT)) logT = Math.log(t);
      out[offset + field] = sumAt(series.terms, t, logT);
    }
  }
}
