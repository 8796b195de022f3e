import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { ConstrainedLeastSquares } from './least-squares.ts';
import { seededRandom } from './random.ts';

test.each([
  [6, 6, 2],
  [11, 5, 0],
  [11, 5, 3],
])('%d rows, %d columns and %d exact rows agree with the Lagrange equations', (rows, columns, exact) => {
  const random = seededRandom(rows + exact);
  const [a, b] = [Matrix.rand(rows, columns, { random }), Matrix.rand(rows, 1, { random })];
  const lagrange = Matrix.zeros(columns + exact, columns + exact).setSubMatrix(a.transpose().mmul(a), 0, 0);
  for (let q = 0; q < exact; q++) {
    for (let c = 0; c < columns; c++) lagrange.set(columns + q, c, a.get(q, c)).set(c, columns + q, a.get(q, c));
  }
  const sides = [...a.transpose().mmul(b).to1DArray(), ...b.to1DArray().slice(0, exact)];
  const expected = solve(lagrange, Matrix.columnVector(sides)).to1DArray();

  const solver = new ConstrainedLeastSquares(rows, columns, exact);
  const found = new Float64Array(columns);
  solver.matrix.set(a.transpose().to1DArray());
  expect(solver.factor()).toBe(true);
  solver.solve(Float64Array.from(b.to1DArray()), found);
  found.forEach((value, c) => expect(value).toBeCloseTo(expected[c], 9));
});
