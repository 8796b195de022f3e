// One or two problems with closed forms for each thing that the solver does by itself.
import { describe, expect, test } from 'vitest';
import { compile, solve } from '../index.ts';
import { ESTIMATORS } from './components.ts';
import { codesOf, expectSolved } from './solved.testing.ts';

describe('singular ends', () => {
  test.each([
    ["y'' + y'/x = -1; x in [0, 1]; y(1) = 0; exact y = (1 - x^2)/4", ["y'(0) = 0"]],
    ["x^2 y'' + x y' + (x^2 - 4) y = 0; x in [0, 3]; y(3) = besselj(2, 3); exact y = besselj(2, x)", ['y(0) = 0']],
    ["y'' + cot(x) y' - y = -3cos(x); x in [0, pi]; exact y = cos(x)", ["y'(0) = 0", "y'(3.14159265358979) = 0"]],
    [
      "y'''' + 2y'''/r - y''/r^2 + y'/r^3 = 64; r in [0, 1]; y(1) = 0; y'(1) = 0; exact y = (1 - r^2)^2",
      ["y'(0) = 0", "y'''(0) = 0"],
    ],
    ["y'' + 2y'/x + 2y/x = y; x in [0, 1]; y(1) = 1/e; exact y = exp(-x)", ["y(0) + y'(0) = 0"]],
    ["u' = v; v' = -2v/t - u^5; t in [0, 1]; u(1) = sqrt(3)/2; exact u = 1/sqrt(1 + t^2/3)", ['v(0) = 0']],
    ["u' = v; v' = -v/t + u/t^2; t in [0, 1]; u(1) = 1; exact u = t", ['u(0) = 0']],
    ["t^2 y' = -y + t + t^2; t in [0, 1]; exact y = t", ['y(0) = 0']],
  ])('%s', (text, derived) => expect(expectSolved(text).derivedConditions).toEqual(derived));

  test.each([
    "u = 6.9x^1.27; y'' - y - atan(y) = u'' - u - atan(u); x in [0, 1]; y(0) = 0; y(1) = 6.9; exact y = u; set tolerance = 8.1e-5",
    "t y' = 3y; t in [0, 1]; y(1) = 2; exact y = 2t^3",
    "y' = y/(5t); t in [0, 1]; y(1) = 1; exact y = t^0.2",
    "y' = y/(2t); t in [0, 1]; y(0) = 0; y(1) = 1; exact y = sqrt(t)",
    "y' = y/(2t); t in [0, 1]; y(1) = 1; exact y = sqrt(t); set stretch = 2; set tolerance = 1e-12",
    "y' = -x y/(1 - x^2); x in [-1, 1]; y(0) = 1; exact y = sqrt((1 - x)(1 + x)); set tolerance = 1e-10",
    "(sqrt(x) y')' = 1; x in [0, 1]; sqrt(x) y' = 1 at 0; y(1) = 8/3; exact y = 2sqrt(x) + 2x^1.5/3",
    "y'' = 1/sqrt(abs(x - 0.3)); x in [0, 1]; y(0) = 4*0.3^1.5/3; y(1) = 4*0.7^1.5/3; exact y = 4abs(x - 0.3)^1.5/3; set tolerance = 1e-6",
  ])('%s', (text) => void expectSolved(text));

  test('an unbounded derivative is null in the JSON', () => {
    const result = expectSolved("x^2 y'' + x y' - y/4 = 0; x in [0, 1]; y(1) = 1; exact y = sqrt(x)");
    expect(result.toJSON({ at: [0] }).values["y'"]).toEqual([null]);
  });
});

describe('infinite intervals', () => {
  test.each([
    "y'' = y; x in [0, inf); y(0) = 1; exact y = exp(-x)",
    "y'' = y; x in (-inf, 2]; y(2) = 1; y(-inf) = 0; y'(-inf) = 0; exact y = exp(x - 2)",
    "y'' = 1e-6 y; x in [0, inf); y(0) = 1; y(inf) = 0; exact y = exp(-x/1000)",
    "y'' = 2y^3; x in [1, inf); y(1) = 1; y(inf) = 0; exact y = 1/x",
    "y'' = 2y^3; x in [1, inf); y(1) = 1; y(inf) = 0; exact y = 1/x; set infinity = truncate",
    "y'' + 2y'/x - 2y/x^2 = 0; x in [1, inf); y'(1) = 0; y'(inf) = 1; exact y = x + 1/(2x^2)",
    "-y'' + y = exp(-(x - 300)^2) (3 - 4(x - 300)^2); x in (-inf, inf); y(-inf) = 0; y(inf) = 0; exact y = exp(-(x - 300)^2)",
    "y'' + 2x y' = 0; x in (-inf, inf); y(-inf) = -1; y(inf) = 1; exact y = erf(x); set infinity = map",
    "unknown c = 0.1; y'' + c y' + y(1 - y)(y - 0.3) = 0; x in (-inf, inf); y(-inf) = 1; y(0) = 1/2; y(inf) = 0; exact y = 1/(1 + exp(x/sqrt(2)))",
    "unknown s = 0.5; 0.02x^2 V'' + 0.05x V' = 0.05V; x in [s, inf); V(s) = 1 - s; V'(s) = -1; V(inf) = 0; exact V = 2/7*(7x/5)^-2.5",
  ])('%s', (text) => void expectSolved(text));

  // Boyd (1999) gives f''(0) = 0.33205733621519630 and the displacement 1.7207876575205.
  test.each(['map', 'truncate'])("Blasius's unbounded stream function, by %s", (infinity) => {
    const result = solve("f''' + f f''/2 = 0; x in [0, inf); f(0) = 0; f'(0) = 0; f'(inf) = 1", {
      settings: { infinity },
    });
    expect([result.status, result.components.infinity]).toEqual(['solved', infinity]);
    expect(result.evaluate("f''", 0)).toBeCloseTo(0.3320573362151963, 7);
    for (const x of [20, 1e6]) expect(Math.abs(result.evaluate('f', x) - (x - 1.7207876575205))).toBeLessThan(1e-8 * x);
  });
});

describe('brackets, deltas, integrals and free boundaries', () => {
  test.each([
    "k(x) = if(x < 0.3, 1, 10); (k u')' = 0; x in [0, 1]; u(0) = 0; u'(1) = 1; exact u = if(x < 0.3, 10x, 2.7 + x)",
    "E(x) = if(x < 0.5, 1, 2); (E y'')'' = 0; x in [0, 1]; y(0) = 0; y'(0) = 0; y''(1) = 1; y'''(1) = 0; exact y = x^2 - max(x - 0.5, 0)^2/2",
    "y'''' = delta(x - 0.5); x in [0, 1]; y(0) = 0; y''(0) = 0; y(1) = 0; y''(1) = 0; s = min(x, 1 - x); exact y = s*(3 - 4s^2)/48",
    "y'' = 3delta(2x - 1) y + delta(x - 7); x in [0, 1]; y(0) = 1; y(1) = 1; exact y = (1 + 0.75abs(x - 0.5))/1.375",
    "unknown w(x); y' = w; w^3 + w = y^3 + y; x in [0, 1]; w(1) = e; guess y = 2; guess w = 2; exact y = exp(x)",
    "unknown H = 1; H y'' = sqrt(1 + y'^2); x in [-1, 1]; y(-1) = 0; y(1) = 0; integral(sqrt(1 + y'^2)) = 2sinh(1); exact y = cosh(x) - cosh(1)",
    "u' + v' = cos(t) + 1; u - v = sin(t) - t; t in [0, 1]; u(0) = 0; exact u = sin(t); exact v = t",
    "unknown L = 2; y'' = 2; x in [0, L]; y(0) = y'(0) = 0; y(L) = 1; exact y = x^2",
    "unknown T = 3; y'' = -y; x in [0, T]; y(0) = 0; y'(0) = 1; y(T) = 0; exact y = sin(x)",
  ])('%s', (text) => void expectSolved(text));
});

test.each([1e-3, 1e-4, 1e-5, 1e-6])(
  'the error of a free boundary counts in the functions that it shifts: %d',
  (tolerance) => {
    const text =
      "unknown T = 6; y'' = -y; t in [0, T]; y(0) = 0; y'(0) = 100; y(T) = 0; guess y = 100sin(t); exact y = 100sin(t)";
    expectSolved(text, { settings: { tolerance, discretization: 'mirk', order: 4 } });
  },
);

describe('switches and roots that depend on the solution', () => {
  test.each([
    "y'' = 5step(y - 0.3); x in [0, 1]; y(0) = 0; y'(0) = 1; exact y = x + 2.5max(x - 0.3, 0)^2",
    "u = -sign(m); x' = v; v' = u; l' = 0; m' = 1 - l; t in [0, 1]; x(0) = 0; v(0) = 0; v(1) = 0; l(1) = 0; exact v = min(t, 1 - t); set tolerance = 1e-6",
    "y'' = 48sqrt(y); x in [0, 1]; y'(0) = 0; y(1) = 1; exact y = 16max(x - 0.5, 0)^4; set tolerance = 1e-6",
  ])('%s', (text) => void expectSolved(text));

  // The initial slope is -1.5880710226 (Kobayashi and others, 1955); y'' is singular there, so compare y itself.
  test('the Thomas-Fermi equation needs no guard under its root', () => {
    const result = solve("y'' = y^1.5/sqrt(x); x in [0, inf); y(0) = 1; y(inf) = 0");
    const x = 1e-3;
    expect(result.status).toBe('solved');
    expect(result.evaluate('y', x)).toBeCloseTo(
      1 - 1.5880710226 * (x + 0.4 * x ** 2.5) + (4 / 3) * x ** 1.5 + x ** 3 / 3,
      7,
    );
  });
});

describe('branches', () => {
  const foldsOf = (text) => {
    const result = solve(text);
    expect(result.status).toBe('solved');
    return result.branch.folds.toSorted((a, b) => a - b);
  };

  test('the fold of the cylindrical Bratu problem is at 2, and every point carries its solution', () => {
    const { branch } = solve("y'' + y'/x + c exp(y) = 0; x in [0, 1]; y(1) = 0; c = 1; follow c in [0.1, 4]");
    expect(branch.folds).toHaveLength(1);
    expect(branch.folds[0]).toBeCloseTo(2, 8);
    expect([branch.points[0].parameter, branch.points.at(-1).parameter]).toEqual([
      expect.closeTo(0.1, 12),
      expect.closeTo(0.1, 12),
    ]);
    for (const { parameter, solution } of branch.points) {
      // y = 2 log((1 + b)/(1 + b x^2)) solves it for c = 8b/(1 + b)^2.
      const b = Math.exp(solution().evaluate('y', 0) / 2) - 1;
      expect((8 * b) / (1 + b) ** 2).toBeCloseTo(parameter, 7);
    }
  });

  test('a closed branch ends where it began', () => {
    expect(
      foldsOf("y'' = y^2 + c^2 - 1; x in [0, 1]; y'(0) = 0; y'(1) = 0; c = 0; guess y = 1; follow c in [-2, 2]"),
    ).toEqual([expect.closeTo(-1, 8), expect.closeTo(1, 8)]);
  });

  test('two folds close together are both found', () => {
    const fold = 2 * 0.01 ** 3;
    expect(
      foldsOf("y'' = c - y^3 + 3e-4 y; x in [0, 1]; y'(0) = 0; y'(1) = 0; c = -1; guess y = -1; follow c in [-1, 1]"),
    ).toEqual([expect.closeTo(-fold, 8), expect.closeTo(fold, 8)]);
  });

  test('a branch that runs off to infinity has no fold there', () => {
    expect(foldsOf("y'' + c exp(y) = 0; x in [0, 1]; y(0) = 0; y(1) = 0; c = 1; follow c in [0, 4]")).toEqual([
      expect.closeTo(3.513830719, 7),
    ]);
  });
});

describe('options', () => {
  const bratu = compile("y'' + c exp(y) = 0; x in [0, 1]; y(0) = 0; y(1) = 0; c = 1");

  test('a warm start stays on its branch, and nothing is kept without one', () => {
    const upper = solve(`${bratu.text}; guess y = 16x (1 - x)`);
    const [warm, cold] = [upper, undefined].map((from) =>
      solve(bratu, { parameters: { c: 1.2 }, from }).evaluate('y', 0.5),
    );
    // The peak p of a solution has c = 8 acosh(exp(p/2))^2 / exp(p).
    for (const peak of [warm, cold])
      expect((8 * Math.acosh(Math.exp(peak / 2)) ** 2) / Math.exp(peak)).toBeCloseTo(1.2, 7);
    expect([warm > 3, cold < 1]).toEqual([true, true]);
  });

  test.each(ESTIMATORS.map(({ name }) => name))('a result outlives the memory of its solve, with %s', (estimator) => {
    const settings = { estimator };
    const read = (result) => ({ ...result.toJSON({ at: [0.3] }), stats: 0, error: result.solution.errorAt(0.3) });
    const atOnce = read(solve(bratu, { settings }));
    const kept = solve(bratu, { settings });
    solve(bratu, { parameters: { c: 3 }, settings });
    expect(atOnce.status).toBe('solved');
    expect(read(kept)).toEqual(atOnce);
  });

  test('a continue line stays on its branch', () => {
    // The elastica's peak a satisfies K(sin(a/2)) = sqrt(P)/2, and K is pi/2 over an arithmetic-geometric mean.
    const peak = solve(
      "u'' + P sin(u) = 0; s in [0, 1]; u(0) = u(1) = 0; P = 30; guess u = 1.3sin(pi s); continue P from 12",
    ).evaluate('u', 0.5);
    let [a, b] = [1, Math.cos(peak / 2)];
    for (let i = 0; i < 8; i++) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
    expect(peak).toBeGreaterThan(0);
    expect(Math.PI / a).toBeCloseTo(Math.sqrt(30), 6);
  });

  test('a derivative can have a tolerance of its own', () => {
    const result = solve(
      "y'' = -400y; x in [0, 1]; y(0) = 0; y(1) = sin(20); set tolerance = 1e-3; set tolerance(y') = 1e-10",
    );
    for (let x = 0; x < 1; x += 0.013)
      expect(Math.abs(result.evaluate("y'", x) - 20 * Math.cos(20 * x))).toBeLessThan(
        1e-10 * (1 + 20 * Math.abs(Math.cos(20 * x))),
      );
  });

  test('a continuation reports its progress and can be stopped', () => {
    const fractions = [];
    const result = solve(
      "eps y'' + y y' = y; x in [0, 1]; y(0) = -7/6; y(1) = 3/2; eps = 1e-6; continue eps from 0.1",
      {
        onProgress: (event) => event.type === 'continuation' && fractions.push(event.fraction),
        shouldStop: () => fractions.length >= 2,
      },
    );
    expect(fractions).toHaveLength(2);
    expect([result.status, codesOf(result)]).toEqual(['failed', ['stopped']]);
    expect(result.diagnostics[0].message).toMatch(/Continuation in eps got from 0\.1 to/);
    expect(result.evaluate('y', 1)).toBeCloseTo(1.5, 9);
  });
});
