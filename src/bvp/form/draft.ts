// A model on its way to a form: the same problem with further unknowns. The model's own keep their indices.
import type { Model, Relation } from '../../language/problem.ts';
import {
  constantSymbol,
  indexOfSymbol,
  isState,
  orderOfState,
  stateSymbol,
  totalDerivative,
} from '../../language/symbols.ts';
import { sym, ZERO, type Expr, type Op } from '../../symbolic/expression.ts';
import { postOrder, rewrite, substitute, symbolsOf } from '../../symbolic/traverse.ts';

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
  /** Conditions that the solution is not made to meet, but must. */
  checks: Relation[];
  /** One for each function. */
  readonly origins: Origin[];
  /** One for each added constant: it starts as a value of the guess at a position, or as 0. */
  readonly addedConstants: ({ readonly value: Expr; readonly position: Expr } | undefined)[];
}

const JUMPS: ReadonlySet<Op> = new Set(['if', 'step', 'sign', 'floor']);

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
export function inModelTerms({ model, origins }: Draft, body: Expr): Expr {
  return substitute(body, (name) => {
    if (!isState(name) || indexOfSymbol(name) < model.functions.length) return undefined;
    const origin = origins[indexOfSymbol(name)];
    let value = origin.value;
    const derivatives = orderOfState(name) - (origin.integrated ? 1 : 0);
    for (let d = 0; d < derivatives; d++) value = totalDerivative(value);
    return derivatives < 0 ? ZERO : value;
  });
}

export const addFunction = (draft: Draft, value: Expr, integrated: boolean = false): number =>
  draft.origins.push({ value: inModelTerms(draft, value), integrated }) - 1;

export const addConstant = (draft: Draft, start: Draft['addedConstants'][number]): Expr =>
  sym(constantSymbol(draft.model.constants.length + draft.addedConstants.push(start) - 1));
