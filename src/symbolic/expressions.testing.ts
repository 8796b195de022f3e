// Random expressions in x and y that are smooth and finite everywhere.
import fc from 'fast-check';
import { add, call, div, mul, neg, num, ONE, pow, sub, sym, TWO } from './expression.ts';

const positive = (a) => add(num(1.5), call('sin', a));
const withinOne = (a) => mul(num(0.8), call('tanh', a));

const UNARY = [
  neg,
  ...['sin', 'cos', 'atan', 'tanh', 'sech', 'asinh', 'erf', 'erfc'].map((name) => (a) => call(name, a)),
  ...['log', 'sqrt', 'cbrt', 'gamma'].map((name) => (a) => call(name, positive(a))),
  ...['exp', 'tan', 'sinh', 'cosh', 'asin', 'acos', 'atanh'].map((name) => (a) => call(name, withinOne(a))),
  ...[2, 3, -2, 0.5, -1.5, 0.3].map((power) => (a) => pow(positive(a), num(power))),
  (a) => call('acosh', add(ONE, positive(a))),
  (a) => sub(ONE, call('exp', withinOne(a))),
  (a) => call('log', add(ONE, withinOne(a))),
  (a) => pow(withinOne(a), TWO),
];
const BINARY = [
  add,
  sub,
  mul,
  (a, b) => div(a, positive(b)),
  (a, b) => pow(positive(a), withinOne(b)),
  (a, b) => call('atan2', a, positive(b)),
];

export const coordinate = fc.integer({ min: -2000, max: 2000 }).map((n) => n / 1000);

export const smoothExpression = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    fc.oneof(fc.constant(sym('x')), fc.constant(sym('y')), coordinate.map(num)),
    fc.tuple(fc.constantFrom(...UNARY), tie('expression')).map(([apply, a]) => apply(a)),
    fc.tuple(fc.constantFrom(...BINARY), tie('expression'), tie('expression')).map(([apply, a, b]) => apply(a, b)),
  ),
})).expression;
