import { expect, test } from 'vitest';
import { solve } from '../index.ts';
import { codesOf, expectSolved } from './solved.testing.ts';

test.each([
  ['not-isolated', "y'' + y = 0; x in [0, pi]; y(0) = 0; y(pi) = 1"],
  ['not-isolated', "y'' = 1; x in [0, 1]; y'(0) = 0; y'(1) = 1"],
  ['not-isolated', "y'' + 2500y = 0; x in [0, pi]; y(0) = 0; y(pi) = 0; set tolerance = 1e-2"],
  ['not-isolated', "y'' + y = cos(2x); x in [0, 2pi]; y(0) = y(2pi); y'(0) = y'(2pi); set tolerance = 1e-3"],
  ['not-isolated', "0.001y'' = x y' - y; x in [-1, 1]; y(-1) = 1; y(1) = 2; set tolerance = 1e-3"],
  ['not-isolated', "y'' + 2500y = 0; x in [0, pi]; y(0) = 0; y(pi) = 0; set mesh = halving; set stages = 11"],
  ['not-isolated', "u' = v; v' = -400u; x in [0, pi]; u(0) = 0; u(pi) = 0; set intervals = 2"],
  ['not-isolated', "y'''' = 160000y; x in [0, pi]; y(0) = y(pi) = y''(0) = y''(pi) = 0; set intervals = 2"],
  ['not-isolated', "y'' + 4y = sin(x); x in [0, pi]; y(0) = 0; y(pi) = 0; set tolerance = 1e-4; set intervals = 2"],
  ['not-isolated', "y'' + 2y'/x + 2500y = 0; x in [0, pi]; y(pi) = 0; set intervals = 2"],
  ['not-isolated', "y' = y/(2t); t in [0, 1]; y(0) = 0"],
  ['ill-conditioned', "y'' + y = 0; x in [0, 3.14159265]; y(0) = 0; y(3.14159265) = 1; set tolerance = 1e-11"],
  ['no-convergence', "y'' + 3.55exp(y) = 0; x in [0, 1]; y(0) = 0; y(1) = 0"],
  ['pseudo-solution', "y'' + abs(y) = 0; x in [0, pi]; y(0) = 0; y(pi) = 0.001; guess y = 1; set tolerance = 1e-3"],
  ['undefined-coefficient', "y'' = sqrt(x - 0.5) y; x in [0, 1]; y(0) = 0; y(1) = 1"],
  ['undefined-coefficient', "y'' = sqrt(x - 1e-7) y; x in [0, 1]; y(0) = 0; y(1) = 1"],
  ['undefined-at-guess', "y'' = log(y); x in [0, 1]; y(0) = 1; y(1) = 1; guess y = -1"],
  ['interior-pole', "y'' = 1/(x - 0.4); x in [0, 1]; y(0) = 0; y(1) = 0"],
  ['interior-pole', "(x - 0.5) y'' = y; x in [0, 1]; y(0) = 0; y(1) = 1"],
  ['stalled', "y'' + y'/x = 0; x in [0, 1]; y(0) = 1; y(1) = 0; set tolerance = 1e-2"],
  ['higher-index', "unknown w(t); x' = w; 0 = x - sin(t); t in [0, 1]; x(0) = 0"],
  ['no-limit', "y'' = y - 1; x in [0, inf); y(0) = 1; y(inf) = 0"],
  ['no-limit', "y'' + y'/x = 0; x in [1, inf); y(1) = 1; y(inf) = 0; set tolerance = 1e-2"],
  ['surplus-condition', "y' = y/(2t); t in [0, 1]; y(0) = 1; y(1) = 1"],
  ['surplus-condition', "u' + v' = 1; u - v = t; t in [0, 1]; u(0) = 0; v(0) = 1"],
  ['condition-count', "y'' + 2y'/x = y; x in [0, 1]"],
  ['tolerance-too-small', "y'' = y; x in [0, 1]; y(0) = 0; y(1) = 1; set tolerance = 1e-20"],
  ['rounding', "y'' = -1e4y; x in [0, 10]; y(0) = 0; y'(0) = 1e5; set tolerance = 1e-14"],
  ['rounding', "y'' = -1/(1.000001 - x)^2; x in [0, 1]; y(0) = 0; y'(1) = -1e6; set tolerance = 1e-8"],
  ['mesh-limit', "y'' = -1e10y; x in [0, 1]; y(0) = 0; y(1) = 1; set max_intervals = 200"],
  [
    'iteration-limit',
    "y'' = 10sinh(10y); x in [0, 1]; y(0) = 0; y(1) = 1; set newton = damped; set max_iterations = 2",
  ],
  ['step-limit', "y'' + c exp(y) = 0; x in [0, 1]; y(0) = 0; y(1) = 0; c = 1; follow c in [0.5, 4]; set max_steps = 3"],
  ['fixed-mesh', "y'' = 1e4exp(-((x - 0.37)/1e-5)^2); x in [0, 1]; y(0) = 0; y(1) = 0; set mesh = fixed"],
])('%s: %s', (code, text) => {
  const result = solve(text);
  expect(result.status).not.toBe('solved');
  expect(codesOf(result)).toContain(code);
});

test('where exponentially small terms decide the answer, it is right or it is not called solved', () => {
  // The layer is at the end with the larger potential (x - 0.1)^2, which is the left one; so y = 2 inside.
  for (const eps of [5e-3, 1e-5]) {
    const result = solve(`${eps} y'' = (x - 0.1) y'; x in [-1, 1]; y(-1) = 1; y(1) = 2; set tolerance = 1e-4`);
    expect(result.status !== 'solved' || Math.abs(result.evaluate('y', 0) - 2) < 3e-4).toBe(true);
  }
});

test.each([
  "y' = 40y; x in [0, 1]; y(0) = 1; exact y = exp(40x)",
  "y' = y(1 - y); x in [0, 60]; y(0) = 1e-12; guess y = 1/(1 + exp(25 - x)); exact y = 1/(1 + (1e12 - 1) exp(-x))",
  "u' = v; 1e-8v' = -v; x in [0, 1]; u(0) = 0; u(1) = 1; exact u = 1 - exp(-x/1e-8)",
  "y'' = 1e18y; x in [0, 1e-9]; y(0) = 1; y(1e-9) = e; exact y = exp(1e9x)",
  "y'' = -1e9pi^2 sin(pi x); x in [0, 2]; y(0) = 0; y(2) = 0; exact y = 1e9sin(pi x); set tolerance = 1e-5",
  "y'' = y sin(x)/x - x sin(x) + 2; x in [-1, 2]; y(-1) = 1; y(2) = 4; exact y = x^2",
])('a sound problem that is merely stiff or badly scaled is solved: %s', (text) => void expectSolved(text));

test.each([2, 5, 10])('no solution at the resonance of %i half waves is called solved', (n) => {
  for (const ends of ['y(0) = 0; y(pi) = 0', "y'(0) = 0; y'(pi) = 0"]) {
    for (const forcing of [0, 1]) {
      for (const tolerance of [1e-2, 1e-4, 1e-7, 1e-10]) {
        const text = `y'' + ${n * n}y = ${forcing}; x in [0, pi]; ${ends}; set tolerance = ${tolerance}`;
        expect(solve(text).status, text).not.toBe('solved');
      }
    }
  }
});

test('near a resonance a trace of forcing is magnified, although a long interval does not show it', () => {
  const forced = "y'' + (2500 + 1e-3)y = 1e-5sin(50x); x in [0, pi]; y(0) = 0; y(pi) = 0; exact y = 0.01sin(50x)";
  expectSolved(forced, { settings: { intervals: 3, tolerance: 1e-4 } });
});

test.each([
  ['0.0087tanh((x - 0.899)/0.0013)', '7.4e-8', '1 + x^2', "y(0) = u(0); y'(1) + y(1) = u'(1) + u(1)", 2.1e-4],
  ['0.0013exp(-((x - 0.892)/0.0012)^2)', '1.1e-5', '-(1 + x)', "y'(0) = u'(0); y'(1) = u'(1)", 3.6e-4],
])('errors that cancel in the estimate by chance are still found: %s', (u, eps, drift, ends, tolerance) => {
  const left = (v) => `${eps}*${v}'' + (${drift})*${v}' - ${v}`;
  expectSolved(`u(x) = ${u}; ${left('y')} = ${left('u')}; ${ends}; x in [0, 1]; exact y = u`, {
    settings: { tolerance },
  });
});

test.each([
  ['2.5/(0.023 + (x - 0.465)^2) + 7.2e-5abs(x - 0.424)^1.6', "y(0) = u(0); y'(1) + y(1) = u'(1) + u(1)"],
  ['0.61exp(-4.49x) - 2.1e-5abs(x - 0.193)^1.79', 'y(0) = u(0); y(1) = u(1)'],
  ['0.7/(0.049 + (x - 0.205)^2) - 8.3e-5x^1.41', "y'(0) = u'(0); y(1) = u(1)"],
  ['0.05sqrt(x + 0.0014) + 0.046x^1.39', "y'(0) = u'(0); y(1) = u(1)"],
])('a weak root under a larger smooth part meets every tolerance: %s', (u, ends) => {
  for (let digits = 3; digits < 9; digits += 0.25) {
    const settings = { tolerance: 10 ** -digits };
    expectSolved(`u(x) = ${u}; y'' - 2y = u'' - 2u; ${ends}; x in [0, 1]; exact y = u`, { settings });
  }
});

test('the errors of a root and of a smooth part at the same end do not cancel in the estimate', () => {
  const problem = `u(x) = 0.65sqrt(x + 0.005) + a x^1.32; y'' + (1 + x) y' - y = u'' + (1 + x) u' - u
    y'(0) = u'(0); y(1) = u(1); x in [0, 1]; exact y = u; set tolerance = 7e-4`;
  for (let step = 0; step <= 20; step++) expectSolved(`${problem}; a = ${0.02 + 0.001 * step}`);
});
