import { expect, test } from 'vitest';
import { solve } from '../index.ts';

function expectNear(conditioning, expected, share) {
  for (const [key, value] of Object.entries(expected))
    expect(Math.abs(conditioning[key] / value - 1), `${key} = ${conditioning[key]}`).toBeLessThan(share);
}

// Mazzia and Settanni (2021), table 5. Their two codes differ in σ, so this takes the mean.
test.each([
  [20, { kappa: 13.3, kappa1: 4.72, kappa2: 8.57, sigma: (19 + 20.4) / 2 }, 'well conditioned:'],
  [2e4, { kappa: 13.4, kappa1: 4.73, kappa2: 8.65, sigma: (1.97e4 + 2.08e4) / 2 }, 'well conditioned but stiff'],
])('the nonlinear spring over a time of %d has the published constants', (T, published, meaning) => {
  const text = `x' = v; v' = -x - x^3 - m; l' = -x + m*(1 + 3*x^2); m' = -v - l; t in [0, ${T}]
    x(0) = 1; v(0) = 0; x(${T}) = 0.75; v(${T}) = 0; set tolerance = 1e-6`;
  const { conditioning } = solve(text).toJSON();
  expectNear(conditioning, published, 0.04);
  expect(conditioning.meaning).toContain(meaning);
});

test.each(['collocation', 'mirk', 'chebyshev', 'shooting'])(
  "y' = -50 y has its closed forms with %s",
  (discretization) => {
    const { conditioning } = solve("y' = -50*y; x in [0, 1]; y(0) = 1", { settings: { discretization } });
    expectNear(conditioning, { kappa: 1, kappa1: 1, kappa2: 1 / 50 }, 0.02);
    expectNear(conditioning, { gamma1: 1 / 50, sigma: 50 }, 0.12);
  },
);

test("Green's function is resolved where the solution itself is flat", () => {
  const { conditioning } = solve("y' = 1e6*(1 - y); x in [0, 1]; y(0) = 1");
  expectNear(conditioning, { kappa2: 1e-6 }, 0.02);
});

test('near a resonance the problem is called ill-conditioned', () => {
  // The slope at 0 answers to the two conditions with w cot(w) and w / sin(w).
  const w = 3.14158;
  const { conditioning } = solve(`y'' + ${w}^2*y = 0; x in [0, 1]; y(0) = 0; y(1) = sin(${w}); set tolerance = 1e-6`);
  expectNear(conditioning, { kappa1: (2 * w) / Math.sin(w) }, 1e-3);
  expect(conditioning.meaning).toContain('ill-conditioned');
});

test('they are computed once, and not at all where they are switched off', () => {
  const text = "y'' = y; x in [0, 1]; y(0) = y(1) = 1";
  const result = solve(text);
  expect(result.conditioning.kappa).toBeGreaterThan(1);
  expect(result.toJSON().conditioning).toBe(result.conditioning);
  expect(solve(`${text}; set conditioning = off`).toJSON()).not.toHaveProperty('conditioning');
});
