// Complex numbers, for the few operations outside the inner loops.

export type Complex = readonly [real: number, imag: number];

export const ZERO: Complex = [0, 0];
export const ONE: Complex = [1, 0];

export const plus = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
export const minus = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]];
export const scale = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor];
export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const size = (a: Complex): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);

export function over(a: Complex, b: Complex): Complex {
  const unit = 1 / (Math.abs(b[0]) + Math.abs(b[1]));
  const [x, y] = [b[0] * unit, b[1] * unit];
  return scale(times(a, [x, -y]), unit / (x * x + y * y));
}

/** The root with a positive real part. */
export function root([x, y]: Complex): Complex {
  const large = Math.sqrt((Math.hypot(x, y) + Math.abs(x)) / 2);
  if (large === 0) return [0, 0];
  return x >= 0 ? [large, y / (2 * large)] : [Math.abs(y) / (2 * large), y < 0 ? -large : large];
}
