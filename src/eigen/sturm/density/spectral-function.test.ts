import { expect, test } from 'vitest';
import { solve } from '../../../solve.ts';
import { mixedError, solved } from '../eigenpairs.testing.ts';

const { PI, sqrt, atan } = Math;
const HALF_LINE = 'x in [0, inf)';
const GELFAND_LEVITAN = `-y'' + 2*(T*sin(2x) + cos(x)^4)*y/T^2 = lambda*y; T(x) = 1 + x/2 + sin(2x)/4
  ${HALF_LINE}; y(0) + y'(0) = 0; set tolerance = 1e-3`;
const gelfandLevitan = (t) => (4 * sqrt(t)) / PI + (t >= 1 ? 2 : 0);
const free = (t) => (2 * t ** 1.5) / (3 * PI);
const upTo = (n, term) => Array.from({ length: Math.floor(n) }, (_, i) => term(i + 1)).reduce((a, b) => a + b, 0);

test.each([
  ['a Neumann end', `-y'' = lambda*y; ${HALF_LINE}; y'(0) = 0; density at 0, 1e-6, 1, 1e6`, (t) => (2 * sqrt(t)) / PI],
  ['the regular end on the right', "-y'' = lambda*y; x in (-inf, 2]; y(2) = 0; density at 1, 100", free],
  ['an integrating factor', `-y'' + 2y' = lambda*y; ${HALF_LINE}; y(0) = 0; density at 1, 50`, (t) => free(t - 1)],
  ['a finite singular end', "-(x^2*y')' = lambda*y; x in (0, 1]; y(1) = 0; density at 1, 100", (t) => free(t - 0.25)],
  [
    'a bound state, which counts at its own value',
    `-y'' = lambda*y; ${HALF_LINE}; y'(0) + y(0) = 0; density at -1.001, -1, 0, 3`,
    (t) => (t < -1 ? 0 : 4 + (t > 0 ? (4 * (sqrt(t) - atan(sqrt(t)))) / PI : 0)),
  ],
  [
    'an inverse square',
    "-y'' + 2y/x^2 = lambda*y; x in [1, inf); y(1) = 0; density at 0, 1, 100",
    (t) => free(t) - (2 * (sqrt(t) - atan(sqrt(t)))) / PI,
  ],
  [
    'a discrete spectrum, seen from far above',
    "-y'' = lambda*y; x in [0, pi]; y(0) = y(pi) = 0; density at 4.0001, 1e6 + 7; set tolerance = 1e-4",
    (t) => upTo(sqrt(t), (n) => (2 * n * n) / PI),
  ],
  ['an embedded eigenvalue', `${GELFAND_LEVITAN}; density at 0, 0.9, 1, 1.1`, gelfandLevitan],
  // Airy's functions make this a twelfth of a circle.
  ['a spectrum on the whole line', `-y'' - x*y = lambda*y; ${HALF_LINE}; y(0) = 0; density at 0`, () => 1 / 6],
])('%s', (_, text, exact) => {
  const { density, tolerance } = solved(text);
  expect(density.length).toBeGreaterThan(0);
  for (const { t, rho } of density) expect(mixedError(rho, exact(t)), `at ${t}`).toBeLessThan(tolerance);
});

test("the eigenvalue in the condition gives the values of Pryce's problem 56", () => {
  const { density } = solved(
    "-y'' - y/(4x^2) = lambda*y; x in [1, inf); y'(1) + lambda*y(1) = 0; density at 0, 1, 1000",
  );
  expect(density.map(({ rho }) => rho)).toEqual(
    [0.178037837, 0.501251056, 0.97987423].map((rho) => expect.closeTo(rho, 5)),
  );
});

test('it is flat in the gap of a lattice', () => {
  // Mathieu's first gap for q = 1 is (-0.110, 1.859), and its Dirichlet eigenvalue is at the edge.
  const [a, b, c] = solved(`-y'' + 2cos(2x)*y = lambda*y; ${HALF_LINE}; y(0) = 0; density at 0, 1.8, 2.5`).density;
  expect(b.rho).toBeCloseTo(a.rho, 8);
  expect(c.rho).toBeGreaterThan(b.rho + 0.01);
});

const jumpsOf = (density) =>
  density.flatMap(({ t, rho }, i) => (t === density[i - 1]?.t ? [[t, rho - density[i - 1].rho]] : []));

test('a curve has a jump at each eigenvalue', () => {
  // With y'(0) = 1, each of Airy's eigenfunctions has the norm 1.
  const { density } = solved(`-y'' + x*y = lambda*y; ${HALF_LINE}; y(0) = 0; density in [0, 5]`);
  expect(jumpsOf(density)).toEqual(
    [2.338107410459767, 4.08794944413097].map((t) => [expect.closeTo(t, 9), expect.closeTo(1, 7)]),
  );
});

test('a curve has a jump at an embedded eigenvalue', () => {
  const { density } = solved(`${GELFAND_LEVITAN}; density in [0.5, 2]`);
  expect(jumpsOf(density)).toEqual([[expect.closeTo(1, 3), expect.closeTo(2, 2)]]);
});

test.each([
  ["-y'' - y/x = lambda*y; x in (0, inf)", /both ends are singular/],
  [`y'' = lambda*y; ${HALF_LINE}; y(0) = 0`, /negative/],
  ["y'' + exp(lambda)*y = 0; x in [0, 1]; y(0) = y(1) = 0", /nonlinearly/],
  [`-y'' - exp(x)*y = lambda*y; ${HALF_LINE}; y(0) = 0`, /oscillatory/],
])('it is not defined for %s', (text, cause) => {
  const { status, diagnostics } = solve(`${text}; density at 1`);
  expect([status, diagnostics[0].code]).toEqual(['invalid', 'no-spectral-function']);
  expect(diagnostics[0].message).toMatch(cause);
});
