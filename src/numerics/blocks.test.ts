import fc from 'fast-check';
import { Matrix, solve, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { BlockSystem } from './blocks.ts';
import { seededRandom } from './random.ts';

function denseOf({ shape: { intervals, states, constants, nodes, uses }, blocks, conditions }) {
  const size = (intervals + 1) * states + constants;
  const dense = Matrix.zeros(size, size);
  const put = (r, c, value) => dense.set(r, c, dense.get(r, c) + value);
  let from = 0;
  for (let row = 0; row < intervals * states; row++) {
    const node = Math.floor(row / states);
    for (let c = 0; c < states; c++) put(row, node * states + c, blocks[from++]);
    for (let c = 0; c < constants; c++) put(row, size - constants + c, blocks[from++]);
    for (let c = 0; c < states; c++) put(row, (node + 1) * states + c, blocks[from++]);
  }
  const length = nodes.length * states + constants;
  uses.forEach((points, q) => {
    const row = intervals * states + q;
    for (const p of points)
      for (let s = 0; s < states; s++) put(row, nodes[p] * states + s, conditions[q * length + p * states + s]);
    for (let c = 0; c < constants; c++) put(row, size - constants + c, conditions[(q + 1) * length - constants + c]);
  });
  return dense;
}

test('the structured solver and its transpose agree with a dense solver', () => {
  const sizes = [
    fc.integer({ min: 1, max: 7 }),
    fc.integer({ min: 1, max: 4 }),
    fc.integer({ min: 0, max: 2 }),
    fc.nat(),
  ];
  fc.assert(
    fc.property(...sizes, (intervals, states, constants, seed) => {
      const random = seededRandom(seed);
      const nodes = [0, intervals, Math.floor(random() * intervals), Math.floor(random() * intervals)];
      const uses = Array.from({ length: states + constants }, () => [0, 1, 2, 3].filter(() => random() < 0.45));
      const system = new BlockSystem({ intervals, states, constants, nodes, uses });
      for (const array of [system.blocks, system.conditions]) array.forEach((_, i) => (array[i] = 2 * random() - 1));
      const dense = denseOf(system);
      fc.pre(new SingularValueDecomposition(dense).condition < 1e6);
      expect(system.factor()).toBe(true);
      const right = Float64Array.from({ length: dense.rows }, random);
      for (const [method, matrix] of [
        ['solve', dense],
        ['solveTransposed', dense.transpose()],
      ]) {
        const out = new Float64Array(dense.rows);
        system[method](right, out);
        const expected = solve(matrix, Matrix.columnVector([...right]));
        expect(
          Matrix.columnVector([...out])
            .sub(expected)
            .norm(),
        ).toBeLessThan(1e-8 * expected.norm());
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("Wright's example, on which elimination with a border grows exponentially, is solved to rounding", () => {
  // z' = [[-1/6, 1], [1, -1/6]] z with z(0) + z(L) given; the solution is taken to be (1, 1) at every node.
  const [intervals, h] = [400, 0.3];
  const [c, s] = [Math.cosh(h), Math.sinh(h)].map((value) => value * Math.exp(-h / 6));
  const system = new BlockSystem({
    intervals,
    states: 2,
    constants: 0,
    nodes: [0, intervals],
    uses: [
      [0, 1],
      [0, 1],
    ],
  });
  for (let i = 0; i < intervals; i++) system.blocks.set([-c, -s, 1, 0, -s, -c, 0, 1], 8 * i);
  system.conditions.set([1, 0, 1, 0, 0, 1, 0, 1]);
  const right = new Float64Array(2 * intervals + 2).fill(1 - c - s).fill(2, 2 * intervals);
  const out = new Float64Array(right.length);
  system.factor();
  system.solve(right, out);
  expect(Math.max(...out.map((value) => Math.abs(value - 1)))).toBeLessThan(1e-13);
});
