// Walks over expression graphs. None recurses, and each visits a shared node once.
import { rebuild, type Expr, type Op } from './expression.ts';

/** Every node below the roots, each after its arguments. */
export function postOrder(roots: readonly Expr[]): Expr[] {
  const order: Expr[] = [];
  const seen = new Set<Expr>();
  const stack: Expr[] = [];
  const nextArgument: number[] = [];
  const enter = (node: Expr): void => {
    if (seen.has(node)) return;
    seen.add(node);
    stack.push(node);
    nextArgument.push(0);
  };
  for (const root of roots) {
    enter(root);
    while (stack.length > 0) {
      const top = stack.length - 1;
      const node = stack[top];
      if (nextArgument[top] < node.args.length) {
        enter(node.args[nextArgument[top]++]);
      } else {
        order.push(node);
        stack.pop();
        nextArgument.pop();
      }
    }
  }
  return order;
}

/** Computes a value for each root, from the leaves up. */
export function fold<T>(roots: readonly Expr[], combine: (node: Expr, args: T[]) => T): T[] {
  const results = new Map<Expr, T>();
  const resultOf = (node: Expr): T => results.get(node) as T;
  for (const node of postOrder(roots)) results.set(node, combine(node, node.args.map(resultOf)));
  return roots.map(resultOf);
}

/** Rewrites from the leaves up. `rule` sees each node with its arguments already rewritten. */
export function rewrite(roots: readonly Expr[], rule: (node: Expr) => Expr | undefined): Expr[] {
  return fold<Expr>(roots, (node, args) => {
    const rebuilt = rebuild(node, args);
    return rebuilt.op === node.op ? (rule(rebuilt) ?? rebuilt) : rebuilt;
  });
}

/** Replaces symbols, all at once. */
export function substitute(root: Expr, replacement: (name: string) => Expr | undefined): Expr {
  return rewrite([root], (node) => (node.op === 'sym' ? replacement(node.name) : undefined))[0];
}

export function symbolsOf(...roots: Expr[]): Set<string> {
  return new Set(nodesOf('sym', ...roots).map((node) => node.name));
}

export function nodesOf(op: Op, ...roots: Expr[]): Expr[] {
  return postOrder(roots).filter((node) => node.op === op);
}

export function dependsOn(root: Expr, matches: (name: string) => boolean): boolean {
  return postOrder([root]).some((node) => node.op === 'sym' && matches(node.name));
}
