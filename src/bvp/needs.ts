// Why a component cannot work: what the text shows before anything is solved, and what only a system shows.
import type { Model } from '../language/problem.ts';
import { genericValues } from '../language/regularity.ts';
import type { Settings } from '../language/settings.ts';
import { expandPrimes, isParameter, stateSymbol, VARIABLE } from '../language/symbols.ts';
import { nameOf } from '../registry.ts';
import { BreakpointFinder } from '../symbolic/breakpoints.ts';
import { jacobian } from '../symbolic/derivative.ts';
import { evaluate } from '../symbolic/evaluate.ts';
import { Refusal, short } from './refusal.ts';
import type { System } from './system.ts';

type Ends = readonly [boolean, boolean];

const endsOf = (model: Model): number[] =>
  [model.interval.left, model.interval.right].map((end) => evaluate(end, genericValues(model, NaN)));

const discretizationOf = ({ discretization }: Settings): string => nameOf(discretization ?? 'collocation');

/** Where an equation has no value or loses all its highest derivatives, and where the variable is mapped or stretched. */
function evidentlySingular(model: Model, settings: Settings): boolean[] {
  const residuals = model.equations.map(({ residual }) => expandPrimes(residual));
  const leads = jacobian(
    residuals,
    model.functions.map(({ order }, j) => stateSymbol(j, order)),
  );
  const isRegular = (x: number): boolean => {
    const valueOf = genericValues(model, x);
    return residuals.every(
      (residual, e) => Number.isFinite(evaluate(residual, valueOf)) && leads[e].some((a) => evaluate(a, valueOf) !== 0),
    );
  };
  const [left, right] = endsOf(model);
  const inset = 1e-3 * Math.min(right - left, 1);
  const singular = [left, right].map((end, side) =>
    Number.isFinite(end)
      ? !isRegular(end) && isRegular(side === 0 ? end + inset : end - inset)
      : settings.infinity === 'map' || model.follow !== undefined,
  );
  return (settings.stretch ?? 1) > 1 && !singular[1] ? [true, false] : singular;
}

function singularEndReason(singular: readonly boolean[], touched: Ends): string | undefined {
  const side = touched.findIndex((touches, end) => touches && singular[end]);
  return side < 0
    ? undefined
    : `The method evaluates the equations at the ${side === 0 ? 'left' : 'right'} end, which is singular, infinite or stretched. Collocation at Gauss or equidistant points avoids the ends.`;
}

/** For a method that evaluates the equations at these ends. */
export function needsRegularEnds(model: Model, settings: Settings, touched: Ends = [true, true]): string | undefined {
  return touched.includes(true) ? singularEndReason(evidentlySingular(model, settings), touched) : undefined;
}

/** The same where the text did not show it. `choice` is the setting at fault. */
export function requireRegularEnds(system: System, choice: [string, string], touched: Ends = [true, true]): void {
  const reason = singularEndReason(system.singularEnds, touched);
  if (!reason) return;
  const message = `${choice.join(' = ')} cannot work here. ${reason}`;
  throw new Refusal('invalid', 'incompatible-components', message, system.settingSpans[choice[0]]);
}

/** The first place at which a coefficient jumps or kinks, in words. */
export function firstBreak(model: Model): string | undefined {
  const [left, right] = endsOf(model);
  const residuals = model.equations.map(({ residual }) => residual);
  const { points } = new BreakpointFinder(residuals, VARIABLE, isParameter).find(
    genericValues(model, NaN),
    left,
    right,
  );
  return points.length > 0 ? `${model.variable} = ${short(points[0], 6)}` : undefined;
}

const ADAPTING_ALONE: Readonly<Record<string, string>> = {
  chebyshev: 'A Chebyshev series has no mesh to adapt; it raises its degree.',
  shooting: 'Shooting places its own nodes, and its integrator chooses the steps.',
};

/** The refusal of every adaptive mesh strategy. */
export function needsMesh(_: Model, settings: Settings): string | undefined {
  return settings.mesh === undefined ? undefined : ADAPTING_ALONE[discretizationOf(settings)];
}

/** The same for a caller's own strategy, which does not know of it. */
export const ignoresOwnMesh = (model: Model, settings: Settings): string | undefined =>
  typeof settings.mesh === 'object' ? needsMesh(model, settings) : undefined;

/** The refusal of a component that works with these discretizations alone; `what` is what they have. */
export function needsOneOf(
  names: readonly string[],
  what: string,
): (model: Model, settings: Settings) => string | undefined {
  return (_, settings) =>
    names.includes(discretizationOf(settings))
      ? undefined
      : `It needs ${what}, which ${discretizationOf(settings)} does not offer.`;
}
