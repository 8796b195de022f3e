// ρ(t) = Im ∫ m(λ) dλ / π, from a point below the spectrum to t through the upper half plane (Stieltjes' inversion
// formula). Away from the axis m is smooth, so that eigenvalues, embedded ones too, need no search. The path rises
// at 45 degrees and comes straight down on t.
import { complex, minus, modulus, plus, scaled, ZERO, type Complex } from '../../../numerics/complex.ts';
import { gaussLegendre } from '../../../numerics/quadrature.ts';
import type { Weyl } from './weyl.ts';

export interface Measure {
  readonly rho: number;
  readonly error: number;
}

const { points: POINTS, weights: WEIGHTS } = gaussLegendre(7);
const MAX_PANELS = 300;
/** The share of the tolerance that one panel may use. */
const SHARE = 0.1;

/** The polynomial through the values at the points, at a fraction of their panel. */
function interpolate(values: readonly Complex[], at: number): Complex {
  const lagrange = (point: number): number =>
    POINTS.reduce((product, other) => (other === point ? product : (product * (other - at)) / (other - point)), 1);
  return values.reduce((total, value, j) => plus(total, scaled(value, lagrange(POINTS[j]))), ZERO);
}

/** m dλ/ds, to about that accuracy. */
type Integrand = (s: number, accuracy: number) => { value: Complex; error: number };

interface Sum {
  /** Of the imaginary part. */
  readonly integral: number;
  readonly error: number;
  /** The limit of s times the integrand at the start, where a pole lies. */
  readonly residue: number;
}

interface Panel extends Sum {
  readonly values: readonly Complex[];
}

/** Adaptive Gauss quadrature. `closest` is given where s = 0 is on the real axis: no sample is taken nearer to it. */
function integrate(integrand: Integrand, from: number, to: number, tolerance: number, closest?: number): Sum {
  const touchesAxis = (a: number): boolean => a === 0 && closest !== undefined;
  const rule = (a: number, b: number): Panel => {
    const accuracy = ((touchesAxis(a) ? 2 : 0.1) * tolerance) / (b - a);
    const samples = Array.from(POINTS, (point) => integrand(a + point * (b - a), accuracy));
    const values = samples.map(({ value }) => value);
    const moments = values.map((value, j) => scaled(value, POINTS[j] * (b - a)));
    return {
      values,
      integral: (b - a) * values.reduce((total, value, j) => total + WEIGHTS[j] * value.im, 0),
      error: (b - a) * samples.reduce((total, { error }, j) => total + WEIGHTS[j] * error, 0),
      residue: touchesAxis(a) ? interpolate(moments, 0).re : 0,
    };
  };
  // Resonances and close eigenvalues show only below the lowest Gauss point. One sample far lower down looks for them.
  const hidden = ({ values, residue }: Panel, width: number): number => {
    const s = Math.max(closest ?? 0, tolerance / modulus(values[0]));
    if (s >= POINTS[0] * width || residue > 4 * tolerance) return 0;
    const { value, error } = integrand(s, (10 * tolerance) / width);
    return Math.max(0, modulus(minus(value, interpolate(values, s / width))) - error) * POINTS[0] * width;
  };
  let panels = 0;
  const refine = (a: number, b: number, whole: Panel): Sum => {
    const middle = (a + b) / 2;
    const [left, right] = [rule(a, middle), rule(middle, b)];
    const allowed = tolerance + whole.error + left.error + right.error;
    let change = Math.abs(left.integral + right.integral - whole.integral) + Math.abs(left.residue - whole.residue);
    if (change <= allowed && touchesAxis(a)) change += hidden(left, middle);
    const isDone = !(change > allowed) || ++panels > MAX_PANELS;
    const [first, second] = isDone ? [left, right] : [refine(a, middle, left), refine(middle, b, right)];
    const error = first.error + second.error + (isDone ? change : 0);
    return { integral: first.integral + second.integral, error, residue: first.residue };
  };
  return refine(from, to, rule(from, to));
}

export interface ContourRequest {
  /** Below the spectrum. */
  readonly start: number;
  readonly threshold: number;
  readonly tolerance: number;
  /** The least height above t at which m is worth its cost. */
  lowest(t: number): number;
}

export class Contour {
  private readonly weyl: Weyl;
  private readonly request: ContourRequest;
  /** The integral along the rising line, up to above each t so far; and ρ there. */
  private readonly known: { t: number; rise: number; error: number; rho: number }[];
  /** Once a point has missed the tolerance, the others need be no better than it is. */
  private tolerance: number;

  constructor(weyl: Weyl, request: ContourRequest) {
    this.weyl = weyl;
    this.request = request;
    this.tolerance = request.tolerance;
    this.known = [{ t: request.start, rise: 0, error: 0, rho: 0 }];
  }

  at(t: number): Measure {
    const { start, threshold } = this.request;
    if (t <= start) return { rho: 0, error: 0 };
    const before = this.known.reduce((best, each) => (each.t <= t && each.t > best.t ? each : best));
    const tolerance = SHARE * this.tolerance * (1 + before.rho);
    const rising: Integrand = (s, accuracy) => {
      const { m, error } = this.sample(complex(start + s, s), accuracy / 20);
      return { value: complex(m.re - m.im, m.re + m.im), error };
    };
    const height = t - start;
    // At the threshold m has a root singularity, which the height ε = s² removes.
    const power = Math.abs(t - threshold) < 1e-12 * height ? 2 : 1;
    const falling: Integrand = (s, accuracy) => {
      const rate = height * power * s ** (power - 1);
      const { m, error } = this.sample(complex(t, height * s ** power), accuracy / rate);
      return { value: complex(m.im * rate, -m.re * rate), error: error * rate };
    };
    const step = integrate(rising, before.t - start, height, tolerance / 40);
    const fall = integrate(falling, 0, 1, tolerance, (this.request.lowest(t) / height) ** (1 / power));
    const [rise, error] = [before.rise + step.integral, before.error + step.error];
    // A path that ends on an eigenvalue has passed half of its jump, lim ε Im m(t + iε).
    const half = fall.residue > 4 * tolerance ? fall.residue / power / 2 : 0;
    const rho = Math.max(0, (rise + fall.integral) / Math.PI + half);
    const measure = { rho, error: (error + fall.error) / Math.PI / (1 + rho) };
    this.known.push({ t, rise, error, rho });
    if (measure.error > this.tolerance) this.tolerance = Math.min(10 * measure.error, 1e-3);
    return measure;
  }

  private sample(energy: Complex, accuracy: number): ReturnType<Weyl> {
    const { m, error } = this.weyl(energy, accuracy);
    return { m, error: error + 4 * Number.EPSILON * modulus(m) };
  }
}
