import { expect, test } from 'vitest';
import { solve } from '../../index.ts';
import { usedScratch, withScratch } from '../../numerics/scratch.ts';

const EQUATIONS = {
  'first order, growing': "y' = 30y + sin(x); y(1) = 0",
  'first order, stiff': "1e-6y' = cos(x) - y; y(0) = 1",
  'turning point': "1e-3y'' + (x - 0.4)y' = cos(x); y(0) = 0; y(1) = 1",
  oscillating: "y'' + 2000y = exp(x); y(0) = 0; y(1) = 1",
  stiff: "1e-8y'' = y - x^2; y(0) = 0; y(1) = 1",
  'two constants': "unknown A = 1; unknown B = 1; y'' = A y + B x; y(0) = 1; y'(0) = 0; y(1) = 2; y'(1) = 1",
  'singular end': "y'' + 2y'/x = -y^5; y'(0) = 0; y(1) = sqrt(3)/2; guess y = 1",
  'fourth order': "1e-3y'''' + x y''' + 50y = exp(x); y(0) = y'(0) = y(1) = y''(1) = 0",
};

// A second, idle equation makes a system, whose tableaus are factored with true pivoting.
test.each(Object.entries(EQUATIONS))('fixed pivots give the discrete solution that true ones give: %s', (_, lines) => {
  for (const choice of [{ stages: 2 }, { stages: 7 }, { stages: 10 }, { stages: 5, points: 'equidistant' }]) {
    const settings = { ...choice, mesh: 'fixed', intervals: 6, tolerance: 1e-12 };
    const [alone, paired] = ['', "; w' = 0; w(0) = 0"].map((idle) =>
      solve(`${lines}; x in [0, 1]${idle}`, { settings }),
    );
    for (const x of [0.07, 0.5, 0.81]) {
      const expected = paired.evaluate('y', x);
      expect(Math.abs(alone.evaluate('y', x) - expected)).toBeLessThan(1e-11 * (1 + Math.abs(expected)));
    }
  }
});

test.each(Object.entries(EQUATIONS))('what a solve leaves in memory does not reach the next: %s', (_, lines) => {
  const solveAfter = (leftOver, idle) => {
    withScratch(() => usedScratch(1 << 18).fill(leftOver));
    const result = solve(`${lines}; x in [0, 1]${idle}`, { settings: { intervals: 150 } });
    return { ...result.toJSON({ at: [0.3] }), stats: result.stats };
  };
  for (const idle of ['', "; w' = 0; w(0) = 0"]) {
    const clean = solveAfter(0, idle);
    expect(clean.status).toBe('solved');
    expect(solveAfter(NaN, idle)).toEqual(clean);
  }
});
