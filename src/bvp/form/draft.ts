// Rewrites what only the language has (continuous brackets, integrals, deltas, highest derivatives in conditions) into
// further unknowns, so that no discretization needs to know of them. The model's own unknowns keep their indices.
import type { Model, Relation } from '../../language/problem.ts';
import { constantSymbol, indexOfSymbol, isState, orderOfState, stateSymbol } from '../../language/symbols.ts';
import { totalDerivative, VARIABLE } from '../../language/symbols.ts';
import { degreeIn, partial } from '../../symbolic/derivative.ts';
import { add, at, call, div, mul, neg, same, sub, sym, ZERO, type Expr, type Op } from '../../symbolic/expression.ts';
import { dependsOn, nodesOf, postOrder, rewrite, substitute, symbolsOf } from '../../symbolic/traverse.ts';
import { Refusal } from '../refusal.ts';

/** How a function starts from a guess for the model: as this expression, or as its integral from the left end. */
export interface Origin {
  readonly value: Expr;
  readonly integrated?: boolean;
}

export interface Draft {
  readonly model: Model;
  equations: Relation[];
  /** The model's own come first. */
  conditions: Relation[];
  /** One for each function. */
  readonly origins: Origin[];
  /** One for each added constant: it starts as a value of the guess at a position, or as 0. */
  readonly addedConstants: ({ readonly value: Expr; readonly position: Expr } | undefined)[];
}

const JUMPS: ReadonlySet<Op> = new Set(['if', 'step', 'sign', 'floor']);
const ROOTS: ReadonlySet<Op> = new Set(['sqrt', 'cbrt', 'pow', 'log']);

export const state = (index: number, order: number): Expr => sym(stateSymbol(index, order));
export const residualsOf = (relations: readonly Relation[]): Expr[] => relations.map(({ residual }) => residual);
export const hasJump = (body: Expr): boolean => postOrder([body]).some((node) => JUMPS.has(node.op));

export function mapRelations(
  relations: readonly Relation[],
  rule: (node: Expr, owner: Relation) => Expr | undefined,
): Relation[] {
  return relations.map((owner) => ({ ...owner, residual: rewrite([owner.residual], (node) => rule(node, owner))[0] }));
}

export function ordersOf({ equations, origins }: Draft): number[] {
  const orders = origins.map(() => 0);
  for (const name of symbolsOf(...residualsOf(equations))) {
    if (isState(name)) orders[indexOfSymbol(name)] = Math.max(orders[indexOfSymbol(name)], orderOfState(name));
  }
  return orders;
}

/** An expression of the draft in the model's own unknowns. */
function inModelTerms({ model, origins }: Draft, body: Expr): Expr {
  return substitute(body, (name) => {
    if (!isState(name) || indexOfSymbol(name) < model.functions.length) return undefined;
    const origin = origins[indexOfSymbol(name)];
    let value = origin.value;
    const derivatives = orderOfState(name) - (origin.integrated ? 1 : 0);
    for (let d = 0; d < derivatives; d++) value = totalDerivative(value);
    return derivatives < 0 ? ZERO : value;
  });
}

const addFunction = (draft: Draft, value: Expr, integrated: boolean = false): number =>
  draft.origins.push({ value: inModelTerms(draft, value), integrated }) - 1;

const addConstant = (draft: Draft, start: Draft['addedConstants'][number]): Expr =>
  sym(constantSymbol(draft.model.constants.length + draft.addedConstants.push(start) - 1));

/**
 * In (p y')' the flux p y' becomes an unknown where p jumps, or where a condition names the flux and p has a root's
 * singularity. Other brackets are multiplied out.
 */
function lowerBrackets(draft: Draft): void {
  const inConditions = postOrder(residualsOf(draft.conditions));
  const fluxes: { body: Expr; index: number }[] = [];
  const definitions: Relation[] = [];
  const fluxOf = (body: Expr): number | undefined => fluxes.find((flux) => same(flux.body, body))?.index;
  const isRootFlux = (body: Expr): boolean =>
    inConditions.some((node) => same(node, body)) &&
    postOrder([body]).some(
      ({ op, args }) => ROOTS.has(op) && !Number.isInteger(args[1]?.value) && !dependsOn(args[0], isState),
    );
  draft.equations = mapRelations(draft.equations, (node, { span }) => {
    if (node.op !== 'prime') return undefined;
    const [body] = node.args;
    if (nodesOf('delta', body).length > 0)
      throw new Refusal('invalid', 'delta-form', 'A delta cannot be differentiated.', span);
    if (!hasJump(body) && !isRootFlux(body)) return totalDerivative(body);
    let index = fluxOf(body);
    if (index === undefined) {
      fluxes.push({ body, index: (index = addFunction(draft, body)) });
      definitions.push({ residual: sub(body, state(index, 0)), span });
    }
    return state(index, 1);
  }).concat(definitions);
  draft.conditions = mapRelations(draft.conditions, (node) => {
    const index = fluxOf(node);
    return index !== undefined ? state(index, 0) : node.op === 'prime' ? totalDerivative(node.args[0]) : undefined;
  });
  const total = (orders: number[]): number => orders.reduce((a, b) => a + b, 0);
  if (fluxes.length > 0 && total(ordersOf(draft)) !== total(draft.model.functions.map(({ order }) => order))) {
    const message =
      "The highest derivative stands both inside and outside a bracket that jumps. Gather it in one bracket, as in (p*y')'.";
    throw new Refusal('invalid', 'bracket-form', message, definitions[0].span);
  }
}

/** integral(f) becomes I(b), with I' = f and I(a) = 0. */
function lowerIntegrals(draft: Draft): void {
  const { left, right } = draft.model.interval;
  const starts: Relation[] = [];
  draft.conditions = mapRelations(draft.conditions, (node, { span }) => {
    if (node.op !== 'integral') return undefined;
    const index = addFunction(draft, node.args[0], true);
    draft.equations.push({ residual: sub(state(index, 1), node.args[0]), span });
    starts.push({ residual: at(state(index, 0), left), span });
    return at(state(index, 0), right);
  }).concat(starts);
}

/**
 * In A y^(m) + a delta(x - p) + … = 0, y^(m-1) jumps by s = -a/A at p. So y^(m-1) = v + s step(x - p), with a
 * continuous v whose derivative takes the place of y^(m), and with s as an unknown constant.
 */
function lowerDeltas(draft: Draft, index: number): void {
  const { residual, span } = draft.equations[index];
  const deltas: Expr[] = [];
  const [marked] = rewrite([residual], (node) =>
    node.op === 'delta' ? sym(`delta${deltas.push(node.args[0]) - 1}`) : undefined,
  );
  if (deltas.length === 0) return;
  const refuse = (why: string): Refusal =>
    new Refusal('invalid', 'delta-form', `This delta has no clear meaning: ${why}.`, span);
  const isDelta = (name: string): boolean => name.startsWith('delta');
  const orders = ordersOf(draft);
  const elsewhere = symbolsOf(...residualsOf(draft.equations.filter((_, i) => i !== index)));
  const tops = [...symbolsOf(marked)].filter(
    (name) =>
      isState(name) &&
      orderOfState(name) > 0 &&
      orderOfState(name) === orders[indexOfSymbol(name)] &&
      !elsewhere.has(name),
  );
  if (tops.length !== 1) throw refuse('its equation needs exactly one highest derivative that no other equation has');
  const [top] = tops;
  const below = stateSymbol(indexOfSymbol(top), orderOfState(top) - 1);
  if (degreeIn(marked, (name) => isDelta(name) || name === top) > 1)
    throw refuse('the equation is not linear in it and the highest derivative');
  const lead = partial(marked, top);
  const smooth = addFunction(draft, sym(below));
  let jumping = state(smooth, 0);
  deltas.forEach((argument, q) => {
    const strength = partial(marked, `delta${q}`);
    if (dependsOn(argument, isState) || degreeIn(argument, (name) => name === VARIABLE) !== 1) {
      throw refuse(`its argument must be linear in ${draft.model.variable}`);
    }
    if (symbolsOf(strength, lead).has(below)) throw refuse('it multiplies the very quantity that it makes jump');
    const slope = partial(argument, VARIABLE);
    const position = neg(
      div(
        substitute(argument, (name) => (name === VARIABLE ? ZERO : undefined)),
        slope,
      ),
    );
    const jump = addConstant(draft, undefined);
    jumping = add(jumping, mul(jump, call('step', sub(sym(VARIABLE), position))));
    draft.conditions.push({ residual: at(add(mul(lead, jump), div(strength, call('abs', slope))), position), span });
  });
  const rest = substitute(marked, (name) => (isDelta(name) ? ZERO : name === top ? state(smooth, 1) : undefined));
  draft.equations[index] = { residual: rest, span };
  draft.equations.push({ residual: sub(sym(below), jumping), span });
}

/** The highest derivatives that an equation gives outright, perhaps with the help of others found so before. */
function explicitDerivatives(draft: Draft, excess: (name: string) => number): Map<number, Expr> {
  const explicit = new Map<number, Expr>();
  for (let known = -1; known < explicit.size;) {
    known = explicit.size;
    for (const equation of draft.equations) {
      const residual = substitute(equation.residual, (name) =>
        excess(name) === 0 ? explicit.get(indexOfSymbol(name)) : undefined,
      );
      const [top, ...others] = [...symbolsOf(equation.residual)].filter(
        (name) => excess(name) === 0 && !explicit.has(indexOfSymbol(name)),
      );
      if (!top || others.length > 0 || degreeIn(residual, (name) => name === top) !== 1) continue;
      explicit.set(
        indexOfSymbol(top),
        neg(
          div(
            substitute(residual, (name) => (name === top ? ZERO : undefined)),
            partial(residual, top),
          ),
        ),
      );
    }
  }
  return explicit;
}

/** Derivatives of the order of the equations and above, in terms of lower ones, as far as the equations are explicit. */
function reduceDerivatives(body: Expr, explicit: ReadonlyMap<number, Expr>, excess: (name: string) => number): Expr {
  return substitute(body, (name) => {
    let value = excess(name) >= 0 ? explicit.get(indexOfSymbol(name)) : undefined;
    for (let d = 0; value && d < excess(name); d++) value = reduceDerivatives(totalDerivative(value), explicit, excess);
    return value;
  });
}

/**
 * Conditions may hold only states. Where one holds a highest derivative that no equation gives outright, all of them
 * at that point become constants that the equations fix.
 */
function lowerHighestDerivatives(draft: Draft): void {
  const orders = ordersOf(draft);
  const excess = (name: string): number => (isState(name) ? orderOfState(name) - orders[indexOfSymbol(name)] : -1);
  const places: { position: Expr; constants: Expr[] }[] = [];
  const added: Relation[] = [];
  let explicit: Map<number, Expr> | undefined;
  draft.conditions = mapRelations(draft.conditions, (node, { span }) => {
    if (node.op !== 'at' || !dependsOn(node.args[0], (name) => excess(name) >= 0)) return undefined;
    const position = node.args[1];
    const body = reduceDerivatives(node.args[0], (explicit ??= explicitDerivatives(draft, excess)), excess);
    if (!dependsOn(body, (name) => excess(name) >= 0)) return at(body, position);
    if (dependsOn(body, (name) => excess(name) > 0)) {
      throw new Refusal(
        'invalid',
        'condition-order',
        'This condition holds a higher derivative than the equations do.',
        span,
      );
    }
    const known = places.find((place) => same(place.position, position));
    const constants =
      known?.constants ??
      orders.map((order, j) => addConstant(draft, { value: inModelTerms(draft, state(j, order)), position }));
    const there = (e: Expr): Expr =>
      at(
        substitute(e, (name) => (excess(name) === 0 ? constants[indexOfSymbol(name)] : undefined)),
        position,
      );
    if (!known) {
      places.push({ position, constants });
      added.push(...draft.equations.map(({ residual }) => ({ residual: there(residual), span })));
    }
    return there(body);
  }).concat(added);
}

export function draftOf(model: Model): Draft {
  const draft: Draft = {
    model,
    equations: [...model.equations],
    conditions: [...model.conditions],
    origins: model.functions.map((_, j) => ({ value: state(j, 0) })),
    addedConstants: [],
  };
  lowerBrackets(draft);
  lowerIntegrals(draft);
  for (let i = 0; i < draft.equations.length; i++) lowerDeltas(draft, i);
  lowerHighestDerivatives(draft);
  return draft;
}
