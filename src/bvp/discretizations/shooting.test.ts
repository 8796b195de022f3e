import { expect, test } from 'vitest';
import { solve } from '../../index.ts';
import { known, trueError } from '../methods.testing.ts';

const growth = (m) =>
  known(`y'' = ${m}^2*y; x in [0, 1]; y(0) = y(1) = 1`, (x) => Math.cosh(m * (x - 0.5)) / Math.cosh(m / 2));
const shoot = (problem, settings) =>
  solve(problem, { settings: { discretization: 'shooting', tolerance: 1e-6, ...settings } });

test.each([
  [5, { intervals: 1 }, 1],
  [40, { intervals: 10 }, 10],
  [30, { intervals: 1, match: 0.5 }, 2],
  [5, { intervals: 1, match: 0 }, 1],
])('growth like exp(%d x) is solved with %j', (m, settings, shots) => {
  const example = growth(m);
  const result = shoot(example.problem, settings);
  expect(result.status).toBe('solved');
  expect(result.components.shots).toBe(shots);
  expect(result.toJSON().mesh).toHaveLength(shots + 1);
  expect(trueError(result, example)).toBeLessThan(1e-6);
});

test('simple shooting is ruined by growth like exp(40 x), and says why', () => {
  const example = growth(40);
  const result = shoot(example.problem, { intervals: 1 });
  expect(result.status).toBe('inaccurate');
  expect(result.diagnostics[0].code).toBe('shooting-unstable');
  expect(result.diagnostics[0].message).toContain('2e17 times');
  expect(result.errorEstimate / trueError(result, example)).toBeGreaterThan(0.05);
  expect(Math.abs(result.evaluate('y', 0.1) - example.exact(0.1))).toBeLessThan(1e-6);
});

test('without given nodes it places enough of its own', () => {
  const result = shoot(growth(400).problem);
  expect(result.status).toBe('solved');
  expect(result.evaluate('y', 0.005)).toBeCloseTo(Math.exp(-2), 6);
});

test("a shot that blows up in Troesch's problem is named", () => {
  const text = "y'' = 12*sinh(12*y); x in [0, 1]; y(0) = 0; y(1) = 1";
  const result = shoot(text, { intervals: 1, newton: 'damped' });
  expect(result.status).toBe('failed');
  expect(result.diagnostics[0].message).toMatch(/the shot from x = 0 blows up/);
});

test('stiff equations end at the limit on steps', () => {
  const result = shoot("1e-8*y'' + y' = 1; x in [0, 1]; y(0) = y(1) = 0", { intervals: 1 });
  expect(result.diagnostics[0].code).toBe('shooting-steps');
});

test('a match point outside the interval is refused', () => {
  expect(shoot(growth(1).problem, { match: 2 }).diagnostics[0].message).toContain('match = 2 lies outside');
});

test('an end is singular or not by the parameters as overridden', () => {
  const text = "y'' + y'/x = 0; x in [a, 1]; y(a) = 0; y(1) = 1; a = 0";
  const settings = { discretization: 'shooting' };
  expect(solve(text, { settings }).diagnostics[0].message).toMatch(/left end.*These can: collocation, chebyshev/);
  expect(solve(text, { settings, parameters: { a: 0.25 } }).evaluate('y', 0.5)).toBeCloseTo(0.5, 8);
});

test('a singular end that rounding hides from the text is refused too', () => {
  const result = shoot("y'' + y'/tan(x) = y; x in [1, pi]; y(1) = 1; y'(pi) = 0");
  expect(result.status).toBe('invalid');
  expect(result.diagnostics[0].message).toContain('right end');
});
