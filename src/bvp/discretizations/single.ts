// Assembles and factors the tableaus (see collocated.ts) of a single equation in one pass, a row at a time, without
// leaving the registers. That needs the order of the pivots beforehand. W is close to a Vandermonde matrix, for which
// partial pivoting takes the points in Leja's order (Higham, 1990); where an interval is stiff its rows gain a factor
// s or s². So the order is Leja's for the weight s, and an interval with a large multiplier is left to true pivoting.
import { combination, each, generate, OFFSET, range } from '../../numerics/generate.ts';
import type { BasisTable } from '../../numerics/legendre.ts';
import type { TableauShape } from '../../numerics/tableau-shape.ts';
import type { Collocated } from './collocated.ts';

/** For the root of the sum of the multipliers' squares. Threshold pivoting commonly allows 10 to 100 for each alone. */
const LARGEST_MULTIPLIER = 64;
/** Engines do not optimise much longer functions. */
const MOST_PRODUCTS = 1600;

/**
 * Does for the intervals from `from` up to `to` what `assembleTableau` and `Tableaus.factor` do, and fills their
 * blocks. Returns the first interval that it could not do, or `to`.
 */
export type Condenser = (problem: Collocated, from: number, to: number) => number;

function lejaOrder(points: Float64Array): number[] {
  const order: number[] = [];
  const products = points.slice();
  while (order.length < points.length) {
    const next = products.indexOf(Math.max(...products));
    order.push(next);
    points.forEach((s, r) => (products[r] = order.includes(r) ? -1 : products[r] * Math.abs(s - points[next])));
  }
  return order;
}

/** It takes arrays alone: an engine would compile it anew whenever it met an object of another build. */
type Kernel = (...parameters: (Float64Array | Int32Array | number)[]) => number;

function writeCondenser(table: BasisTable, end: BasisTable, shape: TableauShape): Condenser {
  const { terms: k, integrals, powers, peaks, points } = table;
  const { states: m, constants, width, columns } = shape;
  const entry = (place: string, r: number): string => `${place} < 0 ? 0 : output[point + ${r} * stride + ${place}]`;
  /** Takes the pivot rows above it out of row p, and stores its multipliers. */
  const eliminate = (p: number): string =>
    each(0, Math.min(p, k), (above) =>
      [
        `lower[low + ${shape.lowerPlace(p, above)}] = l = u${p}_${above} * u${above}_${above};`,
        p < k ? 'multipliers += l * l;' : '',
        each(above + 1, width, (c) => `u${p}_${c} -= l * u${above}_${c};`),
      ].join('\n'),
    );
  // e_q is the equation's derivative by the q-th derivative below the highest, and f_q the same scaled, times h^q.
  const collocationRow = (r: number, p: number): string => `
    ${each(0, m + 1, (q) => `e${q} = ${entry(`place${q}`, r)};`)}
    scales[first + ${r}] = scale = 1 / (${range(0, m + 1)
      .map((q) => `size${q} * Math.abs(e${q})`)
      .join(' + ')});
    ${each(0, m + 1, (q) => `e${q} *= scale; f${q} = e${q} * h${q};`)}
    ${each(0, k, (l) => `let u${p}_${l} = ${combination(range(0, m + 1).map((q) => [integrals[(q * k + r) * k + l], `f${q}`]))};`)}
    ${each(0, m, (d) => `let u${p}_${k + d} = ${combination(range(0, d + 1).map((q) => [powers[q * k + r], `(e${m - d + q} * h${q})`]))};`)}
    ${each(0, constants, (c) => `let u${p}_${k + m + c} = scale * (${entry(`constant${c}`, r)});`)}
    ${eliminate(p)}
    u${p}_${p} = 1 / u${p}_${p};
    ${each(p, width, (c) => `upper[up + ${shape.upperPlace(p, c)}] = u${p}_${c};`)}
    order[first + i * ${m} + ${p}] = ${r};`;
  const continuityRow = (s: number): string => {
    const [p, folds] = [k + s, m - s];
    const block = s * (columns - k);
    return `
      ${each(0, k, (l) => `let u${p}_${l} = ${combination([[end.integrals[folds * k + l], `h${folds}`]])};`)}
      ${each(k, width, (c) => `let u${p}_${c} = ${c >= p && c < k + m ? `${end.powers[c - p]} * h${c - p}` : 0};`)}
      ${eliminate(p)}
      order[first + i * ${m} + ${p}] = ${p};
      ${each(k, columns, (c) => `blocks[block + ${block + c - k}] = ${c < width ? `u${p}_${c}` : c === width + s ? -1 : 0};`)}`;
  };
  const kernel = generate<Kernel>(
    'condense',
    'mesh, output, stride, places, scales, lower, upper, order, blocks, from, to',
    `${each(0, m + 1, (q) => `const place${q} = places[${q}];`)}
    ${each(0, constants, (c) => `const constant${c} = places[${m + 1 + c}];`)}
    for (let i = from; i < to; i++) {
      const first = i * ${k}, point = first * stride, block = i * ${m * (columns - k)};
      const low = (i * ${shape.lowerSize}) & ${OFFSET}, up = (i * ${shape.upperSize}) & ${OFFSET};
      const h0 = 1;
      ${each(1, m + 1, (q) => `const h${q} = h${q - 1} * (mesh[i + 1] - mesh[i]);`)}
      ${each(0, m + 1, (q) => `const size${q} = h${q} * ${peaks[q * k + (k >> 1)]}; let e${q}, f${q};`)}
      let scale, l, multipliers = 0;
      ${lejaOrder(points).map(collocationRow).join('\n')}
      if (!(multipliers <= ${LARGEST_MULTIPLIER ** 2} && Math.abs(u${k - 1}_${k - 1}) < Infinity)) return i;
      ${each(0, m, continuityRow)}
    }
    return to;`,
  );
  return ({ mesh, output, scales, tableaus: { lower, upper, order }, blocks, system }, from, to) => {
    const { width: stride, singlePlaces } = system.form.kernels;
    return kernel(mesh, output, stride, singlePlaces, scales, lower, upper, order, blocks.blocks, from, to);
  };
}

const known = new WeakMap<BasisTable, Map<number, Condenser>>();

/** Nothing for a system, or for a large tableau. */
export function condenserOf(table: BasisTable, end: BasisTable, shape: TableauShape): Condenser | undefined {
  const { inner, states, constants } = shape;
  const k = table.terms;
  if (inner > k || k * k * (k / 3 + 2 * states + constants / 2 + 1) > MOST_PRODUCTS) return undefined;
  let ofTable = known.get(table);
  if (!ofTable) known.set(table, (ofTable = new Map()));
  const key = states * MOST_PRODUCTS + constants;
  let condenser = ofTable.get(key);
  if (!condenser) ofTable.set(key, (condenser = writeCondenser(table, end, shape)));
  return condenser;
}
