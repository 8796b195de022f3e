// What an expression holds, as bits. They are remembered for each node, so asking costs nothing as a graph grows.
import type { Expr, Op } from '../symbolic/expression.ts';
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
  /** A function that jumps somewhere. */
  jump: 2048,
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

const OF_OPERATION: Partial<Record<Op, number>> = {
  delta: HAS.delta,
  prime: HAS.prime,
  step: HAS.jump,
  sign: HAS.jump,
  floor: HAS.jump,
  lt: HAS.jump,
  le: HAS.jump,
};

const known = new WeakMap<Expr, number>();

function recall(node: Expr): number | undefined {
  return node.op === 'num' ? 0 : node.op === 'sym' ? ofSymbol(node.name) : known.get(node);
}

/** Those of the bits that the expression has. */
export function has(root: Expr, bits: number): number {
  const stack = recall(root) === undefined ? [root] : [];
  for (let node = stack.at(-1); node; node = stack.at(-1)) {
    let below = 0;
    for (const arg of node.args) {
      const traits = recall(arg);
      if (traits === undefined) stack.push(arg);
      else below |= traits;
    }
    if (stack.at(-1) !== node) continue;
    const isFunctional = node.op === 'at' || node.op === 'integral';
    known.set(node, isFunctional ? (below & ~VARYING) | HAS.functional : below | (OF_OPERATION[node.op] ?? 0));
    stack.pop();
  }
  return (recall(root) ?? 0) & bits;
}
