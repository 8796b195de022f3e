// The points that cut an interval into smooth pieces, and the narrow features between them.
import { MAX_BREAKPOINTS } from '../../../symbolic/breakpoints.ts';
import type { Feature } from '../../../symbolic/features.ts';
import { DRIFT, INVERSE_P, Q, W, type Coefficients } from '../problem/coefficients.ts';
import { Failure, shown } from '../work.ts';
import { Chart, type Segment } from './chart.ts';

/** How far an infinite interval is searched for narrow features, in units. */
const SCANNED = 1e6;
/** More features than this belong to a coefficient that never settles. */
const MANY_FEATURES = 200;

const SHRINKINGS = Array.from({ length: 20 }, (_, n) => 4 ** -n);

export interface Knots {
  /** Ascending and finite. On an infinite side the last one is where the tail starts. */
  readonly knots: readonly number[];
  readonly features: readonly Feature[];
  /** The length with which the tails' segments start. */
  readonly unit: number;
  /** Whether the tails have breakpoints without end. */
  readonly isEndless: boolean;
}

const ascending = (points: readonly number[]): number[] => [...new Set(points)].toSorted((a, b) => a - b);

function sizesAt(coefficients: Coefficients, x: number): number[] {
  const sample = coefficients.at(x);
  return [sample[INVERSE_P], 1 / sample[INVERSE_P], sample[Q], sample[W], sample[DRIFT]].map(Math.abs);
}

const isModerate = (coefficients: Coefficients, x: number): boolean =>
  sizesAt(coefficients, x).every((size) => size < 1e100);

/** Whether some coefficient grows on the way to the knot, from inside a piece of that length. */
export function isRough(coefficients: Coefficients, knot: number, side: number, length: number): boolean {
  const closest = Math.max(4 * Number.EPSILON * Math.abs(knot), 1e-17 * length);
  if (closest > 1e-3 * length) return false;
  const near = sizesAt(coefficients, knot - side * closest);
  const far = sizesAt(coefficients, knot - side * Math.max(1e-6 * length, 100 * closest));
  return near.some((size, i) => !(size <= 1.01 * far[i]) || size === Infinity);
}

/** The double at which the coefficients peak; nothing where they do not, as where a function merely overflows. */
function poleAt(coefficients: Coefficients, { position, width }: Feature, length: number): number | undefined {
  const step = Math.max(width / 64, (Number.EPSILON / 4) * Math.abs(position));
  const points =
    Math.abs(position) < 1e-15 * length ? [0] : Array.from({ length: 513 }, (_, i) => position + (i - 256) * step);
  const totals = points.map((x) => sizesAt(coefficients, x).reduce((total, size) => total + Math.log1p(size), 0));
  const x = points[totals.some(Number.isNaN) ? totals.findIndex(Number.isNaN) : totals.indexOf(Math.max(...totals))];
  const [left, right] = [-1, 1].map((side) => sizesAt(coefficients, x + 1e-4 * side * length));
  const isPeak = sizesAt(coefficients, x).some((size, i) => !(size <= 1.01 * Math.max(left[i], right[i])));
  return isPeak && [-1, 1].every((side) => isModerate(coefficients, x + 1e-4 * side * length)) ? x : undefined;
}

/** 0, or the nearest point that is found where the coefficients do not overflow. */
function centreOfLine(coefficients: Coefficients): number {
  if (isModerate(coefficients, 0) || isModerate(coefficients, 1e-9)) return 0;
  const candidates = Array.from({ length: 400 }, (_, n) => (-1) ** n * 1e-3 * 1.07 ** n);
  return candidates.find((x) => isModerate(coefficients, x)) ?? 0;
}

function breakpointsOf(coefficients: Coefficients, from: number, to: number): number[] {
  const { points, complete } = coefficients.breakpoints(from, to);
  if (complete) return points;
  const place = `between ${shown(from)} and ${shown(to)}`;
  throw new Failure('mesh-limit', `The coefficients have more than ${MAX_BREAKPOINTS} jumps or kinks ${place}.`);
}

/** The smooth parts of a segment of a tail, and the deltas between them. */
export function splitAtBreakpoints({ chart, from, to }: Segment): Segment[] {
  const { coefficients, approach } = chart;
  const knots = [from, ...breakpointsOf(coefficients, from, to), to];
  return knots.slice(1).flatMap((knot, i) => {
    const piece = { chart: new Chart(coefficients, knots[i], knot, approach), from: knots[i], to: knot };
    const point = knot < to && coefficients.pointTermsAt(knot, 1);
    return point ? [piece, { ...piece, from: knot, point }] : [piece];
  });
}

export function findKnots(coefficients: Coefficients, left: number, right: number, given: readonly number[]): Knots {
  const finiteEnds = [left, right].filter(Number.isFinite);
  const found = finiteEnds.length < 2 ? coefficients.breakpoints(left, right) : undefined;
  const isEndless = found?.complete === false;
  const breakpoints = isEndless ? [] : (found?.points ?? breakpointsOf(coefficients, left, right));
  const around = (points: readonly number[]): Knots => {
    let knots = ascending(points);
    const first = knots.at(0) ?? centreOfLine(coefficients);
    const last = knots.at(-1) ?? first;
    // With endless breakpoints, the unit is one that none of them is likely to be a multiple of.
    let unit = Math.max(1, 1e-3 * Math.abs(first), 1e-3 * Math.abs(last)) * (isEndless ? 1.0131 : 1);
    const overflows = (end: number, x: number): boolean => !Number.isFinite(end) && !isModerate(coefficients, x);
    const fits = (length: number): boolean => !overflows(left, first - length) && !overflows(right, last + length);
    unit *= SHRINKINGS.find((share) => fits(share * unit)) ?? 1;
    const [from, to] = [left === -Infinity ? first - unit : left, right === Infinity ? last + unit : right];
    knots = ascending([from, ...knots, to, ...(isEndless ? breakpointsOf(coefficients, from, to) : [])]);
    const inTail = (scan: (length: number) => Feature[]): Feature[] => {
      const far = isEndless ? [] : scan(SCANNED * unit);
      return far.length > MANY_FEATURES ? scan(64 * unit) : far;
    };
    const features = [
      ...(left === -Infinity ? inTail((length) => coefficients.features(from - length, from)) : []),
      ...knots.slice(1).flatMap((knot, i) => coefficients.features(knots[i], knot)),
      ...(right === Infinity ? inTail((length) => coefficients.features(to, to + length)) : []),
    ];
    return { knots, features, unit, isEndless };
  };
  const points = [...finiteEnds, ...breakpoints, ...given];
  const plain = around(points);
  const length = plain.knots[plain.knots.length - 1] - plain.knots[0];
  const known = points.length;
  for (const feature of plain.features.filter(({ singular }) => singular).slice(0, MANY_FEATURES)) {
    const isNew = points.every((x) => Math.abs(x - feature.position) > 1e-12 * Math.max(length, Math.abs(x)));
    const pole = isNew ? poleAt(coefficients, feature, length) : undefined;
    if (pole !== undefined) points.push(pole);
  }
  const { features, ...rest } = points.length > known ? around(points) : plain;
  return {
    ...rest,
    features: features.filter(({ singular, position }) => !singular && isModerate(coefficients, position)),
  };
}
