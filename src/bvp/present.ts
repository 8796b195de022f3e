// A solution in the user's terms: in x, by the model's own functions, and beyond a cut-off too.
import { indexOfSymbol, isConstant, isState, orderOfState, VARIABLE } from '../language/symbols.ts';
import type { Functions } from '../outcome.ts';
import { evaluate } from '../symbolic/evaluate.ts';
import { defectFunction } from './defect.ts';
import type { Estimate } from './interfaces.ts';
import type { Piecewise } from './piecewise.ts';
import type { System } from './system.ts';

/**
 * The power of x with which a function goes on past a cut-off: that of its highest derivative that has settled, and
 * that has had its effect on the one below.
 */
export function growthOf(solution: Piecewise, j: number, side: 0 | 1): number {
  const { mesh, intervals } = solution;
  const end = mesh[side * intervals];
  const back = ((mesh[0] + mesh[intervals]) / 2 - end) / 4;
  const drives = (d: number): boolean => {
    const rate = solution.value(j, d, end);
    return (
      Math.abs(solution.value(j, d, end + back) - rate) < 0.02 * Math.abs(rate) &&
      solution.value(j, d - 1, end) / (-rate * back) > 1
    );
  };
  let degree = solution.layout.orders[j];
  while (degree > 0 && !drives(degree)) degree--;
  return degree;
}

function tail(solution: Piecewise, j: number, order: number, t: number): number {
  const side = t < solution.mesh[0] ? 0 : 1;
  const end = solution.mesh[side * solution.intervals];
  const degree = growthOf(solution, j, side);
  let value = degree < order ? 0 : solution.value(j, degree, end);
  for (let d = degree - 1; d >= order; d--) value = solution.value(j, d, end) + (value * (t - end)) / (d - order + 1);
  return value;
}

/** At a singular end: whether a derivative keeps growing over the last intervals of a mesh that is graded towards it. */
function isUnbounded({ mesh, intervals }: Piecewise, side: 0 | 1, valueAt: (t: number) => number): boolean {
  const node = (i: number): number => mesh[side === 0 ? i : intervals - i];
  if (intervals < 8 || Math.abs(node(1) - node(0)) > 1e-4 * (mesh[intervals] - mesh[0])) return false;
  const [a, b, c] = [1, 3, 5].map((i) => Math.abs(valueAt(node(i))));
  return a - b > 0.01 * a && a - b > 0.7 * (b - c) && b > c;
}

/** On an infinite interval: as far out as any function or its slope is still visibly on the move. */
function windowOf(system: System, mesh: ArrayLike<number>, value: Functions['value']): [number, number] {
  const points = Array.from(mesh);
  let [first, last] = [points.length - 1, 0];
  system.form.model.functions.forEach((_, j) => {
    const grows = [-Infinity, Infinity].some((x) => Math.abs(value(j, 0, x)) === Infinity);
    const values = points.map((x) => value(j, grows ? 1 : 0, x)).map((y) => (Number.isFinite(y) ? y : 0));
    const visible = 0.01 * (values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b)));
    const differsFrom =
      (limit: number) =>
      (y: number): boolean =>
        Math.abs(y - limit) > visible;
    if (visible === 0) return;
    first = Math.min(first, Math.max(values.findIndex(differsFrom(values[0])) - 1, 0));
    last = Math.max(last, values.findLastIndex(differsFrom(values[values.length - 1])) + 1);
  });
  if (first >= last) [first, last] = [0, points.length - 1];
  const [openLeft, openRight] = system.axis.infinite;
  const [from, to] = [points[openLeft ? first : 0], points[openRight ? last : points.length - 1]];
  return [from - (openLeft ? 0.15 * (to - from) : 0), to + (openRight ? 0.15 * (to - from) : 0)];
}

/** `floor` is an error that is known only as a bound: that of a cut-off. */
export function present(system: System, solution: Piecewise, estimate?: Estimate, floor: number = 0): Functions {
  const { form, axis, parameters, left, right, singularEnds } = system;
  const { constants } = solution;
  const [from, to] = axis.ends(constants);
  const slack = (end: number): number =>
    (form.change ? system.tolerance : 1e-14) * (Math.abs(end) + Math.min(to - from, 1));
  const toT = (x: number): number =>
    x < from - slack(from) || x > to + slack(to) ? NaN : axis.toT(Math.min(Math.max(x, from), to), constants);
  const slot = (j: number, order: number, t: number): number =>
    t < left || t > right ? tail(solution, j, order, t) : solution.value(j, order, t);
  const valueAt = (index: number, order: number, t: number): number =>
    evaluate(form.read(index, order), (name) => {
      if (isState(name)) return slot(indexOfSymbol(name), orderOfState(name), t);
      return name === VARIABLE ? t : (isConstant(name) ? constants : parameters)[indexOfSymbol(name)];
    });
  const value = (index: number, order: number, x: number): number => {
    const t = toT(x);
    const side = t === left ? 0 : 1;
    if (order === 0 || !singularEnds[side] || (t !== left && t !== right) || axis.infinite[side])
      return valueAt(index, order, t);
    return isUnbounded(solution, side, (near) => valueAt(index, order, near))
      ? Infinity * valueAt(index, order, t)
      : valueAt(index, order, t);
  };
  let mesh: ArrayLike<number> | undefined;
  let window: readonly [number, number] | undefined;
  let defect: ((t: number) => number) | undefined;
  const inside = (x: number): number => Math.min(Math.max(toT(x), left), right);
  return {
    value,
    constants,
    parameters,
    get mesh() {
      return (mesh ??= form.change
        ? solution.mesh.map((t) => axis.toX(t, constants)).filter(Number.isFinite)
        : solution.mesh);
    },
    get window() {
      return (window ??= axis.infinite.includes(true) ? windowOf(system, this.mesh, value) : [from, to]);
    },
    errorAt: estimate && ((x) => estimate.at(inside(x)) + floor),
    defectAt: (x) => (defect ??= defectFunction(system, solution))(inside(x)),
  };
}
