// Conditions on derivatives that are not states.
import type { Relation } from '../../language/problem.ts';
import { indexOfSymbol, isState, orderOfState, totalDerivative } from '../../language/symbols.ts';
import { degreeIn, partial } from '../../symbolic/derivative.ts';
import { at, div, neg, same, ZERO, type Expr } from '../../symbolic/expression.ts';
import { dependsOn, substitute, symbolsOf } from '../../symbolic/traverse.ts';
import { Refusal } from '../refusal.ts';
import { addConstant, inModelTerms, mapRelations, ordersOf, state, type Draft } from './draft.ts';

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
export function lowerHighestDerivatives(draft: Draft): void {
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
