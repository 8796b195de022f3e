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
function windowOf(system: System, functions: Functions): [number, number] {
  const points = Array.from(functions.mesh);
  let [first, last] = [points.length - 1, 0];
  system.form.model.functions.forEach((_, j) => {
    const grows = [-Infinity, Infinity].some((x) => Math.abs(functions.value(j, 0, x)) === Infinity);
    const values = points.map((x) => functions.value(j, grows ? 1 : 0, x)).map((y) => (Number.isFinite(y) ? y : 0));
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

class Presented implements Functions {
  readonly constants: Float64Array;
  readonly parameters: Float64Array;
  readonly errorAt?: (x: number) => number;
  private readonly system: System;
  private readonly solution: Piecewise;
  private readonly ends: readonly [number, number];
  private meshInX?: ArrayLike<number>;
  private plotted?: readonly [number, number];
  private defect?: (t: number) => number;

  constructor(system: System, solution: Piecewise, estimate: Estimate | undefined, floor: number) {
    this.system = system;
    this.solution = solution;
    this.constants = solution.constants;
    this.parameters = system.parameters;
    this.ends = system.axis.ends(this.constants);
    this.errorAt = estimate && ((x) => estimate.at(this.inside(x)) + floor);
  }

  get mesh(): ArrayLike<number> {
    const { form, axis } = this.system;
    const { mesh } = this.solution;
    return (this.meshInX ??= form.change ? mesh.map((t) => axis.toX(t, this.constants)).filter(Number.isFinite) : mesh);
  }

  get window(): readonly [number, number] {
    return (this.plotted ??= this.system.axis.infinite.includes(true) ? windowOf(this.system, this) : this.ends);
  }

  value(index: number, order: number, x: number): number {
    const { left, right, singularEnds, axis } = this.system;
    const t = this.toT(x);
    const side = t === left ? 0 : 1;
    const value = this.valueAt(index, order, t);
    if (order === 0 || !singularEnds[side] || (t !== left && t !== right) || axis.infinite[side]) return value;
    return isUnbounded(this.solution, side, (near) => this.valueAt(index, order, near)) ? Infinity * value : value;
  }

  defectAt(x: number): number {
    return (this.defect ??= defectFunction(this.system, this.solution))(this.inside(x));
  }

  /** NaN outside the interval, whose ends are known only to rounding or, where they are free, to the tolerance. */
  private toT(x: number): number {
    const { form, axis, tolerance } = this.system;
    const [from, to] = this.ends;
    const inside = Math.min(Math.max(x, from), to);
    const slack = (form.change ? tolerance : 1e-14) * (Math.abs(inside) + Math.min(to - from, 1));
    return x === inside || Math.abs(x - inside) <= slack ? axis.toT(inside, this.constants) : NaN;
  }

  private inside(x: number): number {
    return Math.min(Math.max(this.toT(x), this.system.left), this.system.right);
  }

  private valueAt(index: number, order: number, t: number): number {
    const { system, solution } = this;
    return evaluate(system.form.read(index, order), (name) => {
      if (name === VARIABLE) return t;
      if (!isState(name)) return (isConstant(name) ? this.constants : system.parameters)[indexOfSymbol(name)];
      const [j, d] = [indexOfSymbol(name), orderOfState(name)];
      return t < system.left || t > system.right ? tail(solution, j, d, t) : solution.value(j, d, t);
    });
  }
}

/** `floor` is an error that is known only as a bound, such as that of a cut-off. */
export function present(system: System, solution: Piecewise, estimate?: Estimate, floor: number = 0): Functions {
  return new Presented(system, solution, estimate, floor);
}
