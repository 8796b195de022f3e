// Conditions at singular ends, once there is a solution: those that were derived, in words, and those that were set aside.
import type { Diagnostic, Relation } from '../language/problem.ts';
import { largestMagnitude } from '../numerics/dense.ts';
import type { Piecewise } from './piecewise.ts';
import { short } from './refusal.ts';
import { bindConditions, type System } from './system.ts';

/** A condition at one point, linearised at the solution and scaled to a largest coefficient of 1. */
function linearised(
  system: System,
  solution: Piecewise,
  relation: Relation,
): { t: number; residual: number; row: Float64Array; states: Float64Array } {
  const { layout } = system;
  const conditions = bindConditions(system, [relation]);
  const [t] = conditions.points;
  const states = Float64Array.from(
    layout.orders.flatMap((order, j) => Array.from({ length: order }, (_, d) => solution.value(j, d, t))),
  );
  const [residuals, jacobian] = [new Float64Array(1), new Float64Array(layout.states + layout.constants)];
  conditions.evaluate(states, solution.constants, residuals, jacobian);
  const scale =
    largestMagnitude(jacobian.subarray(0, layout.states)) *
    Math.sign(jacobian.find((entry) => Math.abs(entry) > 1e-9 * largestMagnitude(jacobian)) ?? 1);
  return {
    t,
    residual: residuals[0] / scale,
    row: jacobian.slice(0, layout.states).map((entry) => entry / scale),
    states,
  };
}

export function derivedConditions(system: System, solution: Piecewise): string[] {
  const { form, layout, axis } = system;
  const names = new Map<number, string>();
  form.model.functions.forEach(({ name }, j) => {
    for (let d = 0, slot = form.slot(j, 0); slot.order < layout.orders[slot.index]; slot = form.slot(j, ++d)) {
      names.set(layout.stateStart[slot.index] + slot.order, name + "'".repeat(d));
    }
  });
  // A condition on a bracket's flux has no name in the user's text, and is not listed.
  return system.derived.flatMap((relation) => {
    const { t, row, states } = linearised(system, solution, relation);
    const point = short(axis.ends(solution.constants)[t === system.left ? 0 : 1], 15);
    const terms = [...row.keys()].filter((s) => Math.abs(row[s]) > 1e-9);
    if (!terms.every((s) => names.has(s))) return [];
    const left = terms.map((s, i) => {
      const size = short(Math.abs(row[s]), 10);
      return `${row[s] < 0 ? '- ' : i > 0 ? '+ ' : ''}${size === '1' ? '' : `${size}*`}${names.get(s)}(${point})`;
    });
    const value = terms.reduce((total, s) => total + row[s] * states[s], 0);
    return `${left.join(' ')} = ${short(Math.abs(value) < 1e-11 * (1 + largestMagnitude(states)) ? 0 : value, 10)}`;
  });
}

/** Errors for the surplus conditions that the solution does not meet. Derivatives are known less well than values. */
export function unmetConditions(system: System, solution: Piecewise): Diagnostic[] {
  return [...system.surplus, ...system.form.checks].flatMap((relation) => {
    const { residual, row, states } = linearised(system, solution, relation);
    const allowed = row.some((entry, s) => entry !== 0 && system.form.depths[s] > 0)
      ? Math.sqrt(system.tolerance)
      : 4 * system.tolerance;
    const size = row.reduce((total, entry, s) => total + Math.abs(entry * states[s]), 1);
    if (Math.abs(residual) <= allowed * size) return [];
    const message = `There is a condition too many: the others fix the solution, which misses this one by ${short(Math.abs(residual), 2)}.`;
    return [{ severity: 'error', code: 'surplus-condition', message, ...relation.span }];
  });
}
