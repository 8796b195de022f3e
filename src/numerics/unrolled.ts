// Products with small matrices, written out for each size that occurs.
import { each, generate } from './generate.ts';

/** Above this size the code would grow faster than it gains. */
const MOST_UNROLLED = 24;

/** `out[to + r stride]` = row r of the matrix times the vector's first entries, for `rows` rows. */
export type Product = (
  matrix: Float64Array,
  rows: number,
  vector: Float64Array,
  out: Float64Array,
  to: number,
  stride: number,
) => void;

const products: Product[] = [];

export function productOfWidth(width: number): Product {
  if (width > MOST_UNROLLED) {
    return (matrix, rows, vector, out, to, stride) => {
      for (let r = 0; r < rows; r++) {
        let total = 0;
        for (let c = 0; c < width; c++) total += matrix[r * width + c] * vector[c];
        out[to + r * stride] = total;
      }
    };
  }
  return (products[width] ??= generate<Product>(
    'product',
    'matrix, rows, vector, out, to, stride',
    `${each(0, width, (c) => `const v${c} = vector[${c}];`)}
    for (let row = 0, end = rows * ${width}; row < end; row += ${width}, to += stride) {
      out[to] = ${each(0, width, (c) => `${c > 0 ? '+' : ''} v${c} * matrix[row + ${c}]`)};
    }`,
  ));
}

/** `a[top + r columns + c]` = Σ_q `factors[3 r + q]` times entry (r, c) of the q-th of three square matrices. */
export type Blend = (factors: Float64Array, a: Float64Array, top: number, columns: number) => void;

/** For fixed matrices, `[q][r][c]`, whose entries become part of the code. */
export function blendOf(matrices: Float64Array, n: number): Blend {
  const entry = (q: number, r: number, c: number): number => matrices[(q * n + r) * n + c];
  if (n > MOST_UNROLLED / 2) {
    return (factors, a, top, columns) => {
      for (let r = 0; r < n; r++) {
        for (let c = 0; c < n; c++)
          a[top + r * columns + c] =
            factors[3 * r] * entry(0, r, c) + factors[3 * r + 1] * entry(1, r, c) + factors[3 * r + 2] * entry(2, r, c);
      }
    };
  }
  const row = (r: number): string => `{
    const f = factors[${3 * r}], g = factors[${3 * r + 1}], h = factors[${3 * r + 2}];
    ${each(0, n, (c) => `a[top + ${c}] = f * ${entry(0, r, c)} + g * ${entry(1, r, c)} + h * ${entry(2, r, c)};`)}
    top += columns;
  }`;
  return generate('blend', 'factors, a, top, columns', each(0, n, row));
}
