import { describe, expect, test } from 'vitest';
import { compile, solve } from '../../solve.ts';
import { bisect, codesOf, expectEigenpairs, mixedError, solved } from './eigenpairs.testing.ts';

const { PI, sqrt, sin, cos, exp, tan } = Math;
const DIRICHLET = 'x in [0, pi]; y(0) = 0; y(pi) = 0';
const KLOTTER = "-y'' + 3*y/(4x^2) = lambda*64pi^2*y/(9x^6); x in [8/7, 8]; y(8/7) = 0; y(8) = 0";
const COFFEY_EVANS = "-y'' + (b^2*sin(2x)^2 - 2b*cos(2x))*y = lambda*y; x in [-pi/2, pi/2]; y(-pi/2) = y(pi/2) = 0";

describe('regular problems', () => {
  test("Mathieu's equation has the tabulated characteristic values", () => {
    const table = [-5.80004602, 1.85818754, 7.44910974, 11.54883204, 17.09658168];
    const text = "y'' + (lambda - 10cos(2x))*y = 0; x in [0, pi]; y'(0) = y'(pi) = 0; find 0..4";
    expectEigenpairs(text, { exact: (k) => table[k] });
  });

  test("Klotter's problem", () => {
    const weight = (x) => (64 * PI ** 2) / (9 * x ** 6);
    expectEigenpairs(`${KLOTTER}; find 0..3, 8`, {
      exact: (k) => (k + 1) ** 2,
      weight,
      settings: { tolerance: 1e-13 },
    });
  });

  test('a high index takes no more intervals or shots than a low one', () => {
    const [low, high] = [10, 10_000].map((index) => solved(`${KLOTTER}; find ${index}`, { tolerance: 1e-12 }));
    expect(mixedError(high.eigenvalues[0].value, 10_001 ** 2)).toBeLessThan(1e-12);
    expect(high.mesh.length).toBeLessThanOrEqual(low.mesh.length);
    expect(high.stats.newtonIterations).toBeLessThanOrEqual(low.stats.newtonIterations + 2);
  });

  test('the eigenfunction with 10,000 zeros, and its derivatives', () => {
    const result = solved(`-y'' + 5y = lambda*y; ${DIRICHLET}; find 10000`);
    for (const x of [0.1, 1.234, 3]) {
      expect(result.evaluate('y', x)).toBeCloseTo(sqrt(2 / PI) * sin(10_001 * x), 9);
      expect(result.evaluate("y'", x) / 10_001).toBeCloseTo(sqrt(2 / PI) * cos(10_001 * x), 9);
      expect(result.evaluate("y'''", x) / 10_001 ** 3).toBeCloseTo(-sqrt(2 / PI) * cos(10_001 * x), 9);
    }
  });

  test.each([
    "x^2*y'' + 3x*y' + lambda*y = 0",
    "-(x^3*y')' = lambda*x*y",
    "(x^3*y')'/x + lambda*y = 0",
    "x*(x*y)'' + x*y' = -lambda*y",
    "(x^2*y')' + x*y' = -lambda*y",
  ])("Euler's equation as %s", (equation) => {
    const exact = (k) => 1 + ((k + 1) * PI) ** 2;
    expectEigenpairs(`${equation}; x in [1, e]; y(1) = 0; y(e) = 0; find 0..2`, { exact, weight: (x) => x });
  });

  test("p y' is continuous where p jumps inside a bracket, and y' where it jumps outside", () => {
    const rest = 'p(x) = if(x < 1, 1, 4); x in [0, 3]; y(0) = 0; y(3) = 0; find 0';
    const outside = bisect((k) => cos(k) * sin(k) * (1 + 1 / 2), 1, 2) ** 2;
    expect(solved(`-p*y'' = lambda*y; ${rest}`).eigenvalues[0].value).toBeCloseTo(outside, 10);
    const inside = bisect((k) => sin(k) * 2 * cos(k / 2) + cos(k) * sin(k / 2), 1, 3) ** 2;
    const shorter = rest.replaceAll('3', '2');
    expect(solved(`-(p*y')' = lambda*y; ${shorter}`).eigenvalues[0].value).toBeCloseTo(inside, 10);
  });

  test('a narrow well is not stepped over', () => {
    const text = "-y'' - 2e8*sech(1e4*(x - 0.31))^2*y = lambda*y; x in [0, 1]; y(0) = y(1) = 0; find 0";
    expect(mixedError(solved(text).eigenvalues[0].value, -1e8)).toBeLessThan(1e-8);
  });

  test('a well that hides between samples is counted', () => {
    // Two equal wells, each with the harmonic levels 1000 (2k + 1) to first order.
    const text = "-y'' + 1e6*(x - 700)^2*(x - 701)^2*y = lambda*y; x in [0, 1000]; y(0) = y(1000) = 0; find 0..2";
    const values = solved(text).eigenvalues.map(({ value }) => Math.round(value / 1000));
    expect(values).toEqual([1, 1, 3]);
  });

  test.each([30, 50])('the Coffey-Evans triplets for b = %d are complete and orthonormal', (b) => {
    const settings = { tolerance: 1e-11 };
    const result = expectEigenpairs(`${COFFEY_EVANS}; b = ${b}; find 0..8`, { settings, inCluster: true });
    expect(Math.abs(result.eigenvalues[0].value)).toBeLessThan(1e-11);
    expect(codesOf(result)).toContain('cluster');
  });

  test('the triplets for b = 50 have the values of Pruess and Fulton (1993), and are told apart', () => {
    const table = [0, 197.968726516, 391.808191489, 581.377109231, 766.516827285, 947.047491585, 1122.76292007];
    const values = solved(`${COFFEY_EVANS}; b = 50; find 0..12`).eigenvalues.map(({ value }) => value);
    expect(values).toEqual([0, 1, 2, 2, 2, 3, 4, 4, 4, 5, 6, 6, 6].map((i) => expect.closeTo(table[i], 7)));
    // Three equal wells in a row split a level symmetrically.
    expect((values[12] - values[11]) / (values[11] - values[10])).toBeCloseTo(1, 2);
  });

  test('an eigenfunction that had to make room for others is the same when it is used again', () => {
    const result = solved(`-y'' = lambda*y; ${DIRICHLET}; find 0..49`);
    for (const { index } of [...result.eigenvalues, ...result.eigenvalues])
      expect(result.evaluate('y', 0.4, index)).toBeCloseTo(sqrt(2 / PI) * sin(0.4 * (index + 1)), 10);
  });

  test('one member of a cluster, asked for alone, comes with the warning', () => {
    expect(codesOf(solved(`${COFFEY_EVANS}; b = 50; find 3`))).toContain('cluster');
  });
});

describe('the wider class', () => {
  test('the eigenvalue in a condition', () => {
    const { eigenvalues } = solved("-y'' = lambda*y; x in [0, 1]; y(0) = 0; y'(1) = lambda*y(1); find 0..3");
    for (const { index, value } of eigenvalues)
      expect(value).toBeCloseTo(bisect((k) => k * tan(k) - 1, index * PI, index * PI + 1.5) ** 2, 10);
  });

  test("the eigenvalue as the factor of y' gives one eigenvalue more", () => {
    const { eigenvalues } = solved("-y'' = lambda*y; x in [0, 1]; y(0) = 0; y(1) + lambda*y'(1) = 0; find 0, 1");
    expect(eigenvalues[0].value).toBeCloseTo(-(bisect((k) => Math.tanh(k) - k ** 3, 0.5, 2) ** 2), 10);
    expect(eigenvalues[1].value).toBeCloseTo(bisect((k) => tan(k) + k ** 3, 1.6, 3) ** 2, 10);
  });

  test('a nonlinear eigenvalue', () => {
    const { eigenvalues } = solved(`y'' + exp(lambda)*y = 0; ${DIRICHLET}`);
    for (const { index, value } of eigenvalues) expect(exp(value)).toBeCloseTo((index + 1) ** 2, 9);
  });

  test('a negative weight', () => {
    const result = expectEigenpairs(`y'' = lambda*y; ${DIRICHLET}; find in [-17, -2]`, {
      exact: (k) => -((k + 1) ** 2),
    });
    expect(result.eigenvalues.map(({ index }) => index)).toEqual([1, 2, 3]);
    expect(result.spectrum).toEqual({ continuousFrom: null, count: 'infinite', descending: true });
  });

  test('a weight that vanishes on half the interval', () => {
    const exact = (k) => bisect((s) => tan(s) + s, (k + 0.5) * PI + 1e-9, (k + 1) * PI) ** 2;
    expectEigenpairs("-y'' = lambda*step(x)*y; x in [-1, 1]; y(-1) = y(1) = 0", { exact, weight: (x) => +(x > 0) });
  });

  test('two beads on a massless string have two eigenvalues', () => {
    const result = solved("-y'' = lambda*(delta(x - 1) + delta(x - 2))*y; x in [0, 3]; y(0) = y(3) = 0");
    expect(result.eigenvalues.map(({ value }) => value)).toEqual([expect.closeTo(1, 12), expect.closeTo(3, 12)]);
    expect(result.evaluate('y', 1, 1)).toBeCloseTo(sqrt(0.5), 12);
  });

  test.each([
    ['near 12', '3 near 12', [1, 2, 3]],
    ['a range whose bounds are eigenvalues', 'in [4, 16]', [1, 2, 3]],
    ['an empty range', 'in [5, 8]', []],
  ])('find %s', (_, find, indices) => {
    expect(solved(`-y'' = lambda*y; ${DIRICHLET}; find ${find}`).eigenvalues.map(({ index }) => index)).toEqual(
      indices,
    );
  });

  test("the sensitivities are the derivatives by the conditions' angles", () => {
    const problem = compile(`-((1 + x)*y')' + x*y = lambda*y; x in [0, 1]; a = 0.4; b = 2; find 2
      y(0)*cos(a) = y'(0)*sin(a); y(1)*cos(b) = 2y'(1)*sin(b)`);
    const valueAt = (parameters) => solve(problem, { parameters }).eigenvalues[0].value;
    const [left, right] = solve(problem).eigenvalues[0].sensitivity();
    expect(left).toBeCloseTo((valueAt({ a: 0.40001 }) - valueAt({ a: 0.39999 })) / 2e-5, 5);
    expect(right).toBeCloseTo((valueAt({ b: 2.00001 }) - valueAt({ b: 1.99999 })) / 2e-5, 5);
  });

  test('the miss-distance rises, and is the index at an eigenvalue', () => {
    const result = solved(`${KLOTTER}; find 0..3`);
    const misses = Array.from({ length: 60 }, (_, i) => result.missDistance(i / 3 - 2));
    expect(misses).toEqual(misses.toSorted((a, b) => a - b));
    for (const k of [0, 3]) expect(result.missDistance((k + 1) ** 2)).toBeCloseTo(k, 8);
    expect(result.potential(2)).toBeCloseTo(27 / (16 * PI ** 2), 12);
  });
});
