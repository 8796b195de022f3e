// Pseudo-arclength continuation (Keller, 1977). The parameter becomes an unknown constant, and its condition is that
// the step along the tangent has a given length. Lengths are measured in the parameter and in the functions' values at
// a few nodes, so that this is one more condition on points and every discretization can take it.
import type { Model, Relation } from '../language/problem.ts';
import { constantSymbol, parameterSymbol } from '../language/symbols.ts';
import { doubles } from '../numerics/buffers.ts';
import type { Branch } from '../outcome.ts';
import { sub, sym, type Expr } from '../symbolic/expression.ts';
import { substitute } from '../symbolic/traverse.ts';
import { isInterrupted } from './continuation.ts';
import { adapt, type Run } from './driver.ts';
import { variantOf } from './homotopies.ts';
import { note, systemOf, withParameter, type Job } from './job.ts';
import { solveWarm } from './ladder.ts';
import { equidistribute } from './meshes/equidistribution.ts';
import { Metric, type Heading } from './metric.ts';
import { present } from './present.ts';
import { referenceOf } from './reference.ts';
import { short } from './refusal.ts';
import type { System } from './system.ts';

const DEFAULT_MAX_STEPS = 500;
/** In units in which the parameter's range is 1. */
const LONGEST_STEP = 0.05;
const SHORTEST_STEP = 1e-7;
/** The turn of the tangent to aim for in a step, in radians. */
const TURN = 0.12;
/** After this many steps in which the parameter stands still, the branch is taken to run off to infinity. */
const STILL_STEPS = 4;

interface Point extends Heading {
  readonly run: Run;
  readonly fold?: boolean;
}

export interface Followed {
  readonly branch: Branch;
  /** Why the branch is incomplete, if it is. */
  readonly cutShort?: { readonly code: string; readonly message: string };
}

/** The parameter as the last unknown constant, with the last condition that it has the parameter's value. */
function freeParameter(model: Model, index: number): Model {
  const [parameter, constant] = [parameterSymbol(index), sym(constantSymbol(model.constants.length))];
  const free = (e: Expr): Expr => substitute(e, (name) => (name === parameter ? constant : undefined));
  const freeAll = (relations: readonly Relation[]): Relation[] =>
    relations.map(({ residual, span }) => ({ residual: free(residual), span }));
  const { left, right, span } = model.interval;
  return {
    ...model,
    interval: { left: free(left), right: free(right), span },
    constants: [...model.constants, { name: model.parameters[index].name, guess: sym(parameter) }],
    equations: freeAll(model.equations),
    conditions: [...freeAll(model.conditions), { residual: sub(constant, sym(parameter)), span }],
    continuations: [],
  };
}

class Follower {
  readonly job: Job;
  cutShort: Followed['cutShort'];
  closed = false;
  private readonly parameter: number;
  private readonly range: readonly [number, number];
  private readonly system: System;
  /** Of the parameter among the constants, and of its condition among the conditions. */
  private readonly constant: number;
  private readonly condition: number;

  constructor(job: Job, parameter: number, range: readonly [number, number]) {
    const model = variantOf(job.model, `free ${parameter}`, () => freeParameter(job.model, parameter));
    this.job = { ...job, model };
    this.parameter = parameter;
    this.range = range;
    this.system = systemOf(this.job);
    this.constant = job.model.constants.length;
    this.condition = model.conditions.length - 1 - this.system.surplus.length;
  }

  valueAt({ solution }: Heading): number {
    return solution.constants[this.constant];
  }

  /** The tangent points the way in which the last condition's residual rises. */
  pointOf(run: Run): Point | undefined {
    if (isInterrupted(run))
      this.cutShort = {
        code: run.verdict,
        message: `The branch was ${run.verdict === 'stopped' ? 'stopped' : 'ended by the limit on work'} before it was complete.`,
      };
    const reference =
      (run.verdict === 'met' || run.verdict === 'fixed-mesh') && run.solved ? referenceOf(run.solved) : undefined;
    return (
      reference?.problem && {
        run,
        solution: reference.estimate.improved?.() ?? run.solution,
        tangent: reference.problem.response(this.condition),
      }
    );
  }

  private stepFrom(from: Point, metric: Metric, length: number): Point | undefined {
    const system = metric.constrain(this.system, this.condition, from, length);
    const guess = from.solution.plus(from.tangent, length / metric.length(from.tangent));
    const { steering } = from.run;
    const mesh = steering ? equidistribute(system, guess.mesh, steering, Infinity, 1.3) : guess.mesh;
    return this.pointOf(adapt(this.job, system, { guess, mesh, patience: 300, maxIterations: 8 }));
  }

  /** Regula falsi, Illinois variant, on the parameter's rate. The parameter is stationary there, so it is found to second order. */
  private locateFold(from: Point, to: Point, metric: Metric, length: number): Point | undefined {
    const rate = (point: Point): number =>
      (point.tangent.constants[this.constant] / metric.product(point.tangent, from.tangent)) *
      metric.length(from.tangent);
    let [a, fa, b, fb] = [0, rate(from), length, rate(to)];
    const curvature = Math.abs(fb - fa) / length;
    for (let iteration = 0; iteration < 30; iteration++) {
      const s = (a * fb - b * fa) / (fb - fa);
      const point = this.stepFrom(from, metric, s);
      if (!point) return undefined;
      const slope = rate(point);
      if (slope ** 2 / curvature < 1e-3 * this.system.tolerance * (1 + Math.abs(this.valueAt(point))))
        return { ...point, fold: true };
      if (slope * fb < 0) [a, fa] = [b, fb];
      else fa /= 2;
      [b, fb] = [s, slope];
    }
    return undefined;
  }

  /** Whether the cubic through two points and their slopes flattens so much in between that two folds could hide there. */
  private mayHideFolds(from: Point, to: Point, metric: Metric, length: number): boolean {
    const [first, last] = [from, to].map(({ tangent }) => tangent.constants[this.constant] / metric.length(tangent));
    const middle = (1.5 * (this.valueAt(to) - this.valueAt(from))) / length - (first + last) / 4;
    const flattest = Math.min(Math.abs(first), Math.abs(last));
    return (
      first * last > 0 &&
      middle * Math.sign(first) < 0.5 * flattest &&
      flattest * length > this.system.tolerance &&
      length > 1e-4
    );
  }

  /** The points after `start`, until the parameter leaves its range or the branch closes. */
  trace(start: Point): Point[] {
    const { task, model } = this.job;
    const [low, high] = this.range;
    // Closer than this, values of the parameter cannot be told apart.
    const blur = (point: Point): number => this.system.tolerance * (1 + Math.abs(this.valueAt(point)));
    const isOutside = (point: Point): boolean => this.valueAt(point) < low || this.valueAt(point) > high;
    const points: Point[] = [];
    const maxSteps = task.settings.max_steps ?? DEFAULT_MAX_STEPS;
    for (let [here, length, still] = [start, LONGEST_STEP / 2, 0]; !this.stopped();) {
      const place = `${model.parameters[this.parameter].name} = ${short(this.valueAt(here), 6)}`;
      if (points.length >= maxSteps)
        return this.giveUp(
          points,
          'step-limit',
          `The branch had not left the range after max_steps = ${maxSteps} steps, at ${place}. Raise the limit, or narrow the range.`,
        );
      if (length < SHORTEST_STEP)
        return this.giveUp(
          points,
          'branch-ends',
          `The branch could not be followed beyond ${place}: it ends there, or its solutions become singular.`,
        );
      const metric = new Metric(here, this.constant, this.range);
      const next = this.stepFrom(here, metric, length);
      const turn = next ? metric.angle(here.tangent, next.tangent) : Infinity;
      const turnsBack = next && here.tangent.constants[this.constant] * next.tangent.constants[this.constant] < 0;
      const strays =
        !next ||
        turn > 3 * TURN ||
        metric.distance(here.solution, next.solution) > 1.1 * length ||
        this.mayHideFolds(here, next, metric, length);
      const fold = turnsBack && !strays ? this.locateFold(here, next, metric, length) : undefined;
      if (strays || (turnsBack && !fold)) {
        length /= 2;
        continue;
      }
      if (fold && !isOutside(fold)) points.push(fold);
      const outside = [fold, next].find((point) => point && isOutside(point));
      if (outside)
        return [
          ...points,
          ...this.atEdge(this.valueAt(outside) < low ? low : high, outside === fold || !fold ? here : next),
        ];
      this.closed =
        points.length > 4 &&
        metric.distance(here.solution, start.solution) + metric.distance(start.solution, next.solution) < 1.05 * length;
      if (this.closed) return [...points, start];
      const moved = Math.abs(this.valueAt(next) - this.valueAt(here));
      still =
        moved < blur(next) * Math.min(length / LONGEST_STEP, 1) && moved < 1e-3 * length * metric.parameterScale
          ? still + 1
          : 0;
      points.push((here = next));
      if (still >= STILL_STEPS) {
        note(
          this.job,
          'branch-unbounded',
          `The branch was left at ${place}: the solution goes on changing there, but the parameter no longer does.`,
        );
        return points.map((point, i) =>
          Math.abs(this.valueAt(point) - this.valueAt(here)) < 2 * STILL_STEPS * blur(here) && i > 0
            ? { ...point, fold: false }
            : point,
        );
      }
      task.onProgress?.({ type: 'branch', parameter: this.valueAt(here), norm: normOf(here.run) });
      length = Math.min(length * Math.min(Math.max(TURN / turn, 0.5), 1.8), LONGEST_STEP);
    }
    return points;
  }

  private stopped(): boolean {
    return this.cutShort?.code === 'stopped' || this.cutShort?.code === 'work-limit';
  }

  private giveUp(points: Point[], code: string, message: string): Point[] {
    this.cutShort = { code, message };
    return points;
  }

  private atEdge(value: number, near: Point): Point[] {
    if (this.valueAt(near) === value) return [];
    const point = this.pointOf(
      solveWarm(withParameter(this.job, this.parameter, value), present(near.run.system, near.run.solution)),
    );
    return point ? [point] : [];
  }
}

/** The largest magnitude of the first unknown function. */
function normOf({ solution }: Run): number {
  let norm = 0;
  for (let i = 0; i < solution.intervals; i++)
    for (let r = 0; r <= 16; r++) norm = Math.max(norm, Math.abs(solution.valueIn(i, 0, 0, r / 16)));
  return norm;
}

/** Both ways from `run`, which solves the job. */
export function follow(job: Job, run: Run, parameter: number, range: readonly [number, number]): Followed {
  const follower = new Follower(job, parameter, range);
  const functions = present(run.system, run.solution);
  const constants = doubles(job.model.constants.length + 1).map((_, c) =>
    c < job.model.constants.length ? run.solution.constants[c] : job.parameters[parameter],
  );
  const start = follower.pointOf(
    solveWarm(follower.job, {
      value: (index, order, x) => functions.value(index, order, x),
      mesh: functions.mesh,
      window: functions.window,
      constants,
    }),
  );
  const forward = start ? follower.trace(start) : [];
  const backward =
    start && !follower.closed ? follower.trace({ ...start, tangent: start.tangent.plus(start.tangent, -2) }) : [];
  const points = (start ? [...backward.toReversed(), start, ...forward] : []).map(
    ({ run: { system, solution, estimate }, run: own, fold }) => {
      const value = solution.constants[job.model.constants.length];
      const { parameters } = withParameter(job, parameter, value);
      return {
        parameter: value,
        norm: normOf(own),
        fold,
        solution: () => present({ ...system, parameters }, solution, estimate),
      };
    },
  );
  return {
    branch: {
      parameter: job.model.parameters[parameter].name,
      points,
      folds: points.flatMap(({ fold, parameter: value }) => (fold ? [value] : [])),
    },
    cutShort:
      follower.cutShort ??
      (start ? undefined : { code: 'branch-ends', message: 'No branch could be started from this solution.' }),
  };
}
