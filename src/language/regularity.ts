// Whether an end may be singular, so that continuity there could stand in for a condition.
import { jacobian } from '../symbolic/derivative.ts';
import { evaluate } from '../symbolic/evaluate.ts';
import { postOrder } from '../symbolic/traverse.ts';
import { LIMITS } from './limits.ts';
import type { Model } from './problem.ts';
import {
  expandPrimes,
  indexOfSymbol,
  isConstant,
  isParameter,
  isState,
  orderOfState,
  stateSymbol,
  VARIABLE,
} from './symbols.ts';

/** A factor of this much over a millionth of the interval is a pole or a zero that rounding hid, as in 1/sin(pi). */
const JUMP = Math.log(100);

/** log |det|, by elimination with rows scaled to 1; -Infinity where the matrix is singular to rounding. */
function logDeterminant(matrix: readonly (readonly number[])[]): number {
  let total = 0;
  let rows = matrix.map((row) => {
    const scale = Math.max(...row.map(Math.abs));
    total += Math.log(scale);
    return row.map((entry) => entry / scale);
  });
  while (rows.length > 0) {
    const pivot = rows.reduce((best, row) => (Math.abs(row[0]) > Math.abs(best[0]) ? row : best));
    if (!(Math.abs(pivot[0]) > 1e-13)) return -Infinity;
    total += Math.log(Math.abs(pivot[0]));
    rows = rows
      .filter((row) => row !== pivot)
      .map((row) => row.slice(1).map((entry, j) => entry - (row[0] / pivot[0]) * pivot[j + 1]));
  }
  return total;
}

/** The symbols' values at x, with values in (0.2, 0.8) for the unknown functions that satisfy no special relation. */
export function genericValues({ parameters, constants }: Model, x: number): (name: string) => number {
  return function valueOf(name: string): number {
    if (name === VARIABLE) return x;
    if (isParameter(name)) return parameters[indexOfSymbol(name)].value;
    if (isConstant(name)) return evaluate(constants[indexOfSymbol(name)].guess, valueOf);
    const seed = isState(name) ? 1 + 23 * indexOfSymbol(name) + orderOfState(name) : 0.5;
    return 0.2 + 0.6 * ((Math.sqrt(seed) * Math.PI) % 1);
  };
}

/** Whether the equations' Jacobian is too much work to form while someone waits. */
export function isLarge({ equations }: Model): boolean {
  return (
    equations.length * equations.reduce((size, { residual }) => size + postOrder([residual]).length, 0) > LIMITS.size
  );
}

/** For each end; false only where it is finite, the equations are finite there, and they fix the highest derivatives. */
export function mayBeSingular(model: Model): boolean[] {
  const { interval, equations, functions } = model;
  const residuals = equations.map(({ residual }) => expandPrimes(residual));
  const leading = jacobian(
    residuals,
    functions.map(({ order }, index) => stateSymbol(index, order)),
  );
  const at = (x: number): ((name: string) => number) => genericValues(model, x);
  const size = (x: number): number =>
    Math.log1p(Math.max(...residuals.map((value) => Math.abs(evaluate(value, at(x))))));
  const determinant = (x: number): number =>
    logDeterminant(leading.map((row) => row.map((entry) => evaluate(entry, at(x)))));
  const ends = [interval.left, interval.right];
  const [left, right] = ends.map((end) => evaluate(end, at(NaN)));
  const step = 1e-6 * (Number.isFinite(right - left) ? right - left : 1);
  const isRegular = (end: number, inside: number): boolean =>
    Number.isFinite(end) && size(end) - size(inside) < JUMP && Math.abs(determinant(end) - determinant(inside)) < JUMP;
  return [!isRegular(left, left + step), !isRegular(right, right - step)];
}
