// The one problem form: implicit equations F(t, jets, constants) = 0 of mixed order, with conditions on the states at
// some points. It is symbolic, holds for all values of the parameters, and is built once for a model.
import type { Model, Relation } from '../../language/problem.ts';
import {
  constantSymbol,
  indexOfSymbol,
  isConstant,
  isParameter,
  isState,
  orderOfState,
} from '../../language/symbols.ts';
import { parameterSymbol, stateSymbol, totalDerivative, VARIABLE } from '../../language/symbols.ts';
import { BreakpointFinder } from '../../symbolic/breakpoints.ts';
import { degreeIn, differentiate, partial } from '../../symbolic/derivative.ts';
import { div, mul, ONE, sub, sym, type Expr } from '../../symbolic/expression.ts';
import { FeatureScanner } from '../../symbolic/features.ts';
import type { KernelSymbols } from '../../symbolic/kernel.ts';
import { dependsOn, nodesOf, substitute } from '../../symbolic/traverse.ts';
import { Layout } from '../layout.ts';
import { isFree, isInfinite, mapInfinity, shiftHalfLine, toUnitInterval, type Change, type Stretch } from './change.ts';
import { ConditionKernel } from './conditions.ts';
import { draftOf, mapRelations, ordersOf, residualsOf, state, type Draft, type Origin } from './draft.ts';
import { EquationKernels } from './equations.ts';

export interface FormOptions {
  /** Every derivative below a function's order becomes a function of its own. */
  readonly firstOrder?: boolean;
  readonly stretch?: Stretch;
  /** Maps an infinite interval to a finite one, with this length at the middle. */
  readonly mapScale?: number;
}

/** A derivative of one of the form's functions. */
export interface Slot {
  readonly index: number;
  readonly order: number;
}

export const isUnknown = (name: string): boolean => isState(name) || isConstant(name);

function changeFor(model: Model, { stretch, mapScale }: FormOptions): Change | undefined {
  if (mapScale) return mapInfinity(model, mapScale);
  if (isInfinite(model)) return isFree(model) ? shiftHalfLine(model) : undefined;
  return stretch || isFree(model) ? toUnitInterval(model, stretch) : undefined;
}

export class Form {
  readonly model: Model;
  readonly layout: Layout;
  readonly change?: Change;
  readonly equations: readonly Relation[];
  /** With `at` nodes, whose positions are in x. */
  readonly conditions: readonly Relation[];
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
  private readonly firstOrder: boolean;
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
    this.speed = change ? partial(change.forward, VARIABLE) : ONE;
    this.firstOrder = options.firstOrder ?? false;
    this.draftOrders = ordersOf(draft);

    const inT = (e: Expr): Expr => substitute(e, (name) => (name === VARIABLE ? change?.forward : undefined));
    const orders: number[] = [];
    const origins: Origin[] = [];
    const links: Relation[] = [];
    this.draftOrders.forEach((order, j) => {
      const { value, integrated } = draft.origins[j];
      this.starts.push(orders.length);
      orders.push(this.firstOrder ? Math.min(order, 1) : order);
      origins.push({ value: integrated ? mul(this.speed, inT(value)) : inT(value), integrated });
      for (let d = 1, derivative = value; d < order && this.firstOrder; d++) {
        const residual = sub(state(orders.length - 1, 1), mul(this.speed, state(orders.length, 0)));
        links.push({ residual, span: draft.equations[j].span });
        orders.push(1);
        origins.push({ value: inT((derivative = totalDerivative(derivative))) });
      }
    });
    this.origins = origins;
    this.depths = this.draftOrders.flatMap((order) => Array.from({ length: order }, (_, d) => d));
    this.layout = new Layout(orders, model.constants.length + draft.addedConstants.length);

    const translate = (node: Expr): Expr | undefined => {
      if (node.op !== 'sym') return undefined;
      if (isState(node.name)) return this.read(indexOfSymbol(node.name), orderOfState(node.name));
      return node.name === VARIABLE ? change?.forward : undefined;
    };
    this.equations = [...links, ...mapRelations(draft.equations, translate)];
    this.conditions = mapRelations(draft.conditions, translate);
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
    const steps = this.firstOrder ? Math.min(order, Math.max(this.draftOrders[index] - 1, 0)) : 0;
    return { index: this.starts[index] + steps, order: order - steps };
  }

  /** A derivative in x of the model's function, in the form's symbols. */
  read(index: number, order: number): Expr {
    const key = stateSymbol(index, order);
    let reader = this.readers.get(key);
    if (!reader) {
      const slot = this.slot(index, order);
      reader = slot.order === 0 ? state(slot.index, 0) : div(totalDerivative(this.read(index, order - 1)), this.speed);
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
  const { firstOrder, stretch, mapScale } = options;
  const key = `${firstOrder ? 1 : 0} ${mapScale ?? 0} ${stretch ? JSON.stringify(stretch) : ''}`;
  let form = known.get(key);
  if (!form) known.set(key, (form = new Form(model, options)));
  return form;
}
