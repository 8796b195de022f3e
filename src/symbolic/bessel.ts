// Bessel functions of real order, and the Airy functions.
//
// For x below the range of Hankel's expansion (DLMF 10.17), Steed's method: the continued fraction of J'/J, recurrence
// down to an order mu, and there Y from Temme's series (x < 2) or from the continued fraction of H'/H; the Wronskian
// then fixes J. N. M. Temme, J. Comput. Phys. 21 (1976); A. R. Barnett et al., Comput. Phys. Commun. 8 (1974).
import gamma from '@stdlib/math-base-special-gamma';

type Pair = readonly [number, number];

const EPSILON = Number.EPSILON / 2;
/** The work grows with the order and the argument; beyond this the value is NaN. */
const MAX_STEPS = 1e6;

/** cos(pi t) and sin(pi t), exact at the multiples of 1/2. */
function cosSinPi(t: number): Pair {
  const quarters = Math.round(2 * t);
  const angle = Math.PI * (t - quarters / 2);
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const turns: Pair[] = [
    [c, s],
    [-s, c],
    [-c, -s],
    [s, -c],
  ];
  return turns[((quarters % 4) + 4) % 4];
}

/** J and Y for x >= 25 + nu^2/2, where the terms fall below rounding before they grow. */
function hankel(nu: number, x: number): Pair {
  const sums = [1, 0];
  for (let k = 1, term = 1; Math.abs(term) > EPSILON / 8; k++) {
    term *= ((4 * nu * nu - (2 * k - 1) ** 2) / (8 * k * x)) * (k % 2 === 0 ? -1 : 1);
    sums[k % 2] += term;
  }
  const [c, s] = cosSinPi(nu / 2 + 0.25);
  const [cos, sin] = [Math.cos(x) * c + Math.sin(x) * s, Math.sin(x) * c - Math.cos(x) * s];
  const scale = Math.sqrt(2 / Math.PI / x);
  return [scale * (sums[0] * cos - sums[1] * sin), scale * (sums[0] * sin + sums[1] * cos)];
}

/** The coefficients of z, z^3, … in the Taylor series of 1/gamma(1 + z) (DLMF 5.7.1). */
const ODD_COEFFICIENTS = [
  0.5772156649015329, -0.04200263503409524, -0.04219773455554433, 0.0072189432466631, -2.1524167411495098e-4,
  -2.013485478078824e-5, 1.133027231981696e-6, 6.116095104481416e-9, -1.18127457048702e-9, 7.782263439905071e-12,
  5.100370287454476e-13, -5.348122539423018e-15,
];

/** Y of the orders mu and mu + 1, for |mu| <= 1/2 and x < 2. */
function temme(mu: number, x: number): Pair {
  const [above, below] = [gamma(1 + mu), gamma(1 - mu)];
  const odd = -ODD_COEFFICIENTS.reduceRight((total, coefficient) => total * mu * mu + coefficient, 0);
  const even = (1 / above + 1 / below) / 2;
  const log = Math.LN2 - Math.log(x);
  const sigma = mu * log;
  const sinc = (t: number): number => (t === 0 ? 1 : Math.sin(t) / t);
  const sinhc = sigma === 0 ? 1 : Math.sinh(sigma) / sigma;
  const weight = ((Math.PI ** 2 * mu) / 2) * sinc((Math.PI * mu) / 2) ** 2;
  let f = ((2 / Math.PI) * (odd * Math.cosh(sigma) + even * sinhc * log)) / sinc(Math.PI * mu);
  let p = ((x / 2) ** -mu * above) / Math.PI;
  let q = ((x / 2) ** mu * below) / Math.PI;
  let [first, second] = [f + weight * q, p];
  for (let k = 1, c = 1; Math.abs(c) > EPSILON / 64; k++) {
    f = (k * f + p + q) / (k * k - mu * mu);
    [p, q, c] = [p / (k - mu), q / (k + mu), (-c * x * x) / (4 * k)];
    const g = f + weight * q;
    first += c * g;
    second += c * (p - k * g);
  }
  return [-first, (-2 * second) / x];
}

/** p + iq = (J' + iY')/(J + iY) for x >= 2, from the tail of its continued fraction upwards. */
function hankelRatio(mu: number, x: number): Pair {
  let [real, imag] = [0, 0];
  for (let k = Math.ceil(12 + 170 / x + 2 * Math.abs(mu)); k >= 1; k--) {
    const [a, b] = [2 * x + real, 2 * k + imag];
    const factor = ((k - 0.5) ** 2 - mu * mu) / (a * a + b * b);
    [real, imag] = [factor * a, -factor * b];
  }
  return [-(0.5 + imag) / x, 1 + real / x];
}

/** J(nu), J(mu) and J(mu + 1) with mu = nu - steps, up to one positive factor: Miller's recurrence from far above. */
function unscaledJ(nu: number, x: number, steps: number): readonly [number, number, number] {
  const extra = Math.ceil(Math.max(x - nu, 0) + 20 + 8 * Math.cbrt(x));
  const mu = nu - steps;
  let [wanted, current, higher] = [0, 1, 0];
  for (let k = steps + extra; k > 0; k--) {
    [current, higher] = [((2 * (mu + k)) / x) * current - higher, current];
    if (k === steps + 1) wanted = current;
    if (Math.abs(current) > 2 ** 400)
      [wanted, current, higher] = [wanted / 2 ** 400, current / 2 ** 400, higher / 2 ** 400];
  }
  const size = Math.max(Math.abs(current), Math.abs(higher));
  return [wanted / size, current / size, higher / size];
}

/** J and Y for nu >= 0 and x > 0. */
function besselPair(nu: number, x: number): Pair {
  if (x >= 25 + (nu * nu) / 2) return x === Infinity ? [0, 0] : hankel(nu, x);
  if (!(nu + x < MAX_STEPS)) return [NaN, NaN];
  const steps = Math.round(nu);
  const mu = nu - steps;
  const [wanted, j, nextJ] = unscaledJ(nu, x, steps);
  let scale: number;
  let y: number;
  let nextY: number;
  if (x < 2) {
    [y, nextY] = temme(mu, x);
    scale = 2 / (Math.PI * (x * nextJ * y - x * j * nextY));
  } else {
    const [p, q] = hankelRatio(mu, x);
    const unscaledY = (p * j - ((mu / x) * j - nextJ)) / q;
    scale = Math.sqrt(2 / (Math.PI * x * q)) / Math.hypot(j, unscaledY);
    y = scale * unscaledY;
    nextY = (mu / x) * y - (q * scale * j + p * y);
  }
  for (let k = 1; k <= steps && Number.isFinite(y); k++) [y, nextY] = [nextY, ((2 * (mu + k)) / x) * nextY - y];
  // For the smallest x the recurrence overflows, and the first term of J's series is exact.
  return [x < 1e-8 ? (x / 2) ** nu / gamma(1 + nu) : scale * wanted, y];
}

/** Any real order, for x >= 0; negative orders by DLMF 10.4.7 and 10.4.8. */
function reflected(nu: number, x: number): Pair {
  if (!(x >= 0) || !Number.isFinite(nu)) return [NaN, NaN];
  const [j, y] = x === 0 ? [nu === 0 ? 1 : 0, -Infinity] : besselPair(Math.abs(nu), x);
  if (nu >= 0) return [j, y];
  const [c, s] = cosSinPi(-nu);
  return [c * j - (s === 0 ? 0 : s * y), s * j + (c === 0 ? 0 : c * y)];
}

export function besselJ(nu: number, x: number): number {
  if (x < 0 && Number.isInteger(nu)) return (nu % 2 === 0 ? 1 : -1) * besselJ(nu, -x);
  return reflected(nu, x)[0];
}

export const besselY = (nu: number, x: number): number => reflected(nu, x)[1];

/** The solution of w'' = x w with this value and slope at 0, and its slope, by its Taylor series. */
function airySeries(value: number, slope: number, x: number): Pair {
  let [even, odd, w, rate] = [value, slope * x, 0, slope];
  for (let k = 3; w + Math.abs(even) + Math.abs(odd) !== w || k < 9; k += 3) {
    w += even + odd;
    rate += x * x * (even / (k - 1) + odd / k);
    [even, odd] = [(even * x ** 3) / (k * (k - 1)), (odd * x ** 3) / (k * (k + 1))];
  }
  return [w, rate];
}

/** K(nu, z) as the integral of exp(-z cosh t) cosh(nu t), on which the trapezoidal rule converges geometrically. */
function besselK(nu: number, z: number): number {
  const step = Math.min(0.2, 0.5 / Math.sqrt(z));
  let total = 0.5;
  for (let k = 1, term = 1; term > EPSILON / 8; k++) {
    term = Math.exp(-2 * z * Math.sinh((k * step) / 2) ** 2) * Math.cosh(nu * k * step);
    total += term;
  }
  return step * total * Math.exp(-z);
}

const [AI_AT_0, AI_SLOPE_AT_0] = [0.3550280538878172, -0.2588194037928068];
const ROOT_3 = Math.sqrt(3);

/** Ai (`kind` 0) or Bi (1), or with `order` 1 the derivative; DLMF 9.4 and 9.6. */
export function airy(kind: 0 | 1, order: 0 | 1, x: number): number {
  if (Number.isNaN(x)) return NaN;
  if (x > 110) return kind === 0 ? 0 : Infinity;
  const z = (2 / 3) * Math.abs(x) ** 1.5;
  const nu = (order + 1) / 3;
  const factor = order === 0 ? Math.sqrt(Math.abs(x)) : Math.abs(x);
  if (x < -1) {
    const [j, y] = besselPair(nu, z);
    const sign = order === 0 ? -1 : 1;
    return (factor / 2) * (kind === 0 ? j + (sign * y) / ROOT_3 : (sign * j) / ROOT_3 - y);
  }
  if (kind === 1) return airySeries(ROOT_3 * AI_AT_0, -ROOT_3 * AI_SLOPE_AT_0, x)[order];
  if (x <= 1) return airySeries(AI_AT_0, AI_SLOPE_AT_0, x)[order];
  return ((order === 0 ? 1 : -1) * factor * besselK(nu, z)) / (Math.PI * ROOT_3);
}
