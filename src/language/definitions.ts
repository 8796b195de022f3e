// Gives each definition its value, after those that it uses. One that is a plain number becomes a parameter.
import { evaluate } from '../symbolic/evaluate.ts';
import { isNumber, sym, type Expr } from '../symbolic/expression.ts';
import { postOrder } from '../symbolic/traverse.ts';
import { GAP, type Lowering } from './lower.ts';
import type { Model, Parameter } from './problem.ts';
import type { Definition } from './scope.ts';
import { between } from './source.ts';
import { indexOfSymbol, parameterSymbol, VARIABLE } from './symbols.ts';
import { namesIn, type Node } from './syntax.ts';
import { has, HAS, VARYING } from './traits.ts';

/** The most operations of all the definitions that a result tabulates. */
const MAX_TABULATED = 20_000;

function usedBy({ scope }: Lowering, { body, formals }: Definition): Definition[] {
  return namesIn([body]).flatMap(({ name }) => {
    const meaning = formals.includes(name) ? undefined : scope.meanings.get(name);
    return meaning?.kind === 'definition' ? [meaning] : [];
  });
}

/** Depth first and without recursion. The members of a cycle are reported, and get the value GAP. */
function inOrderOfUse(lowering: Lowering): Definition[] {
  const order: Definition[] = [];
  const places = new Map<Definition, number>();
  const path: { definition: Definition; pending: Definition[] }[] = [];
  const enter = (definition: Definition): void => {
    const place = places.get(definition);
    if (place === undefined) {
      places.set(definition, path.length);
      path.push({ definition, pending: usedBy(lowering, definition) });
    } else if (path[place]?.definition === definition && !lowering.values.has(definition)) {
      const others = path.slice(place + 1, place + 6).map((step) => lowering.source.quote(step.definition.name));
      const name = lowering.source.quote(definition.name);
      const route = [name, ...others, ...(path.length > place + 6 ? ['...'] : []), name].join(' -> ');
      const advice = `If it is to be solved for, declare it: unknown ${name} = 1.`;
      lowering.source.error('circular', definition.name, `${name} is defined in terms of itself (${route}). ${advice}`);
      lowering.values.set(definition, GAP);
    }
  };
  for (const root of lowering.scope.definitions) {
    enter(root);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const next = step.pending.pop();
      if (next) enter(next);
      else order.push(step.definition);
      if (!next) path.pop();
    }
  }
  return order;
}

/** The value of an expression in parameters. */
export const valueWith = (parameters: readonly Parameter[], value: Expr): number =>
  evaluate(value, (name) => parameters[indexOfSymbol(name)]?.value ?? NaN);

/** A node that may hold only what `allowed` names; GAP where it holds more, which is reported. */
export function lowerLimited(lowering: Lowering, node: Node, what: string, allowed: number = 0, index?: Expr): Expr {
  const lowered = lowering.attempt(node, new Map(index && [['k', index]]));
  const value = lowering.source.attempt(() => lowering.calculus.weigh(lowered, node)) ?? GAP;
  const { variable = 'the variable', eigenvalue } = lowering.scope;
  const forbidden = [
    [HAS.state | HAS.functional, 'an unknown function'],
    [HAS.variable, variable],
    [HAS.constant, 'an unknown constant'],
    [HAS.eigenvalue, eigenvalue?.name],
    [HAS.imaginary, 'the imaginary unit'],
    [HAS.delta, 'delta'],
  ] as const;
  const culprit = forbidden.find(([bits]) => has(value, bits & ~allowed));
  if (culprit) lowering.source.error('misplaced', node, `${what} cannot depend on ${culprit[1]}.`);
  else if (isNumber(value) && (Number.isNaN(value.value) || (allowed & HAS.variable && !Number.isFinite(value.value))))
    lowering.source.error('not-finite', node, `${lowering.source.quote(node)} is not a finite real number.`);
  else return value;
  return GAP;
}

function withSlider(lowering: Lowering, parameter: Parameter, { slider }: Definition, all: Parameter[]): Parameter {
  if (!slider) return parameter;
  const ends = slider.map((end) => lowerLimited(lowering, end, "A slider's range"));
  const [min, max] = ends.map((end) => valueWith(all, end));
  const range = between(...slider);
  if (!(min < max && Number.isFinite(max - min))) {
    if (!ends.some((end) => has(end, HAS.gap)))
      lowering.source.error('bad-range', range, "A slider's range needs two finite ends, the smaller one first.");
    return parameter;
  }
  if (parameter.value < min || parameter.value > max)
    lowering.source.warn('bad-range', range, `The value of ${parameter.name} lies outside its slider's range.`);
  return { ...parameter, range: { min, max, logarithmic: min > 0 && max > 100 * min } };
}

export function lowerDefinitions(lowering: Lowering): Parameter[] {
  const { source, scope, values } = lowering;
  const order = inOrderOfUse(lowering);
  const numbers = new Map<Definition, number>();
  for (const definition of scope.definitions) {
    const { formals, body } = definition;
    if (formals.length > 0 || namesIn([body]).some(({ name }) => scope.meanings.has(name))) continue;
    const value = lowering.attempt(body);
    const isInfinity = namesIn([body]).some(({ name }) => /^inf/i.test(name)) && !Number.isNaN(value.value);
    if (Number.isFinite(value.value)) {
      values.set(definition, sym(parameterSymbol(numbers.size)));
      numbers.set(definition, value.value);
    } else if (isNumber(value) && !isInfinity) {
      source.error('not-finite', body, `${source.quote(body)} is not a finite real number.`);
      values.set(definition, GAP);
    } else values.set(definition, value);
  }
  for (const definition of order) {
    const { formals, body, slider, name } = definition;
    const isOfVariable = formals.length === 0 || (formals.length === 1 && formals[0] === scope.variable);
    if (!values.has(definition)) {
      const value = lowering.attempt(body, new Map(isOfVariable ? [] : formals.map((formal) => [formal, GAP])));
      if (isOfVariable) values.set(definition, value);
    }
    if (slider && !numbers.has(definition) && values.get(definition) !== GAP)
      source.error(
        'misplaced',
        between(...slider),
        `${source.quote(name)} is not a plain number, so it can have no slider.`,
      );
  }
  const parameters = [...numbers].map(([{ name, body }, value]) => ({
    name: name.name,
    value,
    span: source.span(body),
  }));
  return [...numbers.keys()].map((definition, i) => withSlider(lowering, parameters[i], definition, parameters));
}

/** The definitions that are real functions of the variable, for plots and tables. */
export function tabulatedDefinitions(lowering: Lowering): Model['definitions'] {
  const tabulated: { name: string; value: Expr }[] = [];
  let size = 0;
  for (const definition of lowering.scope.definitions) {
    const value = lowering.expanded(definition, [sym(VARIABLE)]);
    if (!value || !has(value, VARYING) || has(value, HAS.functional | HAS.imaginary | HAS.delta | HAS.gap)) continue;
    const plain = lowering.source.attempt(() => lowering.calculus.withoutPrimes(value, definition.name));
    if (!plain || (size += postOrder([plain]).length) > MAX_TABULATED) break;
    tabulated.push({ name: definition.name.name, value });
  }
  return tabulated;
}
