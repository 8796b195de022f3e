import { describe, expect, test } from 'vitest';
import { solve } from '../../solve.ts';
import { codesOf, expectEigenpairs, mixedError, solved } from './eigenpairs.testing.ts';

const UNIT = 'x in [0, 1]; y(0) = y(1) = 0';
const KLOTTER = "-y'' + 3*y/(4x^2) = lambda*64pi^2*y/(9x^6); x in [8/7, 8]; y(8/7) = 0; y(8) = 0";
const OSCILLATOR = "-y'' + x^2*y = lambda*y; x in (-inf, inf)";

describe.each(['pruess', 'prufer'])('%s', (discretization) => {
  const settings = { discretization, tolerance: 1e-7 };

  test.each([
    [OSCILLATOR, (k) => 2 * k + 1, [-8, 8]],
    ["-y'' - y/x = lambda*y; x in (0, inf)", (k) => -0.25 / (k + 1) ** 2, [0, 170]],
    ["(1 - x^2)*y'' - 2x*y' + lambda*y = 0; x in (-1, 1)", (k) => k * (k + 1), [-1, 1]],
    ["-y'' - 3delta(x)*y = lambda*y; x in (-inf, inf)", () => -2.25, [-9, 9]],
  ])('solves %s', (text, exact, over) => {
    expect(expectEigenpairs(`${text}; find 0..2`, { exact, settings, over }).components).toMatchObject({
      discretization,
    });
  });

  test('has its own mesh, history and estimate', () => {
    const { eigenvalues, mesh, stats } = solved(`${KLOTTER}; find 3`, settings);
    const [{ value, errorEstimate, history }] = eigenvalues;
    expect(mesh.length).toBe(stats.meshes.at(-1) + 1);
    expect(mesh.length).toBeGreaterThan(2 * solved(`${KLOTTER}; find 3`).mesh.length);
    expect(history.at(-1).intervals).toBeGreaterThan(history[0].intervals);
    expect(errorEstimate).toBeGreaterThanOrEqual(mixedError(value, 16));
  });

  test('does not take the mean of a close pair for one of them', () => {
    // The reflectionless double well with the levels -a² and -1.
    const text = `-y'' - 8(a^2 - 1)*(a^2*cosh(x)^2 + sinh(a*x)^2)*y/D^2 = lambda*y; a = 1.000002; x in [-40, 40]
      D = (a - 1)*cosh((a + 1)*x) + (a + 1)*cosh((a - 1)*x); y(-40) = y(40) = 0; find 0`;
    expect(mixedError(solved(text, settings).eigenvalues[0].value, -(1.000002 ** 2))).toBeLessThan(1e-7);
  });

  test('meets at the match point', () => {
    const result = solved(`${OSCILLATOR}; find 2`, { ...settings, match: 0.737 });
    expect(result.eigenvalues[0].value).toBeCloseTo(5, 6);
    expect(result.mesh).toContain(0.737);
  });
});

describe('observed orders', () => {
  const errorOn = (discretization, intervals) =>
    Math.abs(
      solve(`${KLOTTER}; find 0`, { settings: { discretization, mesh: 'fixed', intervals } }).eigenvalues[0].value - 1,
    );

  test('pruess has the order 2', () => {
    expect(Math.log2(errorOn('pruess', 200) / errorOn('pruess', 400))).toBeCloseTo(2, 1);
  });

  test('prufer has the order 5', () => {
    const steps = (tolerance) => solved(`${KLOTTER}; find 9`, { discretization: 'prufer', tolerance }).stats.meshes[0];
    expect(Math.log(1e4) / Math.log(steps(1e-11) / steps(1e-7))).toBeCloseTo(5, 0);
  });

  test('perturbation has an order above 10', () => {
    const errorOf = (intervals) => {
      const text = "-y'' + 2y/x^2 = lambda*y; x in [1, 20]; y(1) + y'(1) = 0; y(20) + 20y'(20) = 0; find 0";
      // 1/x is its eigenfunction.
      return Math.abs(solve(text, { settings: { mesh: 'fixed', intervals } }).eigenvalues[0].value);
    };
    expect(Math.log2(errorOf(12) / errorOf(24))).toBeGreaterThan(10);
  });
});

describe('honest status', () => {
  test.each([
    [`-((x - 0.5)*y')' = lambda*y; ${UNIT}`, 'failed', 'p-changes-sign'],
    [`-((x - 0.3)^2*y')' = lambda*y; ${UNIT}`, 'failed', 'singular-inside'],
    [`-y'' + y/(x - 0.3) = lambda*y; ${UNIT}`, 'failed', 'singular-inside'],
    ["-y'' - y/abs(x) = lambda*y; x in (-inf, inf)", 'failed', 'singular-inside'],
    [`-y'' + sqrt(x - 0.5)*y = lambda*y; ${UNIT}`, 'failed', 'not-finite'],
    ["-y'' - exp(x)*y = lambda*y; x in [0, inf); y(0) = 0", 'failed', 'oscillatory-end'],
    [`-(x*y')' = lambda*x*y; ${UNIT}`, 'invalid', 'non-friedrichs-condition'],
    ["-y'' - y/x = lambda*y; x in (0, inf); y'(0) = 0", 'invalid', 'non-friedrichs-condition'],
    ["-y'' + x^2*y = lambda*y; x in (0, inf)", 'invalid', 'condition-count'],
    [`-y'' - delta(x)*y = lambda*y; ${UNIT}`, 'invalid', 'delta-at-end'],
    [`-(x^0.999*y')' = lambda*y; ${UNIT}`, 'inaccurate', 'end-error'],
    ["-y'' - (1 + 1/log(x)^2)*y/(4x^2) = lambda*y; x in (0, 0.5]; y(0.5) = 0", 'inaccurate', 'tolerance-not-met'],
    ["-y'' + sin(log(x))*y = lambda*y; x in [1, inf); y(1) = 0; find 0", 'inaccurate', 'uncertain-end'],
    [`${OSCILLATOR}; set tolerance = 1e-18`, 'inaccurate', 'rounding'],
    [`${KLOTTER}; set discretization = pruess; set mesh = fixed; set intervals = 20`, 'inaccurate', 'fixed-mesh'],
    [`${OSCILLATOR}; find 0, 1000000; set max_intervals = 40`, 'inaccurate', 'mesh-limit'],
    [`${OSCILLATOR}; set max_iterations = 1`, 'failed', 'iteration-limit'],
    [`${OSCILLATOR}; set mesh = fixed; set discretization = perturbation`, 'invalid', 'unsuitable-method'],
    [`${KLOTTER}; set match = 9`, 'invalid', 'bad-setting'],
    [`${KLOTTER}; set stages = 3`, 'solved', 'setting-ignored'],
    ["-y'' + log(x)*y = lambda*y; x in [0, 1]; y(1) = 0", 'solved', 'friedrichs-condition'],
    [`-y'' = lambda*y; ${UNIT}; find 1000000; set tolerance = 1e-13`, 'solved', 'eigenfunction-accuracy'],
  ])('%s is %s: %s', (text, status, code) => {
    const result = solve(text);
    expect(result.status).toBe(status);
    expect(codesOf(result)).toContain(code);
  });

  test.each([
    `-y'' = lambda*(x - 0.5)*y; ${UNIT}`,
    `y'' + lambda^2*y = 0; ${UNIT}`,
    `y'' + (lambda + 1/(3 - lambda))*y = 0; ${UNIT}`,
    `y'' + lambda*y' + y = 0; ${UNIT}`,
    `-y'' + i*x*y = lambda*y; ${UNIT}`,
    "-y'' = lambda*y; x in [0, 1]; y(0) = y(1); y'(0) = y'(1)",
    "-y'' = lambda*y; x in [0, 1]; y(0) = y'(0) = 0",
    "-y'' = lambda*y; x in [0, 1]; y(0) = 0; y'(1) + lambda*y(1) = 0",
  ])('%s is not taken for a Sturm-Liouville problem', (text) => {
    const { status, diagnostics } = solve(text, { settings: { discretization: 'perturbation' } });
    expect(status).toBe('invalid');
    expect(diagnostics[0].message).toMatch(/no Sturm-Liouville problem/);
  });

  test('a stopped solve returns what it has', () => {
    let done = 0;
    const result = solve(`${OSCILLATOR}; find 0..999`, { onProgress: () => done++, shouldStop: () => done >= 3 });
    expect([result.status, result.diagnostics[0].code]).toEqual(['inaccurate', 'stopped']);
    expect(result.eigenvalues).toHaveLength(done);
    expect(done).toBeLessThan(1000);
  });

  test("a caller's own method is taken", () => {
    const discretization = {
      name: 'mine',
      solve: () => ({ status: 'failed', diagnostics: [], components: { discretization: 'mine' } }),
    };
    expect(solve(OSCILLATOR, { settings: { discretization } }).components).toEqual({ discretization: 'mine' });
  });
});
