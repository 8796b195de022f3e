// An interpreter, for single values and for places that may not run generated code. Meshes go through kernel.ts.
import { TESTS, type Expr, type Op } from './expression.ts';
import { FUNCTIONS } from './functions.ts';
import { fold } from './traverse.ts';

/** One operation on numbers. `delta` is 0 away from its point; the other functionals have no value. */
export function applyOp(op: Op, a: number, b: number, c: number): number {
  switch (op) {
    case 'add':
      return a + b;
    case 'sub':
      return a - b;
    case 'mul':
      return a * b;
    case 'div':
      return a / b;
    case 'pow':
      return a ** b;
    case 'neg':
      return -a;
    case 'if':
      return a !== 0 ? b : c;
    case 'lt':
    case 'le':
    case 'eq':
    case 'and':
    case 'or':
      return TESTS[op](a, b);
    case 'delta':
      return 0;
    case 'num':
    case 'sym':
    case 'prime':
    case 'at':
    case 'integral':
      return NaN;
    default:
      return FUNCTIONS[op].value(a, b);
  }
}

export function evaluate(root: Expr, valueOf: (name: string) => number): number {
  if (root.op === 'num') return root.value;
  if (root.op === 'sym') return valueOf(root.name);
  return fold<number>([root], (node, [a, b, c]) => {
    if (node.op === 'num') return node.value;
    return node.op === 'sym' ? valueOf(node.name) : applyOp(node.op, a, b, c);
  })[0];
}
