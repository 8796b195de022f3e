// Changes of the independent variable: the solver works in t, and the user sees x.
import type { Model } from '../../language/problem.ts';
import { isConstant, VARIABLE } from '../../language/symbols.ts';
import { add, call, div, mul, num, ONE, pow, sub, sym, TWO, type Expr } from '../../symbolic/expression.ts';
import { dependsOn } from '../../symbolic/traverse.ts';

export interface Change {
  /** x as a function of t, and t as a function of x; each has its argument under the variable's symbol. */
  readonly forward: Expr;
  readonly inverse: Expr;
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

/** s^p towards 0, towards 1 or towards both. With 1/p it is its own inverse. */
function cluster(s: Expr, power: number, { left, right }: Stretch): Expr {
  const [rising, falling] = [pow(s, num(power)), pow(sub(ONE, s), num(power))];
  return left && right ? div(rising, add(rising, falling)) : left ? rising : sub(ONE, falling);
}

/** To [0, 1]: for a free boundary, and to gather points at singular ends. */
export function toUnitInterval({ interval: { left, right } }: Model, stretch?: Stretch): Change {
  const length = sub(right, left);
  const share = div(sub(variable, left), length);
  return {
    forward: add(left, mul(length, stretch ? cluster(variable, stretch.power, stretch) : variable)),
    inverse: stretch ? cluster(share, 1 / stretch.power, stretch) : share,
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
