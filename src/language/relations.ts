// Sorts the statements with an `=` into equations and conditions, by where the unknown functions stand in them.
import { degreeIn } from '../symbolic/derivative.ts';
import { isZero, sub, sym, type Expr } from '../symbolic/expression.ts';
import { postOrder, rewrite, symbolsOf } from '../symbolic/traverse.ts';
import { lowerLimited } from './definitions.ts';
import { grouped, LIMITS } from './limits.ts';
import type { Lowering } from './lower.ts';
import type { Relation } from './problem.ts';
import { between, Mistake, type Range } from './source.ts';
import { indexOfSymbol, isState, orderOfState } from './symbols.ts';
import { descendants, type Node, type StatementOf } from './syntax.ts';
import { has, HAS, VARYING } from './traits.ts';

/** A relation with the syntax that it came from. */
export interface Stated extends Relation {
  readonly statement: StatementOf<'relation'>;
  readonly sides: readonly [Node, Node];
  /** The highest derivative in it, by the index of the unknown function. */
  readonly orders: ReadonlyMap<number, number>;
}

export interface Relations {
  readonly equations: Stated[];
  readonly conditions: Stated[];
  /** False where a mistake hides what some statement is. */
  complete: boolean;
}

function ordersIn(plain: Expr): Map<number, number> {
  const orders = new Map<number, number>();
  for (const symbol of symbolsOf(plain)) {
    const index = indexOfSymbol(symbol);
    if (isState(symbol)) orders.set(index, Math.max(orders.get(index) ?? 0, orderOfState(symbol)));
  }
  return orders;
}

function withoutUnknown({ source, scope }: Lowering, statement: StatementOf<'relation'>): Mistake {
  const opening = 'This is no equation or condition, as no unknown is left in it';
  for (const node of descendants(statement.sides)) {
    if (node.kind !== 'prime') continue;
    if (node.body.kind === 'apply' && node.body.head.kind === 'name') {
      const replacement = source.slice(node.body.head) + "'".repeat(node.order) + source.slice(node.body.brackets);
      return new Mistake('no-unknown', node, `${opening}: the prime goes before the point, as in y'(0).`, {
        range: node,
        replacement,
      });
    }
    const meaning = node.body.kind === 'name' ? scope.meanings.get(node.body.name) : undefined;
    if (!meaning || meaning.kind === 'function') continue;
    const [name, line] = [source.quote(meaning.name), source.lineOf(meaning.name.start)];
    const cause =
      meaning.kind === 'variable'
        ? `${name} is the independent variable (line ${line}). Give the interval another, such as t.`
        : `line ${line} gives ${name} a value. A condition is written ${name}(0) = 1, and a known answer exact ${name} = ...`;
    return new Mistake('no-unknown', statement, `${opening}: ${cause}`);
  }
  return new Mistake('no-unknown', statement, `${opening}.`);
}

const isUndefined = ({ op, value, args }: Expr): boolean =>
  op === 'num' ? Number.isNaN(value) : op === 'div' && isZero(args[1]);

function checkDeltas(statement: Range, residual: Expr): void {
  if (!has(residual, HAS.delta)) return;
  const [marked] = rewrite([residual], ({ op }) => (op === 'delta' ? sym('delta') : undefined));
  if (degreeIn(marked, (name) => name === 'delta') > 1)
    throw new Mistake(
      'misplaced',
      statement,
      'delta can only be a factor of a term: its powers and functions have no meaning.',
    );
}

/** Nothing where a gap hides it. */
function kindOf(
  lowering: Lowering,
  statement: StatementOf<'relation'>,
  residual: Expr,
): 'equations' | 'conditions' | undefined {
  const variable = lowering.scope.variable ?? 'x';
  if (postOrder([residual]).some(isUndefined))
    throw new Mistake(
      'not-finite',
      statement,
      'A part of this is not a real number, as after a division by 0 or the root of a negative number.',
    );
  if (has(residual, HAS.state)) {
    if (has(residual, HAS.functional)) {
      const message =
        `This mixes functions of ${variable} with values at a point or integrals. In a condition give every function its point. ` +
        'In an equation write * for a product, or name the value: unknown c = 1, with the condition c = y(0).';
      throw new Mistake('nonlocal', statement, message);
    }
    checkDeltas(statement, residual);
    return 'equations';
  }
  if (!has(residual, HAS.functional | HAS.constant)) {
    if (has(residual, HAS.gap)) return undefined;
    throw withoutUnknown(lowering, statement);
  }
  if (has(residual, HAS.gap) && !has(residual, HAS.functional)) return undefined;
  if (has(residual, HAS.variable))
    throw new Mistake(
      'misplaced',
      statement,
      `A condition cannot depend on ${variable}: write the point in its place.`,
    );
  if (has(residual, HAS.delta)) throw new Mistake('misplaced', statement, 'delta can stand only in an equation.');
  return 'conditions';
}

/** `a = b = c` sets each side equal to the one without unknowns, so that separated conditions stay separated. */
function addStatement(lowering: Lowering, statement: StatementOf<'relation'>, relations: Relations): boolean {
  const { source, calculus } = lowering;
  const { sides, point, slider } = statement;
  if (slider) {
    const message = `Only a parameter takes a range. Give the interval a line of its own: ${lowering.scope.variable ?? 'x'} in [a, b].`;
    throw new Mistake('misplaced', between(...slider), message);
  }
  const values = sides.map((side) => lowering.attempt(side));
  const position = point && lowerLimited(lowering, point, 'The point of a condition', HAS.constant);
  const plainSide = values.findLastIndex((value) => !has(value, VARYING | HAS.functional));
  const pivot = sides.length > 2 && plainSide >= 0 ? plainSide : sides.length - 1;
  for (const [i, value] of values.entries()) {
    if (i === pivot) continue;
    if (relations.equations.length + relations.conditions.length >= LIMITS.relations) {
      source.error(
        'limit',
        undefined,
        `There are too many equations and conditions: the limit is ${grouped(LIMITS.relations)}.`,
      );
      return false;
    }
    const difference = sub(value, values[pivot]);
    const residual = calculus.weigh(
      position ? calculus.valueAt(difference, position, statement) : difference,
      statement,
    );
    const kind = kindOf(lowering, statement, residual);
    if (!kind) return false;
    const orders = ordersIn(calculus.withoutPrimes(residual, statement));
    if (Math.max(...orders.values()) > LIMITS.order)
      throw new Mistake('limit', statement, `The order of a derivative here is beyond the limit of ${LIMITS.order}.`);
    relations[kind].push({
      residual,
      span: source.span(statement),
      statement,
      sides: [sides[i], sides[pivot]],
      orders,
    });
  }
  return true;
}

export function lowerRelations(lowering: Lowering): Relations {
  const relations: Relations = { equations: [], conditions: [], complete: true };
  for (const statement of lowering.scope.relations) {
    const aborted = lowering.aborted;
    const isAdded = lowering.source.attempt(() => addStatement(lowering, statement, relations));
    if (!isAdded || lowering.aborted > aborted) relations.complete = false;
    // Without an unknown function, every further statement would draw the same complaint.
    if (isAdded === undefined && lowering.scope.functions.length === 0) break;
  }
  return relations;
}
