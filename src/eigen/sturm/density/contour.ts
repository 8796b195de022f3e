// ρ(t) = Im ∫ m(λ) dλ / π, from a point below the spectrum to t through the upper half plane (Stieltjes' inversion
// formula). Away from the axis m is smooth, so that eigenvalues, embedded ones too, need no search. The path rises
// at 45 degrees and comes straight down on t.
import { gaussLegendre } from '../../../numerics/quadrature.ts';
import type { Complex } from './complex.ts';
import type { WeylValue } from './weyl.ts';

export type Weyl = (energy: Complex, accuracy: number) => WeylValue;

export interface Measure {
  readonly rho: number;
  readonly error: number;
}

const { points: POINTS, weights: WEIGHTS } = gaussLegendre(7);
/** The values at 0 of the points' Lagrange polynomials. */
const TO_ZERO = POINTS.map((point) =>
  POINTS.reduce((product, other) => (other === point ? product : (product * other) / (other - point)), 1),
);
const MAX_PANELS = 300;
/** The share of the tolerance that one panel may use. */
const SHARE = 0.05;

/** At a point of a panel of that width: the integrand, its error, and a quantity to extrapolate to the panel's start. */
type Integrand = (s: number, width: number) => { value: number; error: number; residue?: number };

interface Panel {
  readonly value: number;
  readonly error: number;
  readonly residue: number;
}

function integrate(integrand: Integrand, from: number, to: number, tolerance: number): Panel {
  const rule = (a: number, b: number): Panel => {
    let [value, error, residue] = [0, 0, 0];
    POINTS.forEach((point, j) => {
      const sample = integrand(a + point * (b - a), b - a);
      value += WEIGHTS[j] * (b - a) * sample.value;
      error += WEIGHTS[j] * (b - a) * sample.error;
      residue += TO_ZERO[j] * (sample.residue ?? 0);
    });
    return { value, error, residue };
  };
  let panels = 0;
  const refine = (a: number, b: number, whole: Panel): Panel => {
    const middle = (a + b) / 2;
    let [first, second] = [rule(a, middle), rule(middle, b)];
    const change =
      Math.abs(first.value + second.value - whole.value) + (a === 0 ? Math.abs(first.residue - whole.residue) : 0);
    const isDone = !(change > tolerance + whole.error + first.error + second.error) || ++panels > MAX_PANELS;
    if (!isDone) [first, second] = [refine(a, middle, first), refine(middle, b, second)];
    return {
      value: first.value + second.value,
      error: first.error + second.error + (isDone ? change : 0),
      residue: first.residue,
    };
  };
  return refine(from, to, rule(from, to));
}

export class Contour {
  private readonly weyl: Weyl;
  private readonly start: number;
  private readonly threshold: number;
  private readonly tolerance: number;
  /** The integral along the rising line, up to above each t so far; and ρ there. */
  private readonly known: { t: number; rise: number; error: number; rho: number }[];

  constructor(weyl: Weyl, start: number, threshold: number, tolerance: number) {
    this.weyl = weyl;
    this.start = start;
    this.threshold = threshold;
    this.tolerance = tolerance;
    this.known = [{ t: start, rise: 0, error: 0, rho: 0 }];
  }

  at(t: number): Measure {
    const { weyl, start } = this;
    if (t <= start) return { rho: 0, error: 0 };
    const before = this.known.reduce((best, each) => (each.t <= t && each.t > best.t ? each : best));
    const tolerance = SHARE * this.tolerance * (1 + before.rho);
    const sample = (energy: Complex, length: number): WeylValue => {
      const { m, error } = weyl(energy, (0.2 * tolerance) / length);
      return { m, error: error + 4 * Number.EPSILON * (Math.abs(m[0]) + Math.abs(m[1])) };
    };
    const rising: Integrand = (s, width) => {
      const { m, error } = sample([start + s, s], 100 * width);
      return { value: m[0] + m[1], error };
    };
    const height = t - start;
    // At the threshold m has a root singularity, which the height ε = s² removes.
    const power = Math.abs(t - this.threshold) < 1e-12 * height ? 2 : 1;
    const falling: Integrand = (s, width) => {
      const [epsilon, rate] = [height * s ** power, height * power * s ** (power - 1)];
      const { m, error } = sample([t, epsilon], rate * width);
      return { value: -m[0] * rate, error: error * rate, residue: epsilon * m[1] };
    };
    const step = integrate(rising, before.t - start, height, tolerance / 20);
    const fall = integrate(falling, 0, 1, tolerance);
    const [rise, error] = [before.rise + step.value, before.error + step.error];
    // A path that ends on an eigenvalue has passed half of its jump, lim ε Im m(t + iε).
    const rho = Math.max(0, (rise + fall.value) / Math.PI + (fall.residue > 4 * tolerance ? fall.residue / 2 : 0));
    this.known.push({ t, rise, error, rho });
    return { rho, error: (error + fall.error) / Math.PI / (1 + rho) };
  }
}
