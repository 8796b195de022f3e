// The problem as a polynomial pencil, Σ lambda^p A_p y = 0: linear equations of mixed order, and conditions on their
// states. It is symbolic, holds for all values of the parameters, and is built once for a model.
import { ordersOf, residualsOf } from '../../bvp/form/draft.ts';
import { draftOf } from '../../bvp/form/lower.ts';
import type { Slot } from '../../bvp/form/form.ts';
import { Layout } from '../../bvp/layout.ts';
import { Refusal } from '../../bvp/refusal.ts';
import type { Model, Span } from '../../language/problem.ts';
import { indexOfSymbol, isParameter, isState, isUnknown, orderOfState } from '../../language/symbols.ts';
import { parameterSymbol, VARIABLE } from '../../language/symbols.ts';
import { BreakpointFinder } from '../../symbolic/breakpoints.ts';
import { partial } from '../../symbolic/derivative.ts';
import { isZero, num, same, sym, ZERO, type Expr } from '../../symbolic/expression.ts';
import { FeatureScanner } from '../../symbolic/features.ts';
import { compileKernel, type Kernel } from '../../symbolic/kernel.ts';
import { nodesOf, rewrite, substitute, symbolsOf } from '../../symbolic/traverse.ts';
import { withoutDenominators } from './fractions.ts';
import { polynomialOf, type Polynomial } from './polynomial.ts';

/** A derivative in an equation. Its coefficient's parts stand in a sample from `offset` on, power by power. */
export interface Term extends Slot {
  readonly equation: number;
  readonly coefficient: Polynomial;
  readonly offset: number;
}

export interface PencilCondition {
  /** In parameters. The coefficients call the p-th of them `placeSymbol(p)`. */
  readonly positions: readonly Expr[];
  readonly terms: readonly { readonly point: number; readonly state: number; readonly coefficient: Polynomial }[];
  /** Whether it holds the user's functions alone, and no flux, integral or jump. */
  readonly plain: boolean;
  readonly span: Span;
}

const placeSymbol = (point: number): string => `x${point}`;
const constant = (value: number): Polynomial => [{ re: num(value), im: ZERO }];

export class Pencil {
  readonly model: Model;
  readonly layout: Layout;
  /** For each state: which derivative of a function of the text it is. */
  readonly depths: readonly number[];
  readonly terms: readonly Term[];
  /** The length of one point's sample of the coefficients. */
  readonly width: number;
  readonly conditions: readonly PencilCondition[];
  /** In the eigenvalue: of the whole, and of the equations alone. */
  readonly degree: number;
  readonly innerDegree: number;
  readonly isReal: boolean;
  readonly breakpoints: BreakpointFinder;
  readonly features: FeatureScanner;

  private readonly firstOrder: boolean;
  /** Of the draft's functions, and then of its constants, which become functions with the derivative 0. */
  private readonly orders: readonly number[];
  private readonly firstConstant: number;
  private readonly starts: number[] = [];
  private readonly outputs: readonly Expr[];
  private compiled?: Kernel;

  /** With `firstOrder`, every derivative below a function's order is a function of its own. */
  constructor(model: Model, firstOrder: boolean) {
    const draft = draftOf(model);
    this.model = model;
    this.firstOrder = firstOrder;
    this.firstConstant = draft.origins.length;
    this.orders = [...ordersOf(draft), ...draft.addedConstants.map(() => 1)];
    const orders: number[] = [];
    const rows: (Slot & { coefficient: Polynomial })[][] = [];
    this.orders.forEach((order, j) => {
      this.starts.push(orders.length);
      if (j >= this.firstConstant) rows.push([{ index: orders.length, order: 1, coefficient: constant(1) }]);
      orders.push(firstOrder ? Math.min(order, 1) : order);
      for (let d = 1; d < order && firstOrder; d++) {
        rows.push([
          { index: orders.length - 1, order: 1, coefficient: constant(1) },
          { index: orders.length, order: 0, coefficient: constant(-1) },
        ]);
        orders.push(1);
      }
    });
    this.layout = new Layout(orders, 0);
    this.depths = this.orders.flatMap((order) => Array.from({ length: order }, (_, d) => d));
    for (const { residual: given, span } of draft.equations) {
      const residual = withoutDenominators(given);
      if (nodesOf('at', residual).length + nodesOf('integral', residual).length > 0)
        throw unsuitable('an equation can hold no integral and no value from another point', span);
      const names = [...symbolsOf(residual)].filter(isUnknown);
      rows.push(names.map((name) => ({ ...this.slotOf(name), coefficient: expand(partial(residual, name), span) })));
    }
    let width = 0;
    this.terms = rows.flatMap((row, equation) =>
      row.map((term) => ({
        ...term,
        equation,
        offset: (width += 2 * term.coefficient.length) - 2 * term.coefficient.length,
      })),
    );
    this.width = width;
    this.outputs = this.terms.flatMap(({ coefficient }) => coefficient.flatMap(({ re, im }) => [re, im]));
    this.conditions = draft.conditions.map(({ residual, span }) => this.conditionOf(residual, span));

    const all = [...this.terms, ...this.conditions.flatMap(({ terms }) => terms)].map(({ coefficient }) => coefficient);
    this.degree = all.reduce((most, { length }) => Math.max(most, length - 1), 1);
    this.innerDegree = this.terms.reduce((most, { coefficient }) => Math.max(most, coefficient.length - 1), 0);
    this.isReal = all.every((coefficient) => coefficient.every(({ im }) => isZero(im)));
    this.breakpoints = new BreakpointFinder(residualsOf(draft.equations), VARIABLE, isParameter);
    this.features = new FeatureScanner(this.outputs, VARIABLE, isParameter);
  }

  /** From `[point]` and the parameters to `[point][width]`. */
  get kernel(): Kernel {
    const fixed = this.model.parameters.map((_, i) => parameterSymbol(i));
    return (this.compiled ??= compileKernel(this.outputs, { varying: [VARIABLE], fixed }));
  }

  /** Where a derivative of the model's function is kept. */
  slot(index: number, order: number): Slot {
    const steps = this.firstOrder ? Math.min(order, Math.max(this.orders[index] - 1, 0)) : 0;
    return { index: this.starts[index] + steps, order: order - steps };
  }

  private slotOf(name: string): Slot {
    const index = indexOfSymbol(name);
    return isState(name) ? this.slot(index, orderOfState(name)) : this.slot(this.firstConstant + index, 0);
  }

  private conditionOf(residual: Expr, span: Span): PencilCondition {
    const positions: Expr[] = [];
    const [flat] = rewrite([residual], ({ op, args: [body, position] }) => {
      if (op !== 'at') return undefined;
      const known = positions.findIndex((other) => same(other, position));
      const point = known >= 0 ? known : positions.push(position) - 1;
      return substitute(body, (name) =>
        name === VARIABLE ? sym(placeSymbol(point)) : isUnknown(name) ? sym(`${name}@${point}`) : undefined,
      );
    });
    const cleared = withoutDenominators(flat);
    const marked = [...symbolsOf(flat)].filter(isUnknown);
    const terms = marked.map((name) => {
      const [unknown, point] = name.split('@');
      const { index, order } = this.slotOf(unknown);
      const coefficient = expand(partial(cleared, name), span);
      return { point: Number(point), state: this.layout.stateStart[index] + order, coefficient };
    });
    const plain = marked.every((name) => isState(name) && indexOfSymbol(name) < this.model.functions.length);
    return { positions, terms, plain, span };
  }
}

const unsuitable = (reason: string, span: Span): Refusal =>
  new Refusal('invalid', 'unsuitable-method', `For matrix and collocation, ${reason}.`, span);

function expand(coefficient: Expr, span: Span): Polynomial {
  const polynomial = polynomialOf(coefficient);
  if (typeof polynomial === 'string') throw unsuitable(polynomial, span);
  return polynomial;
}

const pencils = [new WeakMap<Model, Pencil>(), new WeakMap<Model, Pencil>()];

/** Throws a `Refusal` where the model is none. Runs no generated code. */
export function pencilOf(model: Model, firstOrder: boolean): Pencil {
  const known = pencils[+firstOrder];
  const pencil = known.get(model) ?? new Pencil(model, firstOrder);
  known.set(model, pencil);
  return pencil;
}
