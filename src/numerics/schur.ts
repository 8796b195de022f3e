// The Schur form A = Q T Q* of a small complex matrix, by plane rotations and the shifted QR iteration.
import { doubles } from './buffers.ts';
import { complex, diagonalOf, entryOf, hypot, minus, modulus, over, plus, scaled, squareRoot } from './complex.ts';
import { times, zeroMatrix, type Complex, type ComplexMatrix } from './complex.ts';

export interface Schur {
  readonly t: ComplexMatrix;
  readonly q: ComplexMatrix;
}

interface Reduction {
  readonly t: ComplexMatrix;
  readonly q?: ComplexMatrix;
}

const MOST_SWEEPS = 100;

/** Applies [c s; -s* c] to `count` pairs of entries. */
function turn(
  { re, im }: ComplexMatrix,
  first: number,
  second: number,
  stride: number,
  count: number,
  c: number,
  sRe: number,
  sIm: number,
): void {
  for (let l = 0, a = first, b = second; l < count; l++, a += stride, b += stride) {
    const aRe = re[a];
    const aIm = im[a];
    const bRe = re[b];
    const bIm = im[b];
    re[a] = c * aRe + sRe * bRe - sIm * bIm;
    im[a] = c * aIm + sRe * bIm + sIm * bRe;
    re[b] = c * bRe - sRe * aRe - sIm * aIm;
    im[b] = c * bIm - sRe * aIm + sIm * aRe;
  }
}

/** The similarity in the plane (p, p + 1) that takes (a, b) to (·, 0). Left of `from` and from row `to` on are zeros. */
function rotate(
  { t, q }: Reduction,
  p: number,
  aRe: number,
  aIm: number,
  bRe: number,
  bIm: number,
  from: number,
  to: number,
): void {
  const { n } = t;
  if (bRe === 0 && bIm === 0) return;
  const size = hypot(aRe, aIm);
  const length = hypot(size, hypot(bRe, bIm));
  const phaseRe = size === 0 ? 1 : aRe / size;
  const phaseIm = size === 0 ? 0 : aIm / size;
  const sRe = (phaseRe * bRe + phaseIm * bIm) / length;
  const sIm = (phaseIm * bRe - phaseRe * bIm) / length;
  turn(t, p * n + from, (p + 1) * n + from, 1, n - from, size / length, sRe, sIm);
  turn(t, p, p + 1, n, Math.min(to, n), size / length, sRe, -sIm);
  if (q) turn(q, p, p + 1, n, n, size / length, sRe, -sIm);
}

/** Rotates the entry (p + 1, column) into the one above it. */
function annihilate(reduction: Reduction, p: number, column: number, to: number): void {
  const { n, re, im } = reduction.t;
  const place = p * n + column;
  rotate(reduction, p, re[place], im[place], re[place + n], im[place + n], column, to);
  re[place + n] = im[place + n] = 0;
}

function clear({ n, re, im }: ComplexMatrix, row: number, column: number): void {
  re[row * n + column] = im[row * n + column] = 0;
}

/** The eigenvalues of the 2 by 2 block at (p, p), the one nearer to its last entry first. */
function blockEigenvalues(t: ComplexMatrix, p: number): Complex[] {
  const last = entryOf(t, p + 1, p + 1);
  const half = scaled(minus(entryOf(t, p, p), last), 0.5);
  const product = times(entryOf(t, p, p + 1), entryOf(t, p + 1, p));
  const root = squareRoot(plus(times(half, half), product));
  const far = half.re * root.re + half.im * root.im < 0 ? minus(half, root) : plus(half, root);
  return [modulus(far) === 0 ? last : minus(last, over(product, far)), plus(last, far)];
}

function triangularise(reduction: Reduction): void {
  const { t } = reduction;
  const { n, re, im } = t;
  const size = (row: number, column: number): number => Math.abs(re[row * n + column]) + Math.abs(im[row * n + column]);
  for (let column = 0; column < n - 2; column++) {
    for (let p = n - 2; p > column; p--) annihilate(reduction, p, column, n);
  }
  for (let high = n - 1, sweeps = 0; high > 0;) {
    let low = high;
    while (low > 0 && size(low, low - 1) > 1.2e-16 * (size(low, low) + size(low - 1, low - 1))) low--;
    if (low > 0) clear(t, low, low - 1);
    if (low === high || ++sweeps > MOST_SWEEPS) {
      clear(t, high, high - 1);
      high--;
      sweeps = 0;
      continue;
    }
    // Wilkinson's shift, and now and then an odd one that breaks a symmetry.
    const odd = sweeps % 8 === 0 ? size(high, high - 1) : 0;
    const shift = plus(blockEigenvalues(t, high - 1)[0], complex(0.7 * odd, 0.4 * odd));
    const first = low * (n + 1);
    rotate(reduction, low, re[first] - shift.re, im[first] - shift.im, re[first + n], im[first + n], low, low + 3);
    for (let p = low + 1; p < high; p++) annihilate(reduction, p, p - 1, p + 3);
  }
}

/** Overwrites the matrix with T, whose diagonal ascends in `key`. */
export function schurOf(t: ComplexMatrix, key: (eigenvalue: Complex) => number): Schur {
  const { n, re, im } = t;
  const q = zeroMatrix(n);
  const schur = { t, q };
  for (let j = 0; j < n; j++) q.re[j * n + j] = 1;
  triangularise(schur);
  const keys = diagonalOf(t).map(key);
  for (let next = 1; next < n; next++) {
    const moving = keys[next];
    for (let p = next - 1; p >= 0 && keys[p] > moving; p--) {
      const [a, d] = [p * (n + 1), (p + 1) * (n + 1)];
      rotate(schur, p, re[a + 1], im[a + 1], re[d] - re[a], im[d] - im[a], p, p + 2);
      clear(t, p + 1, p);
      keys[p + 1] = keys[p];
      keys[p] = moving;
    }
  }
  return schur;
}

/** Overwrites A with D⁻¹ A D, whose rows and columns are of like size, and returns the diagonal D. */
export function balance({ n, re, im }: ComplexMatrix): Float64Array {
  const scales = doubles(n).fill(1);
  for (let pass = 0, changed = true; changed && pass < 20; pass++) {
    changed = false;
    for (let j = 0; j < n; j++) {
      let row = 0;
      let column = 0;
      for (let l = 0; l < n; l++) {
        if (l === j) continue;
        row += Math.abs(re[j * n + l]) + Math.abs(im[j * n + l]);
        column += Math.abs(re[l * n + j]) + Math.abs(im[l * n + j]);
      }
      if (row === 0 || column === 0 || (row < 4 * column && column < 4 * row)) continue;
      const factor = 2 ** Math.round(Math.log2(row / column) / 2);
      changed = true;
      scales[j] *= factor;
      for (let l = 0; l < n; l++) {
        re[j * n + l] /= factor;
        im[j * n + l] /= factor;
        re[l * n + j] *= factor;
        im[l * n + j] *= factor;
      }
    }
  }
  return scales;
}

/** Destroys the matrix. */
export function complexEigenvalues(a: ComplexMatrix): Complex[] {
  if (a.n === 2) return blockEigenvalues(a, 0);
  balance(a);
  triangularise({ t: a });
  return diagonalOf(a);
}

/**
 * The eigenvector of a triangular matrix for its j-th diagonal entry: its first j + 1 entries, the last of them 1.
 * Entries up to `noise` count as 0, so that a multiple eigenvalue keeps independent vectors.
 */
export function triangularEigenvector(t: ComplexMatrix, j: number, noise: number): Complex[] {
  const value = entryOf(t, j, j);
  const floor = 2e-16 * modulus(value) + 1e-300;
  const vector = Array.from({ length: j + 1 }, () => complex(1));
  for (let row = j - 1; row >= 0; row--) {
    let total = complex(0);
    for (let column = row + 1; column <= j; column++)
      total = plus(total, times(entryOf(t, row, column), vector[column]));
    const gap = minus(value, entryOf(t, row, row));
    const isFree = modulus(gap) <= noise && modulus(total) <= noise;
    vector[row] = isFree ? complex(0) : over(total, modulus(gap) < floor ? complex(floor) : gap);
  }
  return vector;
}
