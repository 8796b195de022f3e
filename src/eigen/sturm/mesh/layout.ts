// Cuts the interval into smooth pieces, gives each a chart, and classifies the two ends.
import type { EndClass } from '../../../language/settings.ts';
import type { Feature } from '../../../symbolic/features.ts';
import { Approach } from '../ends/approach.ts';
import { classify, REGULAR, UNKNOWN, type EndBehaviour } from '../ends/classify.ts';
import type { Coefficients } from '../problem/coefficients.ts';
import { Failure, shown } from '../work.ts';
import { Chart, indexAt, type Place, type Segment } from './chart.ts';
import { toInfinity, toRegularPoint, toSingularPoint } from './grading.ts';
import { findKnots, isRough } from './knots.ts';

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

export class Layout {
  readonly coefficients: Coefficients;
  /** Ascending. */
  readonly segments: Segment[] = [];
  readonly ends: readonly [End, End];
  readonly features: readonly Feature[];
  /** The finite part; beyond it are only the tails of an infinite interval. */
  readonly core: readonly [number, number];
  /** A bound on |x| for the core and all features. */
  readonly extent: number;
  /** The integrable singularity of which the largest share lies closer than doubles can follow. */
  neglected = { position: NaN, share: 0 };
  /** Singular points inside the interval, which make it two problems. */
  readonly poles: number[] = [];
  private readonly request: LayoutRequest;

  constructor(coefficients: Coefficients, request: LayoutRequest) {
    const { left, right } = request;
    this.coefficients = coefficients;
    this.request = request;
    const { knots, features, unit, isEndless } = findKnots(coefficients, left, right, request.knots);
    this.features = features;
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
    // The series know nothing of deltas. An argument that stays small far out makes endless ones.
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
    const { segments, neglected } = toRegularPoint(chart, side);
    this.segments.push(...segments);
    if (neglected > this.neglected.share) this.neglected = { position, share: neglected };
  }
}
