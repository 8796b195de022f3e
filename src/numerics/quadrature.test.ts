import { expect, test } from 'vitest';
import { basisTable } from './legendre.ts';
import { gaussLegendre, gaussLobatto, gaussRadau } from './quadrature.ts';

test.each([
  ['Gauss', gaussLegendre, 1, 1],
  ['Radau', gaussRadau, 1, 2],
  ['Lobatto', gaussLobatto, 2, 3],
])('%s rules integrate powers up to their degree', (_, rule, fewest, loss) => {
  for (let n = fewest; n <= 24; n++) {
    const { points, weights } = rule(n);
    expect([...points]).toEqual([...points].toSorted((a, b) => a - b));
    for (let degree = 0; degree <= 2 * n - loss; degree++) {
      expect(points.reduce((sum, x, i) => sum + weights[i] * x ** degree, 0)).toBeCloseTo(1 / (degree + 1), 13);
    }
  }
});

test('the repeated integrals of P_2 = 6s^2 - 6s + 1 match their closed forms', () => {
  const s = 0.3;
  const { integrals } = basisTable([s], 3, 2);
  [6 * s ** 2 - 6 * s + 1, 2 * s ** 3 - 3 * s ** 2 + s, s ** 4 / 2 - s ** 3 + s ** 2 / 2].forEach((value, q) => {
    expect(integrals[3 * q + 2]).toBeCloseTo(value, 15);
  });
});
