// Changes of the independent variable: the solver works in t, and the user sees x.
import type { Model } from '../../language/problem.ts';
import { isConstant, VARIABLE } from '../../language/symbols.ts';
import {
  add,
  call,
  choose,
  div,
  mul,
  neg,
  num,
  ONE,
  pow,
  sub,
  sym,
  test,
  TWO,
  ZERO,
  type Expr,
} from '../../symbolic/expression.ts';
import { dependsOn } from '../../symbolic/traverse.ts';

export interface Change {
  /** x as a function of t, and t as a function of x; each has its argument under the variable's symbol. */
  readonly forward: Expr;
  readonly inverse: Expr;
  /** dx/dt, where that is more than the derivative of `forward`. */
  readonly speed?: Expr;
  /** The stretched ends, each with x's offset from it as a function of t. */
  readonly centres?: readonly { readonly end: Expr; readonly offset: Expr }[];
  readonly left: number;
  readonly right: number;
}

export interface Stretch {
  readonly power: number;
  readonly left: boolean;
  readonly right: boolean;
}

const variable = sym(VARIABLE);

export const isInfinite = ({ interval }: Model): boolean =>
  interval.left.value === -Infinity || interval.right.value === Infinity;
export const isFree = ({ interval }: Model): boolean =>
  dependsOn(interval.left, isConstant) || dependsOn(interval.right, isConstant);

/** A free interval's length has no value where the ends have crossed, so that Newton's method steps back from there. */
const unreversed = (length: Expr): Expr =>
  dependsOn(length, isConstant) ? choose(test('lt', ZERO, length), length, num(NaN)) : length;

/** For a free boundary. */
export function toUnitInterval({ interval: { left, right } }: Model): Change {
  const length = sub(right, left);
  return {
    forward: add(left, mul(length, variable)),
    inverse: div(sub(variable, left), length),
    speed: unreversed(length),
    left: 0,
    right: 1,
  };
}

/** The share of the interval is t^p, or 1 - (1 - t)^p, or t^p / (t^p + (1 - t)^p) for both ends. */
export function stretchEnds({ interval: { left, right } }: Model, stretch: Stretch): Change {
  const length = sub(right, left);
  const rest = sub(ONE, variable);
  /** The shares to the left and to the right of a point, from those before the stretching. */
  const shares = (before: Expr, after: Expr, power: number): [Expr, Expr] => {
    const [rising, falling] = [pow(before, num(power)), pow(after, num(power))];
    if (stretch.left && stretch.right) return [div(rising, add(rising, falling)), div(falling, add(rising, falling))];
    return stretch.left ? [rising, sub(ONE, rising)] : [sub(ONE, falling), falling];
  };
  const { power } = stretch;
  const [before, after] = shares(variable, rest, power);
  const slope = pow(stretch.left ? (stretch.right ? mul(variable, rest) : variable) : rest, num(power - 1));
  const spread = stretch.left && stretch.right ? pow(add(pow(variable, num(power)), pow(rest, num(power))), TWO) : ONE;
  return {
    forward: add(left, mul(length, before)),
    inverse: shares(div(sub(variable, left), length), div(sub(right, variable), length), 1 / power)[0],
    speed: div(mul(mul(num(power), unreversed(length)), slope), spread),
    centres: [
      ...(stretch.left ? [{ end: left, offset: mul(length, before) }] : []),
      ...(stretch.right ? [{ end: right, offset: neg(mul(length, after)) }] : []),
    ],
    left: 0,
    right: 1,
  };
}

/** The finite end of a half line moves to 0. */
export function shiftHalfLine({ interval: { left, right } }: Model): Change {
  const toRight = right.value === Infinity;
  const end = toRight ? left : right;
  return {
    forward: add(end, variable),
    inverse: sub(variable, end),
    left: toRight ? 0 : -Infinity,
    right: toRight ? Infinity : 0,
  };
}

/** x = a + scale t / (1 - t) on a half line and x = scale t / (1 - t^2) on the whole, so that 1/x is smooth in t. */
export function mapInfinity({ interval: { left, right } }: Model, scale: number): Change {
  const size = num(scale);
  if (left.value === -Infinity && right.value === Infinity) {
    const twice = div(variable, num(scale / 2));
    const forward = div(mul(size, variable), mul(sub(ONE, variable), add(ONE, variable)));
    return { forward, inverse: div(twice, add(ONE, call('sqrt', add(ONE, pow(twice, TWO))))), left: -1, right: 1 };
  }
  const toRight = right.value === Infinity;
  const [end, outward] = toRight ? [left, ONE] : [right, num(-1)];
  const offset = sub(variable, end);
  return {
    forward: add(end, div(mul(size, variable), sub(ONE, mul(outward, variable)))),
    inverse: div(offset, add(size, mul(outward, offset))),
    left: toRight ? 0 : -1,
    right: toRight ? 1 : 0,
  };
}
