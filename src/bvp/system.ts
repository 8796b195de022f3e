// A form with numbers: what the driver and the components work on.
import type { Model, Relation, Span } from '../language/problem.ts';
import type { Settings } from '../language/settings.ts';
import { plainName } from '../language/spelling.ts';
import type { Feature } from '../symbolic/features.ts';
import { Axis } from './axis.ts';
import { surveyCoefficients } from './coefficients.ts';
import { Equations } from './equations.ts';
import type { Conditions } from './form/conditions.ts';
import type { Form, Slot } from './form/form.ts';
import type { Layout } from './layout.ts';
import { Refusal } from './refusal.ts';
import { insideEnd, settleConditions } from './singular.ts';

/** A function or derivative whose error is held to a tolerance. */
export interface Controlled extends Slot {
  readonly tolerance: number;
}

export interface System {
  readonly form: Form;
  readonly layout: Layout;
  readonly parameters: Float64Array;
  readonly axis: Axis;
  /** The finite interval in t. */
  readonly left: number;
  readonly right: number;
  readonly equations: Equations;
  readonly conditions: Conditions;
  readonly linear: boolean;
  /** The tightest of the tolerances. */
  readonly tolerance: number;
  readonly controlled: readonly Controlled[];
  /** For the user's unknown constants, which come first. */
  readonly constantTolerances: readonly number[];
  /** Inside the interval and ascending: where the coefficients are not smooth, and those with the conditions' points. */
  readonly breakpoints: readonly number[];
  readonly fixedPoints: readonly number[];
  readonly features: readonly Feature[];
  readonly singularEnds: readonly [boolean, boolean];
  /** Conditions that were added at singular ends, and those of the user's that were set aside there. */
  readonly derived: readonly Relation[];
  readonly surplus: readonly Relation[];
  readonly settingSpans: Readonly<Record<string, Span>>;
  /** The solve's accounts. A method adds to `work` what the driver cannot tell from the size of the mesh. */
  readonly counter: { evaluations: number; work: number };
}

export interface SystemOptions {
  readonly parameters: Float64Array;
  readonly settings: Settings;
  readonly settingSpans: Readonly<Record<string, Span>>;
  /** Gives the tolerance to work to from one that was asked for. */
  readonly tolerance: (asked: number | undefined) => number;
  readonly slopeTolerance?: number;
  /** Where an infinite interval is cut off. */
  readonly cutOff?: readonly [number, number];
  readonly counter: System['counter'];
}

/** The `tolerance(name)` settings. `order` is -1 for an unknown constant. */
export function ownTolerances(
  model: Model,
  settings: Settings,
): { key: string; index: number; order: number; value: number }[] {
  const keys = Object.keys(settings).filter((key) => key.startsWith('tolerance('));
  return keys.flatMap((key) => {
    const name = plainName(key.slice('tolerance('.length, -1));
    const base = name.replace(/'+$/, '');
    const value = settings[key as `tolerance(${string})`];
    const index = model.functions.findIndex((unknown) => plainName(unknown.name) === base);
    const constant = model.constants.findIndex((unknown) => plainName(unknown.name) === name);
    if (value === undefined) return [];
    return [
      index >= 0 ? { key, index, order: name.length - base.length, value } : { key, index: constant, order: -1, value },
    ];
  });
}

function tolerancesOf(
  form: Form,
  options: SystemOptions,
): Pick<System, 'tolerance' | 'controlled' | 'constantTolerances'> {
  const { functions, constants } = form.model;
  const general = options.tolerance(undefined);
  const controlled = functions.map((_, j) => ({ index: form.slot(j, 0).index, order: 0, tolerance: general }));
  const constantTolerances = constants.map(() => general);
  for (const { key, index, order, value } of ownTolerances(form.model, options.settings)) {
    const tolerance = options.tolerance(value);
    const slot = index < 0 || order < 0 ? undefined : form.slot(index, order);
    if (index < 0 || (slot && slot.order > form.layout.orders[slot.index])) {
      throw new Refusal(
        'invalid',
        'tolerance-target',
        `${key} names no unknown, or a higher derivative than the equations hold.`,
        options.settingSpans[key],
      );
    }
    if (!slot) constantTolerances[index] = tolerance;
    else controlled[order === 0 ? index : controlled.length] = { ...slot, tolerance };
  }
  const { slopeTolerance } = options;
  form.layout.orders.forEach((orders, index) => {
    for (let order = 1; slopeTolerance && order < orders; order++)
      controlled.push({ index, order, tolerance: Math.max(slopeTolerance, general) });
  });
  return {
    controlled,
    constantTolerances,
    tolerance: controlled.reduce((least, { tolerance }) => Math.min(least, tolerance), Math.min(...constantTolerances)),
  };
}

/** Ascending, inside (left, right), and none within rounding of another. */
export function distinctInside(points: readonly number[], left: number, right: number): number[] {
  const apart = (a: number, b: number): boolean => b - a > 4e-15 * Math.max(Math.abs(a), Math.abs(b));
  const distinct: number[] = [];
  if (points.every((t) => t === left || t === right)) return distinct;
  for (const t of points.toSorted((a, b) => a - b))
    if (apart(distinct.at(-1) ?? left, t) && apart(t, right)) distinct.push(t);
  return distinct;
}

/** Some conditions of a system, ready to evaluate. */
export function bindConditions(
  system: Pick<System, 'form' | 'parameters' | 'axis' | 'singularEnds'>,
  relations: readonly Relation[],
): Conditions {
  const { form, axis, singularEnds } = system;
  const kernel = form.conditionKernel(relations);
  const points = kernel.positions.map((position, p) =>
    axis.place(position, relations[kernel.uses.findIndex((used) => used.includes(p))]),
  );
  const arguments_ = points.map((t) =>
    t === axis.left && singularEnds[0]
      ? insideEnd(axis, 0)
      : t === axis.right && singularEnds[1]
        ? insideEnd(axis, 1)
        : t,
  );
  return kernel.bind(system.parameters, points, arguments_);
}

export function createSystem(form: Form, options: SystemOptions): System {
  const { parameters, settingSpans } = options;
  const axis = new Axis(form, parameters, options.cutOff);
  const { left, right } = axis;
  const equations = new Equations(form, parameters, options.counter);
  const { breakpoints, features, singularEnds, view } = surveyCoefficients(form, axis, equations);
  // What happens on an infinite interval happens, until we know better, within a few units of its start.
  if (options.cutOff)
    features.push({
      position: axis.infinite[1] ? (axis.infinite[0] ? 0 : left) : right,
      width: 0.5,
      height: 1,
      singular: false,
    });
  const { relations, derived, surplus } = settleConditions({ form, parameters, axis, singularEnds, view });
  const conditions = bindConditions({ form, parameters, axis, singularEnds }, relations);
  const { tolerance, controlled, constantTolerances } = tolerancesOf(form, options);
  return {
    form,
    layout: form.layout,
    parameters,
    axis,
    left,
    right,
    equations,
    conditions,
    linear: form.linear,
    tolerance,
    controlled,
    constantTolerances,
    breakpoints,
    fixedPoints: distinctInside([...breakpoints, ...conditions.points], left, right),
    features,
    singularEnds,
    derived,
    surplus,
    settingSpans,
    counter: options.counter,
  };
}
