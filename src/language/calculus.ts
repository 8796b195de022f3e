// The steps that can make an expression grow: derivatives and substitutions. Each is charged to one budget.
import { partial } from '../symbolic/derivative.ts';
import { at, prime, rebuild, sym, ZERO, type Expr } from '../symbolic/expression.ts';
import { fold, postOrder, rewrite, substitute } from '../symbolic/traverse.ts';
import { grouped, LIMITS } from './limits.ts';
import { Mistake, type Range, type Source } from './source.ts';
import { isState, totalDerivative, VARIABLE } from './symbols.ts';
import { has, HAS, VARYING } from './traits.ts';

/** A derivative has up to about this many times the operations of its expression, and is charged in advance. */
const DERIVATIVE_GROWTH = 6;

export class Calculus {
  private spent = 0;
  private firstExcess?: Range;
  private placeholders = 0;
  private readonly source: Source;

  constructor(source: Source) {
    this.source = source;
  }

  charge(operations: number, range: Range): void {
    if ((this.spent += operations) <= LIMITS.size) return;
    const message = `With its definitions and derivatives written out, the problem is too large: the limit is ${grouped(LIMITS.size)} operations.`;
    throw new Mistake('limit', (this.firstExcess ??= range), message);
  }

  /** Charges for a walk over the expression. */
  weigh(body: Expr, range: Range, growth: number = 1): Expr {
    this.charge(0, range);
    this.charge(growth * postOrder([body]).length, range);
    return body;
  }

  /** d/dx. A bracket that holds an unknown function stays a `prime` node. */
  derivative(body: Expr, order: number, range: Range): Expr {
    if (order > 0 && has(body, HAS.delta)) throw new Mistake('misplaced', range, 'delta cannot be differentiated.');
    if (order > 0 && has(body, HAS.jump | VARYING) === (HAS.jump | HAS.variable)) {
      const message =
        "This is differentiated piece by piece, without a delta where it jumps. To keep p*y' continuous, write (p*y')'.";
      this.source.warn('suspicious', range, message);
    }
    let result = body;
    for (let k = 0; k < order && has(result, HAS.gap | HAS.state) !== HAS.gap; k++) {
      const isPlain = !has(result, HAS.state) || (result.op === 'sym' && isState(result.name));
      result = isPlain ? this.differentiate(result, range) : prime(result);
    }
    return result;
  }

  /** The derivative of that order of `s -> body(s)`, at the argument. */
  derivativeAt(body: (s: Expr) => Expr, order: number, argument: Expr, range: Range): Expr {
    const placeholder = `${VARIABLE}${++this.placeholders}`;
    let result = body(sym(placeholder));
    if (has(result, HAS.delta)) throw new Mistake('misplaced', range, 'delta cannot be differentiated.');
    for (let k = 0; k < order; k++) result = partial(this.weigh(result, range, DERIVATIVE_GROWTH), placeholder);
    return this.replace(result, placeholder, argument, range);
  }

  replace(body: Expr, symbol: string, value: Expr, range: Range): Expr {
    return substitute(this.weigh(body, range), (name) => (name === symbol ? value : undefined));
  }

  withoutPrimes(body: Expr, range: Range): Expr {
    if (!has(body, HAS.prime)) return body;
    const expand = (node: Expr): Expr | undefined =>
      node.op === 'prime' ? this.differentiate(node.args[0], range) : undefined;
    return rewrite([this.weigh(body, range)], expand)[0];
  }

  /** The value at a point. Values at other points inside it stay outside the `at`. */
  valueAt(body: Expr, position: Expr, range: Range): Expr {
    const whole = (part: Expr): Expr => {
      if (!has(part, VARYING)) return part;
      if (!has(part, HAS.state)) return this.replace(part, VARIABLE, position, range);
      return at(this.withoutPrimes(part, range), position);
    };
    if (!has(body, HAS.functional)) return whole(body);
    const isMixed = (node: Expr): boolean => !!has(node, HAS.functional) && !!has(node, VARYING);
    return fold<Expr>([this.weigh(this.withoutPrimes(body, range), range)], (node, args) =>
      isMixed(node) ? rebuild(node, args.map(whole)) : node,
    )[0];
  }

  private differentiate(body: Expr, range: Range): Expr {
    if (has(body, HAS.functional) && has(body, VARYING))
      throw new Mistake(
        'nonlocal',
        range,
        'A value at a point or an integral cannot stand in a differentiated bracket.',
      );
    return has(body, HAS.functional) ? ZERO : totalDerivative(this.weigh(body, range, DERIVATIVE_GROWTH));
  }
}
