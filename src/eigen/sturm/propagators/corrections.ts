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
  let order = 1;
  for (let last = 0, before = 0; degree > 0 && order < MAX_ORDER;) {
    let terms = Math.abs((even[order] = potential[order - 1] / (2 * order)));
    odd[order] = 0;
    order++;
    for (let m = 1, j = order - 3; j >= 0; m++, j -= 2) {
      const below = (m - 1) * STRIDE + j;
      let a = -(j + 2) * (j + 1) * even[below + 2];
      let b = -(j + 2) * (j + 1) * odd[below + 2];
      for (let i = Math.min(j, degree); i >= 0; i--) {
        a += potential[i] * even[below - i];
        b += potential[i] * odd[below - i];
      }
      const share = 0.5 / (j + m);
      even[below + STRIDE] = a * share;
      odd[below + STRIDE] = b * share;
      terms += (Math.abs(a) + Math.abs(b)) * share * ETA_AT_ZERO[m + 1];
    }
    truncation[0] = order * (terms + last + before);
    if (order > degree + 2 && truncation[0] < 1e-15 * size) break;
    before = last;
    last = terms;
  }
  return order;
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
