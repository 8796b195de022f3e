// The interval in numbers, and the way between the user's x and the solver's t.
import type { Relation } from '../language/problem.ts';
import { indexOfSymbol, isConstant, VARIABLE } from '../language/symbols.ts';
import { evaluate } from '../symbolic/evaluate.ts';
import { same, type Expr } from '../symbolic/expression.ts';
import { dependsOn } from '../symbolic/traverse.ts';
import { isFree } from './form/change.ts';
import type { Form } from './form/form.ts';
import { Refusal, short } from './refusal.ts';

export class Axis {
  /** In t, after any cut-off. */
  readonly left: number;
  readonly right: number;
  /** Which ends lie at infinity in x. */
  readonly infinite: readonly [boolean, boolean];
  /** The guesses of the user's unknown constants. */
  readonly guesses: readonly number[];
  private readonly form: Form;
  private readonly parameters: Float64Array;

  constructor(form: Form, parameters: Float64Array, cutOff?: readonly [number, number]) {
    this.form = form;
    this.parameters = parameters;
    this.guesses = form.model.constants.map(({ guess }) => this.valueOf(guess, []));
    const [left, right] = this.ends();
    if (!(left < right)) {
      const message = `The interval runs from ${short(left)} to ${short(right)}; its left end must be the smaller.`;
      throw new Refusal('invalid', 'empty-interval', message, form.model.interval.span);
    }
    this.infinite = [left === -Infinity, right === Infinity];
    [this.left, this.right] = cutOff ?? (form.change ? [form.change.left, form.change.right] : [left, right]);
  }

  /** For the scans, which know the parameters alone. */
  readonly parameter = (name: string): number => this.parameters[indexOfSymbol(name)];

  valueOf(expression: Expr, constants: ArrayLike<number> = this.guesses, variable: number = NaN): number {
    return evaluate(expression, (name) =>
      name === VARIABLE ? variable : (isConstant(name) ? constants : this.parameters)[indexOfSymbol(name)],
    );
  }

  /** In x. */
  ends(constants: ArrayLike<number> = this.guesses): [number, number] {
    const { left, right } = this.form.model.interval;
    return [this.valueOf(left, constants), this.valueOf(right, constants)];
  }

  toT(x: number, constants: ArrayLike<number> = this.guesses): number {
    const { change } = this.form;
    if (!change) return x;
    return Number.isFinite(x) ? this.valueOf(change.inverse, constants, x) : x > 0 ? change.right : change.left;
  }

  toX(t: number, constants: ArrayLike<number> = this.guesses): number {
    return this.form.change ? this.valueOf(this.form.change.forward, constants, t) : t;
  }

  /** Where in t a condition stands. One that the solver added for a delta outside the interval moves to its end. */
  place(position: Expr, condition: Relation | undefined): number {
    const { model } = this.form;
    if (same(position, model.interval.left)) return this.left;
    if (same(position, model.interval.right)) return this.right;
    const x = this.valueOf(position);
    const [left, right] = this.ends();
    const inside = Math.min(Math.max(x, left), right);
    const isUsers = model.conditions.some(({ span }) => span === condition?.span);
    if (isUsers && inside !== x && !(Math.abs(x - inside) <= 1e-14 * Math.abs(x))) {
      const message = `The condition's point ${short(x, 6)} lies outside the interval from ${short(left, 6)} to ${short(right, 6)}.`;
      throw new Refusal('invalid', 'point-outside', message, condition?.span);
    }
    const t = this.toT(inside);
    if (isFree(model) || dependsOn(position, isConstant)) {
      const moved = this.guesses.map((value, c) => value + (0.01 + 0.003 * c) * (1 + Math.abs(value)));
      if (!(Math.abs(this.toT(this.valueOf(position, moved), moved) - t) <= 1e-12 * (1 + Math.abs(t)))) {
        const message =
          'This point moves within the interval as the unknown constants change. Conditions and deltas can stand at the ends, or at a fixed share of the interval such as L/2.';
        throw new Refusal('invalid', 'moving-point', message, condition?.span);
      }
    }
    return Math.min(Math.max(t, this.left), this.right);
  }
}
