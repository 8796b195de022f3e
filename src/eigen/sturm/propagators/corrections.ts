// Ixaru's constant perturbation series for u'' = (Z + V(δ)) u on [0, 1], where V is a polynomial with the
// mean zero. The solutions that start with (1, 0) and (0, 1) are
//
//   η_{-1}(Zδ²) + Σ C_m(δ) δ^(2m+1) η_m(Zδ²)  with C_0 = ∫V / 2,   and   Σ C_m(δ) δ^(2m+1) η_m(Zδ²)  with C_0 = 1,
//
// and for both 2 (δ C_m' + m C_m) = V C_{m-1} - C_{m-1}''. The polynomials C_m do not depend on Z. Published codes
// expand a fixed number of corrections symbolically. Here all corrections are summed at once, in numbers, and by
// powers of δ until the terms are below rounding; |η_m(Z)| <= η_m(0) η_{-1}(max(Z, 0)) makes that hold for every Z.
import { ETA_AT_ZERO } from './eta.ts';
import { NODES } from './nodal.ts';

/** The highest power of δ. */
const MAX_ORDER = 42;
export const STRIDE = MAX_ORDER + 2;

/** `[m][j]`: the coefficient of δ^j in C_m, for j + 2m < order. Overwritten by each `expandCorrections`. */
export const even = new Float64Array((MAX_ORDER / 2 + 1) * STRIDE);
export const odd = new Float64Array(even.length);

/** `[l][j]`: the coefficient of δ^j in the Legendre polynomial P_l on [0, 1]. */
const MONOMIALS = new Float64Array(NODES * NODES);
for (let l = 0; l < NODES; l++) {
  MONOMIALS[l * NODES] = (-1) ** l;
  for (let j = 1; j <= l; j++)
    MONOMIALS[l * NODES + j] = (-MONOMIALS[l * NODES + j - 1] * (l + j) * (l - j + 1)) / (j * j);
}

const potential = new Float64Array(STRIDE);

/** The size of the last terms of the latest expansion. */
export const truncation = new Float64Array(1);

/** Of the terms of the two orders that were added last. */
const sizes = new Float64Array(2);

/** Adds the coefficients with j + 2m + 1 = order and order + 1. Their convolutions with V read the same numbers. */
function addTwoOrders(order: number, degree: number): void {
  let first = Math.abs((even[order - 1] = potential[order - 2] / (2 * order - 2)));
  let second = Math.abs((even[order] = potential[order - 1] / (2 * order)));
  odd[order - 1] = odd[order] = 0;
  // a and b belong to δ^(j - 1) in the two solutions' C_m, and c and d to δ^j.
  for (let m = 1, j = order - 2; j >= 0; m++, j -= 2) {
    const below = (m - 1) * STRIDE + j;
    const top = Math.min(j - 1, degree);
    let evenTerm = even[below - top - 1];
    let oddTerm = odd[below - top - 1];
    let a = -(j + 1) * j * even[below + 1];
    let b = -(j + 1) * j * odd[below + 1];
    let c = -(j + 2) * (j + 1) * even[below + 2] + potential[top + 1] * evenTerm;
    let d = -(j + 2) * (j + 1) * odd[below + 2] + potential[top + 1] * oddTerm;
    for (let i = top; i >= 0; i--) {
      const factor = potential[i];
      a += factor * evenTerm;
      b += factor * oddTerm;
      c += factor * (evenTerm = even[below - i]);
      d += factor * (oddTerm = odd[below - i]);
    }
    const share = 0.5 / (j + m);
    even[below + STRIDE] = c * share;
    odd[below + STRIDE] = d * share;
    second += (Math.abs(c) + Math.abs(d)) * share * ETA_AT_ZERO[m + 1];
    if (j === 0) break;
    const lowerShare = 0.5 / (j + m - 1);
    even[below + STRIDE - 1] = a * lowerShare;
    odd[below + STRIDE - 1] = b * lowerShare;
    first += (Math.abs(a) + Math.abs(b)) * lowerShare * ETA_AT_ZERO[m + 1];
  }
  sizes[0] = first;
  sizes[1] = second;
}

/** `legendre` holds V's coefficients from the index 1 on; `mirrored` takes V(1 - δ). Returns the order. */
export function expandCorrections(legendre: Float64Array, mirrored: boolean): number {
  const degree = legendre.length - 1;
  let size = 0;
  potential.fill(0);
  for (let l = 1; l <= degree; l++) {
    const coefficient = mirrored && l % 2 === 1 ? -legendre[l] : legendre[l];
    size += Math.abs(coefficient);
    for (let j = 0; j <= l; j++) potential[j] += coefficient * MONOMIALS[l * NODES + j];
  }
  even[0] = 0;
  odd[0] = 1;
  truncation[0] = 0;
  if (degree === 0) return 1;
  for (let order = 2, last = 0, before = 0; ; order += 2) {
    addTwoOrders(order, degree);
    for (let reached = order; reached < order + 2; reached++) {
      const terms = sizes[reached - order];
      truncation[0] = reached * (terms + last + before);
      if (reached === MAX_ORDER || (reached > degree + 2 && truncation[0] < 1e-15 * size)) return reached;
      before = last;
      last = terms;
    }
  }
}

/** The highest m of an expansion. */
export const topOf = (order: number): number => (order - 1) >> 1;

/** `[m + 1][entry]`: the transfer matrix at δ = 1 is Σ table η_m, except for a term Z η_0 in its lower left entry. */
export function tabulate(order: number, table: Float64Array): void {
  table[0] = 1;
  for (let m = 0; m <= topOf(order); m++) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let j = order - 1 - 2 * m; j >= 0; j--) {
      a += even[m * STRIDE + j];
      b += odd[m * STRIDE + j];
      c += j * even[m * STRIDE + j];
      d += j * odd[m * STRIDE + j];
    }
    table[4 * m + 2] += a;
    table[4 * m + 3] += b;
    table[4 * m + 4] = a;
    table[4 * m + 5] = b;
    table[4 * m + 6] = c;
    table[4 * m + 7] = d;
  }
}
