import { expect, test } from 'vitest';
import { seededRandom } from '../../numerics/random.ts';
import { solve } from '../../solve.ts';
import { mixedError, solved } from './eigenpairs.testing.ts';
import { disguised, layered } from './sweep.testing.ts';

const CASES = Number(process.env.SWEEP ?? 60);

// The rest have states that lie beyond the range of doubles in the variable exp(s): Coulomb's, and high ones.
test.each([
  { highest: 40, share: 0.9 },
  { highest: 20_000, share: 0.75 },
])('no disguised problem is called solved and is wrong, up to the index $highest', ({ highest, share }) => {
  const random = seededRandom(1993);
  let count = 0;
  for (let n = 0; n < CASES; n++) {
    const { text, indices, exact, continuousFrom, count: eigenvalueCount } = disguised(random, highest);
    const { status, eigenvalues, spectrum, tolerance } = solve(text);
    if (status !== 'solved') continue;
    count++;
    expect(
      eigenvalues.map(({ index }) => index),
      text,
    ).toEqual(indices);
    expect(spectrum.count, text).toBe(eigenvalueCount);
    expect(mixedError(spectrum.continuousFrom ?? 0.123, continuousFrom ?? 0.123), text).toBeLessThan(1e-10);
    for (const { index, value } of eigenvalues) expect(mixedError(value, exact(index)), text).toBeLessThan(tolerance);
  }
  expect(count).toBeGreaterThan(share * CASES);
});

test.each(['perturbation', 'pruess'])('%s brackets the eigenvalues of layered problems', (discretization) => {
  const random = seededRandom(1984);
  for (let n = 0; n < CASES / 2; n++) {
    const { text, countBelow } = layered(random);
    for (const { index, value } of solved(text, { discretization, tolerance: 1e-9 }).eigenvalues) {
      const margin = 1e-9 * (1 + Math.abs(value));
      expect(countBelow(value - margin), text).toBeLessThanOrEqual(index);
      expect(countBelow(value + margin), text).toBeGreaterThan(index);
    }
  }
});
