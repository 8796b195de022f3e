import { expect, test } from 'vitest';
import {
  complex,
  conjugate,
  diagonalOf,
  distance,
  entryOf,
  modulus,
  plus,
  polar,
  times,
  zeroMatrix,
} from './complex.ts';
import { Krylov } from './krylov.ts';
import { seededRandom } from './random.ts';
import { complexEigenvalues, schurOf } from './schur.ts';

test.each([1, 2, 5, 12])('Q T Q* is the matrix, and T is triangular and ordered: size %i', (n) => {
  const random = seededRandom(n);
  const [a, copy] = [zeroMatrix(n), zeroMatrix(n)];
  for (let c = 0; c < n * n; c++) [a.re[c], a.im[c]] = [copy.re[c], copy.im[c]] = [random() - 0.5, random() - 0.5];
  const { t, q } = schurOf(copy, modulus);
  for (let r = 0; r < n; r++) {
    for (let c = 0; c < n; c++) {
      let total = complex(0);
      for (let i = 0; i < n; i++) {
        for (let j = i; j < n; j++)
          total = plus(total, times(times(entryOf(q, r, i), entryOf(t, i, j)), conjugate(entryOf(q, c, j))));
      }
      expect(distance(total, entryOf(a, r, c))).toBeLessThan(1e-13);
    }
  }
  const sizes = diagonalOf(t).map(modulus);
  expect(sizes).toEqual(sizes.toSorted((x, y) => x - y));
});

test('a badly scaled cyclic shift has roots of unity', () => {
  const a = zeroMatrix(4);
  a.re[1] = a.re[6] = a.re[11] = 1;
  a.re[12] = 1e24;
  const roots = complexEigenvalues(a);
  for (let k = 0; k < 4; k++)
    expect(Math.min(...roots.map((root) => distance(root, polar(1e6, (k * Math.PI) / 2))))).toBeLessThan(1e-8);
});

test('a block of two shows a double eigenvalue twice', () => {
  const apply = (vector: Float64Array) => vector.map((entry, j) => entry / (1 + (j >> 1)) ** 2);
  const krylov = new Krylov({ dimension: 200, isComplex: false, apply }, 2);
  krylov.extendTo(24);
  expect(
    krylov
      .ritz()
      .values.slice(0, 4)
      .map(({ re }) => re),
  ).toEqual([1, 1, 0.25, 0.25].map((value) => expect.closeTo(value, 12)));
});
