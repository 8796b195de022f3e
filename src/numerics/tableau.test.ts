import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from './random.ts';
import { Tableaus } from './tableau.ts';

const dot = (row, values) => values.reduce((total, value, c) => total + row[c] * value, 0);

test('tableaus of any shape give back the unknowns that their sides were made from', () => {
  const shapes = [fc.integer({ min: 1, max: 28 }), fc.integer({ min: 0, max: 4 }), fc.integer({ min: 0, max: 2 })];
  fc.assert(
    fc.property(...shapes, fc.nat(), (inner, states, constants, seed) => {
      const [count, random] = [3, seededRandom(seed)];
      const tableaus = new Tableaus(count, inner, states, constants);
      const { rows, width, columns } = tableaus.shape;
      const known = (count + 1) * states + constants;
      const unknowns = Float64Array.from({ length: known + count * inner }, random);
      const [sides, expected] = [[], []];
      for (let i = 0; i < count; i++) {
        const outer = [
          ...unknowns.subarray(i * states, (i + 1) * states),
          ...unknowns.subarray(known - constants, known),
          ...unknowns.subarray((i + 1) * states, (i + 2) * states),
        ];
        const all = [...unknowns.subarray(known + i * inner, known + (i + 1) * inner), ...outer];
        // The upper rows of the last tableau leave out an unknown, so that a lower row must be its pivot.
        const isWide = i === count - 1 && states > 0;
        const isZero = (r, c) => r < inner && (c >= width || (isWide && c === 0));
        const matrix = Array.from({ length: rows }, (_, r) =>
          Array.from({ length: columns }, (_, c) => (isZero(r, c) ? 0 : 2 * random() - 1)),
        );
        sides.push(...matrix.map((row) => dot(row, all)));
        tableaus.entries.set(matrix.flat());
        expect(tableaus.factor(i, isWide ? new Float64Array(states).fill(1) : undefined)).toBe(true);
        for (let r = inner; r < rows; r++) expected.push(dot(tableaus.entries.subarray(r * columns + inner), outer));
      }
      const [work, right] = [Float64Array.from(sides), new Float64Array(count * states)];
      tableaus.forward(work, right);
      right.forEach((value, r) => expect(value).toBeCloseTo(expected[r], 8));
      const found = unknowns.slice().fill(NaN, known);
      tableaus.backward(work, found);
      found.forEach((value, c) => expect(value).toBeCloseTo(unknowns[c], 8));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([3, 30])('a singular tableau of %i unknowns is refused', (inner) => {
  const tableaus = new Tableaus(1, inner, 1, 0);
  tableaus.entries.fill(1);
  expect(tableaus.factor(0)).toBe(false);
});
