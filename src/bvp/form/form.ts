// The one problem form: implicit equations F(t, jets, constants) = 0 of mixed order, with conditions on the states at
// some points. It is symbolic, holds for all values of the parameters, and is built once for a model.
import type { Model, Relation } from '../../language/problem.ts';
import {
  constantSymbol,
  indexOfSymbol,
  isParameter,
  isState,
  isUnknown,
  orderOfState,
} from '../../language/symbols.ts';
import { parameterSymbol, stateSymbol, totalDerivative, VARIABLE } from '../../language/symbols.ts';
import { BreakpointFinder } from '../../symbolic/breakpoints.ts';
import { degreeIn, differentiate, partial } from '../../symbolic/derivative.ts';
import { add, choose, div, mul, num, ONE, pow, sub, sym, test, type Expr } from '../../symbolic/expression.ts';
import { FeatureScanner } from '../../symbolic/features.ts';
import type { KernelSymbols } from '../../symbolic/kernel.ts';
import { recentre } from '../../symbolic/recentre.ts';
import { dependsOn, nodesOf, substitute } from '../../symbolic/traverse.ts';
import { Layout } from '../layout.ts';
import {
  isFree,
  isInfinite,
  mapInfinity,
  shiftHalfLine,
  stretchEnds,
  toUnitInterval,
  type Change,
  type Stretch,
} from './change.ts';
import { ConditionKernel } from './conditions.ts';
import { ordersOf, residualsOf, state, type Draft, type Origin } from './draft.ts';
import { EquationKernels } from './equations.ts';
import { draftOf } from './lower.ts';

export interface FormOptions {
  /** Every derivative below a function's order becomes a function of its own. */
  readonly firstOrder?: boolean;
  readonly stretch?: Stretch;
  /** Maps an infinite interval to a finite one, with this length at the middle. */
  readonly mapScale?: number;
  /**
   * With a map and the first-order form: for each function, the powers of x with which it grows to the left and to
   * the right. The form's functions are divided by these, and so stay bounded.
   */
  readonly growth?: readonly (readonly [number, number])[];
}

/** A derivative of one of the form's functions. */
export interface Slot {
  readonly index: number;
  readonly order: number;
}

function changeFor(model: Model, { stretch, mapScale }: FormOptions): Change | undefined {
  if (mapScale) return mapInfinity(model, mapScale);
  if (isInfinite(model)) return isFree(model) ? shiftHalfLine(model) : undefined;
  return stretch ? stretchEnds(model, stretch) : isFree(model) ? toUnitInterval(model) : undefined;
}

export class Form {
  readonly model: Model;
  readonly options: FormOptions;
  readonly layout: Layout;
  readonly change?: Change;
  readonly equations: readonly Relation[];
  /** With `at` nodes, whose positions are in x. */
  readonly conditions: readonly Relation[];
  readonly checks: readonly Relation[];
  /** For each function, in t and the model's unknowns. */
  readonly origins: readonly Origin[];
  readonly addedConstants: Draft['addedConstants'];
  /** For each state: which derivative of the user's function it is. */
  readonly depths: readonly number[];
  readonly linear: boolean;
  /** `[t, jets]` and `[parameters, constants]`. */
  readonly symbols: KernelSymbols;
  readonly kernels: EquationKernels;
  readonly breakpoints: BreakpointFinder;
  readonly features: FeatureScanner;

  /** dx/dt. */
  private readonly speed: Expr;

  private readonly draftOrders: readonly number[];
  /** Of each of the draft's functions among the form's. */
  private readonly starts: number[] = [];
  private readonly readers = new Map<string, Expr>();
  private readonly conditionKernels = new Map<string, ConditionKernel>();

  constructor(model: Model, options: FormOptions) {
    const draft = draftOf(model);
    const change = (this.change = changeFor(model, options));
    this.model = model;
    this.addedConstants = draft.addedConstants;
    this.speed = change ? (change.speed ?? partial(change.forward, VARIABLE)) : ONE;

    this.options = options;
    this.draftOrders = ordersOf(draft);

    const inT = (e: Expr): Expr => substitute(e, (name) => (name === VARIABLE ? change?.forward : undefined));
    const orders: number[] = [];
    const origins: Origin[] = [];
    const links: Relation[] = [];
    this.draftOrders.forEach((order, j) => {
      const { value, integrated } = draft.origins[j];
      this.starts.push(orders.length);
      orders.push(this.options.firstOrder ? Math.min(order, 1) : order);
      origins.push({
        value: integrated ? mul(this.speed, inT(value)) : mul(this.shrinkage(j, 0), inT(value)),
        integrated,
      });
      for (let d = 1, derivative = value; d < order && this.options.firstOrder; d++) {
        const residual = sub(totalDerivative(this.read(j, d - 1)), mul(this.speed, this.read(j, d)));
        links.push({ residual, span: draft.equations[j].span });
        orders.push(1);
        origins.push({ value: mul(this.shrinkage(j, d), inT((derivative = totalDerivative(derivative)))) });
      }
    });
    this.origins = origins;
    this.depths = this.draftOrders.flatMap((order) => Array.from({ length: order }, (_, d) => d));
    this.layout = new Layout(orders, model.constants.length + draft.addedConstants.length);

    const readState = (name: string): Expr | undefined =>
      isState(name) ? this.read(indexOfSymbol(name), orderOfState(name)) : undefined;
    const translate = (e: Expr): Expr =>
      substitute(e, (name) => (name === VARIABLE ? change?.forward : readState(name)));
    const translateNearEnds = (e: Expr): Expr => {
      const [first, second] = change?.centres?.map(({ end, offset }) =>
        recentre(e, VARIABLE, end, offset, readState),
      ) ?? [translate(e)];
      return second ? choose(test('lt', sym(VARIABLE), num(0.5)), first, second) : first;
    };
    this.equations = [
      ...links,
      ...draft.equations.map(({ residual, span }) => ({ residual: translateNearEnds(residual), span })),
    ];
    this.conditions = draft.conditions.map(({ residual, span }) => ({ residual: translate(residual), span }));
    this.checks = draft.checks.map(({ residual, span }) => ({ residual: translate(residual), span }));
    const residuals = residualsOf(this.equations);
    this.linear = [...residuals, ...residualsOf(this.conditions)].every((e) => degreeIn(e, isUnknown) <= 1);
    this.symbols = {
      varying: [
        VARIABLE,
        ...orders.flatMap((order, j) => Array.from({ length: order + 1 }, (_, d) => stateSymbol(j, d))),
      ],
      fixed: [
        ...model.parameters.map((_, i) => parameterSymbol(i)),
        ...Array.from({ length: this.layout.constants }, (_, i) => constantSymbol(i)),
      ],
    };
    this.kernels = new EquationKernels(residuals, this.layout, this.symbols);
    this.breakpoints = new BreakpointFinder(residuals, VARIABLE, isParameter);
    this.features = new FeatureScanner([...residuals, ...this.reciprocalLeads(residuals)], VARIABLE, isParameter);
  }

  /** Where a derivative of the model's function is kept. With a change of variable, that is the derivative in t. */
  slot(index: number, order: number): Slot {
    const steps = this.options.firstOrder ? Math.min(order, Math.max(this.draftOrders[index] - 1, 0)) : 0;
    return { index: this.starts[index] + steps, order: order - steps };
  }

  /** A derivative in x of the model's function, in the form's symbols. */
  read(index: number, order: number): Expr {
    const key = stateSymbol(index, order);
    let reader = this.readers.get(key);
    if (!reader) {
      const slot = this.slot(index, order);
      reader =
        slot.order === 0
          ? div(state(slot.index, 0), this.shrinkage(index, order))
          : div(totalDerivative(this.read(index, order - 1)), this.speed);
      this.readers.set(key, reader);
    }
    return reader;
  }

  /** d/dt of an expression in t and the model's unknowns. */
  differentiateOrigin(value: Expr): Expr {
    return differentiate(value, (name) => {
      if (name === VARIABLE) return ONE;
      return isState(name) ? mul(this.speed, state(indexOfSymbol(name), orderOfState(name) + 1)) : undefined;
    });
  }

  /** The compiled form of these conditions. Singular ends can change them, so a few sets are kept. */
  conditionKernel(conditions: readonly Relation[]): ConditionKernel {
    const key =
      conditions === this.conditions ? '' : conditions.map(({ residual }) => `${residual.high}.${residual.low}`).join();
    let kernel = this.conditionKernels.get(key);
    if (!kernel) {
      if (this.conditionKernels.size > 32) this.conditionKernels.clear();
      this.conditionKernels.set(key, (kernel = new ConditionKernel(conditions, this.layout, this.symbols.fixed)));
    }
    return kernel;
  }

  /** The factor that keeps a derivative of the model's function bounded. */
  private shrinkage(index: number, order: number): Expr {
    const [left, right] = (this.options.growth?.[index] ?? [0, 0]).map((power) => num(Math.max(power - order, 0)));
    return mul(pow(add(ONE, sym(VARIABLE)), left), pow(sub(ONE, sym(VARIABLE)), right));
  }

  /** 1/A where an equation is A(t) y^(m) + … with no other highest derivative: a small A is a feature too. */
  private reciprocalLeads(residuals: readonly Expr[]): Expr[] {
    const isHighest = (name: string): boolean =>
      isState(name) && orderOfState(name) === this.layout.orders[indexOfSymbol(name)];
    return residuals.flatMap((residual) => {
      const tops = new Set(nodesOf('sym', residual).flatMap(({ name }) => (isHighest(name) ? [name] : [])));
      const lead = tops.size === 1 ? partial(residual, [...tops][0]) : sym(stateSymbol(0, 0));
      return dependsOn(lead, isUnknown) ? [] : [div(ONE, lead)];
    });
  }
}

const forms = new WeakMap<Model, Map<string, Form>>();

export function formOf(model: Model, options: FormOptions): Form {
  let known = forms.get(model);
  if (!known) forms.set(model, (known = new Map()));
  const { firstOrder, stretch, mapScale, growth } = options;
  const key = `${firstOrder ? 1 : 0} ${mapScale ?? 0} ${stretch || growth ? JSON.stringify([stretch, growth]) : ''}`;
  let form = known.get(key);
  if (!form) known.set(key, (form = new Form(model, options)));
  return form;
}
