// A coefficient as a polynomial in the eigenvalue, with the real and imaginary part of each power as real expressions.
import { EIGENVALUE, IMAGINARY_UNIT } from '../../language/symbols.ts';
import { add, call, choose, div, isZero, mul, neg, num, ONE, rebuild, sub, ZERO } from '../../symbolic/expression.ts';
import type { Expr, Op } from '../../symbolic/expression.ts';
import { fold } from '../../symbolic/traverse.ts';

export interface Parts {
  readonly re: Expr;
  readonly im: Expr;
}

/** By rising power, and never empty. */
export type Polynomial = readonly Parts[];

export const HIGHEST_DEGREE = 12;

const parts = (re: Expr, im: Expr = ZERO): Parts => ({ re, im });
const NOTHING = parts(ZERO);
const negated = (a: Parts): Parts => parts(neg(a.re), neg(a.im));
const added = (a: Parts, b: Parts): Parts => parts(add(a.re, b.re), add(a.im, b.im));
const product = (a: Parts, b: Parts): Parts =>
  parts(sub(mul(a.re, b.re), mul(a.im, b.im)), add(mul(a.re, b.im), mul(a.im, b.re)));
const squaredModulus = (a: Parts): Expr => add(mul(a.re, a.re), mul(a.im, a.im));

function quotient(a: Parts, b: Parts): Parts {
  if (isZero(b.im)) return parts(div(a.re, b.re), div(a.im, b.re));
  if (isZero(b.re)) return parts(div(a.im, b.im), neg(div(a.re, b.im)));
  return quotient(product(a, parts(b.re, neg(b.im))), parts(squaredModulus(b)));
}

const exp = ({ re, im }: Parts): Parts => product(parts(call('exp', re)), parts(call('cos', im), call('sin', im)));
const log = (a: Parts): Parts => parts(mul(num(0.5), call('log', squaredModulus(a))), call('atan2', a.im, a.re));
const sin = ({ re, im }: Parts): Parts =>
  parts(mul(call('sin', re), call('cosh', im)), mul(call('cos', re), call('sinh', im)));
const cos = ({ re, im }: Parts): Parts =>
  parts(mul(call('cos', re), call('cosh', im)), neg(mul(call('sin', re), call('sinh', im))));
const timesI = ({ re, im }: Parts): Parts => parts(neg(im), re);
const sinh = (a: Parts): Parts => negated(timesI(sin(timesI(a))));
const cosh = (a: Parts): Parts => cos(timesI(a));

/** Principal values. */
const COMPLEX_FUNCTIONS: Partial<Record<Op, (a: Parts) => Parts>> = {
  exp,
  log,
  sin,
  cos,
  sinh,
  cosh,
  expm1: (a) => added(exp(a), parts(num(-1))),
  log1p: (a) => log(added(a, parts(ONE))),
  sqrt: (a) => exp(product(parts(num(0.5)), log(a))),
  abs: (a) => parts(call('sqrt', squaredModulus(a))),
  tan: (a) => quotient(sin(a), cos(a)),
  tanh: (a) => quotient(sinh(a), cosh(a)),
  sech: (a) => quotient(parts(ONE), cosh(a)),
};

const zip = (a: Polynomial, b: Polynomial, combine: (x: Parts, y: Parts) => Parts): Polynomial =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, p) => combine(a[p] ?? NOTHING, b[p] ?? NOTHING));

function multiplied(a: Polynomial, b: Polynomial): Polynomial {
  const result = Array.from({ length: a.length + b.length - 1 }, () => NOTHING);
  a.forEach((x, p) => b.forEach((y, q) => (result[p + q] = added(result[p + q], product(x, y)))));
  return result;
}

function power(base: Polynomial, [exponent]: Polynomial): Polynomial | undefined {
  const count = isZero(exponent.im) ? Math.abs(exponent.re.value) : NaN;
  if (!Number.isInteger(count) || count > HIGHEST_DEGREE)
    return base.length === 1 ? [exp(product(exponent, log(base[0])))] : undefined;
  const raised = Array.from({ length: count }, () => base).reduce(multiplied, [parts(ONE)]);
  return exponent.re.value > 0 ? raised : base.length === 1 ? [quotient(parts(ONE), raised[0])] : undefined;
}

const isReal = (a: Polynomial): boolean => a.length === 1 && isZero(a[0].im);

function combined(node: Expr, args: readonly Polynomial[]): Polynomial | undefined {
  const [a, b, c] = args;
  if (node.name === EIGENVALUE) return [NOTHING, parts(ONE)];
  if (node.name === IMAGINARY_UNIT) return [parts(ZERO, ONE)];
  if (args.every(isReal))
    return [
      parts(
        rebuild(
          node,
          args.map(([{ re }]) => re),
        ),
      ),
    ];
  switch (node.op) {
    case 'add':
      return zip(a, b, added);
    case 'sub':
      return zip(a, b.map(negated), added);
    case 'neg':
      return a.map(negated);
    case 'mul':
      return multiplied(a, b);
    case 'div':
      return b.length === 1 ? a.map((x) => quotient(x, b[0])) : undefined;
    case 'pow':
      return b.length === 1 ? power(a, b) : undefined;
    case 'if':
      return isReal(a)
        ? zip(b, c, (x, y) => parts(choose(a[0].re, x.re, y.re), choose(a[0].re, x.im, y.im)))
        : undefined;
    default: {
      const value = a.length === 1 ? COMPLEX_FUNCTIONS[node.op]?.(a[0]) : undefined;
      return value && [value];
    }
  }
}

/** Or why it is none, as a clause. */
export function polynomialOf(root: Expr): Polynomial | string {
  return fold<Polynomial | string>([root], (node, args) => {
    const failure = args.find((arg) => typeof arg === 'string');
    if (failure) return failure;
    const result = combined(node, args as Polynomial[]);
    if (result && result.length <= HIGHEST_DEGREE + 1) return result;
    return args.some(({ length }) => length > 1)
      ? `the eigenvalue must enter as a polynomial or a ratio of two, of a degree up to ${HIGHEST_DEGREE}`
      : 'of complex numbers, only arithmetic, powers, abs, exp, log and the trigonometric and hyperbolic functions can be taken';
  })[0];
}
