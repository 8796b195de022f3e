// Products taken apart, so that a factor such as exp(-x^2) never has to be evaluated where it underflows.
import { VARIABLE } from '../../../language/symbols.ts';
import { partial } from '../../../symbolic/derivative.ts';
import { add, choose, div, isZero, mul, neg, ONE, same, sub, ZERO, type Expr } from '../../../symbolic/expression.ts';
import { fold } from '../../../symbolic/traverse.ts';

/** f'/f. */
export function logDerivative(root: Expr): Expr {
  const rates = fold<() => Expr>([root], (node, [first, second, third]) => {
    const compute = (): Expr => {
      const [a, b] = node.args;
      if (node.op === 'mul') return add(first(), second());
      if (node.op === 'div') return sub(first(), second());
      if (node.op === 'neg' || node.op === 'abs') return first();
      if (node.op === 'sqrt') return div(first(), add(ONE, ONE));
      if (node.op === 'exp') return partial(a, VARIABLE);
      if (node.op === 'if') return choose(a, second(), third());
      if (node.op === 'pow' && isZero(partial(b, VARIABLE))) return mul(b, first());
      return div(partial(node, VARIABLE), node);
    };
    let rate: Expr | undefined;
    return () => (rate ??= compute());
  });
  return rates[0]();
}

/** The quotient, where every term of `root` is written with that factor. */
export function cancel(root: Expr, factor: Expr): Expr | undefined {
  return fold<Expr | undefined>([root], (node, [a, b]) => {
    if (same(node, factor)) return ONE;
    if (isZero(node)) return ZERO;
    if (node.op === 'add') return a && b && add(a, b);
    if (node.op === 'sub') return a && b && sub(a, b);
    if (node.op === 'neg') return a && neg(a);
    if (node.op === 'div') return a && div(a, node.args[1]);
    if (node.op === 'mul') return a ? mul(a, node.args[1]) : b && mul(node.args[0], b);
    return undefined;
  })[0];
}
