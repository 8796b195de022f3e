// The starting guess: the user's, and for the other functions the lowest combination of simple shapes that meets the
// linear conditions. The shapes are powers on a finite interval, and decaying functions first on an infinite one.
import type { Model } from '../language/problem.ts';
import { constantSymbol, expandPrimes, parameterSymbol, totalDerivative, VARIABLE } from '../language/symbols.ts';
import { copyOf, doubles, joined } from '../numerics/buffers.ts';
import { call, div, mul, neg, num, ONE, pow, sym, type Expr } from '../symbolic/expression.ts';
import { compileKernel, type Kernel } from '../symbolic/kernel.ts';
import { nodesOf } from '../symbolic/traverse.ts';
import { ConditionKernel } from './form/conditions.ts';
import { Layout } from './layout.ts';
import type { System } from './system.ts';
import type { Source } from './transfer.ts';

/** Something to add to the functions without a guess, for when the plain one fails: a hump, or a constant. */
export interface Variation {
  readonly hump?: number;
  readonly level?: number;
}

/** Some functions of one variable with their derivatives, `[function][order]`, remembered for the last argument. */
class Shapes {
  readonly count: number;
  readonly orders: number;
  private readonly kernel: Kernel;

  constructor(functions: readonly Expr[], highestOrder: number, fixed: readonly string[]) {
    this.count = functions.length;
    this.orders = highestOrder + 1;
    const outputs = functions.flatMap((shape) => {
      const derivatives = [shape];
      while (derivatives.length < this.orders) derivatives.push(totalDerivative(derivatives[derivatives.length - 1]));
      return derivatives;
    });
    this.kernel = compileKernel(outputs, { varying: [VARIABLE], fixed });
  }

  /** The array that it gives is overwritten at the next other argument. */
  bind(fixed: Float64Array): (x: number) => Float64Array {
    const input = doubles(1);
    const output = doubles(this.count * this.orders);
    input[0] = NaN;
    return (x) => {
      if (x !== input[0]) {
        input[0] = x;
        this.kernel(1, input, fixed, output);
      }
      return output;
    };
  }
}

interface Prepared {
  readonly guesses: Shapes;
  /** In a scaled variable; the last is the hump. */
  readonly shapes: Shapes;
  readonly layout: Layout;
  readonly conditions: ConditionKernel;
}

const prepared = new WeakMap<Model, Prepared>();

function shapesFor({ interval, functions, conditions }: Model): Expr[] {
  const s = sym(VARIABLE);
  const highest = Math.max(...functions.map(({ order }) => order));
  const powers = (count: number): Expr[] => Array.from({ length: count }, (_, n) => pow(s, num(n + 1)));
  const infiniteEnds = [interval.left, interval.right].filter(({ value }) => Math.abs(value) === Infinity).length;
  if (infiniteEnds === 0)
    return [
      ONE,
      ...powers(Math.min(conditions.length, 2 * highest + 2) + highest - 1),
      call('sin', mul(num(Math.PI), s)),
    ];
  const decay = infiniteEnds === 1 ? call('exp', neg(s)) : call('sech', s);
  const steps = infiniteEnds === 1 ? [] : [call('tanh', s)];
  return [
    ONE,
    ...steps,
    decay,
    ...powers(highest).map((power) => mul(power, decay)),
    ...powers(highest),
    div(mul(s, s), call('cosh', s)),
  ];
}

function prepare(model: Model): Prepared {
  const fixed = [
    ...model.parameters.map((_, i) => parameterSymbol(i)),
    ...model.constants.map((_, i) => constantSymbol(i)),
  ];
  const highest = Math.max(...model.functions.map(({ order }) => order));
  const layout = new Layout(
    model.functions.map(({ order }) => order + 1),
    model.constants.length,
  );
  const local = model.conditions.filter(({ residual }) => nodesOf('integral', residual).length === 0);
  return {
    guesses: new Shapes(
      model.functions.map(({ guess }) => expandPrimes(guess ?? num(0))),
      highest,
      fixed,
    ),
    shapes: new Shapes(shapesFor(model), highest, []),
    layout,
    conditions: new ConditionKernel(
      local.map(({ residual, span }) => ({ residual: expandPrimes(residual), span })),
      layout,
      fixed,
    ),
  };
}

/** Solves `rows` (each its coefficients and then its right side) with the earliest columns that are independent. */
function solveWithFirstColumns(rows: Float64Array[], columns: number): Float64Array {
  const solution = doubles(columns);
  const open = [...rows];
  const pivots: [Float64Array, number][] = [];
  for (let c = 0; c < columns && open.length > 0; c++) {
    const best = open.reduce((a, b) => (Math.abs(b[c]) > Math.abs(a[c]) ? b : a));
    if (!(Math.abs(best[c]) > 1e-9)) continue;
    open.splice(open.indexOf(best), 1);
    pivots.push([best, c]);
    for (const row of rows) {
      const factor = row[c] / best[c];
      if (row !== best && factor !== 0) for (let e = c; e <= columns; e++) row[e] -= factor * best[e];
    }
  }
  for (const [row, c] of pivots) solution[c] = row[columns] / row[c];
  return solution;
}

export function startingGuess(
  { form: { model }, axis, parameters }: System,
  { hump = 0, level = 0 }: Variation = {},
): Source {
  let known = prepared.get(model);
  if (!known) prepared.set(model, (known = prepare(model)));
  const { layout, conditions } = known;
  const constants = copyOf(axis.guesses);
  const guess = known.guesses.bind(joined(parameters, constants));
  const scaled = known.shapes.bind(constants);
  const [left, right] = axis.ends();
  const origin = Number.isFinite(left) ? left : Number.isFinite(right) ? right : 0;
  const rate = Number.isFinite(right - left) ? 1 / (right - left) : Number.isFinite(right) ? -1 : 1;
  const { orders } = known.shapes;
  const rates = doubles(orders);
  for (let order = 0; order < orders; order++) rates[order] = order === 0 ? 1 : rate * rates[order - 1];
  const shapesAt = (x: number): Float64Array => scaled((x - origin) * rate);
  const count = known.shapes.count - 1;
  const n = layout.functions;
  let weights = doubles(count * n);
  const value = (j: number, order: number, x: number): number => {
    if (order >= orders) return 0;
    if (model.functions[j].guess) return guess(x)[j * orders + order];
    const shapes = shapesAt(x);
    let total = hump * shapes[count * orders + order];
    for (let k = 0; k < count; k++)
      if (weights[k * n + j] !== 0) total += weights[k * n + j] * shapes[k * orders + order];
    return total * rates[order];
  };

  // At this distance the decaying shapes have vanished.
  const points = conditions.positions
    .map((position) => axis.valueOf(position))
    .map((x) => (Number.isFinite(x) ? x : origin + 50 * Math.sign(x)));
  const length = points.length * layout.states + layout.constants;
  const states = doubles(length);
  const residuals = doubles(conditions.uses.length);
  const jacobian = doubles(conditions.uses.length * length);
  const eachState = (p: number, visit: (j: number, order: number, place: number) => void): void =>
    layout.orders.forEach((order, j) => {
      for (let d = 0; d < order; d++) visit(j, d, p * layout.states + layout.stateStart[j] + d);
    });
  points.forEach((x, p) => eachState(p, (j, d, place) => (states[place] = value(j, d, x) || 0)));
  conditions.bind(parameters, points).evaluate(states, constants, residuals, jacobian);
  const rows = conditions.uses.flatMap((used, q) => {
    if (!conditions.linear[q] || !Number.isFinite(residuals[q])) return [];
    const row = doubles(count * n + 1);
    let size = 0;
    for (const p of used) {
      eachState(p, (j, d, place) => {
        const entry = jacobian[q * length + place];
        if (entry === 0 || model.functions[j].guess) return;
        size += Math.abs(entry * rates[d]);
        for (let k = 0; k < count; k++) row[k * n + j] += entry * rates[d] * shapesAt(points[p])[k * orders + d];
      });
    }
    row[count * n] = -residuals[q];
    for (let c = 0; c < row.length; c++) row[c] /= size;
    return size > 0 && size < Infinity ? [row] : [];
  });
  weights = solveWithFirstColumns(rows, count * n);
  for (let j = 0; j < n; j++) weights[j] += level;
  return { value, constants };
}
