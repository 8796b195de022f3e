// Ixaru's functions: η_{-1}(Z) = cosh √Z, η_0 = sinh √Z / √Z, and Z η_m = η_{m-2} - (2m - 1) η_{m-1}. They are entire,
// with η_m' = η_{m+1} / 2. The recurrence runs upwards for large |Z|, and else downwards from the Taylor series.
import { hypot } from '../../../numerics/complex.ts';

const MAX_ETA = 22;

/** η_m is at the index m + 1. */
export const eta = new Float64Array(MAX_ETA + 2);
export const etaImag = new Float64Array(MAX_ETA + 2);

/** η_m(0) = 1 / (2m + 1)!!, at the index m + 1. */
export const ETA_AT_ZERO = new Float64Array(MAX_ETA + 2).fill(1);
for (let m = 1; m <= MAX_ETA; m++) ETA_AT_ZERO[m + 1] = ETA_AT_ZERO[m] / (2 * m + 1);

const SERIES_TERMS = 40;
/** `[m][k]`: the ratio of consecutive terms of η_m's series, over Z. */
const RATIOS = Float64Array.from({ length: (MAX_ETA + 1) * SERIES_TERMS }, (_, i) => {
  const [m, k] = [Math.floor(i / SERIES_TERMS), (i % SERIES_TERMS) + 1];
  return 1 / (2 * k * (2 * k + 2 * m + 1));
});

const runsUpwards = (size: number, top: number): boolean => size > 50 || size > 0.4 * top * top;

/** Fills `eta` up to η_top, top >= 1, divided by exp(growth); returns the growth. */
export function fillEta(z: number, top: number): number {
  if (runsUpwards(Math.abs(z), top)) {
    const root = Math.sqrt(Math.abs(z));
    const decay = z > 0 ? Math.exp(-2 * root) : 0;
    eta[0] = z > 0 ? (1 + decay) / 2 : Math.cos(root);
    eta[1] = (z > 0 ? (1 - decay) / 2 : Math.sin(root)) / root;
    const inverse = 1 / z;
    for (let m = 1; m <= top; m++) eta[m + 1] = (eta[m - 1] - (2 * m - 1) * eta[m]) * inverse;
    return z > 0 ? root : 0;
  }
  let upper = 1;
  let lower = 1;
  for (let at = top * SERIES_TERMS, a = 1, b = 1; Math.abs(b) > 1e-17; at++) {
    upper += a *= z * RATIOS[at];
    lower += b *= z * RATIOS[at - SERIES_TERMS];
  }
  eta[top + 1] = upper * ETA_AT_ZERO[top + 1];
  eta[top] = lower * ETA_AT_ZERO[top];
  for (let m = top; m >= 1; m--) eta[m - 1] = z * eta[m + 1] + (2 * m - 1) * eta[m];
  return 0;
}

/** Fills `eta` and `etaImag` with a common multiple of the functions at Z = x + iy. */
export function fillComplexEta(x: number, y: number, top: number): void {
  const size = hypot(x, y);
  if (runsUpwards(size, top)) {
    const large = Math.sqrt((size + Math.abs(x)) / 2);
    const a = x >= 0 ? large : Math.abs(y) / (2 * large);
    const b = x >= 0 ? y / (2 * large) : y < 0 ? -large : large;
    // Divided by exp(√Z): the decaying exponential is all that is left.
    const decay = Math.exp(-2 * a);
    const re = decay * Math.cos(2 * b);
    const im = -decay * Math.sin(2 * b);
    eta[0] = 1 + re;
    etaImag[0] = im;
    eta[1] = ((1 - re) * a - im * b) / size;
    etaImag[1] = (-im * a - (1 - re) * b) / size;
    for (let m = 1, u = x / size / size, v = -y / size / size; m <= top; m++) {
      const p = eta[m - 1] - (2 * m - 1) * eta[m];
      const q = etaImag[m - 1] - (2 * m - 1) * etaImag[m];
      eta[m + 1] = p * u - q * v;
      etaImag[m + 1] = p * v + q * u;
    }
    return;
  }
  for (let m = top - 1; m <= top; m++) {
    let p = (eta[m + 1] = ETA_AT_ZERO[m + 1]);
    let q = (etaImag[m + 1] = 0);
    for (let at = m * SERIES_TERMS; Math.abs(p) + Math.abs(q) > 1e-17 * ETA_AT_ZERO[m + 1]; at++) {
      const next = (p * x - q * y) * RATIOS[at];
      etaImag[m + 1] += q = (p * y + q * x) * RATIOS[at];
      eta[m + 1] += p = next;
    }
  }
  for (let m = top; m >= 1; m--) {
    eta[m - 1] = x * eta[m + 1] - y * etaImag[m + 1] + (2 * m - 1) * eta[m];
    etaImag[m - 1] = x * etaImag[m + 1] + y * eta[m + 1] + (2 * m - 1) * etaImag[m];
  }
}

/** Within 0.08 of the angle in [0, π] of the point (x, y), y >= 0. */
const roughAngle = (y: number, x: number): number => (Math.PI / 2) * (1 - x / (y + Math.abs(x)));

/**
 * The zeros of a solution of u'' = (Z + V) u on (0, 1], |V| <= 4.5, from (u, u') at both ends, with u(0) >= 0.
 * Prüfer's angle, scaled by √-Z, advances by √-Z to within less than π, and `crossed` gives the parity.
 */
export function zerosAcross(z: number, u: number, v: number, u1: number, v1: number, crossed: number): number {
  if (z > -5) return crossed;
  const frequency = Math.sqrt(-z);
  const turns = roughAngle(frequency * u, v) + frequency - roughAngle(frequency * Math.abs(u1), crossed ? -v1 : v1);
  return crossed + 2 * Math.round((turns / Math.PI - crossed) / 2);
}
