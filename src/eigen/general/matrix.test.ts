import { expect, test } from 'vitest';
import { solve } from '../../solve.ts';
import { errorOf, type Known } from './spectra.testing.ts';

const CASES: [string, string, Known][] = [
  ['a string', "-y'' = lambda*y; x in [0, pi]; y(0) = y(pi) = 0; find 2", 9],
  ['a beam', "y'''' = lambda*y; x in [0, pi]; y(0) = y''(0) = y(pi) = y''(pi) = 0; find 1", 16],
  [
    'a damped string',
    "y'' = (lambda^2 + lambda)*y; x in [0, pi]; y(0) = y(pi) = 0; find 1 near i",
    [-0.5, Math.sqrt(0.75)],
  ],
];

test.each(CASES)('%s: the box scheme has the order 2 on a fixed mesh, and estimates its error', (_, text, known) => {
  const results = [40, 80].map((intervals) =>
    solve(text, { settings: { discretization: 'matrix', mesh: 'fixed', intervals } }),
  );
  const [coarse, fine] = results.map((result) => errorOf(result, [known]));
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
  expect((results[1].eigenvalues?.[0].errorEstimate ?? NaN) / fine).toBeCloseTo(1, 1);
  expect([results[1].status, results[1].mesh?.length]).toEqual(['inaccurate', 81]);
});

test.each(CASES)('%s: it meets a loose tolerance by itself', (_, text, known) => {
  const result = solve(text, { settings: { discretization: 'matrix', tolerance: 1e-5 } });
  expect(result.status).toBe('solved');
  expect(errorOf(result, [known])).toBeLessThan(1e-5);
});

test.each([2, 3])('collocation with %i stages has twice that order in the eigenvalue', (stages) => {
  const [, text, known] = CASES[0];
  const [coarse, fine] = [12, 24].map((intervals) =>
    errorOf(solve(text, { settings: { discretization: 'collocation', mesh: 'fixed', stages, intervals } }), [known]),
  );
  expect(Math.log2(coarse / fine)).toBeCloseTo(2 * stages, 0);
});
