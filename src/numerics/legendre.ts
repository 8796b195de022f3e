// Legendre polynomials on [0, 1] and their repeated integrals from 0, the basis of all piecewise polynomials here.
import { gaussLegendre } from './quadrature.ts';
import { samplerOf, type Sampler } from './sampler.ts';
import { blendOf, type Blend } from './unrolled.ts';

/** Writes P_0(s) … P_{count-1}(s). */
export function legendreValues(s: number, count: number, out: Float64Array): void {
  const x = 2 * s - 1;
  let previous = 0;
  let current = 1;
  for (let l = 0; l < count; l++) {
    out[l] = current;
    // The division is off the chain from one value to the next.
    const share = l / (l + 1);
    const next = (1 + share) * x * current - share * previous;
    previous = current;
    current = next;
  }
}

/** l / (l + 1), for as many terms as most series have. */
const SHARES = Float64Array.from({ length: 32 }, (_, l) => l / (l + 1));

/** Σ c_l P_l(s), for the `count` coefficients from `first` on. */
export function legendreSum(coefficients: Float64Array, first: number, count: number, s: number): number {
  const x = 2 * s - 1;
  let previous = 1;
  let current = x;
  let total = coefficients[first];
  for (let l = 1; l < count; l++) {
    total += coefficients[first + l] * current;
    const share = l < SHARES.length ? SHARES[l] : l / (l + 1);
    const next = (1 + share) * x * current - share * previous;
    previous = current;
    current = next;
  }
  return total;
}

/** Turns `count + 1` values of q-fold integrals into `count` of (q + 1)-fold ones: ∫P_l = (P_{l+1} - P_{l-1}) / (4l + 2). */
export function integrateValues(values: Float64Array, count: number): void {
  let below = -values[0];
  for (let l = 0; l < count; l++) {
    const here = values[l];
    values[l] = (values[l + 1] - below) / (4 * l + 2);
    below = here;
  }
}

/** Replaces the coefficients of a series by those of its derivative. */
export function differentiateSeries(coefficients: Float64Array): void {
  const tails = [0, 0];
  for (let l = coefficients.length - 1; l >= 0; l--) {
    tails[l % 2] += coefficients[l];
    coefficients[l] = (4 * l + 2) * tails[(l + 1) % 2];
  }
}

function peaksOf(terms: number, folds: number): Float64Array {
  const peaks = new Float64Array((folds + 1) * terms);
  const values = new Float64Array(terms + folds + 1);
  const samples = 2 * terms + 16;
  for (let r = 0; r <= samples; r++) {
    legendreValues(r / samples, values.length, values);
    for (let q = 0; q <= folds; q++) {
      for (let l = 0; l < terms; l++) peaks[q * terms + l] = Math.max(peaks[q * terms + l], Math.abs(values[l]));
      integrateValues(values, terms + folds - q);
    }
  }
  return peaks;
}

/** The basis, tabulated at some points of [0, 1]. */
export class BasisTable {
  readonly points: Float64Array;
  readonly terms: number;
  /** `[q][point][l]`: the q-fold integral of P_l. */
  readonly integrals: Float64Array;
  /** `[q][point]`: s^q / q!. */
  readonly powers: Float64Array;
  /** `[q][l]`: the largest magnitude on [0, 1] of the q-fold integral of P_l. */
  readonly peaks: Float64Array;

  private readonly samplers: Sampler[][] = [];
  private blender?: Blend;

  constructor(points: ArrayLike<number>, terms: number, folds: number) {
    const count = points.length;
    this.points = Float64Array.from(points);
    this.terms = terms;
    this.integrals = new Float64Array((folds + 1) * count * terms);
    this.powers = new Float64Array((folds + 1) * count);
    this.peaks = peaksOf(terms, folds);
    const values = new Float64Array(terms + folds + 1);
    this.points.forEach((s, r) => {
      legendreValues(s, values.length, values);
      for (let q = 0, power = 1; q <= folds; power *= s / ++q) {
        this.powers[q * count + r] = power;
        this.integrals.set(values.subarray(0, terms), (q * count + r) * terms);
        // At s = 1 orthogonality makes these vanish exactly.
        if (s === 1 && q > 0) this.integrals.fill(0, (q * count + r) * terms + q, (q * count + r + 1) * terms);
        integrateValues(values, terms + folds - q);
      }
    });
  }

  /** For the derivatives from `most` down to `least` below a function's highest. */
  sampler(most: number, least: number): Sampler {
    return ((this.samplers[most] ??= [])[least] ??= samplerOf(this, most, least));
  }

  /** Combines the 0-, 1- and 2-fold integrals row by row, in a table with as many points as terms. */
  get blend(): Blend {
    return (this.blender ??= blendOf(this.integrals, this.terms));
  }
}

const tables = new WeakMap<object, Map<number, BasisTable>>();

/** The table for these points, kept for as long as the array of points is. */
export function basisTable(points: Float64Array | readonly number[], terms: number, folds: number): BasisTable {
  let known = tables.get(points);
  if (!known) tables.set(points, (known = new Map()));
  const key = terms * 256 + folds;
  let table = known.get(key);
  if (!table) known.set(key, (table = new BasisTable(points, terms, folds)));
  return table;
}

const transforms: Float64Array[] = [];

/** `[l][point]`: takes values at the `terms` Gauss points to Legendre coefficients. */
export function gaussTransform(terms: number): Float64Array {
  if (!transforms[terms]) {
    const { points, weights } = gaussLegendre(terms);
    const { integrals } = basisTable(points, terms, 0);
    transforms[terms] = Float64Array.from({ length: terms * terms }, (_, i) => {
      const [l, r] = [Math.floor(i / terms), i % terms];
      return (2 * l + 1) * weights[r] * integrals[r * terms + l];
    });
  }
  return transforms[terms];
}
