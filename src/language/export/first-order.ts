// The form that solve_bvp and bvp4c take: z' = S z/(x - a) + f(x, z, c) on [a, b], with g(z(a), z(b), c) = 0.
// An integral becomes one more component, and a free boundary is mapped to [0, 1].
import { degreeIn, partial } from '../../symbolic/derivative.ts';
import { evaluate } from '../../symbolic/evaluate.ts';
import {
  add,
  at,
  div,
  isZero,
  mul,
  neg,
  ONE,
  same,
  sub,
  sum,
  sym,
  ZERO,
  type Expr,
} from '../../symbolic/expression.ts';
import { nodesOf, rewrite, substitute, symbolsOf } from '../../symbolic/traverse.ts';
import type { Model } from '../problem.ts';
import { genericValues, isLarge, mayBeSingular } from '../regularity.ts';
import {
  expandPrimes,
  indexOfSymbol,
  isConstant,
  isState,
  stateSymbol,
  totalDerivative,
  VARIABLE,
} from '../symbols.ts';
import { has, HAS } from '../traits.ts';

/** Its message is the reason. */
export class Unexportable extends Error {}

export interface Component {
  readonly symbol: string;
  /** The unknown function, and which derivative of it this is. */
  readonly name: string;
  readonly order: number;
  readonly slope: Expr;
  readonly guess: Expr;
}

export interface FirstOrderForm {
  readonly model: Model;
  readonly components: readonly Component[];
  /** In the symbols `left:i` and `right:i` for the components at the ends. */
  readonly conditions: readonly Expr[];
  readonly ends: readonly [Expr, Expr];
  readonly singularTerm?: readonly (readonly Expr[])[];
  /** The user's variable; other than x where the interval is mapped. */
  readonly position: Expr;
}

/** Elimination can take the cube of this many operations. */
const MAX_FUNCTIONS = 60;
const X = sym(VARIABLE);

const replace = (root: Expr, values: ReadonlyMap<string, Expr>): Expr => substitute(root, (name) => values.get(name));

function refuseByKind({ eigen, interval, equations }: Model): void {
  const residuals = equations.map(({ residual }) => residual);
  if (eigen)
    throw new Unexportable(
      'it finds one solution near a guess, not eigenvalues by index. Declare the eigenvalue unknown, and add a guess and a condition that fixes the scale.',
    );
  if ([interval.left, interval.right].some(({ value }) => Math.abs(value) === Infinity))
    throw new Unexportable('it needs a finite interval. Put a large number in the place of inf.');
  if (nodesOf('delta', ...residuals).length > 0) throw new Unexportable('it has no point sources such as delta.');
  if (nodesOf('prime', ...residuals).some((bracket) => has(bracket, HAS.jump)))
    throw new Unexportable('a differentiated bracket holds a jump. Make the bracket an unknown function of its own.');
}

/** The highest derivatives and algebraic unknowns, by Gauss-Jordan elimination with pivots chosen at a generic point. */
function solveForHighest(model: Model, valueOf: (name: string) => number): Map<string, Expr> {
  const highest = model.functions.map(({ order }, index) => stateSymbol(index, order));
  const zeros = new Map(highest.map((symbol) => [symbol, ZERO]));
  let rows = model.equations.map(({ residual, span }) => {
    const plain = expandPrimes(residual);
    if (degreeIn(plain, (name) => zeros.has(name)) > 1)
      throw new Unexportable(
        `the equation on line ${span.line} cannot be solved for its highest derivative or algebraic unknown.`,
      );
    const present = symbolsOf(plain);
    return [
      ...highest.map((symbol) => (present.has(symbol) ? partial(plain, symbol) : ZERO)),
      neg(replace(plain, zeros)),
    ];
  });
  for (const column of highest.keys()) {
    const sizes = rows.map((row, i) => (i < column ? 0 : Math.abs(evaluate(row[column], valueOf)) || 0));
    const best = sizes.indexOf(Math.max(...sizes));
    if (sizes[best] === 0) throw new Unexportable('the equations do not fix all of the highest derivatives.');
    const pivot = rows[best];
    rows = rows
      .with(best, rows[column])
      .with(column, pivot)
      .map((row, i) => {
        if (i === column || isZero(row[column])) return row;
        const factor = div(row[column], pivot[column]);
        return row.map((entry, j) => (j === column ? ZERO : sub(entry, mul(factor, pivot[j]))));
      });
  }
  return new Map(highest.map((symbol, i) => [symbol, div(rows[i][highest.length], rows[i][i])]));
}

/** The user's guess, or else the straight line through the values that the conditions give. */
function guessOf({ functions, conditions, interval }: Model, index: number): Expr {
  const [first, last] = [interval.left, interval.right].map((end) => {
    const value = at(sym(stateSymbol(index, 0)), end);
    const given = conditions
      .map(({ residual }) => residual)
      .find((residual) => {
        const points = nodesOf('at', residual);
        return (
          points.length === 1 &&
          same(points[0], value) &&
          degreeIn(residual, isState) === 1 &&
          nodesOf('integral', residual).length === 0
        );
      });
    const withValue = (y: Expr): Expr => rewrite([given as Expr], (node) => (node.op === 'at' ? y : undefined))[0];
    return given && div(withValue(ZERO), sub(withValue(ZERO), withValue(ONE)));
  });
  const share = div(sub(X, interval.left), sub(interval.right, interval.left));
  return functions[index].guess ?? (first && last ? add(first, mul(sub(last, first), share)) : (first ?? last ?? ZERO));
}

function termsOf(root: Expr, depth: number = 12): Expr[] {
  const [a, b] = root.args;
  const below = (part: Expr): Expr[] => termsOf(part, depth - 1);
  if (depth === 0) return [root];
  if (root.op === 'add' || root.op === 'sub')
    return [...below(a), ...below(b).map((term) => (root.op === 'sub' ? neg(term) : term))];
  if (root.op === 'neg') return below(a).map(neg);
  if (root.op === 'mul' && !has(a, HAS.state)) return below(b).map((term) => mul(a, term));
  return root.op === 'div' ? below(a).map((term) => div(term, b)) : [root];
}

/** Moves the terms that are not finite at the left end into S z/(x - a). */
function splitSingular(
  model: Model,
  components: readonly Component[],
): { components: Component[]; singularTerm: Expr[][] } {
  const { left, right } = model.interval;
  const [a, b] = [left, right].map((end) => evaluate(end, genericValues(model, NaN)));
  const valueAt = (value: Expr, x: number): number => evaluate(value, genericValues(model, x));
  const singularTerm: Expr[][] = [];
  const regular = components.map((component) => {
    const terms = termsOf(component.slope);
    const isFinite = (term: Expr): boolean => Number.isFinite(valueAt(term, a));
    const pole = mul(sub(X, left), sum(terms.filter((term) => !isFinite(term))));
    const row = components.map(({ symbol }) => replace(partial(pole, symbol), new Map([[VARIABLE, right]])));
    const linear = sum(row.map((entry, j) => mul(entry, sym(components[j].symbol))));
    const fits = (x: number): boolean => Math.abs(valueAt(sub(pole, linear), x)) <= 1e-12 * Math.abs(valueAt(pole, x));
    if (
      row.some((entry) => has(entry, HAS.state | HAS.constant)) ||
      ![0.013, 0.37, 0.81].every((t) => fits(a + t * (b - a)))
    )
      throw new Unexportable(
        `its only singular term is a constant matrix over ${model.variable} - a, acting on the unknowns and their derivatives.`,
      );
    singularTerm.push(row);
    return { ...component, slope: sum(terms.filter(isFinite)) };
  });
  return { components: regular, singularTerm };
}

function conditionsAtEnds(model: Model, components: Component[], highest: ReadonlyMap<string, Expr>): Expr[] {
  const ends = { left: model.interval.left, right: model.interval.right };
  const valueOf = (value: Expr): number => evaluate(value, genericValues(model, NaN));
  const starts: Expr[] = [];
  const stated = model.conditions.map(({ residual, span }) => {
    const toEnds = ({ op, args: [body, point] }: Expr): Expr | undefined => {
      if (op === 'integral') {
        const index = components.length;
        components.push({
          symbol: stateSymbol(index + model.functions.length, 0),
          name: 'integral',
          order: 0,
          slope: replace(body, highest),
          guess: ZERO,
        });
        starts.push(sym(`left:${index}`));
        return sym(`right:${index}`);
      }
      if (op !== 'at') return undefined;
      const side = (['left', 'right'] as const).find(
        (end) => same(point, ends[end]) || (!has(point, HAS.constant) && valueOf(point) === valueOf(ends[end])),
      );
      if (!side) throw new Unexportable(`the condition on line ${span.line} stands inside the interval.`);
      const values = new Map(components.map(({ symbol }, i) => [symbol, sym(`${side}:${i}`)])).set(VARIABLE, point);
      return replace(replace(body, highest), values);
    };
    return rewrite([residual], toEnds)[0];
  });
  return [...stated, ...starts];
}

export function firstOrderForm(model: Model): FirstOrderForm {
  refuseByKind(model);
  if (isLarge(model) || model.functions.length > MAX_FUNCTIONS) throw new Unexportable('it is too large to write out.');
  const { left, right } = model.interval;
  const [isSingular, isRightSingular] = mayBeSingular(model);
  const [a, b] = [left, right].map((end) => evaluate(end, genericValues(model, NaN)));
  const highest = solveForHighest(model, genericValues(model, a + 0.437 * (b - a)));
  const isFree = has(left, HAS.constant) || has(right, HAS.constant);
  if (isRightSingular || (isSingular && isFree))
    throw new Unexportable(
      'the equations are singular at an end, and it takes a singular term only at the left end of a fixed interval.',
    );
  const components: Component[] = model.functions.flatMap(({ name, order: count }, index) => {
    let guess = guessOf(model, index);
    return Array.from({ length: count }, (_, order) => {
      const next = stateSymbol(index, order + 1);
      if (order > 0) guess = totalDerivative(guess);
      return { symbol: stateSymbol(index, order), name, order, slope: highest.get(next) ?? sym(next), guess };
    });
  });
  if (components.length === 0) throw new Unexportable('it needs a derivative in the equations.');
  if (model.conditions.length !== components.length + model.constants.length)
    throw new Unexportable(
      `it needs exactly ${components.length + model.constants.length} conditions, with those that continuity implies written out.`,
    );
  const conditions = conditionsAtEnds(model, components, highest);
  const position = isFree ? add(left, mul(sub(right, left), X)) : X;
  const mapped = (value: Expr): Expr => replace(value, new Map([[VARIABLE, position]]));
  const guessed = (value: Expr): Expr =>
    substitute(value, (name) => (isConstant(name) ? model.constants[indexOfSymbol(name)].guess : undefined));
  const scaled = components.map(({ slope, guess, ...rest }) => ({
    ...rest,
    slope: mul(isFree ? sub(right, left) : ONE, mapped(slope)),
    guess: guessed(mapped(guess)),
  }));
  const form = {
    model,
    components: scaled,
    conditions,
    ends: isFree ? ([ZERO, ONE] as const) : ([left, right] as const),
    position,
  };
  return isSingular ? { ...form, ...splitSingular(model, scaled) } : form;
}
