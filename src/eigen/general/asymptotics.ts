// What the local modes say about the spectrum as a whole: where it is continuous, and which way it runs off.
import { complex, modulus, over, plus, polar, scaled, type Complex } from '../../numerics/complex.ts';

import { farPoint } from './ends.ts';
import { conditionValues, type Problem } from './problem.ts';

/** Where a mode far out spends less than this share of its rate on decay, eigenfunctions have very long tails. */
const WEDGE = 0.3;
const HUGE = 1e16;

export class Continuum {
  private readonly problem: Problem;
  /** For each infinite end: a few far points, which tell a limit from a coefficient that keeps changing. */
  private readonly farPoints: number[][];

  constructor(problem: Problem) {
    this.problem = problem;
    this.farPoints = problem.ends
      .filter(({ position }) => !Number.isFinite(position))
      .map((end) =>
        [1, 0.83, 0.71, 0.59].map((share) => end.start + share * (farPoint(problem.coefficients, end) - end.start)),
      );
  }

  get isPossible(): boolean {
    return this.farPoints.length > 0;
  }

  /** The least share of its rate that a mode at infinity spends on decay: 0 in the continuous spectrum. */
  private decayOf(lambda: Complex): number {
    const shareAt = (x: number): number => {
      const roots = this.problem.coefficients.roots(x, lambda);
      const noise = Math.max(1e-13 * Math.max(...roots.map(modulus)), 1 / Math.abs(x));
      return Math.min(
        1,
        ...roots.filter((root) => modulus(root) > noise).map((root) => Math.abs(root.re) / modulus(root)),
      );
    };
    const atEnd = ([far, ...others]: number[]): number => {
      const share = shareAt(far);
      return share > WEDGE ? share : Math.max(share, ...others.map(shareAt));
    };
    return Math.min(1, ...this.farPoints.map(atEnd));
  }

  holds(lambda: Complex): boolean {
    return this.decayOf(lambda) < 1e-7;
  }

  /** Whether the point lies in a wedge around the continuous spectrum. */
  isBeside(lambda: Complex): boolean {
    return this.decayOf(lambda) < WEDGE;
  }

  /** Whether no disc can be centred there. Along the real axis discs go up to the continuous spectrum itself. */
  bars(lambda: Complex): boolean {
    return lambda.im === 0 ? this.holds(lambda) : this.isBeside(lambda);
  }

  /** The radius, or less, so that the disc stays clear. */
  clearRadius(centre: Complex, radius: number): number {
    if (!this.isPossible) return radius;
    const least = Math.max(Math.min(WEDGE, this.decayOf(centre)) / 3, 1e-7);
    const touches = (r: number): boolean => rimOf(centre, r, 16).some((point) => this.decayOf(point) < least);
    if (!touches(1.05 * radius)) return radius;
    let clear = radius;
    while (touches((clear /= 2)) && clear > 1e-15 * modulus(centre) + 1e-100);
    for (let factor = Math.SQRT2; factor > 1.01; factor = Math.sqrt(factor))
      if (!touches(clear * factor)) clear *= factor;
    return 0.95 * clear;
  }
}

/** Points all round a circle, the rightmost first, and those where it meets the real axis. */
export function rimOf(centre: Complex, radius: number, count: number): Complex[] {
  const half = Math.sqrt(radius ** 2 - centre.im ** 2);
  const points = Array.from({ length: count }, (_, r) => {
    const { re, im } = polar(radius, (2 * Math.PI * r) / count);
    return plus(centre, complex(re, 2 * r === count ? 0 : im));
  });
  return centre.im !== 0 && half > 0 ? [...points, complex(centre.re - half), complex(centre.re + half)] : points;
}

/** Stations that are neither very close to a singular end nor very far out. */
function middleStations({ stations, ends }: Problem, reach: number): number[] {
  return stations.filter((x) =>
    ends.every(({ position, start, outward }) =>
      Number.isFinite(position)
        ? Math.abs(x - position) > 0.01 * Math.abs(start - position)
        : outward * (x - start) < reach,
    ),
  );
}

/** Whether eigenvalues run off to infinity at about this angle: there a mode that quickens with them oscillates. */
function hasRay({ coefficients, ends }: Problem, angle: number, points: readonly number[]): boolean {
  const lambda = angle === Math.PI ? complex(-HUGE) : polar(HUGE, angle);
  return points.some((x) =>
    coefficients.roots(x, lambda).some((root) => {
      const hasRoom = ends.every(({ position }) => modulus(root) * Math.abs(x - position) > 3);
      if (!hasRoom || Math.abs(root.re) >= 0.04 * modulus(root)) return false;
      const earlier = coefficients.roots(x, scaled(lambda, 1e-6));
      const noise = 1e-9 * Math.max(...earlier.map(modulus));
      return (
        modulus(root) > noise && earlier.every((other) => !(Math.abs(Math.log(modulus(root) / modulus(other))) < 0.3))
      );
    }),
  );
}

/** Where eigenvalues run off so that real parts cannot order them from the left. */
export function escapeOf(problem: Problem): 'vertical' | 'left' | undefined {
  const all = middleStations(problem, 20);
  const few = [0.2, 0.5, 0.8].map((share) => all[Math.floor(share * all.length)]);
  const [left, right] = problem.ends;
  // A weight may have the other sign on a short piece at an end.
  const length = Math.min(right.position - left.position, 1);
  all.push(
    ...[left, right]
      .filter(({ kind }) => kind === 'regular')
      .map(({ position, outward }) => position - outward * 1e-4 * length),
  );
  if ([0.5, 1.5].some((turns) => hasRay(problem, turns * Math.PI, all))) return 'vertical';
  const angles = Array.from({ length: problem.pencil.isReal ? 23 : 47 }, (_, r) => Math.PI * (0.5 + (r + 1) / 48));
  return hasRay(problem, Math.PI, all) || angles.some((angle) => hasRay(problem, angle, few)) ? 'left' : undefined;
}

/** How far the coefficients alone could put an eigenvalue to the left of 0, and from the real axis. */
export function reachOf(problem: Problem): { left: number; across: number } {
  const { terms } = problem.pencil;
  const central = new Set([...middleStations(problem, 1), ...problem.features.map(({ position }) => position)]);
  let [left, across] = [0, 0];
  for (const x of middleStations(problem, 1e4)) {
    const sample = problem.coefficients.at(x);
    for (const weight of terms.filter(({ coefficient }) => coefficient.length === 2)) {
      const size = complex(sample[weight.offset + 2], sample[weight.offset + 3]);
      for (const { equation, index, order, offset } of terms) {
        if (equation !== weight.equation || order !== weight.order || !(modulus(size) > 1e-3)) continue;
        const depth = over(complex(sample[offset], sample[offset + 1]), size);
        if (index === weight.index && depth.re > left) left = depth.re;
        if (central.has(x)) across = Math.max(across, index === weight.index ? Math.abs(depth.im) : modulus(depth));
      }
    }
  }
  return { left: Math.min(Math.max(left, across), 1e30), across };
}

/** The factor by which a lopsided condition or a strong delta can put an eigenvalue beyond the others. */
export function leverageOf({ imposed, coefficients, pencil, ends }: Problem): number {
  const ratios = imposed.map((condition) => {
    const values = conditionValues(coefficients, condition, ends[0].position, ends[1].position);
    const sizes = values.flatMap((parts) => [...parts].map(Math.abs)).filter((size) => size > 0);
    // A ratio this large is rounding's, as in sin(pi).
    return Math.max(...sizes) / Math.min(...sizes.filter((size) => size > 1e-12 * Math.max(...sizes))) || 1;
  });
  return Math.min(Math.max(1, ...ratios) ** Math.max(pencil.layout.highestOrder, 2), 1e24);
}

/** Whether short waves pass without gain or loss, as they do in a self-adjoint problem. */
export function isLossless(problem: Problem): boolean {
  return middleStations(problem, 20).every((x) =>
    [1e5, -1e5].every((lambda) => {
      const gains = problem.coefficients.roots(x, complex(lambda)).map((root) => root.re / modulus(root));
      const slight = gains.filter((gain) => Math.abs(gain) < 0.1);
      // A common drift is only a change of variable.
      return !(Math.min(...slight) < -1e-11 && Math.max(...slight) > 1e-11);
    }),
  );
}
