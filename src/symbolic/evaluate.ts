// An interpreter, for single values and for places that may not run generated code. Meshes go through kernel.ts.
import { TESTS, type Expr, type Op } from './expression.ts';
import { FUNCTIONS } from './functions.ts';
import { postOrder } from './traverse.ts';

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

/** An expression's nodes in order, with three places for each one's arguments. */
interface Program {
  readonly nodes: readonly Expr[];
  readonly places: readonly number[];
}

const programs = new WeakMap<Expr, Program>();

function programOf(root: Expr): Program {
  let program = programs.get(root);
  if (!program) {
    const nodes = postOrder([root]);
    const positions = new Map(nodes.map((node, i) => [node, i]));
    const places: number[] = [];
    for (const { args } of nodes)
      for (let a = 0; a < 3; a++) places.push(a < args.length ? (positions.get(args[a]) ?? 0) : 0);
    programs.set(root, (program = { nodes, places }));
  }
  return program;
}

export function evaluate(root: Expr, valueOf: (name: string) => number): number {
  if (root.op === 'num') return root.value;
  if (root.op === 'sym') return valueOf(root.name);
  const { nodes, places } = programOf(root);
  const values: number[] = [];
  for (let i = 0; i < nodes.length; i++) {
    const { op, name, value } = nodes[i];
    if (op === 'num' || op === 'sym') values.push(op === 'num' ? value : valueOf(name));
    else values.push(applyOp(op, values[places[3 * i]], values[places[3 * i + 1]], values[places[3 * i + 2]]));
  }
  return values[nodes.length - 1];
}
