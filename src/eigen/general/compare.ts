// Normalises the eigenfunctions of a cluster, and measures them against those from another mesh.
import type { Controlled } from '../../bvp/system.ts';
import { complex, conjugate, hypot, modulus, scaled, times, type Complex } from '../../numerics/complex.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import type { Problem } from './problem.ts';
import { mapWave, valueOf, type Wave } from './wave.ts';

/** An eigenfunction with its values, `[point][controlled derivative]`. */
export interface Trace {
  readonly wave: Wave;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** From the quadrature weights of some points to those of the norm. */
export type Weight = (points: Float64Array, shares: Float64Array) => Float64Array;

export function scaledTrace({ wave, re, im }: Trace, factor: Complex): Trace {
  return {
    wave: mapWave(wave, (value) => times(value, factor)),
    re: re.map((value, c) => value * factor.re - im[c] * factor.im),
    im: im.map((value, c) => value * factor.re + re[c] * factor.im),
  };
}

export function realPart({ wave, re }: Trace): Trace {
  return { wave: mapWave(wave, (value) => complex(value.re)), re, im: new Float64Array(re.length) };
}

/** The nodes and Gauss points of a mesh, at which eigenfunctions are compared and integrated. */
export class Grid {
  readonly points: Float64Array;
  private readonly problem: Problem;
  /** The functions come first, and they alone make the norm. */
  private readonly controlled: readonly Controlled[];
  private readonly weights: Float64Array;

  constructor(
    problem: Problem,
    mesh: Float64Array,
    stages: number,
    controlled: readonly Controlled[],
    weight?: Weight,
  ) {
    const rule = gaussLegendre(stages + 1);
    const stride = stages + 2;
    const points = (this.points = new Float64Array((mesh.length - 1) * stride + 1));
    const shares = new Float64Array(points.length);
    for (let i = 0; i < mesh.length; i++) {
      points[i * stride] = mesh[i];
      for (let r = 0, h = mesh[i + 1] - mesh[i]; r <= stages && i < mesh.length - 1; r++) {
        points[i * stride + r + 1] = mesh[i] + rule.points[r] * h;
        shares[i * stride + r + 1] = rule.weights[r] * h;
      }
    }

    this.problem = problem;
    this.controlled = controlled;
    this.weights = new Float64Array(points.length * controlled.length);
    (weight?.(points, shares) ?? shares).forEach((share, p) => {
      const start = p * controlled.length;
      this.weights.fill(share, start, start + problem.pencil.model.functions.length);
    });
  }

  trace(wave: Wave): Trace {
    const { points, controlled, problem } = this;
    const [re, im] = [0, 1].map(() => new Float64Array(this.weights.length));
    problem.work.spend(re.length * (400 + 40 * wave.re.terms));
    for (let p = 0, c = 0; p < points.length; p++) {
      for (const slot of controlled) ({ re: re[c], im: im[c++] } = valueOf(problem, wave, slot, points[p]));
    }
    return { wave, re, im };
  }

  /** ∫ a* b. */
  product(a: Trace, b: Trace): Complex {
    const { weights } = this;
    let re = 0;
    let im = 0;
    for (let c = 0; c < weights.length; c++) {
      re += weights[c] * (a.re[c] * b.re[c] + a.im[c] * b.im[c]);
      im += weights[c] * (a.re[c] * b.im[c] - a.im[c] * b.re[c]);
    }
    return complex(re, im);
  }

  norm(a: Trace): number {
    return Math.sqrt(this.product(a, a).re);
  }

  unit(a: Trace): Trace {
    return scaledTrace(a, complex(1 / this.norm(a)));
  }

  /** What is left of the trace after its parts along an orthonormal basis; the wave follows only on the same mesh. */
  rest(trace: Trace, basis: readonly Trace[]): Trace {
    const result = scaledTrace(trace, complex(1));
    const subtract = (
      toRe: Float64Array,
      toIm: Float64Array,
      part: Complex,
      re: Float64Array,
      im: Float64Array,
    ): void => {
      for (let c = 0; c < re.length; c++) {
        toRe[c] -= part.re * re[c] - part.im * im[c];
        toIm[c] -= part.re * im[c] + part.im * re[c];
      }
    };
    for (const other of [...basis, ...basis]) {
      const part = this.product(other, result);
      subtract(result.re, result.im, part, other.re, other.im);
      if (other.wave.re.mesh === trace.wave.re.mesh)
        subtract(result.wave.re.data, result.wave.im.data, part, other.wave.re.data, other.wave.im.data);
    }
    return result;
  }

  /** An orthonormal basis of `count`, each from the candidate of which most is left. It ends where less than `least` is. */
  basis(candidates: readonly Trace[], count: number, least: number): Trace[] {
    const basis: Trace[] = [];
    for (
      let rests = candidates;
      basis.length < count;
      rests = rests.map((trace) => this.rest(trace, basis.slice(-1)))
    ) {
      const norms = rests.map((trace) => this.norm(trace));
      const largest = Math.max(...norms);
      if (!(largest > least)) break;
      basis.push(this.unit(rests[norms.indexOf(largest)]));
    }
    return basis;
  }

  /** Turned so that it is real and positive: a real one where it first becomes visible, a complex one near its largest. */
  oriented(trace: Trace): Trace {
    const { controlled, problem } = this;
    const sizes = trace.re.map((value, c) =>
      c % controlled.length < problem.pencil.model.functions.length ? hypot(value, trace.im[c]) : 0,
    );
    const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
    const share = trace.im.some((value) => value !== 0) ? 0.95 : 1e-6;
    const c = sizes.findIndex((size) => size >= share * largest);
    const value = complex(trace.re[c], trace.im[c]);
    return scaledTrace(trace, scaled(conjugate(value), 1 / modulus(value)));
  }

  /** At each point: the largest |rest| / (1 + |value|), with tighter tolerances counting for more than `tolerance`. */
  errors(trace: Trace, rest: Trace, tolerance: number): Float64Array {
    const { controlled } = this;
    return this.points.map((_, p) => {
      let largest = 0;
      for (let s = 0, c = p * controlled.length; s < controlled.length; s++, c++) {
        const error = hypot(rest.re[c], rest.im[c]) / (1 + hypot(trace.re[c], trace.im[c]));
        largest = Math.max(largest, (error * tolerance) / controlled[s].tolerance);
      }
      return largest;
    });
  }
}
