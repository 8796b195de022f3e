// Symbolic differentiation. Jumps are differentiated piece by piece: `step` and `floor` have the derivative 0.
import { add, at, call, choose, div, integral, isZero, mul, neg, num, ONE, pow, prime } from './expression.ts';
import { sub, sum, test, TWO, ZERO, type Expr } from './expression.ts';
import type { FunctionName } from './functions.ts';
import { fold, postOrder } from './traverse.ts';

const square = (a: Expr): Expr => pow(a, TWO);
const inverseRoot = (a: Expr): Expr => div(ONE, call('sqrt', a));
const gaussian = (a: Expr): Expr => mul(num(2 / Math.sqrt(Math.PI)), call('exp', neg(square(a))));

/** The order can only be a parameter, whose derivative steers a continuation: a central difference is good enough. */
function besselPartials(name: 'besselj' | 'bessely', nu: Expr, a: Expr): Expr[] {
  const difference = (step: number): Expr => sub(call(name, add(nu, num(step)), a), call(name, sub(nu, num(step)), a));
  return [div(difference(2 ** -17), num(2 ** -16)), mul(num(-0.5), difference(1))];
}

/** The partial derivatives of `f = name(a, b)`, one for each argument. */
const PARTIALS: Record<FunctionName, (f: Expr, a: Expr, b: Expr) => Expr[]> = {
  sin: (_, a) => [call('cos', a)],
  cos: (_, a) => [neg(call('sin', a))],
  tan: (f) => [add(ONE, square(f))],
  asin: (_, a) => [inverseRoot(sub(ONE, square(a)))],
  acos: (_, a) => [neg(inverseRoot(sub(ONE, square(a))))],
  atan: (_, a) => [div(ONE, add(ONE, square(a)))],
  atan2: (_, a, b) => [b, neg(a)].map((top) => div(top, add(square(a), square(b)))),
  sinh: (_, a) => [call('cosh', a)],
  cosh: (_, a) => [call('sinh', a)],
  tanh: (_, a) => [square(call('sech', a))],
  sech: (f, a) => [neg(mul(f, call('tanh', a)))],
  asinh: (_, a) => [inverseRoot(add(square(a), ONE))],
  acosh: (_, a) => [inverseRoot(sub(square(a), ONE))],
  atanh: (_, a) => [div(ONE, sub(ONE, square(a)))],
  exp: (f) => [f],
  expm1: (_, a) => [call('exp', a)],
  log: (_, a) => [div(ONE, a)],
  log1p: (_, a) => [div(ONE, add(ONE, a))],
  sqrt: (f) => [div(num(0.5), f)],
  cbrt: (f) => [div(num(1 / 3), square(f))],
  abs: (_, a) => [call('sign', a)],
  sign: () => [ZERO],
  step: () => [ZERO],
  floor: () => [ZERO],
  min: (_, a, b) => [test('le', a, b), test('lt', b, a)],
  max: (_, a, b) => [test('le', b, a), test('lt', a, b)],
  erf: (_, a) => [gaussian(a)],
  erfc: (_, a) => [neg(gaussian(a))],
  gamma: (f, a) => [mul(f, call('polygamma', ZERO, a))],
  polygamma: (_, n, a) => [ZERO, call('polygamma', add(n, ONE), a)],
  besselj: (_, nu, a) => besselPartials('besselj', nu, a),
  bessely: (_, nu, a) => besselPartials('bessely', nu, a),
  airyai: (_, a) => [call('airyaiprime', a)],
  airybi: (_, a) => [call('airybiprime', a)],
  airyaiprime: (_, a) => [mul(a, call('airyai', a))],
  airybiprime: (_, a) => [mul(a, call('airybi', a))],
};

/** The chain rule at one node, given the derivatives of its arguments. */
function chain(node: Expr, rates: readonly Expr[]): Expr {
  if (rates.every(isZero)) return ZERO;
  const [a, b] = node.args;
  const [da, db, dc] = rates;
  switch (node.op) {
    case 'add':
      return add(da, db);
    case 'sub':
      return sub(da, db);
    case 'neg':
      return neg(da);
    case 'mul':
      return add(mul(da, b), mul(a, db));
    case 'div':
      return div(sub(da, mul(node, db)), b);
    case 'pow':
      return add(mul(mul(b, pow(a, sub(b, ONE))), da), mul(mul(node, call('log', a)), db));
    case 'if':
      return choose(a, db, dc);
    case 'min':
      return choose(test('le', a, b), da, db);
    case 'max':
      return choose(test('le', b, a), da, db);
    // These three are linear in their body. The position of `at` is held fixed.
    case 'prime':
      return prime(da);
    case 'at':
      return at(da, b);
    case 'integral':
      return integral(da);
    case 'num':
    case 'sym':
    case 'delta':
    case 'lt':
    case 'le':
    case 'eq':
    case 'and':
    case 'or':
      return ZERO;
    default:
      return sum(PARTIALS[node.op](node, a, b).map((partial, i) => mul(partial, rates[i])));
  }
}

/** The derivative along a direction in which each symbol changes at `rateOf(name)`, or not at all. */
export function differentiate(root: Expr, rateOf: (name: string) => Expr | undefined): Expr {
  return fold<Expr>([root], (node, rates) => (node.op === 'sym' ? (rateOf(node.name) ?? ZERO) : chain(node, rates)))[0];
}

export function partial(root: Expr, symbol: string): Expr {
  return differentiate(root, (name) => (name === symbol ? ONE : undefined));
}

/** The Jacobian, `[root][symbol]`. Only symbols that occur in a root cost anything. */
export function jacobian(roots: readonly Expr[], symbols: readonly string[]): Expr[][] {
  return roots.map((root) => {
    const present = new Set(postOrder([root]).map((node) => node.name));
    return symbols.map((symbol) => (present.has(symbol) ? partial(root, symbol) : ZERO));
  });
}

/** The degree as a polynomial in the chosen symbols; Infinity where it is not one. An upper bound: terms may cancel. */
export function degreeIn(root: Expr, chosen: (name: string) => boolean): number {
  return fold<number>([root], (node, degrees) => {
    if (node.op === 'sym') return chosen(node.name) ? 1 : 0;
    if (degrees.every((degree) => degree === 0)) return 0;
    const [a, b, c] = degrees;
    switch (node.op) {
      case 'add':
      case 'sub':
        return Math.max(a, b);
      case 'mul':
        return a + b;
      case 'neg':
      case 'prime':
      case 'integral':
        return a;
      case 'div':
      case 'at':
        return b === 0 ? a : Infinity;
      case 'pow':
        return Number.isInteger(node.args[1].value) && node.args[1].value > 0 ? a * node.args[1].value : Infinity;
      case 'if':
        return a === 0 ? Math.max(b, c) : Infinity;
      default:
        return Infinity;
    }
  })[0];
}
