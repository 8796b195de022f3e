// Whether the equations and conditions are as many as the unknowns need.
import { same, type Expr } from '../symbolic/expression.ts';
import { nodesOf, symbolsOf } from '../symbolic/traverse.ts';
import { valueWith } from './definitions.ts';
import type { Lowering } from './lower.ts';
import type { Model } from './problem.ts';
import { isLarge, mayBeSingular } from './regularity.ts';
import type { Relations } from './relations.ts';
import { counted, listed } from './spelling.ts';
import { constantSymbol } from './symbols.ts';

import { has, HAS } from './traits.ts';

const be = (count: number): string => (count === 1 ? 'is' : 'are');

function checkEquations({ source, scope }: Lowering, { equations }: Relations): boolean {
  const { functions } = scope;
  if (equations.length === 0) {
    source.error('no-equation', undefined, "There is no differential equation. Write one such as y'' + y = 0.");
    return false;
  }
  const absent = functions.filter((_, index) => !equations.some(({ orders }) => orders.has(index)));
  for (const name of absent) source.error('equation-count', name, `${source.quote(name)} stands in no equation.`);
  if (absent.length > 0 || equations.length === functions.length) return absent.length === 0;
  const names = listed(functions.map((name) => source.quote(name)));
  const counts = `There ${be(equations.length)} ${counted(equations.length, 'equation')} for ${counted(functions.length, 'unknown function')} (${names}).`;
  if (equations.length > functions.length) {
    const advice = `A condition needs its point, as in ${source.quote(functions[0])}(0) = 1.`;
    source.error('equation-count', equations[functions.length].statement, `${counts} ${advice}`);
  } else {
    const advice = 'Every name with a prime and no definition is an unknown function, and needs an equation.';
    source.error('equation-count', functions[functions.length - 1], `${counts} ${advice}`);
  }
  return false;
}

/** `y0 = 1` is a parameter, where `y(0) = 1` was meant. */
function conditionAsParameter({ scope, used, source }: Lowering): string {
  const unused = scope.definitions.filter((definition) => !used.has(definition)).map(({ name }) => name);
  const isLike = (name: string): boolean =>
    scope.meanings.get(name.replace(/^d|p?_?(\d+|[abL])$/g, ''))?.kind === 'function';
  const suspect = unused.find(({ name }) => isLike(name));
  return suspect ? ` ${source.quote(suspect)} is a parameter; a condition has its point in brackets.` : '';
}

/** The conditions that stand at one of these ends alone. The solver may find that continuity implies them. */
function countAt(ends: readonly Expr[], { conditions, parameters }: Model): number {
  return conditions.filter(({ residual }) => {
    const points = nodesOf('at', residual).map(({ args }) => valueWith(parameters, args[1]));
    return points.length > 0 && ends.some((end) => points.every((x) => x === valueWith(parameters, end)));
  }).length;
}

function checkConditions(lowering: Lowering, relations: Relations, model: Model, areOrdersKnown: boolean): void {
  const { source } = lowering;
  const { conditions } = relations;
  const { functions, constants } = model;
  const needed = functions.reduce((total, { order }) => total + order, constants.length);
  const given = conditions.length;
  if (given === needed || (given > needed && !areOrdersKnown)) return;
  const isSingular = isLarge(model) ? [true, true] : mayBeSingular(model);
  const singularEnds = [model.interval.left, model.interval.right].filter((_, side) => isSingular[side]);
  if (given < needed ? singularEnds.length > 0 : !model.eigen && given - needed <= countAt(singularEnds, model)) return;
  const reasons = [
    ...functions.filter(({ order }) => order > 0).map(({ name, order }) => `${name} has the order ${order}`),
    ...constants.map(({ name }) => `${name} is an unknown constant`),
  ];
  const message =
    `${counted(needed, 'condition')} ${be(needed)} needed and ${given} ${be(given)} given` +
    (reasons.length > 0 ? `: ${listed(reasons)}.` : '.');
  if (given < needed)
    source.error('condition-count', relations.equations[0].statement, message + conditionAsParameter(lowering));
  else {
    const advice = model.eigen
      ? ' Eigenfunctions are normalised without a condition.'
      : ' To meet one more, make a constant unknown, as in unknown c = 1.';
    source.error('condition-count', conditions[given - 1].statement, message + advice);
  }
}

export function checkCounts(lowering: Lowering, relations: Relations, model: Model): void {
  const { source, scope } = lowering;
  if (!checkEquations(lowering, relations)) return;
  const { conditions, equations } = relations;
  // An undefined name may have been meant as a higher derivative.
  const areOrdersKnown = !equations.some(({ residual }) => has(residual, HAS.gap));
  if (conditions.length > 0 && model.functions.every(({ order }) => order === 0) && model.constants.length === 0) {
    const message = "There is no derivative in the equations. Write one with primes, as in y'', or as d^2y/dx^2.";
    if (areOrdersKnown) source.error('no-equation', equations[0].statement, message);
    return;
  }
  checkConditions(lowering, relations, model, areOrdersKnown);
  for (const [i, { orders, statement, residual }] of conditions.entries()) {
    const twin = conditions.slice(0, i).find((other) => same(other.residual, residual));
    if (twin && !has(residual, HAS.gap))
      source.error('duplicate', statement, `This condition is given already (line ${twin.span.line}).`);
    for (const [index, order] of orders) {
      const { name, order: highest } = model.functions[index];
      const message = `The equations go up to ${name + "'".repeat(highest)}, so no condition can hold ${name + "'".repeat(order)}.`;
      if (order > highest && areOrdersKnown) source.error('condition-order', statement, message);
    }
  }
  if (source.hasErrors) return;
  const residuals = [...equations, ...conditions].map(({ residual }) => residual);
  const present = symbolsOf(...residuals, model.interval.left, model.interval.right);
  for (const [index, name] of scope.constants.entries()) {
    if (!present.has(constantSymbol(index)))
      source.error(
        'no-unknown',
        name,
        `The unknown constant ${source.quote(name)} stands in no equation or condition.`,
      );
  }
}
