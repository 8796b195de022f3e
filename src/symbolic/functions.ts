// The functions that expressions can call. Their derivatives are in derivative.ts.
import erf from '@stdlib/math-base-special-erf';
import erfc from '@stdlib/math-base-special-erfc';
import gamma from '@stdlib/math-base-special-gamma';

import { airy, besselJ, besselY } from './bessel.ts';
import { polygamma } from './polygamma.ts';

export interface MathFunction {
  readonly arity: 1 | 2;
  readonly value: (a: number, b: number) => number;
  /** 1 where it never falls and -1 where it never rises, over its whole domain. */
  readonly monotone: 1 | -1 | 0;
}

const unary = (value: (a: number) => number, monotone: 1 | -1 | 0 = 0): MathFunction => ({ arity: 1, value, monotone });
const binary = (value: (a: number, b: number) => number): MathFunction => ({ arity: 2, value, monotone: 0 });

const TABLE = {
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan),
  asin: unary(Math.asin, 1),
  acos: unary(Math.acos, -1),
  atan: unary(Math.atan, 1),
  atan2: binary(Math.atan2),
  sinh: unary(Math.sinh, 1),
  cosh: unary(Math.cosh),
  tanh: unary(Math.tanh, 1),
  sech: unary((a) => 1 / Math.cosh(a)),
  asinh: unary(Math.asinh, 1),
  acosh: unary(Math.acosh, 1),
  atanh: unary(Math.atanh, 1),
  exp: unary(Math.exp, 1),
  expm1: unary(Math.expm1, 1),
  log: unary(Math.log, 1),
  log1p: unary(Math.log1p, 1),
  sqrt: unary(Math.sqrt, 1),
  cbrt: unary(Math.cbrt, 1),
  abs: unary(Math.abs),
  sign: unary(Math.sign, 1),
  step: unary((a) => (a < 0 ? 0 : a >= 0 ? 1 : NaN), 1),
  floor: unary(Math.floor, 1),
  min: binary(Math.min),
  max: binary(Math.max),
  erf: unary(erf, 1),
  erfc: unary(erfc, -1),
  gamma: unary(gamma),
  /** polygamma(n, x): only as a derivative of `gamma`. */
  polygamma: binary(polygamma),
  /** Of (order, x); the order is a constant. */
  besselj: binary(besselJ),
  bessely: binary(besselY),
  airyai: unary((a) => airy(0, 0, a)),
  airybi: unary((a) => airy(1, 0, a)),
  airyaiprime: unary((a) => airy(0, 1, a)),
  airybiprime: unary((a) => airy(1, 1, a)),
};

export type FunctionName = keyof typeof TABLE;
export const FUNCTIONS: Readonly<Record<FunctionName, MathFunction>> = TABLE;
export const isFunctionName = (name: string): name is FunctionName => Object.hasOwn(TABLE, name);
