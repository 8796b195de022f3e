// Complex numbers, and small square matrices of them.
import { doubles } from './buffers.ts';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** `n` by `n`, row by row. */
export interface ComplexMatrix {
  readonly n: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export const complex = (re: number, im: number = 0): Complex => ({ re, im });
export const ZERO = complex(0);
export const ONE = complex(1);

export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scaled = (a: Complex, factor: number): Complex => complex(a.re * factor, a.im * factor);
export const conjugate = (a: Complex): Complex => complex(a.re, -a.im);
export const polar = (radius: number, angle: number): Complex =>
  complex(radius * Math.cos(angle), radius * Math.sin(angle));

/** Math.hypot is slow, and needed only where a square would leave the range of doubles. */
export function hypot(a: number, b: number): number {
  const square = a * a + b * b;
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : b === 0 ? Math.abs(a) : Math.hypot(a, b);
}

export const modulus = (a: Complex): number => hypot(a.re, a.im);
export const distance = (a: Complex, b: Complex): number => hypot(a.re - b.re, a.im - b.im);

export function over(a: Complex, b: Complex): Complex {
  const size = modulus(b);
  return scaled(times(a, complex(b.re / size, -b.im / size)), 1 / size);
}

export function squareRoot(a: Complex): Complex {
  const larger = Math.sqrt((modulus(a) + Math.abs(a.re)) / 2);
  const smaller = larger === 0 ? 0 : a.im / (2 * larger);
  return a.re >= 0 ? complex(larger, smaller) : complex(Math.abs(smaller), a.im < 0 ? -larger : larger);
}

export const zeroMatrix = (n: number): ComplexMatrix => ({
  n,
  re: doubles(n * n),
  im: doubles(n * n),
});

export const entryOf = ({ n, re, im }: ComplexMatrix, row: number, column: number): Complex =>
  complex(re[row * n + column], im[row * n + column]);

export function diagonalOf(a: ComplexMatrix): Complex[] {
  const diagonal: Complex[] = [];
  for (let j = 0; j < a.n; j++) diagonal.push(entryOf(a, j, j));
  return diagonal;
}
