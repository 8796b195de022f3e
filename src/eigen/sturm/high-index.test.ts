import { expect, test } from 'vitest';
import { solve } from '../../solve.ts';
import { codesOf, mixedError, solved } from './eigenpairs.testing.ts';

const OSCILLATOR = "-y'' + x^2*y = lambda*y; x in (-inf, inf)";

/** Minus the zero of Ai with that index, from 0: DLMF 9.9.6 and 9.9.18. */
function airyZero(index) {
  const t = (3 * Math.PI * (4 * index + 3)) / 8;
  return t ** (2 / 3) * (1 + 5 / (48 * t ** 2) - 5 / (36 * t ** 4));
}

test.each([
  [OSCILLATOR, (k) => 2 * k + 1],
  ["-y'' + x*y = lambda*y; x in [0, inf); y(0) = 0", airyZero],
  ["-y'' + (2/x^2 - 1/x)*y = lambda*y; x in (0, inf)", (k) => -1 / (2 * k + 4) ** 2],
  ["-((1 - x^2)*y')' = lambda*y; x in (-1, 1)", (k) => k * (k + 1)],
  ["-x*y'' - (1 - x)*y' = lambda*y; x in (0, inf)", (k) => k],
  ["-y'' + 2x*y' = lambda*y; x in (-inf, inf)", (k) => 2 * k],
])('a high index is as accurate as a low one, on few more intervals: %s', (text, exact) => {
  const intervals = (index) => solved(`${text}; find ${index}`).mesh.length;
  expect(intervals(10_000)).toBeLessThan(2 * intervals(10));
  for (const tolerance of [1e-4, 1e-8, 1e-12]) {
    for (const { index, value } of solved(`${text}; find 300, 10000, 1000000`, { tolerance }).eigenvalues)
      expect(Math.abs(value / exact(index) - 1), `${index} at ${tolerance}`).toBeLessThan(tolerance);
  }
});

test.each([
  ['a narrow barrier', '9000exp(-((x - 0.7)/0.004)^2)'],
  ['a ripple that reflects the waves', '40cos(200x)'],
  ['a kink', '300abs(x - 0.3)^0.7'],
  ['a step', '4000step(x + 0.4)'],
])('steps across many waves do not pass over %s', (_, potential) => {
  const text = `-y'' + (500x^2 + ${potential})*y = lambda*y; x in [-2, 2]; y(-2) = y(2) = 0; find 121..123`;
  // Prüfer's angle is integrated wave by wave.
  const { eigenvalues } = solved(text, { discretization: 'prufer', tolerance: 1e-9 });
  solved(text).eigenvalues.forEach(({ value }, i) =>
    expect(mixedError(value, eigenvalues[i].value)).toBeLessThan(1e-8),
  );
});

test('a range of high eigenvalues holds those on its bounds', () => {
  for (const first of [700, 5000, 123_456]) {
    const { eigenvalues } = solved(`${OSCILLATOR}; find in [${2 * first + 1}, ${2 * first + 5}]`, { tolerance: 1e-4 });
    expect(eigenvalues.map(({ index }) => index)).toEqual([first, first + 1, first + 2]);
  }
});

test('a high eigenfunction meets the tolerance', () => {
  // The square of Hermite's function of an even degree n at 0 is (n - 1)!!/(n!! √π).
  let square = 1 / Math.sqrt(Math.PI);
  for (let n = 2; n <= 2000; n += 2) square *= (n - 1) / n;
  expect(mixedError(solved(`${OSCILLATOR}; find 2000`).evaluate('y', 0), Math.sqrt(square))).toBeLessThan(1e-8);
});

test('an eigenfunction that reaches beyond the range of doubles is not called solved', () => {
  // The oscillator in the variable exp(s), whose turning points for this index are at exp(±200).
  const text = "-x*(x*y')' + log(x)^2*y = lambda*y; x in (0, inf); set tolerance = 1e-3";
  expect(solved(`${text}; find 1000`).eigenvalues[0].value).toBeCloseTo(2001, 1);
  const result = solve(`${text}; find 20000`);
  expect(result.status).toBe('inaccurate');
  const [{ value, errorEstimate }] = result.eigenvalues;
  expect(errorEstimate * (1 + value)).toBeGreaterThan(value - 40_001);
  expect(codesOf(solve(`${text}; find in [40000.5, 40001.5]`))).toContain('end-error');
});
