// Rewrites what only the language has (continuous brackets, integrals, deltas, constraints among states) into further
// unknowns and conditions, so that no discretization needs to know of them.
import type { Model, Relation } from '../../language/problem.ts';
import {
  indexOfSymbol,
  isState,
  orderOfState,
  stateSymbol,
  totalDerivative,
  VARIABLE,
} from '../../language/symbols.ts';
import { degreeIn, partial } from '../../symbolic/derivative.ts';
import { add, at, call, div, mul, neg, same, sub, sym, ZERO, type Expr, type Op } from '../../symbolic/expression.ts';
import { dependsOn, nodesOf, postOrder, rewrite, substitute, symbolsOf } from '../../symbolic/traverse.ts';
import { Refusal } from '../refusal.ts';
import { addConstant, addFunction, hasJump, mapRelations, ordersOf, residualsOf, state, type Draft } from './draft.ts';
import { lowerHighestDerivatives } from './highest.ts';

const ROOTS: ReadonlySet<Op> = new Set(['sqrt', 'cbrt', 'pow', 'log']);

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

/**
 * Where every unknown has a derivative, a constraint g = 0 among the states leaves a system of index 1 if g' = 0 fixes
 * the derivatives with the rest. It becomes that equation, and a condition, or a check where conditions are not lacking.
 */
function lowerConstraints(draft: Draft): void {
  const orders = ordersOf(draft);
  const isHighest = (name: string): boolean => isState(name) && orderOfState(name) === orders[indexOfSymbol(name)];
  const constraints = draft.equations.filter(({ residual }) => !dependsOn(residual, isHighest) && !hasJump(residual));
  if (orders.includes(0) || constraints.length === 0) return;
  draft.equations = draft.equations.map((equation) =>
    constraints.includes(equation) ? { ...equation, residual: totalDerivative(equation.residual) } : equation,
  );
  const needed = orders.reduce((a, b) => a + b, draft.model.constants.length + draft.addedConstants.length);
  const { left, right } = draft.model.interval;
  const atEnd = constraints.map(({ residual, span }) => ({
    residual: at(residual, left.value === -Infinity ? right : left),
    span,
  }));
  (draft.conditions.length < needed ? draft.conditions : draft.checks).push(...atEnd);
}

export function draftOf(model: Model): Draft {
  const draft: Draft = {
    model,
    equations: [...model.equations],
    conditions: [...model.conditions],
    checks: [],
    origins: model.functions.map((_, j) => ({ value: state(j, 0) })),
    addedConstants: [],
  };
  lowerBrackets(draft);
  lowerIntegrals(draft);
  for (let i = 0; i < draft.equations.length; i++) lowerDeltas(draft, i);
  lowerConstraints(draft);
  lowerHighestDerivatives(draft);
  return draft;
}
