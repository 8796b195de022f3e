// What an expression holds, as bits. They are remembered for each node, so asking costs nothing as a graph grows.
import type { Expr } from '../symbolic/expression.ts';
import { EIGENVALUE, IMAGINARY_UNIT, INDEX, isConstant, isParameter, isState, VARIABLE } from './symbols.ts';

export const HAS = {
  /** The variable, and the unknown functions, outside `at` and `integral`. */
  variable: 1,
  state: 2,
  /** `at` or `integral`. */
  functional: 4,
  parameter: 8,
  constant: 16,
  eigenvalue: 32,
  imaginary: 64,
  index: 128,
  delta: 256,
  prime: 512,
  /** A part whose mistake is reported already. */
  gap: 1024,
} as const;

export const VARYING: number = HAS.variable | HAS.state;
export const GAP_SYMBOL = '?';

function ofSymbol(name: string): number {
  if (name === GAP_SYMBOL) return HAS.gap;
  if (name === EIGENVALUE) return HAS.eigenvalue;
  if (name === IMAGINARY_UNIT) return HAS.imaginary;
  if (name === INDEX) return HAS.index;
  if (name.startsWith(VARIABLE)) return HAS.variable;
  return isState(name) ? HAS.state : isConstant(name) ? HAS.constant : isParameter(name) ? HAS.parameter : 0;
}

const known = new WeakMap<Expr, number>();

function combine({ op, name, args }: Expr): number {
  if (op === 'sym') return ofSymbol(name);
  const below = args.reduce((bits, arg) => bits | (known.get(arg) ?? 0), 0);
  if (op === 'at' || op === 'integral') return (below & ~VARYING) | HAS.functional;
  return below | (op === 'delta' ? HAS.delta : op === 'prime' ? HAS.prime : 0);
}

/** Those of the bits that the expression has. */
export function has(root: Expr, bits: number): number {
  const stack = [root];
  for (let node = stack.at(-1); node; node = stack.at(-1)) {
    const pending = known.has(node) ? [] : node.args.filter((arg) => !known.has(arg));
    if (pending.length > 0) stack.push(...pending);
    else known.set(node, combine(stack.pop() as Expr));
  }
  return (known.get(root) ?? 0) & bits;
}
