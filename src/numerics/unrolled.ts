// Small dense kernels, written out for each size that occurs. Loops of five to ten steps spend most of their time on
// counting, bounds checks and mispredicted exits; written out they run two to three times as fast. The code depends on
// sizes and fixed tables alone, so all problems share it, and it is compiled once in a process.
import { swapRanges } from './dense.ts';

/** Above this size the code would grow faster than it gains. */
export const MOST_UNROLLED = 24;

const each = (from: number, to: number, line: (i: number) => string): string =>
  Array.from({ length: Math.max(to - from, 0) }, (_, i) => line(from + i)).join('\n');

function compile<F>(parameters: string, body: string): F {
  const source = `return function (${parameters}) {\n${body}\n}`;
  // oxlint-disable-next-line typescript/no-implied-eval -- the code holds only our own numbers
  const build = new Function('swapRanges', source) as (swap: typeof swapRanges) => F;
  return build(swapRanges);
}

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
  return (products[width] ??= compile<Product>(
    'matrix, rows, vector, out, to, stride',
    `${each(0, width, (c) => `const v${c} = vector[${c}];`)}
    for (let row = 0, end = rows * ${width}; row < end; row += ${width}, to += stride) {
      out[to] = ${each(0, width, (c) => `${c > 0 ? '+' : ''} v${c} * matrix[row + ${c}]`)};
    }`,
  ));
}

/** The three operations of `Tableaus` on the tableau that starts at `top`, for one shape. */
export interface TableauKernels {
  factor(a: Float64Array, top: number, pivots: Int32Array, first: number): boolean;
  /** After the row exchanges. */
  forward(a: Float64Array, top: number, sides: Float64Array, side: number): void;
  backward(a: Float64Array, top: number, sides: Float64Array, side: number, unknowns: Float64Array): void;
}

const tableauKernels = new Map<number, TableauKernels>();

/** For sizes below 256. */
export function kernelsOfShape(inner: number, rows: number, columns: number, width: number): TableauKernels {
  const key = ((inner * 256 + rows) * 256 + columns) * 256 + width;
  let kernels = tableauKernels.get(key);
  if (kernels) return kernels;
  const eliminate = (p: number): string => `{
    const head = top + ${p * columns};
    let best = ${p}, largest = Math.abs(a[head + ${p}]);
    for (let r = ${p + 1}, place = head + ${columns + p}; r < ${inner}; r++, place += ${columns}) {
      const entry = Math.abs(a[place]);
      if (entry > largest) { largest = entry; best = r; }
    }
    if (best !== ${p}) swapRanges(a, head, top + best * ${columns}, ${width});
    pivots[first + ${p}] = best;
    const inverse = a[head + ${p}] = 1 / a[head + ${p}];
    if (!(Math.abs(inverse) < Infinity)) return false;
    ${each(p + 1, width, (c) => `const h${c} = a[head + ${c}];`)}
    for (let row = head + ${columns}; row < top + ${rows * columns}; row += ${columns}) {
      const factor = a[row + ${p}] *= inverse;
      if (factor === 0) continue;
      ${each(p + 1, width, (c) => `a[row + ${c}] -= factor * h${c};`)}
    }
  }`;
  const less = (r: number, c: number): string => `- a[top + ${r * columns + c}] * v${c}`;
  kernels = {
    factor: compile('a, top, pivots, first', `${each(0, inner, eliminate)}\nreturn true;`),
    forward: compile(
      'a, top, sides, side',
      each(
        0,
        rows,
        (r) =>
          `const v${r} = sides[side + ${r}] = sides[side + ${r}] ${each(0, Math.min(r, inner), (c) => less(r, c))};`,
      ),
    ),
    backward: compile(
      'a, top, sides, side, unknowns',
      `${each(inner, width, (c) => `const v${c} = unknowns[${c}];`)}
      ${each(0, inner, (i) => {
        const p = inner - 1 - i;
        const rest = each(0, width - p - 1, (back) => less(p, width - 1 - back));
        return `const v${p} = unknowns[${p}] = (sides[side + ${p}] ${rest}) * a[top + ${p * columns + p}];`;
      })}`,
    ),
  };
  tableauKernels.set(key, kernels);
  return kernels;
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
  return compile('factors, a, top, columns', each(0, n, row));
}
