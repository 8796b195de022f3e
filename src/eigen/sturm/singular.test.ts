import { describe, expect, test } from 'vitest';
import { solve } from '../../solve.ts';
import { codesOf, expectEigenpairs, mixedError, solved } from './eigenpairs.testing.ts';

const { PI, sqrt, exp } = Math;
const BESSEL_ZEROS = [2.404825557695773, 5.520078110286311, 8.653727912911013];
const LINE = 'x in (-inf, inf)';

describe('classes of ends', () => {
  test.each([
    ["-y'' + log(x)*y", 'regular', 'never'],
    ["-(x^0.9*y')'", 'regular', 'never'],
    ["-y'' + y*(1/x^2 - 1/sin(x)^2)", 'regular', 'never'],
    ["-y'' - y/x", 'limit-circle', 'never'],
    ["-y'' - y/(4x^2)", 'limit-circle', 'never'],
    ["-y'' - 0.2501*y/x^2", 'limit-circle', 'always'],
    ["-y'' + 0.7499*y/x^2", 'limit-circle', 'never'],
    ["-y'' + 0.75*y/(1 - exp(-x))^2", 'limit-point', 'never'],
    ["-y'' + exp(1/x)*y", 'limit-point', 'never'],
    ["-y'' - y/x^3", 'limit-circle', 'always'],
    ["-y'' - 2y'/x", 'limit-circle', 'never'],
    ["-y'' - 3y'/x", 'limit-point', 'never'],
    ["-(x^2*y')'", 'limit-point', 'above-threshold'],
  ])('%s at 0 is %s, and oscillates %s', (operator, type, oscillatory) => {
    const { endpoints } = solve(`${operator} = lambda*y; x in (0, 1]; y(0) = 0; y(1) = 0; find 0`);
    expect(endpoints[0]).toMatchObject({ type, oscillatory });
    expect(endpoints[0].uncertain).toBeUndefined();
  });

  test.each([
    ["-y'' + log(x)*y = lambda*y", { type: 'limit-point', oscillatory: 'never' }],
    ["-y'' - x^2*y = lambda*y", { type: 'limit-point', oscillatory: 'always' }],
    ["-y'' - x^2.1*y = lambda*y", { type: 'limit-circle', oscillatory: 'always' }],
    ["-y'' + (x + 5sin(x))*y = lambda*y", { type: 'limit-point', oscillatory: 'never' }],
    ["-y'' = lambda*y/x^4", { type: 'limit-circle', oscillatory: 'never' }],
    ["-y'' = lambda*y/x^3", { type: 'limit-point', oscillatory: 'never' }],
    ["-y'' = lambda*y/x^2", { oscillatory: 'above-threshold', threshold: 0.25 }],
    ["-y'' + 6y' + 2atan(x)*y = lambda*y", { threshold: expect.closeTo(9 + PI, 12) }],
    ["-y'' + 2cos(2x)*y = lambda*y", { threshold: expect.closeTo(-0.4551386041, 9) }],
    ["-y'' + (cos(x) + cos(sqrt(2)*x))*y = lambda*y", { uncertain: true }],
  ])('%s at infinity', (equation, expected) => {
    expect(solve(`${equation}; x in [1, inf); y(1) = 0; find 0`).endpoints[1]).toMatchObject(expected);
  });

  test('a setting overrides a class that is uncertain', () => {
    const text = "-y'' + gamma(x)*y = lambda*y; x in [1, inf); y(1) = 0; find 0";
    expect(codesOf(solved(text))).toEqual(['uncertain-end']);
    expect(codesOf(solved(text, { right_end: 'limit-point' }))).toEqual([]);
  });
});

describe('singular problems', () => {
  test.each([
    ['the harmonic oscillator', `-y'' + x^2*y = lambda*y; ${LINE}`, (k) => 2 * k + 1, { over: [-9, 9] }],
    [
      "Hermite's equation",
      `y'' - 2x*y' + lambda*y = 0; ${LINE}`,
      (k) => 2 * k,
      { over: [-7, 7], weight: (x) => exp(-x * x) },
    ],
    [
      "Laguerre's equation",
      "x*y'' + (1 - x)*y' + lambda*y = 0; x in (0, inf)",
      (k) => k,
      { over: [0, 45], weight: (x) => exp(-x) },
    ],
    [
      "Legendre's equation, shifted",
      "-((x - 1000)*(1001 - x)*y')' = lambda*y; x in (1000, 1001)",
      (k) => k * (k + 1),
      {},
    ],
    [
      "Bessel's equation",
      "y'' + y'/x + lambda*y = 0; x in (0, 1]; y'(0) = y(1) = 0",
      (k) => BESSEL_ZEROS[k] ** 2,
      { weight: (x) => x },
    ],
    ['the border of oscillation', "-y'' - y/(4x^2) = lambda*y; x in (0, 1]; y(1) = 0", (k) => BESSEL_ZEROS[k] ** 2, {}],
    [
      'hydrogen',
      "-(y'' + 2y'/x)/2 - y/x = lambda*y; x in (0, inf)",
      (k) => -0.5 / (k + 1) ** 2,
      { over: [0, 90], weight: (x) => x * x },
    ],
    ['walls at rounded ends', "-y'' + 6tan(x)^2*y = lambda*y; x in (-pi/2, pi/2)", (k) => (k + 3) ** 2 - 6, {}],
    [
      "Morse's potential",
      `-y'' + (9exp(-2x) - 18exp(-x))*y = lambda*y; ${LINE}`,
      (k) => -((2.5 - k) ** 2),
      { over: [-4, 40] },
    ],
  ])('%s', (_, text, exact, rest) => {
    expectEigenpairs(`${text}; find 0..2`, { exact, settings: { tolerance: 1e-12 }, ...rest });
  });

  test.each([
    ['hydrogen at the level 100', "-y'' + (2/x^2 - 1/x)*y = lambda*y; x in (0, inf); find 100", -0.25 / 102 ** 2],
    ["Chebyshev's equation", "(1 - x^2)*y'' - x*y' + lambda*y = 0; x in (-1, 1); y'(-1) = y'(1) = 0; find 7", 49],
    [
      'a zero of p inside',
      "-(p*y')' = lambda*y/p; p = sqrt(abs(x - 2)); x in [1, 3]; y(1) = y(3) = 0; find 3",
      PI ** 2,
    ],
    ['a weight that underflows', `(exp(-x^2)*y')' + lambda*exp(-x^2)*y = 0; ${LINE}; find 500`, 1000],
    ['a weakly bound state', `-y'' - s*(s + 1)*sech(x)^2*y = lambda*y; s = 1e-4; ${LINE}; find 0`, -1e-8],
    ['a well far out', `-y'' - 2sech(x)^2*y - 12sech(x - 500)^2*y = lambda*y; ${LINE}; find 0`, -9],
    ['SI units', `-h^2*y''/(2m) + m*w^2*x^2*y/2 = lambda*y; h = 1e-34; m = 9e-31; w = 1e15; ${LINE}; find 1`, 1.5e-19],
    ['a centrifugal term that is zero', "-y'' + (l*(l + 1)/x^2 + x^2)*y = lambda*y; l = 0; x in (0, inf); find 0", 3],
    ['a nonlinear eigenvalue', `y'' + (sinh(lambda) + 6sech(x)^2)*y = 0; ${LINE}; find 0`, Math.asinh(-4)],
  ])('%s keeps its relative accuracy', (_, text, exact) => {
    expect(solved(text).eigenvalues[0].value / exact).toBeCloseTo(1, 9);
  });

  test.each([
    ['a resonance at the threshold is no eigenvalue', `-y'' + (5 - 6sech(x)^2)*y = lambda*y; ${LINE}`, 5, 2],
    ['the lower of two thresholds counts', `-y'' + (6tanh(x) - 20sech(x)^2)*y = lambda*y; ${LINE}`, -6, 3],
    ['a repulsive potential', "-y'' + y/(1 + x^2) = lambda*y; x in [0, inf); y(0) = 0", 0, 0],
    ['an inverse square above the border', `-y'' - 0.2y/(1 + x^2) = lambda*y; ${LINE}`, 0, 1],
    ['an inverse square below the border', `-y'' - 0.3y/(1 + x^2) = lambda*y; ${LINE}; find 0`, 0, 'infinite'],
    ['any well in the plane binds', "-(x*y')' - 0.1x*exp(-x^2)*y = lambda*x*y; x in (0, inf)", 0, 1],
    ['a delta', `-y'' - 3delta(x - 1)*y = lambda*y; ${LINE}`, 0, 1],
    ['a lattice', `-y'' + 2cos(2x)*y = lambda*y; ${LINE}`, -0.4551386041, 0],
    [
      'a lattice with a charge',
      "-y'' + (2cos(2x) - 1/x)*y = lambda*y; x in (0, inf); find 0",
      -0.4551386041,
      'infinite',
    ],
  ])('spectrum: %s', (_, text, continuousFrom, count) => {
    const { spectrum, eigenvalues } = solved(text);
    expect(spectrum).toEqual({ continuousFrom: expect.closeTo(continuousFrom, 9), count });
    expect(eigenvalues).toHaveLength(count === 'infinite' ? 1 : count);
  });

  test('eigenfunctions keep their relative accuracy far into the tails', () => {
    const result = solved(`-y'' + x^2*y = lambda*y; ${LINE}; find 0`);
    for (const x of [-20, 8, 15]) expect(result.evaluate('y', x) / (PI ** -0.25 * exp((-x * x) / 2))).toBeCloseTo(1, 9);
    for (const x of [1e3, -1e200, Infinity]) expect(Math.abs(result.evaluate('y', x))).toBe(0);
    expect(result.eigenvalues[0].eigenfunction().window[1]).toBeCloseTo(3.4, 0);
  });

  test('values at a singular end are limits', () => {
    const legendre = solved("-((1 - x^2)*y')' = lambda*y; x in (-1, 1); find 4");
    expect(mixedError(legendre.evaluate('y', 1), sqrt(4.5))).toBeLessThan(1e-10);
    expect(mixedError(legendre.evaluate("y'", 1), 10 * sqrt(4.5))).toBeLessThan(1e-8);
    const bessel = solved("-(x*y')' + y/(4x) = lambda*x*y; x in (0, 1]; y(1) = 0; find 0").toJSON({ at: [0] });
    expect(bessel.eigenvalues[0].values).toEqual({ y: [0], "y'": [null] });
  });

  // At the distance d from the singular end the first eigenfunction is √2 d^(-a/2) sin(π d).
  test.each([
    [-2, 0, 0],
    [1, 0, Infinity],
    [1.8, 0, Infinity],
    [2, sqrt(2) * PI, 0],
    [3, Infinity, Infinity],
  ])('the limit follows the power of the distance, with p = d^%s', (a, value, slope) => {
    for (const [d, interval] of [
      ['x', '(0, 1]; y(1) = 0'],
      ['(-x)', '[-1, 0); y(-1) = 0'],
    ]) {
      const result = solved(
        `-(${d}^a*y')' + a/2*(1 - a/2)*${d}^(a - 2)*y = lambda*${d}^a*y; a = ${a}; x in ${interval}; find 0`,
      );
      expect(result.evaluate('y', 0)).toBeCloseTo(value, 7);
      expect(Math.abs(result.evaluate("y'", 0))).toBeCloseTo(slope, 7);
    }
  });

  test('a deep double well has orthonormal pairs', () => {
    const result = expectEigenpairs(`-y'' + (x^4 - 25x^2)*y = lambda*y; ${LINE}; find 0..3`, {
      over: [-7, 7],
      inCluster: true,
    });
    expect(codesOf(result)).toEqual(['cluster', 'cluster']);
  });

  test('a range in which eigenvalues accumulate lists the first of them', () => {
    const result = solved("-y'' - y/x = lambda*y; x in (0, inf); find in [-0.1, 0]");
    expect(result.eigenvalues.map(({ index }) => index).slice(0, 2)).toEqual([1, 2]);
    expect(result.diagnostics.map(({ code }) => code)).toEqual(['more-eigenvalues']);
  });
});
