// Seeded families whose solutions are chosen first. Definitions let the language itself write the right sides.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solve } from '../index.ts';
import { expectSolved, trueError } from './solved.testing.ts';

const between = (low, high) =>
  fc.integer({ min: 0, max: 1e4 }).map((n) => Number((low + ((high - low) * n) / 1e4).toPrecision(5)));
const decades = (low, high) => between(low, high).map((power) => Number((10 ** power).toPrecision(3)));
const shape = (narrowest) =>
  fc
    .tuple(between(-2, 2), between(1, 25), between(-3, 3), between(0.1, 0.9), decades(narrowest, -0.5))
    .map(([a, w, b, c, d]) => `(${a})*sin(${w}*x + 1) + exp((${b})*x)/5 + atan((x - ${c})/${d})/2`);

test.each([
  [
    'nonlinear, second order',
    (u) => `u(x) = ${u}; y'' + sin(3x) y' - y^3 = u'' + sin(3x) u' - u^3; y(0) = u(0); y'(1) + y(1) = u'(1) + u(1)`,
  ],
  [
    'implicit, first order',
    (u) =>
      `u(x) = ${u}; 9y' + sin(y') + 5y = 9u' + sin(u') + 5u; y(0) + 2y(1) = u(0) + 2u(1); set max_iterations = 200`,
  ],
  [
    'fourth order, with an interior condition',
    (u) =>
      `u(x) = ${u}; ((1 + x) y'')'' + y = ((1 + x) u'')'' + u; y(0) = u(0); y'(0) = u'(0); y(0.6) = u(0.6); y(1) = u(1)`,
  ],
  [
    'mixed order, with a constant',
    (u) =>
      `u(x) = ${u}; unknown c = 1; y'' = z + u'' - cos(x); z' + c sin(x) = y - u; y(0) = u(0); y(1) = u(1); z(0) = 1; z(1) = cos(1); exact z = cos(x)`,
  ],
])('manufactured solutions meet the tolerance: %s', (name, equations) => {
  // A front of width d has a third derivative of 1/d^3, whose rounding errors must stay below the tolerance.
  const narrowest = name.startsWith('fourth') ? -2 : -3;
  fc.assert(
    fc.property(shape(narrowest), decades(-9, -3), (u, tolerance) => {
      expectSolved(`${equations(u)}; x in [0, 1]; exact y = u; set tolerance = ${tolerance}`);
    }),
    { seed: 2, numRuns: 20 },
  );
});

/** Each gives a text for a layer of width w at c; the small number is a literal, and the start is uniform. */
const LAYERS = {
  'a boundary layer': (w) => `${w}*y'' + y' = 1; y(0) = 1; y(1) = 1 + exp(-1/${w}); exact y = x + exp(-x/${w})`,
  'two boundary layers': (w) =>
    `u = cos(3x) + exp(-x/${w}) - exp((x - 1)/${w}); ${w}^2*y'' - y = -(1 + 9*${w}^2) cos(3x); y(0) = 2; y(1) = cos(3) - 1; exact y = u`,
  'a turning point': (w, c) =>
    `${w}^2*y'' + 2(x - ${c}) y' = 2(x - ${c}); y(0) = -1; y(1) = 2; exact y = x + erf((x - ${c})/${w})`,
  'a corner': (w, c) =>
    `s = x - ${c}; ${w}^2*y'' + 2s y' - 2y = 0; y(0) = ${c}; y(1) = 1 - ${c}; exact y = s erf(s/${w}) + ${w} exp(-(s/${w})^2)/sqrt(pi)`,
  'a nonlinear boundary layer': (w) => `${w}*y'' + 2y y' = 0; y(0) = 0; y(1) = 1; exact y = tanh(x/${w})`,
  'a nonlinear corner': (w, c) =>
    `s = abs(x - ${c}); ${w}*y'' + y'^2 = 1; y(0) = ${c}; y(1) = 1 - ${c}; exact y = s + ${w} log(1 + exp(-2s/${w}))`,
  'a layer at a jump': (w, c) =>
    `s = x - ${c}; ${w}*y'' + sign(s) y' = 0; y(0) = -1; y(1) = 1; exact y = sign(s) (1 - exp(-abs(s)/${w}))`,
};

test.each(Object.entries(LAYERS))(
  '%s of any width, place and tolerance is never called solved when it is not',
  (_, family) => {
    const results = fc
      .sample(fc.tuple(decades(-9, -2.5), between(0.2, 0.8), decades(-8, -3)), { seed: 3, numRuns: 14 })
      .map(([width, place, tolerance]) =>
        solve(`${family(width, place)}; x in [0, 1]; set tolerance = ${Math.max(tolerance, 1e-15 / width)}`),
      );
    const solved = results.filter(({ status }) => status === 'solved');
    expect(solved.filter((result) => !(trueError(result) <= result.tolerance)).map(({ model }) => model)).toEqual([]);
    expect(solved).toHaveLength(results.length);
    expect(Math.max(...solved.map(({ solution }) => solution.mesh.length))).toBeLessThan(1000);
  },
);
