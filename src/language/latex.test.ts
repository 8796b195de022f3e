import { expect, test } from 'vitest';
import { REST } from './compile.testing.ts';
import { typeset } from './latex.ts';

test.each([
  ['a/2*x', String.raw`\frac{a}{2}\,x`],
  ['-(1 + x)/2/a', String.raw`-\frac{1 + x}{2\,a}`],
  ['x*2*-a', String.raw`x \cdot 2\,(-a)`],
  ["y'^2", "(y')^{2}"],
  ['x^a(1 - x)', String.raw`x^{a} \,(1 - x)`],
  ['2.5e-3 + sqrt(abs(θ1))', String.raw`2.5 \cdot 10^{-3} + \sqrt{\left|\theta_{1}\right|}`],
  ['besselj(0, PI x)', String.raw`J_{0}(\pi\,x)`],
])('%s', (expression, latex) => {
  expect(typeset(`y'' = ${expression}\na = 2; theta1 = 1${REST}`).equations).toEqual([`y'' = ${latex}`]);
});

test('the parts of a problem', () => {
  expect(typeset("(p*y')' = lambda*y\np(r) = q*r\nq = 2\nr in [0, inf)\ny = 0 at inf", ["y'(0) = 0"])).toEqual({
    kind: 'Eigenvalue problem of order 2',
    equations: [String.raw`(p\,y')' = \lambda\,y`],
    interval: String.raw`0 \le r < \infty`,
    conditions: [String.raw`y = 0 \quad\text{at } r = \infty`],
    derivedConditions: ["y'(0) = 0"],
    definitions: [String.raw`p(r) = q\,r`],
    parameters: ['q = 2'],
    unknowns: ['y(r)', String.raw`\lambda`],
  });
  expect(typeset("y'' = (")).toBeUndefined();
});
