// Normalises the eigenfunctions of a cluster, and measures them against those from another mesh.
import type { Controlled } from '../../bvp/system.ts';
import { complex, conjugate, hypot, modulus, scaled, type Complex } from '../../numerics/complex.ts';
import { basisTable } from '../../numerics/legendre.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { locate } from '../../numerics/search.ts';
import type { Problem } from './problem.ts';
import { mapParts, mapWave, timesMap, valueOf, type PartMap, type Wave } from './wave.ts';

/** An eigenfunction with its values, `[point][controlled derivative]`. */
export interface Trace {
  readonly wave: Wave;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** From the quadrature weights of some points to those of the norm. */
export type Weight = (points: Float64Array, shares: Float64Array) => Float64Array;

export function mapTrace(trace: Trace, map: PartMap): Trace {
  const [re, im] = mapParts(trace.re, trace.im, map);
  return { wave: mapWave(trace.wave, map), re, im };
}

const scaledTrace = (trace: Trace, factor: Complex): Trace => mapTrace(trace, timesMap(factor));

/** An interval's left node and Gauss points, as shares of it and of an interval that it is a half of. */
interface Rule {
  readonly whole: Float64Array;
  readonly halves: readonly Float64Array[];
  readonly weights: Float64Array;
}

const rules: Rule[] = [];

function ruleFor(stages: number): Rule {
  const { points, weights } = gaussLegendre(stages + 1);
  const whole = Float64Array.of(0, ...points);
  const halves = [0, 1].map((half) => whole.map((share) => (half + share) / 2));
  return (rules[stages] ??= { whole, halves, weights: Float64Array.of(0, ...weights) });
}

/** The nodes and Gauss points of a mesh, at which eigenfunctions are compared and integrated. */
export class Grid {
  readonly points: Float64Array;
  private readonly problem: Problem;
  private readonly mesh: Float64Array;
  private readonly rule: Rule;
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
    const rule = (this.rule = ruleFor(stages));
    const stride = rule.whole.length;
    const points = (this.points = new Float64Array((mesh.length - 1) * stride + 1).fill(mesh[mesh.length - 1]));
    const shares = new Float64Array(points.length);
    for (let i = 0, p = 0; i < mesh.length - 1; i++) {
      for (let r = 0, h = mesh[i + 1] - mesh[i]; r < stride; r++, p++) {
        points[p] = mesh[i] + rule.whole[r] * h;
        shares[p] = rule.weights[r] * h;
      }
    }
    this.mesh = mesh;

    this.problem = problem;
    this.controlled = controlled;
    this.weights = new Float64Array(points.length * controlled.length);
    (weight?.(points, shares) ?? shares).forEach((share, p) => {
      const start = p * controlled.length;
      this.weights.fill(share, start, start + problem.pencil.model.functions.length);
    });
  }

  trace(wave: Wave): Trace {
    const { points, controlled, problem, mesh, rule } = this;
    const { mesh: own, terms, layout } = wave.re;
    const slots = controlled.length;
    const stride = rule.whole.length;
    const [re, im] = [0, 1].map(() => new Float64Array(this.weights.length));
    const [whole, ...halves] = [rule.whole, ...rule.halves].map((shares) =>
      basisTable(shares, terms, layout.highestOrder),
    );
    problem.work.spend(re.length * (100 + 10 * terms));
    for (let i = 0; i < mesh.length; i++) {
      // Most intervals are one of the wave's, or half of one.
      const j = locate(own, mesh[i]);
      const middle = own[j] + (own[j + 1] - own[j]) / 2;
      const spans = (from: number, to: number): boolean => mesh[i] === from && mesh[i + 1] === to;
      const table = spans(own[j], own[j + 1])
        ? whole
        : spans(own[j], middle)
          ? halves[0]
          : spans(middle, own[j + 1])
            ? halves[1]
            : undefined;
      for (let s = 0, start = i * stride * slots; s < slots; s++, start++) {
        const slot = controlled[s];
        if (table) {
          wave.re.sample(table, j, slot.index, slot.order, re, start, slots);
          wave.im.sample(table, j, slot.index, slot.order, im, start, slots);
        }
        for (let p = i * stride, c = start; !table && p < Math.min((i + 1) * stride, points.length); p++, c += slots)
          ({ re: re[c], im: im[c] } = valueOf(problem, wave, slot, points[p]));
      }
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
    const share = trace.im.some((value) => value !== 0) ? 0.95 : 1e-9;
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
