// The built-in functions, with their help. The parser and the editor read the same table.
import { call, choose, delta, div, integral, num, ONE, type Expr } from '../symbolic/expression.ts';
import type { FunctionName } from '../symbolic/functions.ts';
import type { Word } from './vocabulary.ts';

export interface BuiltinFunction extends Word {
  readonly name: string;
  readonly arity: number;
  /** Whether more arguments may follow. */
  readonly variadic?: boolean;
  build(args: readonly Expr[]): Expr;
}

function define(example: string, help: string, build: (...args: Expr[]) => Expr): BuiltinFunction {
  const name = example.slice(0, example.indexOf('('));
  return { name, example, help, arity: example.split(',').length, build: (args) => build(...args) };
}

const direct = (name: FunctionName, help: string, formals: string = 'x'): BuiltinFunction =>
  define(`${name}(${formals})`, help, (...args) => call(name, ...args));
const reciprocal = (name: string, of: FunctionName): BuiltinFunction =>
  define(`${name}(x)`, `1/${of}(x).`, (a) => div(ONE, call(of, a)));
const ofReciprocal = (name: string, of: FunctionName): BuiltinFunction =>
  define(`${name}(x)`, `The inverse of ${name.slice(1)}: ${of}(1/x).`, (a) => call(of, div(ONE, a)));
const extremum = (name: 'min' | 'max', help: string): BuiltinFunction => ({
  ...direct(name, help, 'a, b'),
  variadic: true,
  build: (args) => args.reduce((a, b) => call(name, a, b)),
});

export const BUILTIN_FUNCTIONS: readonly BuiltinFunction[] = [
  direct('sin', 'The sine; angles are in radians.'),
  direct('cos', 'The cosine; angles are in radians.'),
  direct('tan', 'The tangent; angles are in radians.'),
  reciprocal('sec', 'cos'),
  reciprocal('csc', 'sin'),
  reciprocal('cot', 'tan'),
  direct('asin', 'The inverse of sin; also arcsin.'),
  direct('acos', 'The inverse of cos; also arccos.'),
  direct('atan', 'The inverse of tan; also arctan.'),
  ofReciprocal('asec', 'acos'),
  ofReciprocal('acsc', 'asin'),
  ofReciprocal('acot', 'atan'),
  direct('atan2', 'The angle of the point (x, y), in (-pi, pi].', 'y, x'),
  direct('sinh', 'The hyperbolic sine.'),
  direct('cosh', 'The hyperbolic cosine.'),
  direct('tanh', 'The hyperbolic tangent.'),
  direct('sech', '1/cosh(x).'),
  reciprocal('csch', 'sinh'),
  reciprocal('coth', 'tanh'),
  direct('asinh', 'The inverse of sinh.'),
  direct('acosh', 'The inverse of cosh.'),
  direct('atanh', 'The inverse of tanh.'),
  ofReciprocal('asech', 'acosh'),
  ofReciprocal('acsch', 'asinh'),
  ofReciprocal('acoth', 'atanh'),
  direct('exp', 'The exponential function.'),
  direct('log', 'The natural logarithm; also ln.'),
  define('log10(x)', 'The logarithm to the base 10.', (a) => div(call('log', a), num(Math.LN10))),
  direct('sqrt', 'The square root.'),
  direct('cbrt', 'The real cube root, of negative numbers too.'),
  direct('abs', 'The absolute value.'),
  direct('sign', '-1, 0 or 1.'),
  direct('step', '0 for x < 0, and 1 from there on.'),
  direct('floor', 'The largest whole number that is not above x.'),
  extremum('min', 'The smallest of its arguments.'),
  extremum('max', 'The largest of its arguments.'),
  direct('erf', 'The error function.'),
  direct('erfc', '1 - erf(x), accurate for large x.'),
  direct('gamma', 'The gamma function.'),
  direct('besselj', 'The Bessel function of the first kind, of any real order.', 'nu, x'),
  direct('bessely', 'The Bessel function of the second kind, of any real order.', 'nu, x'),
  direct('airyai', "The Airy function Ai; airyai'(x) is its derivative."),
  direct('airybi', "The Airy function Bi; airybi'(x) is its derivative."),
  define('delta(x - a)', "Dirac's delta: a point source or a point interaction.", delta),
  define('if(test, a, b)', 'a where the test holds, and b elsewhere.', choose),
  define('integral(y^2)', 'The integral over the whole interval, in a condition.', integral),
];

const FUNCTIONS_BY_NAME = new Map(BUILTIN_FUNCTIONS.map((entry) => [entry.name, entry]));

/** Under any of its spellings. */
export function builtinFunction(name: string): BuiltinFunction | undefined {
  const plain = name
    .toLowerCase()
    .replace(/^arc?(?=sin|cos|tan|sec|csc|cot)/, 'a')
    .replace('cosec', 'csc');
  return FUNCTIONS_BY_NAME.get(plain === 'ln' ? 'log' : plain);
}
