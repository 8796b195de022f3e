import { expect, test } from 'vitest';
import { basisTable } from '../numerics/legendre.ts';
import { seededRandom } from '../numerics/random.ts';
import { Layout } from './layout.ts';
import { Piecewise } from './piecewise.ts';

// The small tables are written out, and the large ones are not.
test.each([1, 7, 60])('samples of %i terms from a table are the values from the recurrence', (terms) => {
  const layout = new Layout([3, 0, 1], 1);
  const pieces = new Piecewise(layout, Float64Array.of(-1, -0.3, 2), terms);
  const random = seededRandom(terms);
  pieces.data.forEach((_, c) => (pieces.data[c] = random() - 0.5));
  const points = [0, 0.05, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99, 1];
  const table = basisTable(points, terms, 3);
  const [jets, one] = [new Float64Array(2 * points.length * (layout.jets + 1)), new Float64Array(points.length)];
  pieces.sampleJets(table, jets);
  for (const i of [0, 1]) {
    for (const [j, order] of layout.orders.entries()) {
      for (let d = 0; d <= order; d++) {
        pieces.sample(table, i, j, d, one, 0, 1);
        points.forEach((s, r) => {
          const expected = pieces.valueIn(i, j, d, s);
          expect(one[r]).toBeCloseTo(expected, 12);
          expect(jets[(i * points.length + r) * (layout.jets + 1) + 1 + layout.jetStart[j] + d]).toBeCloseTo(
            expected,
            12,
          );
        });
      }
    }
  }
});
