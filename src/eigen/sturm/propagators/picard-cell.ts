// The propagator for an interval that holds less than half a wave: Picard's iteration for y' = z/p, z' = (q - E w) y
// at the Gauss points, sorted by powers of E. It needs no derivative of a coefficient and no positive weight, so it
// serves where Liouville's transformation is singular: near singular points, and where w vanishes.
import { doubles } from '../../../numerics/buffers.ts';
import type { MeshNode } from '../mesh/node.ts';
import { DRIFT, FIELDS, INVERSE_P, Q, W } from '../problem/coefficients.ts';
import type { Cell, Profile, Ray } from './cell.ts';
import { integralAt, NODES, POINTS, quadrature, rangeOf, runningIntegral, tailOf, toLegendre } from './nodal.ts';

/** By Lyapunov's inequality, no solution has two zeros while ∫1/p ∫|q - E w| is below this. */
const MAX_SIZE = 4;

const [product, yTerm, zTerm, y, z, source] = Array.from({ length: 6 }, () => new Float64Array(NODES));

function multiply(a: Float64Array, b: Float64Array): Float64Array {
  for (let j = 0; j < NODES; j++) product[j] = a[j] * b[j];
  return product;
}

/** Fills `y` and `z` with the solution of y' = inverseP z, z' = q y + source. */
function iterate(inverseP: Float64Array, q: Float64Array | undefined, y0: number, z0: number): void {
  runningIntegral(source, z0, z);
  runningIntegral(multiply(inverseP, z), y0, y);
  yTerm.set(y);
  const size = Math.abs(y[0]) + rangeOf(y);
  for (let i = 0; q && i < 40; i++) {
    runningIntegral(multiply(q, yTerm), 0, zTerm);
    runningIntegral(multiply(inverseP, zTerm), 0, yTerm);
    for (let j = 0; j < NODES; j++) {
      y[j] += yTerm[j];
      z[j] += zTerm[j];
    }
    if (!(Math.abs(yTerm[0]) + rangeOf(yTerm) > 1e-17 * size)) break;
  }
}

export class PicardCell implements Cell {
  readonly node: MeshNode;
  readonly level: number;
  /** At the Gauss points, times dx/d(fraction), and with the integrating factor that is 1 at the left end. */
  private readonly inverseP = doubles(NODES);
  private readonly q = doubles(NODES);
  private readonly w = doubles(NODES);
  /** ∫1/p, ∫|q| and ∫w. */
  private readonly integrals: readonly number[];
  /** What the Gauss points do not resolve of each, beyond rounding. */
  private readonly tails: readonly number[];
  /** `[power][entry]`: the transfer matrix as a polynomial in E ∫1/p ∫w. It grows as energies need it. */
  private readonly polynomial: number[] = [];
  /** For each column, the y that belongs to the highest power. */
  private readonly latest = [doubles(NODES), doubles(NODES)];
  /** The largest |E| for which the polynomial is long enough. */
  private reach = -1;

  constructor(node: MeshNode) {
    const { chart, from, to } = node;
    const samples = node.samples();
    for (let j = 0; j < NODES; j++) {
      yTerm[j] = (to - from) * chart.stretch(from + POINTS[j] * (to - from));
      product[j] = yTerm[j] * samples[j * FIELDS + DRIFT];
    }
    runningIntegral(product, 0, zTerm);
    for (let j = 0, at = 0; j < NODES; j++, at += FIELDS) {
      const factor = Math.exp(zTerm[j]);
      this.inverseP[j] = (yTerm[j] * samples[at + INVERSE_P]) / factor;
      this.q[j] = yTerm[j] * samples[at + Q] * factor;
      this.w[j] = yTerm[j] * samples[at + W] * factor;
    }
    const all = [this.inverseP, this.q, this.w];
    const noise = chart.noise(from, to);
    this.node = node;
    this.integrals = all.map((values) => quadrature(values.map(Math.abs)));
    this.tails = all.map((values, i) =>
      Math.max(
        0,
        tailOf(values) -
          200 * Number.EPSILON * this.integrals[i] -
          16 * noise * Math.max(rangeOf(values), chart.logarithmic ? this.integrals[i] : 0),
      ),
    );
    this.level = this.integrals[2] > 0 ? quadrature(this.q) / this.integrals[2] : Infinity;
  }

  isShortFor(energy: number): boolean {
    const { integrals } = this;
    return integrals[0] * (integrals[1] + Math.abs(energy) * integrals[2]) < MAX_SIZE;
  }

  /** Whether each coefficient is resolved, or else is too small to matter beside a `resistance`, which may be Infinity. */
  isResolved(energy: number, tolerance: number, resistance: number): boolean {
    const { integrals, tails } = this;
    const larger = Math.max(integrals[0], resistance);
    return (
      tails[0] <= tolerance * (resistance < Infinity ? larger : integrals[0]) &&
      (tails[1] <= tolerance * integrals[1] || tails[1] * larger <= tolerance) &&
      (tails[2] <= tolerance * integrals[2] || tails[2] * (1 + Math.abs(energy)) * larger <= tolerance)
    );
  }

  advance(ray: Ray, energy: number, forward: boolean): void {
    const polynomial = this.polynomialFor(Math.abs(energy));
    const unit = this.integrals[0] * this.integrals[2];
    const e = energy * unit;
    const first = forward ? 0 : 3;
    let y1 = 0;
    let z1 = 0;
    let dy = 0;
    let dz = 0;
    for (let at = polynomial.length - 4; at >= 0; at -= 4) {
      dy = dy * e + y1;
      dz = dz * e + z1;
      y1 = y1 * e + polynomial[at + first] * ray.y + polynomial[at + 1] * ray.z;
      z1 = z1 * e + polynomial[at + 2] * ray.y + polynomial[at + 3 - first] * ray.z;
    }
    const norm = unit * (z1 * dy - y1 * dz);
    const crossed = ray.arrive(y1, z1, 0, norm, unit > 0 ? this.integrals[1] / this.integrals[2] : 0);
    ray.zeros += crossed;
  }

  profile(energy: number, y0: number, z0: number, forward: boolean): Profile {
    if (!forward) {
      const m = new Float64Array(8);
      this.complexMatrix(energy, 0, m);
      const fromLeft = this.profile(energy, m[6] * y0 + m[2] * z0, -(m[4] * y0 + m[0] * z0), true);
      return (fraction) => {
        const value = fromLeft(fraction);
        return { ...value, z: -value.z };
      };
    }
    const q = this.q.map((value, j) => value - energy * this.w[j]);
    source.fill(0);
    iterate(this.inverseP, q, y0, z0);
    const [ySlope, zSlope] = [doubles(NODES), doubles(NODES)];
    toLegendre(multiply(this.inverseP, z), ySlope);
    toLegendre(multiply(q, y), zSlope);
    return (fraction) => {
      const root = Math.exp(this.node.logFactorAt(fraction) / 2);
      return { y: root * (y0 + integralAt(ySlope, fraction)), z: (z0 + integralAt(zSlope, fraction)) / root, log: 0 };
    };
  }

  complexMatrix(real: number, imag: number, out: Float64Array): void {
    const polynomial = this.polynomialFor(Math.hypot(real, imag));
    const unit = this.integrals[0] * this.integrals[2];
    out.fill(0);
    for (let at = polynomial.length - 4; at >= 0; at -= 4) {
      for (let i = 0; i < 4; i++) {
        const next = unit * (out[2 * i] * real - out[2 * i + 1] * imag) + polynomial[at + i];
        out[2 * i + 1] = unit * (out[2 * i] * imag + out[2 * i + 1] * real);
        out[2 * i] = next;
      }
    }
  }

  /** The term of the power n is below (E ∫1/p ∫w)^n / n!², times that of the power 0. */
  private polynomialFor(size: number): number[] {
    const { polynomial, integrals, inverseP } = this;
    const unit = integrals[0] * integrals[2];
    const q = integrals[1] > 0 ? this.q : undefined;
    while (!(size <= this.reach)) {
      const power = polynomial.length / 4;
      const root = Math.exp(this.node.logFactor / 2);
      const columns = this.latest.map((latest, column) => {
        const [y0, z0] = power > 0 ? [0, 0] : [1 - column, column];
        for (let j = 0; j < NODES; j++)
          source[j] = power > 0 ? (-this.w[j] / integrals[2] / integrals[0]) * latest[j] : 0;
        iterate(inverseP, q, y0, z0);
        latest.set(y);
        const zEnd = z0 + quadrature(multiply(this.q, y)) + quadrature(source);
        return [root * (y0 + quadrature(multiply(inverseP, z))), zEnd / root];
      });
      polynomial.push(columns[0][0], columns[1][0], columns[0][1], columns[1][1]);
      let factorial = 1;
      for (let n = 2; n <= power; n++) factorial *= n;
      if (!(unit > 0) || power > 20) this.reach = Infinity;
      else if (power > 0) this.reach = (1e-17 * factorial * factorial * (power + 1)) ** (1 / power) / unit;
    }
    return polynomial;
  }
}
