// What `name(…)` means: a call, a value at a point, or a product.
import { pow, sym, type Expr } from '../symbolic/expression.ts';
import { builtinFunction, type BuiltinFunction } from './builtins.ts';
import type { Bindings, Lowering } from './lower.ts';
import type { Definition } from './scope.ts';
import { decimalComma } from './slips.ts';
import { before, Mistake, type Repair } from './source.ts';
import { counted } from './spelling.ts';
import { VARIABLE } from './symbols.ts';
import { nameApplied, type Apply } from './syntax.ts';
import { GAP_SYMBOL, has, HAS, VARYING } from './traits.ts';
import { builtinConstant } from './vocabulary.ts';

const isVariable = (value: Expr): boolean => value.name === VARIABLE;
const orderOf = ({ head }: Apply): number => (head.kind === 'prime' ? head.order : 0);
const asProduct = (node: Apply): Repair => ({
  range: before(node.brackets),
  replacement: '*',
  title: 'Make it a product',
});

function wrongCount({ source }: Lowering, node: Apply, wanted: number, advice: string = ''): Mistake {
  const name = source.quote(nameApplied(node));
  const message = `${name} takes ${counted(wanted, 'argument')}, not ${node.args.length}${advice}.`;
  return (node.args.length > wanted && decimalComma(source, node.brackets)) || new Mistake('arguments', node, message);
}

function callBuiltin(lowering: Lowering, node: Apply, entry: BuiltinFunction, args: readonly Expr[]): Expr {
  const { source, calculus } = lowering;
  if (entry.variadic ? args.length < entry.arity : args.length !== entry.arity)
    throw wrongCount(lowering, node, entry.arity, `, as in ${entry.example}`);
  if (node.power?.kind === 'negate' && builtinFunction(`a${entry.name}`)) {
    const brackets = source.slice(node.brackets);
    const readings = [`a${entry.name}${brackets}`, `${entry.name}${brackets}^${source.slice(node.power)}`];
    const message = `${source.quote(node)} is ambiguous: write a${entry.name}(x) for the inverse, or put the power after the bracket.`;
    throw new Mistake('ambiguous', node, message, ...readings.map((replacement) => ({ range: node, replacement })));
  }
  const last = args[args.length - 1];
  if (entry.name === 'integral' && has(last, HAS.functional))
    throw new Mistake('nonlocal', node, 'An integral cannot hold a value at a point or another integral.');
  if (entry.name === 'delta' && !has(last, HAS.gap) && has(last, VARYING) !== HAS.variable)
    throw new Mistake('misplaced', node, 'The argument of delta must vary with the independent variable alone.');
  if (entry.name.startsWith('bessel') && has(args[0], VARYING | HAS.constant | HAS.eigenvalue))
    throw new Mistake('misplaced', node.args[0], 'The order of a Bessel function must be a known constant.');
  if (orderOf(node) === 0) return entry.build(entry.name === 'integral' ? [calculus.withoutPrimes(last, node)] : args);
  return calculus.derivativeAt((s) => entry.build(args.with(-1, s)), orderOf(node), last, node);
}

function delayed({ source, scope }: Lowering, node: Apply): Mistake {
  const head = source.quote(node.head);
  const message =
    `${source.quote(node)} would be ${head} at another point, and there are no delays. ` +
    `Write ${head}*${source.quote(node.brackets)} for a product, or ${head} for ${head}(${scope.variable ?? 'x'}).`;
  return new Mistake('delay', node, message, asProduct(node));
}

/** `body` is a function of the variable, and `position` is not the variable itself. */
function valueElsewhere(lowering: Lowering, node: Apply, body: Expr, position: Expr): Expr {
  if (has(body, HAS.state) && has(position, VARYING | HAS.functional)) throw delayed(lowering, node);
  return lowering.calculus.valueAt(body, position, node);
}

function callDefinition(lowering: Lowering, node: Apply, definition: Definition, args: readonly Expr[]): Expr {
  const { calculus } = lowering;
  const order = orderOf(node);
  lowering.used.add(definition);
  if (args.length !== definition.formals.length) throw wrongCount(lowering, node, definition.formals.length);
  const ofVariable = lowering.values.get(definition);
  if (ofVariable) {
    const body = calculus.derivative(ofVariable, order, node);
    return isVariable(args[0]) ? body : valueElsewhere(lowering, node, body, args[0]);
  }
  if (order === 0) return lowering.expand(definition, args);
  if (args.length > 1)
    throw new Mistake('arguments', node, 'A function of several arguments takes its prime after the bracket.');
  if (isVariable(args[0])) return calculus.derivative(lowering.expand(definition, args), order, node);
  return calculus.derivativeAt((s) => lowering.expand(definition, [s]), order, args[0], node);
}

/** For a head that takes no arguments of its own: its value there, or nothing where the two are a product. */
function valueOrProduct(
  lowering: Lowering,
  node: Apply,
  head: Expr,
  argument: Expr,
  isFunction: boolean,
): Expr | undefined {
  if (has(head, HAS.gap)) return head;
  if (!isFunction) {
    const isDefined = lowering.scope.meanings.get(nameApplied(node).name)?.kind === 'definition';
    if (!isDefined || node.power || !(isVariable(argument) || node.args[0].kind === 'number')) return undefined;
    const name = lowering.source.quote(node.head);
    const message = `${lowering.source.quote(node)} is ambiguous, as ${name} is a constant: write ${name} alone, or a * for a product.`;
    throw new Mistake('ambiguous', node, message, { range: node.brackets, replacement: '' }, asProduct(node));
  }
  if (isVariable(argument)) return head;
  if (has(argument, HAS.state) || (node.power && (has(argument, VARYING) || node.args[0].kind === 'sum')))
    return undefined;
  if (has(argument, HAS.gap)) return argument;
  if (has(argument, VARYING)) throw delayed(lowering, node);
  return valueElsewhere(lowering, node, head, argument);
}

/** One factor, or the two of a product. */
export function lowerApplication(lowering: Lowering, node: Apply, bindings: Bindings): Expr[] {
  const name = nameApplied(node);
  const isBound = bindings.has(name.name);
  const meaning = isBound ? undefined : lowering.scope.meanings.get(name.name);
  const isOwn = isBound || !!meaning;
  const entry = isOwn ? undefined : builtinFunction(name.name);
  const isUndefined = !isOwn && !entry && builtinConstant(name.name) === undefined && name.name !== 'i';
  if (isUndefined) lowering.reportUndefined(name, true);
  const args = node.args.map((argument) => lowering.lower(argument, bindings));
  const raised = (value: Expr): Expr => (node.power ? pow(value, lowering.lower(node.power, bindings)) : value);
  if (isUndefined || meaning?.kind === 'broken') return [sym(GAP_SYMBOL)];
  if (entry) return [raised(callBuiltin(lowering, node, entry, args))];
  if (meaning?.kind === 'definition' && meaning.formals.length > 0)
    return [raised(callDefinition(lowering, node, meaning, args))];

  if (args.length > 1) throw wrongCount(lowering, node, 1);
  const head = lowering.lower(node.head, bindings);
  const isFunction = meaning?.kind === 'function' || (meaning?.kind === 'definition' && !!has(head, VARYING));
  const value = valueOrProduct(lowering, node, head, args[0], isFunction);
  if (value) return [raised(value)];
  lowering.products.add(node);
  return [raised(head), args[0]];
}
