// An eigenfunction in the user's terms, on the whole interval. Beyond the route of its shots it is continued on demand,
// stage by stage, by shots that start further out.
import type { Diagnostic } from '../../../language/problem.ts';
import { isState, orderOfState, stateSymbol, totalDerivative, VARIABLE } from '../../../language/symbols.ts';
import { evaluate } from '../../../symbolic/evaluate.ts';
import { mul, sub, sym, type Expr } from '../../../symbolic/expression.ts';
import type { Place } from '../mesh/chart.ts';
import type { End, Layout } from '../mesh/layout.ts';
import { langerSquare, principalExponent } from '../mesh/outlook.ts';
import { pointsOf } from '../mesh/route.ts';
import { BARRIER, INVERSE_P, P_RATE, Q, W } from '../problem/coefficients.ts';
import type { SturmProblem } from '../sturm-problem.ts';
import { attempt, Failure } from '../work.ts';
import { Branch, plain, rescaled, Track, type Point } from './branch.ts';
import type { Mode } from './mode.ts';

const MAX_REACH = 12;
/** No stage follows one that ends below this. */
const VANISHED = 1e-100;
/** The share of ∫ w y² that a window leaves out on an infinite side. */
const OUTSIDE_WINDOW = 1e-6;

const ENERGY = 'energy';

/** `at` is accurate up to `limit`, or without one up to the end. */
interface Stage {
  at(place: Place): Point;
  readonly track: Track;
  readonly limit: Place | undefined;
}

export interface Computed {
  readonly energy: number;
  /** On a route with the reach 1. */
  readonly mode: Mode;
  /** The same function from a coarser mesh. */
  readonly coarser?: Mode;
  readonly diagnostics: readonly Diagnostic[];
}

function isBeyond(place: Place, limit: Place, side: number): boolean {
  if (place.chart.continues(limit.chart)) return side * (place.s - limit.s) > 0;
  return side * (place.chart.x(place.s) - limit.chart.x(limit.s)) > 0;
}

/** |difference| / (1 + |value|) of two versions of a function. */
export function discrepancy(mode: Mode, other: Mode, place: Place): number {
  const [a, b] = [mode.at(place), other.at(place)].map((point) => plain(point, point.y));
  return Math.abs(a - b) / (1 + Math.abs(a));
}

/** The limit of three values that approach it geometrically, by Aitken's rule; infinite where they diverge. */
function limitOf([a, b, c]: readonly number[]): number {
  if (!Number.isFinite(c) || Math.abs(c - b) <= 1e-11 * Math.abs(c)) return c;
  const ratio = (c - b) / (b - a);
  if (!(Math.abs(ratio) < 0.999)) return Math.abs(c - b) > 1e-6 * Math.abs(c) ? Math.sign(c) * Infinity : c;
  const limit = c + ((c - b) * ratio) / (1 - ratio);
  return Math.abs(limit) < 1e-3 * Math.abs(b) ? 0 : limit;
}

/**
 * Whether the equation is Euler's at these places next to a singular end, with a power whose derivative of that order
 * clearly tends to 0. That spares the shots from so deep, which cost more than the eigenfunction itself.
 */
function vanishesAt(end: End, order: number, energy: number, places: readonly Place[]): boolean {
  const powers = places.map(({ chart, s }) => {
    const [sample, d] = [chart.at(s), chart.stretch(s)];
    const root = Math.sqrt(langerSquare(sample[BARRIER], sample[W] * sample[INVERSE_P], energy, d));
    // At an irregular end the exponent is a difference of huge numbers.
    return root < 1e6 ? principalExponent(end, root, sample[P_RATE], d) : NaN;
  });
  return powers.every((power) => power > order + 0.25 && Math.abs(power - powers[0]) < 1e-6);
}

export class Eigenfunction {
  readonly diagnostics: readonly Diagnostic[];
  private readonly problem: SturmProblem;
  private readonly computed: Computed;
  private readonly layout: Layout;
  private readonly anchor: number;
  private readonly stages: Stage[][];
  /** By order from 2: the derivative in terms of lower ones. */
  private readonly derivatives: Expr[] = [];
  /** By side: whether a further stage has run into a limit. */
  private readonly isSpent = [false, false];
  private plotted: readonly [number, number] | undefined;

  constructor(problem: SturmProblem, computed: Computed) {
    const { energy, mode } = computed;
    const inner = trackAt(problem, energy, 0, 0);
    this.diagnostics = computed.diagnostics;
    this.problem = problem;
    this.computed = computed;
    this.layout = problem.meshAt(energy).layout;
    this.anchor = problem.meshAt(energy).survey.anchor;
    this.stages = [-1, 1].map((side, i) => [
      {
        at: (place) => mode.at(place),
        track: mode.track,
        limit: mode.track.route.stops[i] === 'end' ? undefined : inner.limit(side),
      },
    ]);
  }

  get window(): readonly [number, number] {
    return (this.plotted ??= [this.windowEnd(-1), this.windowEnd(1)]);
  }

  get mesh(): number[] {
    const [from, to] = this.window;
    const inside = pointsOf(this.layout, this.computed.mode.track.route).filter(
      (x) => Math.min(x - from, to - x) > 1e-4 * (to - from),
    );
    return [from, ...inside, to];
  }

  value(order: number, x: number): number {
    const [left, right] = this.layout.ends;
    if (!(x >= left.position && x <= right.position)) return NaN;
    if (order > 1) return this.higherDerivative(order, x);
    const place = this.layout.placeOf(x);
    if (Number.isFinite(place.s)) return this.valueAt(order, place);
    const { chart } = place;
    const side = Math.sign(place.s);
    if (!chart.logarithmic) return Math.abs(this.valueAt(order, this.computed.mode.track.limit(side))) < 1e-3 ? 0 : NaN;
    const depths = this.layout.segments
      .filter((segment) => segment.chart === chart)
      .map(({ from, to }) => Math.max(-from, to));
    const isRegular = this.layout.ends.every(({ position, type }) => position !== x || type === 'regular');
    if (isRegular && order === 0) return this.valueAt(0, { chart, s: side * Math.max(...depths) });
    const { limit } = this.stages[(side + 1) / 2][0];
    const depth = Math.min(Math.max(48, limit?.chart === chart ? 1.6 * Math.abs(limit.s) : 0), Math.max(...depths) / 2);
    const places = [0.5, 0.75, 1].map((share) => ({ chart, s: side * share * depth }));
    const end = this.layout.ends[(side + 1) / 2];
    if (!isRegular && end.position === x && vanishesAt(end, order, this.computed.energy, places)) return 0;
    return limitOf(places.map((deep) => this.valueAt(order, deep)));
  }

  /** dλ/dα for the condition y cos α = p y' sin α at each end: ∓(y² + (p y')²), and 0 where no condition counts. */
  sensitivity(): readonly [number, number] {
    const { mode } = this.computed;
    const { stops, starts } = mode.track.route;
    let norm = 1;
    const [left, right] = [-1, 1].map((side, i) => {
      if (stops[i] !== 'end') return 0;
      const point = mode.at(mode.track.limit(side));
      norm +=
        (starts[i].norm * (point.y ** 2 + point.z ** 2) * Math.exp(2 * point.log)) /
        (starts[i].y ** 2 + starts[i].z ** 2);
      const flux = plain({ ...point, logFactor: -point.logFactor }, point.z);
      return this.problem.orientation * side * (plain(point, point.y) ** 2 + flux ** 2);
    });
    return [left / norm, right / norm];
  }

  errorAt(x: number): number {
    const { mode, coarser } = this.computed;
    const place = this.layout.placeOf(x);
    const isOutside = this.stages.some(([{ limit }], i) => limit && isBeyond(place, limit, 2 * i - 1));
    return coarser && !isOutside ? discrepancy(mode, coarser, place) : NaN;
  }

  private valueAt(order: number, place: Place): number {
    const side = place.chart.x(place.s) < this.anchor ? -1 : 1;
    const stages = this.stages[(side + 1) / 2];
    for (let n = 0; ; n++) {
      const stage = stages[n];
      if (!stage.limit || !isBeyond(place, stage.limit, side)) {
        const point = stage.at(place);
        return plain(point, order === 0 ? point.y : point.z * place.chart.at(place.s)[INVERSE_P]);
      }
      if (stages[n + 1]) continue;

      const [edge, last] = [stage.at(stage.limit), stage.at(stage.track.limit(side))].map((point) =>
        plain(point, point.y),
      );
      if (Math.abs(edge) >= VANISHED && this.extend(stages, side)) continue;
      // Further out than any shot can start: either it has vanished, or it is constant, or it is unknown.
      if (Math.abs(edge) < 1e-3 * this.problem.task.tolerance && Math.abs(last) <= Math.abs(edge)) return 0;
      return order === 0 && Math.abs(last - edge) < 1e-12 * Math.abs(edge) ? edge : NaN;
    }
  }

  private extend(stages: Stage[], side: number): boolean {
    const { problem, computed } = this;
    const previous = stages[stages.length - 1];
    const reach = 1 + stages.length;
    if (!previous.limit || reach > MAX_REACH || this.isSpent[(side + 1) / 2]) return false;
    problem.work.renew();
    const track = attempt(() => trackAt(problem, computed.energy, 1, reach, side));
    if (track instanceof Failure) return !(this.isSpent[(side + 1) / 2] = true);
    const branch = new Branch(track, computed.energy, side < 0);
    const [known, found] = [previous.at(previous.limit), branch.at(previous.limit)];
    stages.push({
      at: (place) => rescaled(branch.at(place), known.y / found.y, known.log - found.log),
      track,
      limit: track.route.stops[(side + 1) / 2] === 'end' ? undefined : previous.track.limit(side),
    });
    return true;
  }

  private higherDerivative(order: number, x: number): number {
    const { coefficients } = this.layout;
    const { derivatives } = this;
    const { energy } = this.computed;
    const [y, slope] = [0, 1].map((n) => sym(stateSymbol(0, n)));
    const [inverseP, q, w, rate] = [INVERSE_P, Q, W, P_RATE].map((field) => coefficients.fields[field]);
    derivatives[0] ??= sub(mul(mul(inverseP, sub(q, mul(sym(ENERGY), w))), y), mul(rate, slope));
    for (let n = derivatives.length; n <= order - 2; n++) derivatives.push(totalDerivative(derivatives[n - 1]));
    const lower: number[] = [];
    const valueOf = (name: string): number =>
      name === VARIABLE
        ? x
        : name === ENERGY
          ? energy
          : isState(name)
            ? lower[orderOfState(name)]
            : coefficients.valueOf(name);
    for (let n = 0; n <= order; n++) lower.push(n < 2 ? this.value(n, x) : evaluate(derivatives[n - 2], valueOf));
    return lower[order];
  }

  private windowEnd(side: number): number {
    const { position } = this.layout.ends[(side + 1) / 2];
    if (Number.isFinite(position)) return position;
    const { mode } = this.computed;
    const { nodes } = mode.track;
    let outside = 0;
    for (const { chart, from, to } of side < 0 ? nodes : nodes.toReversed()) {
      for (let i = 0, step = (to - from) / 8; i < 8; i++) {
        const s = side < 0 ? from + (i + 0.5) * step : to - (i + 0.5) * step;
        const { y, log } = mode.at({ chart, s });
        outside += (y * Math.exp(log)) ** 2 * chart.at(s)[W] * chart.stretch(s) * step;
        if (outside > OUTSIDE_WINDOW) return chart.x(s + (side * step) / 2);
      }
    }
    return this.layout.core[(side + 1) / 2];
  }
}

export const trackAt = (problem: SturmProblem, energy: number, level: number, reach: number, side?: number): Track =>
  new Track(problem.meshAt(energy), problem.routeAt(energy, { level, reach, side }));
