// Expressions are immutable graphs that share their subexpressions. The constructors simplify as they build.
import { FUNCTIONS, type FunctionName } from './functions.ts';

/** Comparisons and `and`, `or` have the values 1 and 0. */
export type Operator = 'add' | 'sub' | 'mul' | 'div' | 'pow' | 'neg' | 'lt' | 'le' | 'eq' | 'and' | 'or' | 'if';

/**
 * Nodes that have no value at a single point; a solver rewrites them before it evaluates anything.
 * `prime(body)` is a bracket's derivative, `at(body, position)` a value elsewhere, `integral(body)` is over the whole
 * interval, and `delta(argument)` is Dirac's.
 */
export type Functional = 'prime' | 'at' | 'integral' | 'delta';

export type Op = 'num' | 'sym' | Operator | Functional | FunctionName;

export interface Expr {
  readonly op: Op;
  readonly args: readonly Expr[];
  /** Of a `num`; else NaN. */
  readonly value: number;
  /** Of a `sym`; else empty. */
  readonly name: string;
  /** A 64-bit structural hash, in two halves. */
  readonly high: number;
  readonly low: number;
}

const bits = new DataView(new ArrayBuffer(8));

function make(op: Op, args: readonly Expr[], value: number = NaN, name: string = ''): Expr {
  let high = 0x9e3779b9;
  let low = 0x7f4a7c15;
  const mix = (word: number): void => {
    high = Math.imul(high ^ word, 0x85ebca6b);
    high ^= high >>> 15;
    low = Math.imul(low + word, 0xc2b2ae35) ^ high;
    low ^= low >>> 13;
  };
  const label = op === 'sym' ? `$${name}` : op;
  for (let i = 0; i < label.length; i++) mix(label.charCodeAt(i));
  if (op === 'num') {
    bits.setFloat64(0, value);
    mix(bits.getInt32(0));
    mix(bits.getInt32(4));
  }
  for (const arg of args) {
    mix(arg.high);
    mix(arg.low);
  }
  return { op, args, value, name, high, low };
}

export const num = (value: number): Expr => make('num', [], value + 0);
export const sym = (name: string): Expr => make('sym', [], NaN, name);
export const ZERO: Expr = num(0);
export const ONE: Expr = num(1);
export const TWO: Expr = num(2);

export const isNumber = (e: Expr): boolean => e.op === 'num';
export const isZero = (e: Expr): boolean => e.value === 0;

/** Whether two expressions are written alike. */
export const same = (a: Expr, b: Expr): boolean => a.high === b.high && a.low === b.low && a.op === b.op;

export function neg(a: Expr): Expr {
  if (isNumber(a)) return num(-a.value);
  if (a.op === 'neg') return a.args[0];
  return make('neg', [a]);
}

export function add(a: Expr, b: Expr): Expr {
  if (isNumber(a) && isNumber(b)) return num(a.value + b.value);
  if (isZero(a)) return b;
  if (isZero(b)) return a;
  if (b.op === 'neg') return sub(a, b.args[0]);
  if (a.op === 'neg') return sub(b, a.args[0]);
  if (a.value === -1 && b.op === 'exp') return call('expm1', b.args[0]);
  return make('add', [a, b]);
}

export function sub(a: Expr, b: Expr): Expr {
  if (isNumber(a) && isNumber(b)) return num(a.value - b.value);
  if (isZero(b)) return a;
  if (isZero(a)) return neg(b);
  if (same(a, b)) return ZERO;
  if (b.op === 'neg') return add(a, b.args[0]);
  if (a.value === 1 && b.op === 'exp') return neg(call('expm1', b.args[0]));
  if (b.value === 1 && a.op === 'exp') return call('expm1', a.args[0]);
  return make('sub', [a, b]);
}

export function mul(a: Expr, b: Expr): Expr {
  if (isZero(a) || isZero(b)) return ZERO;
  if (isNumber(b)) return isNumber(a) ? num(a.value * b.value) : mul(b, a);
  if (a.value === 1) return b;
  if (a.value === -1) return neg(b);
  if (a.op === 'neg') return neg(mul(a.args[0], b));
  if (b.op === 'neg') return neg(mul(a, b.args[0]));
  if (isNumber(a) && b.op === 'mul' && isNumber(b.args[0])) return mul(num(a.value * b.args[0].value), b.args[1]);
  return make('mul', [a, b]);
}

export function div(a: Expr, b: Expr): Expr {
  if (isNumber(a) && isNumber(b)) return num(a.value / b.value);
  if (isZero(a) || b.value === 1) return a;
  if (b.value === -1) return neg(a);
  if (a.op === 'neg') return neg(div(a.args[0], b));
  if (b.op === 'neg') return neg(div(a, b.args[0]));
  return make('div', [a, b]);
}

export function pow(a: Expr, b: Expr): Expr {
  if (isNumber(a) && isNumber(b)) return num(a.value ** b.value);
  if (isZero(b) || a.value === 1) return ONE;
  if (b.value === 1) return a;
  if (a.value === Math.E) return call('exp', b);
  return make('pow', [a, b]);
}

export function call(name: FunctionName, ...args: Expr[]): Expr {
  if (args.every(isNumber)) return num(FUNCTIONS[name].value(args[0].value, args[1]?.value));
  if (name === 'log') {
    const { op, args: terms } = args[0];
    if (op === 'add' && terms[0].value === 1) return make('log1p', [terms[1]]);
    if (op === 'add' && terms[1].value === 1) return make('log1p', [terms[0]]);
    if (op === 'sub' && terms[0].value === 1) return make('log1p', [neg(terms[1])]);
  }
  return make(name, args);
}

export const TESTS = {
  lt: (a: number, b: number): number => +(a < b),
  le: (a: number, b: number): number => +(a <= b),
  eq: (a: number, b: number): number => +(a === b),
  and: (a: number, b: number): number => +(a !== 0 && b !== 0),
  or: (a: number, b: number): number => +(a !== 0 || b !== 0),
} as const;

export function test(op: keyof typeof TESTS, a: Expr, b: Expr): Expr {
  return isNumber(a) && isNumber(b) ? num(TESTS[op](a.value, b.value)) : make(op, [a, b]);
}

export function choose(condition: Expr, then: Expr, otherwise: Expr): Expr {
  if (isNumber(condition)) return isZero(condition) ? otherwise : then;
  return same(then, otherwise) ? then : make('if', [condition, then, otherwise]);
}

export const prime = (body: Expr): Expr => (isNumber(body) ? ZERO : make('prime', [body]));
export const at = (body: Expr, position: Expr): Expr => (isNumber(body) ? body : make('at', [body, position]));
export const integral = (body: Expr): Expr => (isZero(body) ? ZERO : make('integral', [body]));
export const delta = (argument: Expr): Expr => make('delta', [argument]);
export const sum = (terms: readonly Expr[]): Expr => terms.reduce(add, ZERO);

/** The node's operation on other arguments, simplified. */
export function rebuild(node: Expr, args: readonly Expr[]): Expr {
  if (args.every((arg, i) => arg === node.args[i])) return node;
  const [a, b, c] = args;
  switch (node.op) {
    case 'num':
    case 'sym':
      return node;
    case 'add':
      return add(a, b);
    case 'sub':
      return sub(a, b);
    case 'mul':
      return mul(a, b);
    case 'div':
      return div(a, b);
    case 'pow':
      return pow(a, b);
    case 'neg':
      return neg(a);
    case 'lt':
    case 'le':
    case 'eq':
    case 'and':
    case 'or':
      return test(node.op, a, b);
    case 'if':
      return choose(a, b, c);
    case 'prime':
      return prime(a);
    case 'at':
      return at(a, b);
    case 'integral':
      return integral(a);
    case 'delta':
      return delta(a);
    default:
      return call(node.op, ...args);
  }
}
