// The pencil with numbers: its interval, the places that every mesh must respect, its ends and its conditions.
import { Refusal, short } from '../../bvp/refusal.ts';
import { distinctInside } from '../../bvp/system.ts';
import { complex, plus } from '../../numerics/complex.ts';
import type { Vector } from '../../numerics/subspace.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { MAX_BREAKPOINTS } from '../../symbolic/breakpoints.ts';
import type { Feature } from '../../symbolic/features.ts';
import { Coefficients, GENERIC, shiftPolynomial } from './coefficients.ts';
import { closest, farPoint, settleEnds, type End } from './ends.ts';
import type { Pencil, PencilCondition } from './pencil.ts';
import { FEWEST_TERMS } from './resolution.ts';
import type { Work } from './work.ts';

export interface Condition extends PencilCondition {
  /** The values of the positions. */
  readonly places: readonly number[];
}

export interface Problem {
  readonly pencil: Pencil;
  readonly coefficients: Coefficients;
  readonly work: Work;
  readonly ends: readonly End[];
  /** Inside the interval and ascending: where the coefficients are not smooth, or a condition stands. */
  readonly fixedPoints: readonly number[];
  readonly features: readonly Feature[];
  /** Ascending: where the local modes are looked at. */
  readonly stations: readonly number[];
  /** For each station: whether the coefficients are all but those at the one before. */
  readonly repeats: readonly boolean[];
  readonly imposed: readonly Condition[];
  /** Stated at a singular end, where the solver's own take their place. */
  readonly implied: readonly Condition[];
}

const EVEN_STATIONS = 24;
/** More jumps or bumps than this on an infinite interval are a periodic coefficient's, and mark no place. */
const MOST_MARKS = 400;

/** `[term][power][re, im]`, with the ends of the interval moved to `from` and `to`. */
export function conditionValues(
  coefficients: Coefficients,
  { terms, places }: Condition,
  from: number,
  to: number,
): Float64Array[] {
  const inside = places.map((x) => Math.min(Math.max(x, from), to));
  return terms.map(({ coefficient }) =>
    Float64Array.from(
      coefficient.flatMap(({ re, im }) => [re, im]),
      (part) => coefficients.valueOf(part, inside),
    ),
  );
}

export function undefinedAt({ model }: Pencil, x: number): Refusal {
  const message = `A coefficient is not a finite number at ${model.variable} = ${short(x, 6)}. Shrink the interval, or guard the term with abs, max or if.`;
  return new Refusal('failed', 'undefined-coefficient', message, model.equations[0].span);
}

/** A point within rounding of an end is that end, and a delta outside the interval moves to it. */
function placeConditions(coefficients: Coefficients, left: number, right: number): Condition[] {
  const place = (x: number): number =>
    [left, right].find((end) => Math.abs(x - end) < 1e-14 * Math.abs(x)) ?? Math.min(Math.max(x, left), right);
  return coefficients.pencil.conditions.map((condition) => ({
    ...condition,
    places: condition.positions.map((position) => place(coefficients.valueOf(position))),
  }));
}

/** Jumps, kinks and integrable singularities, and the narrow features between them. */
function scan(
  coefficients: Coefficients,
  from: number,
  to: number,
  isInfinite: boolean,
): { breakpoints: number[]; features: Feature[] } {
  const { pencil, parameter } = coefficients;
  const { points, complete } = pencil.breakpoints.find(parameter, from, to);
  if (!complete) {
    const message = `The coefficients jump or kink at more than ${MAX_BREAKPOINTS} points, which is the limit.`;
    throw new Refusal('failed', 'too-many-breakpoints', message, pencil.model.equations[0].span);
  }
  const edges = [
    from,
    ...distinctInside([...points, ...pencil.model.breaks.map((x) => coefficients.valueOf(x))], from, to),
    to,
  ];
  const found = edges.slice(1).flatMap((edge, i) => pencil.features.scan(parameter, edges[i], edge));
  // The scan stops a few bits from a singular point, which is most likely a round number.
  const poles = found
    .filter(({ singular, height }) => singular && height < 1e100)
    .map(({ position, width }) => (Math.abs(position) < 16 * width ? 0 : Number(position.toPrecision(13))));
  const features = found.filter(
    ({ position, width, singular, height }) =>
      !singular && !(isInfinite && height > 1e30) && poles.every((pole) => Math.abs(pole - position) > 6 * width),
  );
  return {
    breakpoints: distinctInside([...edges, ...poles], from, to),
    features: isInfinite && features.length > MOST_MARKS ? [] : features,
  };
}

/** Ever closer to a singular end, or ever farther out. */
function approach(coefficients: Coefficients, end: End): number[] {
  const { position, start, outward } = end;
  const points: number[] = [];
  if (Number.isFinite(position)) {
    const [ratio, floor] = end.kind === 'decaying' ? [1.3, 1e-10] : [5, 1e-12];
    const length = Math.abs(start - position);
    for (let d = length; end.kind !== 'regular' && d > Math.max(floor * length, 100 * closest(end)); d /= ratio)
      points.push(position - outward * d);
  } else {
    const far = Math.abs(farPoint(coefficients, end) - start);
    for (let d = 1e-12 * (1 + 1e3 * Math.abs(start)); d < far; d *= d < 0.02 ? 5 : d < 1e3 ? 1.35 : d < 1e7 ? 2 : 4)
      points.push(start + outward * d);
  }
  return points;
}

/** Throws where the equations have no value inside the interval, or a singularity that no solution can cross. */
function checkInside(
  coefficients: Coefficients,
  points: readonly number[],
  fixedPoints: readonly number[],
  length: number,
): void {
  const { pencil } = coefficients;
  const { model, layout, terms } = pencil;
  const { span } = model.equations[0];
  const pole = (x: number): Refusal => {
    const message = `The equation has a pole near ${model.variable} = ${short(x, 4)}, inside the interval: a coefficient is infinite there, or that of the highest derivative is zero or changes sign. Solve on one side of it; an end may be singular.`;
    return new Refusal('failed', 'interior-pole', message, span);
  };
  const undefinedPoint = points.find((x) => coefficients.at(x).some(Number.isNaN));
  if (undefinedPoint !== undefined) throw undefinedAt(pencil, undefinedPoint);
  if (!points.some((x) => coefficients.companion(x, GENERIC))) {
    const message =
      'The equations cannot be solved for the highest derivatives and the algebraic unknowns. Differentiate the constraint until it holds one of those, or eliminate an unknown.';
    throw new Refusal('failed', 'higher-index', message, span);
  }
  const strength = (x: number): number => largestMagnitude(coefficients.companion(x, GENERIC)?.re ?? [Infinity]);
  for (const x of fixedPoints) {
    const scale = Math.max(length, Math.abs(x));
    if ([-scale, scale].some((side) => strength(x + 1e-11 * side) > 300 * strength(x + 1e-8 * side) + 1e6))
      throw pole(x);
  }
  const lead = terms.find(({ order }) => order === layout.highestOrder);
  if (layout.functions > 1 || !pencil.isReal || lead?.coefficient.length !== 1) return;
  const signs = points.map((x) => Math.sign(coefficients.at(x)[lead.offset]));
  const change = signs.findIndex((sign, i) => sign * signs[i - 1] < 0);
  if (change > 0) throw pole((points[change - 1] + points[change]) / 2);
}

function repeatsOf(coefficients: Coefficients, stations: readonly number[]): boolean[] {
  let last: Float64Array | undefined;
  return stations.map((x) => {
    const sample = coefficients.at(x);
    if (last?.every((value, c) => Math.abs(sample[c] - value) <= 1e-12 * Math.abs(value))) return true;
    last = sample.slice();
    return false;
  });
}

/** Of a condition that stands at one point. */
function vectorOf(coefficients: Coefficients, condition: Condition): Vector {
  const vector = coefficients.pencil.depths.map(() => complex(0));
  conditionValues(coefficients, condition, -Infinity, Infinity).forEach((values, t) => {
    const { state } = condition.terms[t];
    shiftPolynomial(values, 0, values.length / 2, GENERIC);
    vector[state] = plus(vector[state], complex(values[0], values[1]));
  });
  return vector;
}

/** `stages` are the collocation points to an interval that it will be solved with. */
export function createProblem(pencil: Pencil, parameters: Float64Array, stages: number, work: Work): Problem {
  const coefficients = new Coefficients(pencil, parameters, work);
  const { interval } = pencil.model;
  const [left, right] = [interval.left, interval.right].map((end) => coefficients.valueOf(end));

  const isInfinite = right - left === Infinity;
  const origin = [left, right].find(Number.isFinite) ?? 0;
  const length = isInfinite ? Math.max(1, Math.abs(origin)) : right - left;
  const borders = [left, right].map((position, side) => {
    const outward = 2 * side - 1;
    return { position, outward, start: Number.isFinite(position) ? position - (outward * length) / 4.1 : origin };
  });
  const conditions = placeConditions(coefficients, left, right);
  const [from, to] = borders.map((border) =>
    Number.isFinite(border.position)
      ? border.position
      : origin + border.outward * Math.min(Math.abs(farPoint(coefficients, border) - origin), 1e6),
  );
  const { breakpoints, features } = scan(coefficients, from, to, isInfinite);
  const fixedPoints = distinctInside(
    [...breakpoints, ...conditions.flatMap(({ places }) => places)].filter(Number.isFinite),
    Math.max(left, -1e300),
    Math.min(right, 1e300),
  );

  const edges = [Math.max(left, origin - length), ...fixedPoints, Math.min(right, origin + length)].toSorted(
    (a, b) => a - b,
  );
  const even = edges.slice(1).flatMap((edge, i) => {
    const count = isInfinite ? 3 : Math.max(2, Math.ceil((EVEN_STATIONS * (edge - edges[i])) / length));
    return Array.from({ length: count }, (_, r) => edges[i] + ((r + 0.4871) / count) * (edge - edges[i]));
  });
  checkInside(coefficients, even, fixedPoints, length);

  const standsAt = ({ plain, places }: Condition, x: number): boolean => plain && places.every((place) => place === x);
  // x y' = 0 at 0 says nothing as it stands.
  const isVoid = (condition: Condition): boolean =>
    condition.places.every(Number.isFinite) &&
    !(largestMagnitude(conditionValues(coefficients, condition, left, right).map(largestMagnitude)) > 0);
  const telling = conditions.filter((condition) => !isVoid(condition));
  const stated = borders.map(({ position }) => telling.filter((condition) => standsAt(condition, position)));
  const withStated = borders.map((border, side) => ({
    ...border,
    stated: stated[side].map((condition) => vectorOf(coefficients, condition)),
  }));
  const ends = settleEnds(coefficients, withStated, telling.length, stages >= FEWEST_TERMS);
  const implied = ends.flatMap(({ imposes }, side) => stated[side].filter((_, q) => !imposes[q]));
  const places = [
    ...even,
    ...features.map(({ position }) => position),
    ...ends.flatMap((end) => approach(coefficients, end)),
  ];
  const stations = [...new Set(places)].filter((x) => x > left && x < right).toSorted((a, b) => a - b);
  return {
    pencil,
    coefficients,
    work,
    ends,
    fixedPoints,
    features,
    stations,
    repeats: repeatsOf(coefficients, stations),
    imposed: telling.filter((condition) => !implied.includes(condition)),
    implied,
  };
}
