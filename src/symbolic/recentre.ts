// Near x = 1 the expression 1 - x^2 has no digits left, but -d (2 + d) with d = x - 1 has all of them.
import { add, call, div, mul, neg, num, ONE, rebuild, sub, TWO, ZERO, type Expr } from './expression.ts';
import { fold } from './traverse.ts';

/** `value = base + change`, where the base does not depend on the offset and the change is small with it. */
interface Split {
  readonly base: Expr;
  readonly change: Expr;
}

type Part = { readonly value: Expr } & (Split | { readonly base?: undefined });

/** sin(pi) is meant to be 0. */
const snapped = (value: Expr, argument: Expr): Expr =>
  Math.abs(value.value) < 4e-16 * Math.abs(argument.value) ? ZERO : value;

function splitOf(node: Expr, [a, b]: readonly (Split & Part)[]): Split | undefined {
  const half = (): Expr => div(a.change, TWO);
  const chord = (): Expr => mul(TWO, call('sin', half()));
  switch (node.op) {
    case 'add':
      return { base: add(a.base, b.base), change: add(a.change, b.change) };
    case 'sub':
      return { base: sub(a.base, b.base), change: sub(a.change, b.change) };
    case 'neg':
      return { base: neg(a.base), change: neg(a.change) };
    case 'mul':
      return { base: mul(a.base, b.base), change: add(mul(a.change, b.value), mul(a.base, b.change)) };
    case 'div':
      return b.change === ZERO ? { base: div(a.base, b.base), change: div(a.change, b.base) } : undefined;
    case 'pow': {
      const power = b.value.value;
      if (!(Number.isInteger(power) && power > 0 && power <= 32)) return undefined;
      let [base, change] = [ONE, ZERO];
      for (let n = 0; n < power; n++)
        [base, change] = [mul(base, a.base), add(mul(change, a.value), mul(base, a.change))];
      return { base, change };
    }
    case 'sin':
      return { base: snapped(call('sin', a.base), a.base), change: mul(chord(), cosine(a.base, half())) };
    case 'cos':
      return { base: snapped(call('cos', a.base), a.base), change: neg(mul(chord(), sine(a.base, half()))) };
    case 'log':
      return a.base.value > 0
        ? { base: num(Math.log(a.base.value)), change: call('log1p', div(a.change, a.base)) }
        : undefined;
    default:
      return undefined;
  }
}

const sine = (a: Expr, d: Expr): Expr =>
  add(mul(snapped(call('sin', a), a), call('cos', d)), mul(snapped(call('cos', a), a), call('sin', d)));
const cosine = (a: Expr, d: Expr): Expr =>
  sub(mul(snapped(call('cos', a), a), call('cos', d)), mul(snapped(call('sin', a), a), call('sin', d)));

/**
 * `root` with `centre + offset` for the variable, written so that sums which vanish at the centre keep their relative
 * accuracy. `replace` gives other symbols' replacements, which may depend on the offset.
 */
export function recentre(
  root: Expr,
  variable: string,
  centre: Expr,
  offset: Expr,
  replace: (name: string) => Expr | undefined,
): Expr {
  return fold<Part>([root], (node, parts) => {
    if (node.name === variable) return { value: add(centre, offset), base: centre, change: offset };
    const replacement = node.op === 'sym' ? replace(node.name) : undefined;
    if (replacement) return { value: replacement };
    const value = rebuild(
      node,
      parts.map((part) => part.value),
    );
    if (!parts.every((part): part is Split & Part => part.base !== undefined)) return { value };
    if (parts.every(({ change }) => change === ZERO)) return { value, base: value, change: ZERO };
    const split = splitOf(node, parts);
    const cancels = ['add', 'sub', 'sin', 'cos', 'log'].includes(node.op);
    return split ? { ...split, value: cancels ? add(split.base, split.change) : value } : { value };
  })[0].value;
}
