// A piecewise polynomial (see legendre.ts) at a table's points of one interval. Small tables become part of the code.
import { combination, each, generate, range } from './generate.ts';
import type { BasisTable } from './legendre.ts';

/** Above this many products the code would grow faster than it gains. */
const MOST_PRODUCTS = 700;

/**
 * `data` holds the Legendre terms of the highest derivative from `first`, and from `state` the values at the left node
 * of the lowest derivative that is asked for and of those above it. At each point the derivatives go into `out`, the
 * lowest first; the points start at `start` and are `stride` apart.
 */
export type Sampler = (
  data: Float64Array,
  first: number,
  state: number,
  mesh: Float64Array,
  interval: number,
  out: Float64Array,
  start: number,
  stride: number,
) => void;

function loopedSampler({ points, terms, integrals, powers }: BasisTable, most: number, least: number): Sampler {
  const count = points.length;
  return (data, first, state, mesh, interval, out, start, stride) => {
    const h = mesh[interval + 1] - mesh[interval];
    for (let folds = most; folds >= least; folds--, state++, start++) {
      for (let r = 0, basis = folds * count * terms; r < count; r++) {
        let value = 0;
        for (let l = 0; l < terms; l++) value += data[first + l] * integrals[basis++];
        for (let e = folds - 1; e >= 0; e--) value = value * h + data[state + e] * powers[e * count + r];
        out[start + r * stride] = value;
      }
    }
  };
}

function writtenSampler({ points, terms, integrals, powers }: BasisTable, most: number, least: number): Sampler {
  const count = points.length;
  const value = (folds: number, r: number): string =>
    range(0, folds).reduceRight(
      (higher, e) => `(${higher}) * h + ${combination([[powers[e * count + r], `z${most - folds + e}`]])}`,
      combination(range(0, terms).map((l) => [integrals[(folds * count + r) * terms + l], `c${l}`])),
    );
  return generate(
    'sample',
    'data, first, state, mesh, interval, out, start, stride',
    `const h = mesh[interval + 1] - mesh[interval];
    ${each(0, terms, (l) => `const c${l} = data[first + ${l}];`)}
    ${each(0, most, (e) => `const z${e} = data[state + ${e}];`)}
    ${each(0, count, (r) => `${each(0, most - least + 1, (d) => `out[start + ${d}] = ${value(most - d, r)};`)} start += stride;`)}`,
  );
}

/** For the `most`-fold down to the `least`-fold integral of the series. */
export function samplerOf(table: BasisTable, most: number, least: number): Sampler {
  const products = table.points.length * (table.terms + most) * (most - least + 1);
  return (products <= MOST_PRODUCTS ? writtenSampler : loopedSampler)(table, most, least);
}
