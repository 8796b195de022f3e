// Clears the denominators that hold the eigenvalue, so that a rational problem becomes a polynomial one.
import { EIGENVALUE } from '../../language/symbols.ts';
import { add, div, mul, neg, ONE, rebuild, same, sub, type Expr } from '../../symbolic/expression.ts';
import { dependsOn, fold } from '../../symbolic/traverse.ts';
import { HIGHEST_DEGREE } from './polynomial.ts';

/** `top` over the product of `below`. */
interface Fraction {
  readonly top: Expr;
  readonly below: readonly Expr[];
}

const holdsEigenvalue = (root: Expr): boolean => dependsOn(root, (name) => name === EIGENVALUE);
const repeated = (factors: readonly Expr[], count: number): Expr[] =>
  Array.from({ length: count }, () => factors).flat();
const isSmallPower = ({ op, args }: Expr): boolean =>
  op === 'pow' && Number.isInteger(args[1].value) && Math.abs(args[1].value) <= HIGHEST_DEGREE;

function factorsOf(root: Expr): Expr[] {
  const [a, b] = root.args;
  if (root.op === 'mul') return [...factorsOf(a), ...factorsOf(b)];
  return isSmallPower(root) && b.value > 0 ? repeated(factorsOf(a), b.value) : [root];
}

/** The factors of `all` that `some` lacks. */
function lacking(all: readonly Expr[], some: readonly Expr[]): Expr[] {
  const rest = [...all];
  for (const factor of some) {
    const place = rest.findIndex((other) => same(other, factor));
    if (place >= 0) rest.splice(place, 1);
  }
  return rest;
}

const product = (a: Fraction, b: Fraction): Fraction => ({ top: mul(a.top, b.top), below: [...a.below, ...b.below] });

function reciprocal({ top, below }: Fraction): Fraction {
  const factors = factorsOf(top);
  const plain = factors.filter((factor) => !holdsEigenvalue(factor));
  return { top: plain.reduce(div, below.reduce(mul, ONE)), below: factors.filter(holdsEigenvalue) };
}

function combined(node: Expr, args: readonly Fraction[]): Fraction {
  const [a, b] = args;
  const isInverse = node.op === 'div' || (isSmallPower(node) && node.args[1].value < 0);
  const isWhole = args.every(({ below }) => below.length === 0);
  if (isWhole && !(isInverse && holdsEigenvalue(node.args[node.op === 'div' ? 1 : 0])))
    return {
      top: rebuild(
        node,
        args.map(({ top }) => top),
      ),
      below: [],
    };
  if (args.some(({ below }) => below.length > HIGHEST_DEGREE)) return { top: node, below: [] };
  if (node.op === 'neg') return { ...a, top: neg(a.top) };
  if (node.op === 'mul') return product(a, b);
  if (node.op === 'div') return product(a, reciprocal(b));
  if (isSmallPower(node))
    return Array.from({ length: Math.abs(node.args[1].value) }, () => (isInverse ? reciprocal(a) : a)).reduce(product);
  if (node.op !== 'add' && node.op !== 'sub') return { top: node, below: [] };
  const [forA, forB] = [lacking(b.below, a.below), lacking(a.below, b.below)];
  return {
    top: (node.op === 'add' ? add : sub)(forA.reduce(mul, a.top), forB.reduce(mul, b.top)),
    below: [...a.below, ...forA],
  };
}

/** The residual times those denominators. What cannot be cleared stays. */
export const withoutDenominators = (residual: Expr): Expr => fold<Fraction>([residual], combined)[0].top;
