// The coordinate s, increasing with x, in which a smooth piece of the interval is meshed. It is x itself, except next
// to a singular point, where it is the logarithm of the distance: powers of the distance are entire functions of s.
import type { Approach } from '../ends/approach.ts';
import { FIELDS, type Coefficients } from '../problem/coefficients.ts';

const points = new Float64Array(32);
const single = new Float64Array(1);
const sample = new Float64Array(FIELDS);

export class Chart {
  readonly coefficients: Coefficients;
  readonly approach: Approach | undefined;
  readonly logarithmic: boolean;
  /** Logarithmic: the distance at s = 0. */
  private readonly width: number;
  /** Samples stay between these, a few units in the last place inside the piece, and so on its side of a jump. */
  private readonly low: number;
  private readonly high: number;

  constructor(coefficients: Coefficients, from: number, to: number, approach?: Approach) {
    this.coefficients = coefficients;
    this.approach = approach;
    this.logarithmic = approach !== undefined && Number.isFinite(approach.position);
    this.width = to - from;
    const least = this.logarithmic ? 0 : 1e-17 * Math.min(this.width, 1);
    const inset = (x: number): number =>
      Number.isFinite(x) ? Math.min(Math.max(4 * Number.EPSILON * Math.abs(x), least), this.width / 2) : 0;
    this.low = from + inset(from);
    this.high = to - inset(to);
  }

  /** dx/ds, which in a logarithmic chart is the distance to the singular point. */
  stretch(s: number): number {
    return this.logarithmic ? this.width * Math.exp(-Math.abs(s)) : 1;
  }

  x(s: number): number {
    const { approach } = this;
    return approach && this.logarithmic ? approach.position - approach.side * this.stretch(s) : s;
  }

  s(x: number): number {
    const { approach } = this;
    return approach && this.logarithmic ? approach.side * Math.log(this.width / Math.abs(x - approach.position)) : x;
  }

  /** Whether the two have the same coordinate. The tangent problems of a nonlinear one each have their own charts. */
  continues(other: Chart): boolean {
    if (!this.logarithmic || !other.logarithmic) return this.logarithmic === other.logarithmic;
    return (
      this.approach?.position === other.approach?.position &&
      this.approach?.side === other.approach?.side &&
      this.width === other.width
    );
  }

  /** The distance to a point, without cancellation where that is the chart's singular point. */
  distance(s: number, position: number): number {
    return this.logarithmic && this.approach?.position === position ? this.stretch(s) : Math.abs(this.x(s) - position);
  }

  /** The share of a coefficient's variation over [from, to] that is only the rounding of x. */
  noise(from: number, to: number): number {
    const [a, b] = [this.stretch(from), this.stretch(to)];
    if (this.approach && this.logarithmic && Math.max(a, b) * this.approach.exactFrom < 1) return 0;
    const size = Math.max(Math.abs(this.x(from)), Math.abs(this.x(to)));
    return Math.min((4 * Number.EPSILON * size) / (Math.min(a, b) * (to - from)), 1e-7);
  }

  /** `out` is `[point][field]`. */
  sample(count: number, coordinates: Float64Array, out: Float64Array): void {
    const { approach } = this;
    for (let i = 0; i < count; i++) points[i] = Math.min(Math.max(this.x(coordinates[i]), this.low), this.high);
    this.coefficients.sample(count, points, out);
    for (let i = 0; approach && i < count; i++) {
      const t = this.logarithmic ? 1 / this.stretch(coordinates[i]) : approach.side * points[i];
      if (t > 0) approach.correct(t, out, i * FIELDS);
    }
  }

  /** The fields at one point, in a buffer that the next call overwrites. */
  at(s: number): Float64Array {
    single[0] = s;
    this.sample(1, single, sample);
    return sample;
  }
}

/** A part of a chart. A delta is one of length zero, with its strengths. */
export interface Segment {
  readonly chart: Chart;
  readonly from: number;
  readonly to: number;
  readonly point?: { readonly q: number; readonly w: number };
  /** Whether it holds breakpoints that have not been looked for yet. */
  readonly unsplit?: boolean;
}

export interface Place {
  readonly chart: Chart;
  readonly s: number;
}

/** The first of some ascending segments that does not end before the place; else the last. */
export function indexAt(segments: readonly Segment[], x: number, place?: Place): number {
  let [low, high] = [0, segments.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    const { chart, to } = segments[middle];
    if (place && chart.continues(place.chart) ? to < place.s : chart.x(to) < x) low = middle + 1;
    else high = middle;
  }
  return low;
}
