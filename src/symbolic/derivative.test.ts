import fc from 'fast-check';
import { expect, test } from 'vitest';
import { degreeIn, partial } from './derivative.ts';
import { evaluate } from './evaluate.ts';
import { add, call, div, mul, num, ONE, pow, sub, sym } from './expression.ts';
import { coordinate, smoothExpression } from './expressions.testing.ts';
import { compileKernel } from './kernel.ts';
import { polygamma } from './polygamma.ts';
import { recentre } from './recentre.ts';

const [x, y] = [sym('x'), sym('y')];
const at = (e, values) => evaluate(e, (name) => values[name]);
const OPTIONS = { seed: 1, numRuns: 600 };

test('the symbolic derivative agrees with fourth-order differences', () => {
  fc.assert(
    fc.property(smoothExpression, coordinate, coordinate, (e, a, b) => {
      const h = 1e-4;
      const f = (steps) => at(e, { x: a + steps * h, y: b });
      const difference = (8 * (f(1) - f(-1)) - (f(2) - f(-2))) / (12 * h);
      expect(Math.abs(at(partial(e, 'x'), { x: a, y: b }) - difference)).toBeLessThan(
        1e-7 * (1 + Math.abs(difference)),
      );
    }),
    OPTIONS,
  );
});

test('a kernel computes what the interpreter does', () => {
  fc.assert(
    fc.property(smoothExpression, coordinate, coordinate, (e, a, b) => {
      const outputs = [e, partial(e, 'y')];
      const got = new Float64Array(4);
      compileKernel(outputs, { varying: ['x'], fixed: ['y'] })(2, Float64Array.of(a, -a), Float64Array.of(b), got);
      [a, -a]
        .flatMap((value) => outputs.map((output) => at(output, { x: value, y: b })))
        .forEach((value, i) => expect(got[i]).toBeCloseTo(value, 10));
    }),
    OPTIONS,
  );
});

test('1 - exp(x) and log(1 + x) keep their digits near 0', () => {
  expect(at(sub(ONE, call('exp', x)), { x: 1e-20 })).toBe(-1e-20);
  expect(at(call('log', add(ONE, x)), { x: 1e-20 })).toBe(1e-20);
});

test('the degree tells linear from nonlinear', () => {
  const degrees = [mul(call('sin', x), y), div(y, x), pow(y, num(3)), div(x, y), call('abs', y), x].map((e) =>
    degreeIn(e, (name) => name === 'y'),
  );
  expect(degrees).toEqual([1, 1, 3, Infinity, Infinity, 0]);
});

test('recentring keeps the value, and the digits of what vanishes at the centre', () => {
  const around = (e, centre) => recentre(e, 'x', num(centre), sym('d'), () => undefined);
  fc.assert(
    fc.property(smoothExpression, coordinate, coordinate, (e, centre, d) => {
      expect(at(around(e, centre), { d, y: 0.3 })).toBeCloseTo(at(e, { x: centre + d, y: 0.3 }), 9);
    }),
    OPTIONS,
  );
  expect(at(around(sub(ONE, pow(x, num(7))), 1), { d: -1e-30 }) / 7e-30).toBeCloseTo(1, 14);
  expect(at(around(call('sin', x), Math.PI), { d: -1e-30 }) / 1e-30).toBeCloseTo(1, 14);
});

test('polygamma has its known values', () => {
  const [euler, apery] = [0.5772156649015329, 1.2020569031595942];
  const known = [
    [0, 1, -euler],
    [0, -0.5, 2 - euler - 2 * Math.LN2],
    [1, 0.5, Math.PI ** 2 / 2],
    [2, 1, -2 * apery],
    [3, 1, Math.PI ** 4 / 15],
  ];
  for (const [n, z, value] of known) expect(polygamma(n, z)).toBeCloseTo(value, 13);
});
