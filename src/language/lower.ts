// Syntax -> expressions, with definitions expanded. applications.ts settles what `name(…)` means.
import { add, div, mul, neg, num, pow, sub, sym, test, ZERO, type Expr } from '../symbolic/expression.ts';
import { lowerApplication } from './applications.ts';
import { builtinFunction } from './builtins.ts';
import { Calculus } from './calculus.ts';
import { ambiguousDivision } from './expressions.ts';
import { LIMITS } from './limits.ts';
import type { Definition, Scope } from './scope.ts';
import { between, Mistake, type Range, type Source } from './source.ts';
import { constantSymbol, EIGENVALUE, IMAGINARY_UNIT, stateSymbol, VARIABLE } from './symbols.ts';
import { descendants, type Apply, type Comparison, type Name, type Node, type Product } from './syntax.ts';
import { GAP_SYMBOL } from './traits.ts';
import { undefinedName } from './undefined-names.ts';
import { builtinConstant } from './vocabulary.ts';

/** Stands for a part whose mistake is reported already. */
export const GAP: Expr = sym(GAP_SYMBOL);

/** The values of a function's formal arguments. */
export type Bindings = ReadonlyMap<string, Expr>;
const NO_BINDINGS: Bindings = new Map();

/** Nodes inside each other, through calls of definitions too. One level of brackets takes up to five. */
const MAX_DEPTH = 6 * LIMITS.nesting;

const COMPARISONS: Readonly<Record<Comparison, (a: Expr, b: Expr) => Expr>> = {
  '<': (a, b) => test('lt', a, b),
  '<=': (a, b) => test('le', a, b),
  '>': (a, b) => test('lt', b, a),
  '>=': (a, b) => test('le', b, a),
  '==': (a, b) => test('eq', a, b),
  '!=': (a, b) => test('eq', test('eq', a, b), ZERO),
};

const callKey = ({ name }: Definition, args: readonly Expr[]): string =>
  `${name.name} ${args.map(({ high, low }) => `${high},${low}`).join(' ')}`;

export class Lowering {
  readonly source: Source;
  readonly scope: Scope;
  readonly calculus: Calculus;
  /** Of each definition that needs no arguments other than the variable; GAP where it has a mistake. */
  readonly values = new Map<Definition, Expr>();
  readonly used = new Set<Definition>();
  /** The `name(…)` that turned out to be products. */
  readonly products = new Set<Apply>();
  /** How many expressions were given up as a whole. */
  aborted = 0;
  private readonly calls = new Map<string, Expr>();
  private readonly missing = new Set<string>();
  private depth = 0;

  constructor(source: Source, scope: Scope) {
    this.source = source;
    this.scope = scope;
    this.calculus = new Calculus(source);
  }

  /** GAP where the node has a mistake, which is reported. */
  attempt(node: Node, bindings: Bindings = NO_BINDINGS): Expr {
    this.depth = 0;
    const value = this.source.attempt(() => this.lower(node, bindings));
    if (!value) this.aborted++;
    return value ?? GAP;
  }

  lower(node: Node, bindings: Bindings): Expr {
    return this.factors(node, bindings).reduce(mul);
  }

  /** A definition at these arguments. */
  expand(definition: Definition, args: readonly Expr[]): Expr {
    let value = this.expanded(definition, args);
    if (!value) {
      value = this.lower(definition.body, new Map(definition.formals.map((formal, i) => [formal, args[i]])));
      this.calls.set(callKey(definition, args), value);
    }
    return value;
  }

  /** The same, where it has been asked for before. */
  expanded(definition: Definition, args: readonly Expr[]): Expr | undefined {
    return this.values.get(definition) ?? this.calls.get(callKey(definition, args));
  }

  /** Reports a name at its first use only. */
  reportUndefined(name: Name, isApplied: boolean): Expr {
    const mayBeVariable = !this.scope.variable && name.name.length === 1 && /[xtrsz]/.test(name.name);
    if (!this.missing.has(name.name) && !mayBeVariable && !this.source.isHopeless)
      this.source.report('error', undefinedName(this.source, this.scope, name, isApplied));
    this.missing.add(name.name);
    return GAP;
  }

  /** One factor, or several where `a(b)` is a product: in `a(b)^2` and `a(b)'` only the last takes the power or prime. */
  private factors(node: Node, bindings: Bindings): Expr[] {
    this.calculus.charge(1, node);
    if (++this.depth > MAX_DEPTH) {
      const message = `Definitions and brackets are nested too deeply here: the limit is ${LIMITS.nesting} levels.`;
      throw new Mistake('limit', node, message);
    }
    const result = this.dispatch(node, bindings);
    this.depth--;
    return result;
  }

  private dispatch(node: Node, bindings: Bindings): Expr[] {
    const lower = (child: Node): Expr => this.lower(child, bindings);
    switch (node.kind) {
      case 'number':
        if (Number(node.text) === Infinity)
          throw new Mistake('not-finite', node, `${this.source.quote(node)} is too large: numbers end near 1.8e308.`);
        return [num(Number(node.text))];
      case 'name':
        return [this.name(node, bindings)];
      case 'group':
        return [lower(node.body)];
      case 'apply':
        return lowerApplication(this, node, bindings);
      case 'negate': {
        const [first, ...rest] = this.factors(node.body, bindings);
        return [neg(first), ...rest];
      }
      case 'prime': {
        const factors = this.factors(node.body, bindings);
        return factors.with(-1, this.calculus.derivative(factors[factors.length - 1], node.order, node));
      }
      case 'power': {
        const bases = this.factors(node.base, bindings);
        const [exponent, ...rest] = this.factors(node.exponent, bindings);
        return [...bases.with(-1, pow(bases[bases.length - 1], exponent)), ...rest];
      }
      case 'sum':
        return [node.terms.reduce((total, term) => (term.operator === '+' ? add : sub)(total, lower(term.node)), ZERO)];
      case 'product':
        return [this.product(node, bindings)];
      case 'compare': {
        const operands = node.operands.map(lower);
        const tests = node.operators.map((operator, i) => COMPARISONS[operator](operands[i], operands[i + 1]));
        return [tests.reduce((a, b) => test('and', a, b))];
      }
      default:
        return [node.operands.map(lower).reduce((a, b) => test(node.kind, a, b))];
    }
  }

  private product({ factors }: Product, bindings: Bindings): Expr {
    let result = num(1);
    for (const [i, { operator, node }] of factors.entries()) {
      if (node.kind === 'name' && this.isBareFunction(node, bindings))
        throw this.needsBrackets(node, factors.slice(i + 1, i + 3));
      const parts = this.factors(node, bindings);
      if (operator === '/' && parts.length > 1) {
        const { brackets } = descendants([node]).find((inner) => this.products.has(inner as Apply)) as Apply;
        const divisor: Range = { start: node.start, end: brackets.start };
        throw ambiguousDivision(this.source, factors[i - 1].node, divisor, { start: brackets.start, end: node.end });
      }
      result = parts.reduce(operator === '/' ? div : mul, result);
    }
    return result;
  }

  /** `gamma` and `delta` without a bracket are more likely parameters that were never given a value. */
  private isBareFunction({ name }: Name, bindings: Bindings): boolean {
    return (
      !bindings.has(name) && !this.scope.meanings.has(name) && !!builtinFunction(name) && !/^(gamma|delta)$/i.test(name)
    );
  }

  private needsBrackets(name: Name, [next, third]: Product['factors'] = []): Mistake {
    const message = `${this.source.quote(name)} needs its argument in brackets, as in ${builtinFunction(name.name)?.example}.`;
    if (next?.operator !== ' ') return new Mistake('arguments', name, message);
    const argument = between(
      next.node,
      next.node.kind === 'number' && third?.operator === ' ' ? third.node : next.node,
    );
    const replacement = `${name.name}(${this.source.slice(argument)})`;
    return new Mistake('arguments', name, message, { range: between(name, argument), replacement });
  }

  private name(node: Name, bindings: Bindings): Expr {
    const bound = bindings.get(node.name);
    if (bound) return bound;
    const meaning = this.scope.meanings.get(node.name);
    switch (meaning?.kind) {
      case 'variable':
        return sym(VARIABLE);
      case 'eigenvalue':
        return sym(EIGENVALUE);
      case 'function':
        return sym(stateSymbol(meaning.index, 0));
      case 'constant':
        return sym(constantSymbol(meaning.index));
      case 'broken':
        return GAP;
      case 'definition':
        this.used.add(meaning);
        if (meaning.formals.length < 2) return this.expand(meaning, [sym(VARIABLE)]);
        throw new Mistake(
          'arguments',
          node,
          `${this.source.quote(node)} needs its ${meaning.formals.length} arguments.`,
        );
      case undefined: {
        const value = builtinConstant(node.name);
        if (value !== undefined) return num(value);
        if (node.name === 'i' && this.scope.eigenvalue) return sym(IMAGINARY_UNIT);
        if (this.isBareFunction(node, bindings)) throw this.needsBrackets(node);
        return this.reportUndefined(node, false);
      }
    }
  }
}
