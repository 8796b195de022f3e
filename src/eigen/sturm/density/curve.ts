// The spectral function over a range, as a polygon with a vertical side at each eigenvalue.
import { complex, minus, over, plus, times } from '../../../numerics/complex.ts';
import type { Weyl } from './weyl.ts';

export interface DensityPoint {
  readonly t: number;
  readonly rho: number;
  /** Relative, of the values beside an embedded eigenvalue, which are interpolated. */
  readonly error?: number;
}

const FIRST_INTERVALS = 32;
const MAX_POINTS = 120;
/** A side is halved while the curve leaves it by more than this share of its whole rise. */
const VISIBLE = 1e-3;

/** Fits m = jump / (t - λ) + c to three values above a guess, at three falling heights. A resonance's t is not real. */
function poleNear(weyl: Weyl, guess: number, width: number): { t: number; jump: number } | undefined {
  let pole = { t: guess, jump: 0 };
  for (const height of [width, width / 2, width / 4]) {
    const points = [1, 1.5, 2].map((share) => complex(pole.t, share * height));
    const [a, b, c] = points.map((point) => weyl(point, 1e-5 * (1 + pole.jump / height)).m);
    const ratio = over(minus(a, b), minus(b, c));
    const t = over(minus(times(ratio, points[0]), points[2]), plus(ratio, complex(-1)));
    const { re: jump } = over(
      times(minus(a, b), times(minus(t, points[0]), minus(t, points[1]))),
      minus(points[0], points[1]),
    );
    if (!(Math.abs(t.im) < (0.04 * height * height) / width && Math.abs(t.re - guess) < width && jump > 0))
      return undefined;
    pole = { t: t.re, jump };
  }
  return pole;
}

/** Inside the continuous spectrum. A pole of m on the axis shows as a peak of Im m a little above it. */
export function continuousPart(weyl: Weyl, rhoAt: (t: number) => number, from: number, to: number): DensityPoint[] {
  const width = (to - from) / FIRST_INTERVALS;
  const grid = Array.from({ length: FIRST_INTERVALS + 1 }, (_, i) => (i === FIRST_INTERVALS ? to : from + i * width));
  const heights = grid.map((t) => weyl(complex(t, width), 1e-4).m.im);
  const poles = grid
    .flatMap((t, i) =>
      heights[i] > heights[i - 1] && heights[i] >= heights[i + 1] ? (poleNear(weyl, t, width) ?? []) : [],
    )
    .filter(({ t }) => t > from + width / 2 && t < to - width / 2);
  const points = grid
    .filter((t) => poles.every((pole) => Math.abs(t - pole.t) > width / 2))
    .map((t) => ({ t, rho: rhoAt(t) }));
  const rise = points[points.length - 1].rho - points[0].rho;
  const poleIn = (i: number): (typeof poles)[number] | undefined =>
    poles.find(({ t }) => t > points[i].t && t < points[i + 1].t);
  const slopeOf = (i: number): number =>
    (points[i + 1].rho - points[i].rho - (poleIn(i)?.jump ?? 0)) / (points[i + 1].t - points[i].t);
  while (points.length < MAX_POINTS) {
    const bends = points.slice(1).map(({ t }, i) => {
      const turns = [i - 1, i + 1].map((j) =>
        j < 0 || j + 1 >= points.length ? 0 : Math.abs(slopeOf(j) - slopeOf(i)),
      );
      return poleIn(i) || t - points[i].t < width / 200
        ? 0
        : (Math.min(Math.max(...turns), 2 * slopeOf(i)) * (t - points[i].t)) / 8;
    });
    const worst = bends.indexOf(Math.max(...bends));
    if (!(bends[worst] > VISIBLE * rise + 1e-12)) break;
    const t = (points[worst].t + points[worst + 1].t) / 2;
    points.splice(worst + 1, 0, { t, rho: rhoAt(t) });
  }
  return points.flatMap((point, i) => {
    const pole = i + 1 < points.length && poleIn(i);
    if (!pole) return [point];
    const rho = point.rho + slopeOf(i) * (pole.t - point.t);
    const turn = Math.abs(slopeOf(Math.min(i + 1, points.length - 2)) - slopeOf(Math.max(i - 1, 0)));
    const error = (turn * (points[i + 1].t - point.t)) / 8 / (1 + rho);
    return [point, { t: pole.t, rho, error }, { t: pole.t, rho: rho + pole.jump }];
  });
}

/** Where ρ is constant between the eigenvalues, which are ascending and inside the range. */
export function discretePart(
  rhoAt: (t: number) => number,
  eigenvalues: readonly number[],
  from: number,
  to: number,
): DensityPoint[] {
  const knots = [from, ...eigenvalues, to];
  const points: DensityPoint[] = [];
  knots.slice(1).forEach((t, i) => {
    // The members of a cluster make one jump.
    if (t - knots[i] < 1e-9 * (Math.abs(t) + to - from)) return;
    const rho = rhoAt((knots[i] + t) / 2);
    points.push({ t: points.at(-1)?.t ?? knots[i], rho }, { t, rho });
  });
  return points;
}
