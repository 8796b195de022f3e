// A Sturm-Liouville problem with its parameters filled in: its ends, its mesh and its miss-distance. All of it is in
// the energy E, which is the eigenvalue, or its negative where the weight is negative.
import type { Model } from '../../language/problem.ts';
import type { Settings } from '../../language/settings.ts';
import { indexOfSymbol } from '../../language/symbols.ts';
import type { Task } from '../../outcome.ts';
import { evaluate } from '../../symbolic/evaluate.ts';
import type { Expr } from '../../symbolic/expression.ts';
import { classifyFarAway } from './ends/periodic.ts';
import { Layout, singularInside, type End } from './mesh/layout.ts';
import { MAX_NODES, Mesh, meshLimit, type MeshRequest } from './mesh/mesh.ts';
import { routeAt, shortRouteAt, type Resolution, type Route } from './mesh/route.ts';
import { separate } from './problem/boundary.ts';
import { Coefficients } from './problem/coefficients.ts';
import { sturmLiouvilleForm, type Condition, type Form } from './problem/form.ts';
import { findSigns, notSturmLiouville } from './problem/signs.ts';
import type { Step } from './propagators/cell.ts';
import { findRoot, type Hunt, type Root } from './roots.ts';
import { matchOf, shoot, type Shooter } from './shot.ts';
import { Failure, shown, Work } from './work.ts';

const MAX_INTERVALS = 40_000;
const MAX_ITERATIONS = 500;

export const COARSE: Resolution = { level: 0, reach: 0 };

interface Recognised {
  readonly form: Form;
  readonly interval: readonly number[];
  /** By side. */
  readonly conditions: readonly (readonly Condition[])[];
}

function recognise(model: Model, parameters: ArrayLike<number>): Recognised | string {
  const form = sturmLiouvilleForm(model);
  if (typeof form === 'string') return form;
  const valueOf = (root: Expr): number => evaluate(root, (name) => parameters[indexOfSymbol(name)]);
  const interval = [model.interval.left, model.interval.right].map(valueOf);
  const conditions = separate(form, valueOf, interval);
  return typeof conditions === 'string' ? conditions : { form, interval, conditions };
}

/** Why the text is not that of a Sturm-Liouville problem, or the settings do not fit one. Runs no generated code. */
export function sturmLiouvilleRefusal(model: Model, settings: Settings): string | undefined {
  const values = model.parameters.map(({ value }) => value);
  const found = recognise(model, values);
  if (typeof found === 'string') return `This is no Sturm-Liouville problem: ${found}.`;
  if (settings.mesh === 'fixed' && !found.interval.every(Number.isFinite))
    return 'A fixed mesh needs a finite interval.';
  return undefined;
}

/** The points that the text and the settings keep in the mesh. */
function knotsOf({ model, settings }: Task, coefficients: Coefficients, [left, right]: readonly number[]): number[] {
  const {
    intervals = settings.mesh === 'fixed' && !settings.initial_mesh ? 32 : 1,
    initial_mesh = [],
    match,
  } = settings;
  const even = Number.isFinite(right - left) ? intervals - 1 : 0;
  const limit = Math.min(settings.max_intervals ?? MAX_INTERVALS, MAX_NODES / 4);
  if (even + initial_mesh.length > limit) throw meshLimit(limit, 'Start with fewer.');
  return [
    ...model.breaks.map((point) => coefficients.evaluate(point)),
    ...initial_mesh,
    ...(match === undefined ? [] : [match]),
    ...Array.from({ length: even }, (_, i) => left + ((right - left) * (i + 1)) / intervals),
  ].filter((x) => x > left && x < right);
}

/** Throws a `Failure` where the problem is none of this kind, or is ill-posed. */
export class SturmProblem {
  readonly task: Task;
  readonly form: Form;
  readonly work: Work;
  readonly conditions: Recognised['conditions'];
  /** The eigenvalue is `orientation * E`. */
  readonly orientation: number;
  /** Where the eigenvalue enters nonlinearly, that of the tangent problem at 0 or at the threshold. */
  readonly mesh: Mesh;
  readonly ends: readonly [End, End];
  /** Where the continuous spectrum starts, or Infinity. */
  readonly threshold: number;
  /** The highest energy that rounding tells from the threshold. */
  readonly ceiling: number;
  private readonly interval: readonly number[];
  private readonly coefficients: Coefficients;
  private tangent: { energy: number; mesh: Mesh } | undefined;

  constructor(task: Task) {
    const found = recognise(task.model, task.parameters);
    if (typeof found === 'string') throw notSturmLiouville(found);
    const { form, interval, conditions } = found;
    const [left, right] = interval;
    if (!(left < right)) {
      const message = `The interval from ${shown(left)} to ${shown(right)} is empty.`;
      throw new Failure('bad-interval', message, task.model.interval.span, 'invalid');
    }
    this.task = task;
    this.form = form;
    this.interval = interval;
    this.conditions = conditions;
    this.work = new Work(task.shouldStop);
    const plain = new Coefficients(form, task.parameters, { sign: 1, orientation: 1 }, 1, this.work);
    const signs = findSigns(plain, left, right);
    const pointed = interval.find((x) => Number.isFinite(x) && plain.pointTermsAt(x, Math.min(right - left, 1)));
    if (pointed !== undefined) {
      const message = `A delta stands at the end ${shown(pointed)}, where it has no clear meaning. Write its effect into the condition there.`;
      throw new Failure('delta-at-end', message, task.model.equations[0].span, 'invalid');
    }
    this.orientation = signs.orientation;
    let energy = form.linear ? 0 : 1e-3;
    let mesh = this.build((this.coefficients = plain.with(signs, energy)));
    // Taking the tangent at the last tangent's threshold is Newton's method for the true one.
    for (let i = 0; !form.linear && i < 30 && mesh.survey.threshold < Infinity; i++) {
      if (Math.abs(mesh.survey.threshold - energy) <= 1e-14 * Math.abs(energy)) break;
      mesh = this.build(plain.with(signs, (energy = mesh.survey.threshold)));
    }
    this.mesh = mesh;
    this.ends = mesh.layout.ends;
    this.threshold = mesh.survey.threshold;
    const margin = this.ends.some(({ wavy }) => wavy) ? 1e-10 : 1e-13;
    this.ceiling = this.threshold < Infinity ? this.threshold - margin * Math.abs(this.threshold) : Infinity;
  }

  /** The mesh of a linear problem that is the true one at this energy. */
  meshAt(energy: number): Mesh {
    if (this.form.linear) return this.mesh;
    if (this.tangent?.energy !== energy)
      this.tangent = { energy, mesh: this.build(this.coefficients.with(this.coefficients.signs, energy)) };
    return this.tangent.mesh;
  }

  routeAt(energy: number, resolution: Resolution): Route {
    return routeAt(this.meshAt(energy), energy, resolution);
  }

  shortRouteAt(energy: number, resolution: Resolution): Route<Step> {
    return shortRouteAt(this.meshAt(energy), energy, resolution);
  }

  /** An eigenfunction needs the eigenvalue of the full route that it is computed on. */
  shooter(resolution: Resolution, kind: 'short' | 'full' = 'short'): Shooter {
    const { match } = this.task.settings;
    return (energy) => {
      const route = kind === 'short' ? this.shortRouteAt(energy, resolution) : this.routeAt(energy, resolution);
      return shoot(route, energy, matchOf(route, energy, match));
    };
  }

  /** A rough distance between the eigenvalues near the one with this index and energy. */
  spacingAt(index: number, energy: number): number {
    const { bottom, length } = this.mesh.survey;
    const above = this.form.linear ? Math.abs(energy - bottom) + 1 / length ** 2 : Math.abs(energy) + 1;
    return (2 * Math.min(above, this.threshold - energy)) / (index + 1);
  }

  findRoot(shooter: Shooter, index: number, guess: number, more?: Partial<Hunt>): Root | undefined {
    const { tolerance, settings } = this.task;
    return findRoot(shooter, {
      index,
      guess,
      spacing: this.spacingAt(index, guess),
      ceiling: this.ceiling,
      accuracy: more?.accuracy ?? 0.1 * Math.min(tolerance, 1e-6),
      maxIterations: settings.max_iterations ?? MAX_ITERATIONS,
      low: more?.low,
      high: more?.high,
      slope: more?.slope,
    });
  }

  /** The same eigenvalue by a more accurate shooter. */
  polish(shooter: Shooter, index: number, guess: number, slope?: number): Root {
    const root = this.findRoot(shooter, index, guess, { slope });
    if (root) return root;
    throw new Failure('iteration-limit', `The eigenvalue with the index ${index} was lost on a finer mesh.`);
  }

  private build(coefficients: Coefficients): Mesh {
    const { task, interval, conditions, work } = this;
    const { left_end, right_end, max_intervals = MAX_INTERVALS } = task.settings;
    const request: MeshRequest = {
      tolerance: task.tolerance,
      maxIntervals: max_intervals,
      conditions: conditions.map(([first]) => first),
      work,
    };
    const layout = new Layout(coefficients, {
      left: interval[0],
      right: interval[1],
      knots: knotsOf(task, coefficients, interval),
      overrides: [left_end, right_end],
      classifyFarAway: (side, extent) => classifyFarAway(coefficients, side, extent, request),
    });
    if (layout.ends.some(({ type }, i) => type === 'regular' && conditions[i].length > 1))
      throw notSturmLiouville('two conditions stand at one end');
    // The survey comes first, because a change of sign is the better explanation of a pole.
    const mesh = new Mesh(layout, request);
    if (layout.poles.length > 0) throw singularInside(layout.poles[0]);
    return mesh;
  }
}
