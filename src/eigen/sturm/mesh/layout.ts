// Cuts the interval into smooth pieces, gives each a chart, and classifies the two ends.
import type { EndClass } from '../../../language/settings.ts';
import { MAX_BREAKPOINTS } from '../../../symbolic/breakpoints.ts';
import type { Feature } from '../../../symbolic/features.ts';
import { Approach } from '../ends/approach.ts';
import { classify, REGULAR, UNKNOWN, type EndBehaviour } from '../ends/classify.ts';
import { DRIFT, INVERSE_P, Q, W, type Coefficients } from '../problem/coefficients.ts';
import { Failure, shown } from '../work.ts';
import { Chart, indexAt, type Place, type Segment } from './chart.ts';
import { toInfinity, toRegularPoint, toSingularPoint } from './grading.ts';

/** How far an infinite interval is searched for narrow features, in units. */
const SCANNED = 1e6;
/** More features than this belong to a coefficient that never settles. */
const MANY_FEATURES = 200;

export interface End extends EndBehaviour {
  readonly position: number;
  /** -1 on the left, 1 on the right. */
  readonly side: number;
  /** Whether the coefficients are bounded there. */
  readonly smooth: boolean;
  /** A singular class that a setting gives to a regular end. Its principal solution is simply y = 0. */
  readonly declared?: EndClass;
}

export interface LayoutRequest {
  readonly left: number;
  readonly right: number;
  /** Points that stay in the mesh. */
  readonly knots: readonly number[];
  readonly overrides?: readonly (EndClass | undefined)[];
  /** For an infinite end that the series leave open. */
  classifyFarAway?(side: number, extent: number): EndBehaviour;
}

export const singularInside = (x: number): Failure =>
  new Failure(
    'singular-inside',
    `At ${shown(x)} p vanishes or a coefficient has a singularity that cannot be integrated across. Solve on each side of it.`,
  );

function sizesAt(coefficients: Coefficients, x: number): number[] {
  const sample = coefficients.at(x);
  return [sample[INVERSE_P], 1 / sample[INVERSE_P], sample[Q], sample[W], sample[DRIFT]].map(Math.abs);
}

/** Whether some coefficient grows on the way to the knot, from inside a piece of that length. */
function isRough(coefficients: Coefficients, knot: number, side: number, length: number): boolean {
  const sizes = (distance: number): number[] => sizesAt(coefficients, knot - side * distance);
  const closest = Math.max(4 * Number.EPSILON * Math.abs(knot), 1e-17 * length);
  if (closest > 1e-3 * length) return false;
  const [near, far] = [sizes(closest), sizes(Math.max(1e-6 * length, 100 * closest))];
  return near.some((size, i) => !(size <= 1.01 * far[i]) || size === Infinity);
}

/** The segments of a smooth stretch, with its deltas. */
export function splitAtBreakpoints({ chart, from, to }: Segment): Segment[] {
  const { coefficients, approach } = chart;
  const knots = [from, ...breakpointsOf(coefficients, from, to), to];
  return knots.slice(1).flatMap((knot, i) => {
    const piece = { chart: new Chart(coefficients, knots[i], knot, approach), from: knots[i], to: knot };
    const point = knot < to && coefficients.pointTermsAt(knot, 1);
    return point ? [piece, { ...piece, from: knot, point }] : [piece];
  });
}

function breakpointsOf(coefficients: Coefficients, from: number, to: number): number[] {
  const { points, complete } = coefficients.breakpoints(from, to);
  if (complete) return points;
  const place = `between ${shown(from)} and ${shown(to)}`;
  throw new Failure('mesh-limit', `The coefficients have more than ${MAX_BREAKPOINTS} jumps or kinks ${place}.`);
}

export class Layout {
  readonly coefficients: Coefficients;
  /** Ascending. */
  readonly segments: Segment[] = [];
  readonly ends: readonly [End, End];
  readonly features: Feature[] = [];
  /** The finite part; beyond it are only the tails of an infinite interval. */
  readonly core: readonly [number, number];
  /** A bound on |x| for the core and all features. */
  readonly extent: number;
  /** Where an integrable singularity is so strong that doubles cannot exhaust it. */
  readonly unexhausted: number[] = [];
  /** Singular points inside the interval, which make it two problems. */
  readonly poles: number[] = [];
  private readonly request: LayoutRequest;

  constructor(coefficients: Coefficients, request: LayoutRequest) {
    const { left, right } = request;
    this.coefficients = coefficients;
    this.request = request;
    const finiteEnds = [left, right].filter(Number.isFinite);
    const found = finiteEnds.length < 2 ? coefficients.breakpoints(left, right) : undefined;
    const isEndless = found?.complete === false;
    const inner = isEndless ? [] : (found?.points ?? breakpointsOf(coefficients, left, right));
    let knots = [...new Set([...finiteEnds, ...inner, ...request.knots])].filter((x) => x >= left && x <= right);
    knots.sort((a, b) => a - b);
    const [first, last] = [knots.at(0) ?? 0, knots.at(-1) ?? 0];
    // With endless breakpoints, the unit is one that none of them is likely to be a multiple of.
    const unit = Math.max(1, 1e-3 * Math.abs(first), 1e-3 * Math.abs(last)) * (isEndless ? 1.0131 : 1);
    if (left === -Infinity) knots.unshift(first - unit);
    if (right === Infinity) knots.push(last + unit);
    if (isEndless) knots.push(...breakpointsOf(coefficients, knots[0], knots[knots.length - 1]));
    knots = this.withPoles(
      [...new Set(knots)].toSorted((a, b) => a - b),
      unit,
      isEndless,
    );
    this.core = [knots[0], knots[knots.length - 1]];
    this.extent = this.features.reduce(
      (most, { position }) => Math.max(most, Math.abs(position)),
      Math.max(-knots[0], this.core[1]),
    );

    const ends: End[] = [];
    if (left === -Infinity) ends.push(this.addTail(-1, unit, isEndless));
    for (let i = 1; i < knots.length; i++) this.addPiece(knots[i - 1], knots[i], ends);
    if (right === Infinity) ends.push(this.addTail(1, unit, isEndless));
    this.ends = [ends[0], ends[1]];
  }

  placeOf(x: number): Place {
    const { chart } = this.segments[indexAt(this.segments, x)];
    return { chart, s: chart.s(x) };
  }

  /** The fields at x, in a buffer that the next call overwrites. */
  at(x: number): Float64Array {
    const { chart } = this.segments[indexAt(this.segments, x)];
    return chart.at(chart.s(x));
  }

  /** Collects the narrow features, and makes a knot of each one that is a pole. */
  private withPoles(knots: readonly number[], unit: number, isEndless: boolean): number[] {
    const { coefficients, request } = this;
    const found = knots.slice(1).flatMap((knot, i) => coefficients.features(knots[i], knot));
    for (const [side, knot] of [
      [-1, knots[0]],
      [1, knots[knots.length - 1]],
    ]) {
      if (isEndless || Number.isFinite(side < 0 ? request.left : request.right)) continue;
      const scan = (length: number): Feature[] =>
        coefficients.features(Math.min(knot, knot + side * length), Math.max(knot, knot + side * length));
      const far = scan(SCANNED * unit);
      found.push(...(far.length > MANY_FEATURES ? scan(64 * unit) : far));
    }
    const all = [...knots];
    const length = knots[knots.length - 1] - knots[0];
    for (const feature of found) {
      const x = Math.abs(feature.position) < 1e-15 * length ? 0 : Number(feature.position.toPrecision(14));
      if (!feature.singular) this.features.push(feature);
      else if (all.every((knot) => Math.abs(knot - x) > 1e-12 * Math.max(length, Math.abs(x)))) {
        // Where a function merely overflows there is no pole.
        const isFinite = [-1, 1].every((side) =>
          sizesAt(coefficients, x + 1e-3 * side * length).every((size) => size < 1e100),
        );
        if (isFinite && [-1, 1].some((side) => isRough(coefficients, x, side, length))) all.push(x);
      }
    }
    // A pole in a tail moves the tail's start beyond it.
    all.sort((a, b) => a - b);
    if (all[0] < knots[0]) all.unshift(all[0] - unit);
    if (all[all.length - 1] > knots[knots.length - 1]) all.push(all[all.length - 1] + unit);
    return all;
  }

  private end(position: number, side: number, behaviour: EndBehaviour, smooth: boolean): End {
    const type = this.request.overrides?.[(side + 1) / 2];
    if (!type) return { ...behaviour, position, side, smooth };
    if (behaviour.type === 'regular' && type !== 'regular')
      return { ...REGULAR, position, side, smooth, declared: type };
    return { ...(type === 'regular' ? REGULAR : behaviour), type, uncertain: false, position, side, smooth };
  }

  private addTail(side: number, unit: number, unsplit: boolean): End {
    const { coefficients, extent } = this;
    const [position, start] = [side * Infinity, this.core[(side + 1) / 2]];
    const approach = new Approach(coefficients, position, side, 16 * extent);
    const chart = new Chart(coefficients, Math.min(start, position), Math.max(start, position), approach);
    this.segments.push(...toInfinity(chart, side, start, unit).map((segment) => ({ ...segment, unsplit })));
    const isComb =
      unsplit &&
      coefficients.form.pointTerms.some(
        ({ argument }) => Math.abs(coefficients.evaluate(argument, side * 1e9 * extent)) < 1e3,
      );
    const behaviour =
      (!isComb && classify(approach.expansion, position, side)) || this.request.classifyFarAway?.(side, extent);
    return this.end(position, side, behaviour ?? UNKNOWN, false);
  }

  private addPiece(from: number, to: number, ends: End[]): void {
    const { coefficients, segments } = this;
    const roughness = [isRough(coefficients, from, -1, to - from), isRough(coefficients, to, 1, to - from)];
    const middle = from + (to - from) / 2;
    const [start, stop] = [roughness[0] ? middle : from, roughness[1] ? middle : to];
    const chart = new Chart(coefficients, start, stop);
    if (roughness[0]) this.addGraded(from, -1, middle, ends);
    else if (from === this.request.left) ends.push(this.end(from, -1, REGULAR, true));
    if (start < stop) segments.push({ chart, from: start, to: stop });
    if (roughness[1]) this.addGraded(to, 1, middle, ends);
    else if (to === this.request.right) ends.push(this.end(to, 1, REGULAR, true));
    const point = to < this.request.right && coefficients.pointTermsAt(to, to - from);
    if (point) segments.push({ chart: new Chart(coefficients, from, to), from: to, to, point });
  }

  private addGraded(position: number, side: number, middle: number, ends: End[]): void {
    const { coefficients, request } = this;
    const clear = this.features.reduce(
      (least, feature) => Math.min(least, Math.abs(feature.position - position)),
      Math.abs(middle - position),
    );
    const approach = new Approach(coefficients, position, side, 2 / clear);
    const chart = new Chart(coefficients, Math.min(position, middle), Math.max(position, middle), approach);
    let behaviour = classify(approach.expansion, position, side) ?? UNKNOWN;
    if (position === (side < 0 ? request.left : request.right))
      behaviour = ends[ends.push(this.end(position, side, behaviour, false)) - 1];
    else if (behaviour.type !== 'regular') this.poles.push(position);
    if (behaviour.type !== 'regular') {
      this.segments.push(...toSingularPoint(chart, side));
      return;
    }
    const { segments, complete } = toRegularPoint(chart, side);
    this.segments.push(...segments);
    if (!complete) this.unexhausted.push(position);
  }
}
