import { expect, test } from 'vitest';
import { solve } from '../../index.ts';

const series = (text, settings) => solve(text, { settings: { discretization: 'chebyshev', ...settings } });
const EXPONENTIAL = "y'' = y; x in [-1, 1]; y(-1) = 1/e; y(1) = e";

test('the coefficients of exp(x) are I_0(1) and 2 I_k(1)', () => {
  const factorial = (n) => (n > 0 ? n * factorial(n - 1) : 1);
  const besselI = (k) =>
    Array.from({ length: 12 }, (_, m) => 0.5 ** (2 * m + k) / (factorial(m) * factorial(m + k))).reduce(
      (a, b) => a + b,
    );
  const { coefficients, components } = series(EXPONENTIAL, { degree: 14 }).toJSON();
  expect(components).toMatchObject({ degree: 14, samples: 13 });
  expect(coefficients.y).toHaveLength(15);
  coefficients.y.forEach((c, k) => expect(c).toBeCloseTo((k > 0 ? 2 : 1) * besselI(k), 13));
});

test('more samples give least squares, and the conditions stay exact', () => {
  // The best constant for y'' = x^2 in the Chebyshev norm is 1/2; collocation at x = 0 gives 0.
  const text = "y'' = x^2; x in [-1, 1]; y(-1) = 1; y(1) = 3";
  const result = series(text, { degree: 2, samples: 9 });
  expect(result.evaluate("y''", 0.3)).toBeCloseTo(0.5, 13);
  expect(result.evaluate('y', -1)).toBeCloseTo(1, 14);
  expect(result.evaluate('y', 1)).toBeCloseTo(3, 14);
  expect(series(text, { degree: 2 }).evaluate("y''", 0.3)).toBeCloseTo(0, 13);
  expect([result.status, result.diagnostics[0].code]).toEqual(['inaccurate', 'degree-limit']);
});

test("least squares solves a nonlinear problem through Newton's method", () => {
  const result = series("y'' = 2*y^3; x in [0, 1]; y(0) = 2; y(1) = 2/3", { degree: 24, samples: 60 });
  expect(result.status).toBe('solved');
  expect(result.evaluate('y', 0.3)).toBeCloseTo(1.25, 9);
});

test('the degree rises until a peak is resolved', () => {
  const result = series("y' = -200*x*y^2; x in [-1, 1]; y(0) = 1; guess y = 1/(1 + 90*x^2)");
  expect(result.status).toBe('solved');
  expect(result.stats.meshes.length).toBeGreaterThan(1);
  expect(result.evaluate('y', 0.1)).toBeCloseTo(0.5, 8);
});

test.each([
  [{ degree: 1 }, 'at least 2'],
  [{ degree: 10, samples: 5 }, 'at least 9 samples'],
  [{ degree: 4000 }, 'limits the degree'],
  [{ samples: 16_000 }, 'limits the samples'],
  [{ mesh: { name: 'mine', next() {} } }, 'no mesh to adapt'],
])('%j is refused', (settings, reason) => {
  expect(series(EXPONENTIAL, settings).diagnostics[0].message).toContain(reason);
});
