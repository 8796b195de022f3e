// What only the coefficients' values show: the signs of p and w, and whether the eigenvalue enters monotonically.
import { NOT_STURM_LIOUVILLE } from '../../method.ts';
import { Failure, shown } from '../work.ts';
import { DRIFT, INVERSE_P, Q, W, type Coefficients, type Signs } from './coefficients.ts';

export const notSturmLiouville = (reason: string): Failure =>
  new Failure(
    NOT_STURM_LIOUVILLE,
    `This is no Sturm-Liouville problem: ${reason}. The discretizations matrix and collocation take other eigenvalue problems.`,
    undefined,
    'invalid',
  );

export const notFinite = (x: number): Failure =>
  new Failure(
    'not-finite',
    `A coefficient is not a finite number at ${shown(x)}. Check the interval and the parameters.`,
  );

/** Throws where the sample at `offset` has p < 0 or w < 0, and says whether it is finite. */
export function checkSample(coefficients: Coefficients, samples: Float64Array, offset: number, x: number): boolean {
  if (samples[offset + INVERSE_P] < 0) {
    const message = `The coefficient of the second derivative changes sign: it is reversed at ${shown(x)}. Where it is zero the equation is singular, so solve on each side of that point.`;
    throw new Failure('p-changes-sign', message);
  }
  if (samples[offset + W] < 0)
    throw notSturmLiouville(
      coefficients.form.linear ? 'its weight changes sign' : 'it is not monotone in the eigenvalue',
    );
  return Number.isFinite(
    samples[offset + INVERSE_P] + samples[offset + Q] + samples[offset + W] + samples[offset + DRIFT],
  );
}

/** Points all over an interval that may be infinite, the middle first. */
function spread(left: number, right: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => {
    const u = (0.5137 + 0.618034 * i) % 1;
    if (Number.isFinite(right - left)) return left + u * (right - left);
    if (Number.isFinite(left)) return left + u / (1 - u);
    return Number.isFinite(right) ? right - u / (1 - u) : (u - 0.5) / (u * (1 - u));
  });
}

function firstSign<T>(candidates: readonly T[], valueOf: (candidate: T) => number): number | undefined {
  for (const candidate of candidates) {
    const value = valueOf(candidate);
    if (Math.abs(value) > 0) return Math.sign(value);
  }
  return undefined;
}

const TRIAL_ENERGIES = [0, ...Array.from({ length: 20 }, (_, i) => 10 ** (i / 2 - 3)).flatMap((e) => [e, -e])];

/** `plain` has both signs 1. */
export function findSigns(plain: Coefficients, left: number, right: number): Signs {
  const points = spread(left, right, 24);
  const sign = firstSign(points, (x) => plain.at(x)[INVERSE_P]);
  if (!sign) throw notFinite(points[0]);
  if (points.every((x) => Math.abs(plain.at(x)[INVERSE_P]) === Infinity))
    throw new Failure('p-changes-sign', 'The coefficient of the second derivative is zero.');
  const weightSign = (xs: readonly number[]): number | undefined => firstSign(xs, (x) => sign * plain.at(x)[W]);
  const amongPieces = (): number | undefined => {
    const knots = [left, ...plain.breakpoints(left, right).points, right];
    const narrow = Number.isFinite(right - left) ? plain.features(left, right).map(({ position }) => position) : [];
    return (
      weightSign([...knots.slice(1).flatMap((knot, i) => spread(knots[i], knot, 3)), ...narrow]) ??
      firstSign(knots.slice(1, -1), (x) => sign * (plain.pointTermsAt(x, 1)?.w ?? 0))
    );
  };
  const orientation = weightSign(points) ?? amongPieces();
  if (!orientation) throw notSturmLiouville('its weight is zero');
  const signs = { sign, orientation };
  if (!plain.form.linear) {
    for (const energy of TRIAL_ENERGIES) {
      const tangent = plain.with(signs, energy);
      const isWrong = (w: number): boolean => w < 0 || (Number.isNaN(w) && Math.abs(energy) <= 10);
      if (points.some((x) => isWrong(tangent.at(x)[W])))
        throw notSturmLiouville('it is not monotone in the eigenvalue');
    }
  }
  return signs;
}
