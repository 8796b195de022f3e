// Expands expressions at a point or at infinity, operation by operation. What oscillates is kept as a bound, O(1).
import { VARIABLE } from '../../../language/symbols.ts';
import { partial } from '../../../symbolic/derivative.ts';
import { applyOp, evaluate } from '../../../symbolic/evaluate.ts';
import { num, rebuild, sym, type Expr } from '../../../symbolic/expression.ts';
import { fold } from '../../../symbolic/traverse.ts';
import { compare, exponential, larger, limitOf, logarithm, MAX_TERMS, minus, monomial, multiple } from './series.ts';
import {
  orderOf,
  parts,
  plus,
  quotient,
  raised,
  sizeOf,
  taylor,
  times,
  UNIT,
  type Series,
  type Term,
} from './series.ts';

/** An expansion, or nothing where none is known. */
type Known = Series | undefined;

const ONE = monomial(1);
const BOUNDED = orderOf(UNIT);
/** Taylor coefficients that are taken by symbolic differentiation. */
const DERIVATIVES = 6;

/** The value of a series that is a plain number, else NaN. */
const numberOf = ({ terms, rest }: Series): number =>
  rest || terms.length > 1 ? NaN : terms.length === 0 ? 0 : compare(terms[0], UNIT) === 0 ? terms[0].coefficient : NaN;

/** The sign that a series has in the end; NaN where it may keep changing. */
const signOf = ({ terms, rest }: Series): number => (terms[0] ? Math.sign(terms[0].coefficient) : rest ? NaN : 0);

const decided = (value: number): Series => (Number.isNaN(value) ? BOUNDED : monomial(value));
const either = (a: Known, b: Known): Known => a && b && orderOf(larger(sizeOf(a), sizeOf(b)));

/** sin(a + quarterTurns π/2). */
function sine(a: Series, quarterTurns: number): Series {
  const split = parts(a);
  if (!split || split.growing.length > 0) return BOUNDED;
  const { constant, small } = split;
  const [sin, cos] = [Math.sin(constant), Math.cos(constant)].map((v) =>
    Math.abs(v) < 4e-16 * Math.abs(constant) ? 0 : v,
  );
  const coefficients: number[] = [];
  for (let n = 0, factorial = 1; n <= MAX_TERMS + 5; factorial *= ++n)
    coefficients.push([sin, cos, -sin, -cos][(n + quarterTurns) % 4] / factorial);
  return taylor(coefficients, small);
}

function hyperbolic(op: string, a: Series): Known {
  const [up, down] = [exponential(a), exponential(multiple(a, -1))];
  if (!up || !down) return undefined;
  const [sinh, cosh] = [multiple(minus(up, down), 0.5), multiple(plus(up, down), 0.5)];
  return op === 'sinh' ? sinh : op === 'cosh' ? cosh : quotient(op === 'tanh' ? sinh : ONE, cosh);
}

/** A function of its last argument, about that argument's finite limit. */
function byDerivatives(node: Expr, leading: readonly number[], a: Series): Known {
  const split = parts(a);
  if (!split || split.growing.length > 0) return undefined;
  const coefficients: number[] = [];
  let derivative = rebuild(node, [...leading.map(num), sym(VARIABLE)]);
  for (let n = 0, factorial = 1; n < DERIVATIVES; factorial *= ++n) {
    if (n > 0) derivative = partial(derivative, VARIABLE);
    coefficients.push(evaluate(derivative, () => split.constant) / factorial);
  }
  return coefficients.every(Number.isFinite) ? taylor(coefficients, split.small) : undefined;
}

function arctangent(node: Expr, a: Known): Known {
  const limit = a ? limitOf(a) : NaN;
  if (!a || Number.isNaN(limit)) return BOUNDED;
  if (Number.isFinite(limit)) return byDerivatives({ ...node, op: 'atan' }, [], a);
  const small = quotient(ONE, a);
  const coefficients = Array.from({ length: 2 * MAX_TERMS }, (_, n) => (n % 2 ? (n % 4 === 1 ? -1 : 1) / n : 0));
  return small && plus(monomial((Math.sign(limit) * Math.PI) / 2), taylor(coefficients, small));
}

/** asin, acos, asinh and acosh, which all have √(±1 ± a²) in them. */
function inverse(node: Expr, a: Series): Known {
  const square = times(a, a);
  const { op } = node;
  const root = raised(
    op === 'asinh' ? plus(square, ONE) : op === 'acosh' ? minus(square, ONE) : minus(ONE, square),
    0.5,
  );
  if (root && (op === 'asinh' || op === 'acosh')) return logarithm(plus(a, root));
  const angle = root && arctangent(node, quotient(a, root));
  return angle && (op === 'asin' ? angle : minus(monomial(Math.PI / 2), angle));
}

function power(a: Series, b: Series): Known {
  if (!Number.isNaN(numberOf(b))) return raised(a, numberOf(b));
  const log = logarithm(a);
  return log && exponential(times(b, log));
}

function floor(a: Series): Series {
  const split = parts(a);
  if (!split || split.growing.length > 0) return plus(a, BOUNDED);
  const nearest = Math.round(split.constant);
  const isAtStep = Math.abs(split.constant - nearest) <= 1e-14 * Math.abs(nearest);
  return monomial(isAtStep ? nearest - (signOf(split.small) < 0 ? 1 : 0) : Math.floor(split.constant));
}

function errorFunction(node: Expr, a: Series): Known {
  const limit = limitOf(a);
  if (Number.isFinite(limit)) return byDerivatives(node, [], a);
  const gaussian = exponential(multiple(times(a, a), -1));
  if (!gaussian || Number.isNaN(limit)) return BOUNDED;
  return plus(monomial(applyOp(node.op, limit, 0, 0)), orderOf(sizeOf(gaussian)));
}

function operate(node: Expr, args: readonly Series[]): Known {
  const { op } = node;
  const [a, b] = args;
  switch (op) {
    case 'add':
      return plus(a, b);
    case 'sub':
      return minus(a, b);
    case 'neg':
      return multiple(a, -1);
    case 'mul':
      return times(a, b);
    case 'div':
      return quotient(a, b);
    case 'pow':
      return power(a, b);
    case 'sqrt':
      return raised(a, 0.5);
    case 'cbrt': {
      const sign = signOf(a) < 0 ? -1 : 1;
      const root = raised(multiple(a, sign), 1 / 3);
      return root && multiple(root, sign);
    }
    case 'exp':
      return exponential(a);
    case 'expm1': {
      const exp = exponential(a);
      return exp && minus(exp, ONE);
    }
    case 'log':
      return logarithm(a);
    case 'log1p':
      return logarithm(plus(ONE, a));
    case 'sin':
    case 'cos':
      return sine(a, op === 'sin' ? 0 : 1);
    case 'tan':
      return quotient(sine(a, 0), sine(a, 1));
    case 'sinh':
    case 'cosh':
    case 'tanh':
    case 'sech':
      return hyperbolic(op, a);
    case 'atan':
      return arctangent(node, a);
    case 'asin':
    case 'acos':
    case 'asinh':
    case 'acosh':
      return inverse(node, a);
    case 'atanh': {
      const ratio = quotient(plus(ONE, a), minus(ONE, a));
      const log = ratio && logarithm(ratio);
      return log && multiple(log, 0.5);
    }
    case 'erf':
    case 'erfc':
      return errorFunction(node, a);
    case 'abs':
      return a.terms.length > 0 ? multiple(a, signOf(a)) : a;
    case 'sign':
    case 'step':
      return decided(applyOp(op, signOf(a), 0, 0));
    case 'floor':
      return floor(a);
    case 'lt':
    case 'le':
    case 'eq': {
      const sign = signOf(minus(a, b));
      return Number.isNaN(sign) ? BOUNDED : monomial(applyOp(op, sign, 0, 0));
    }
    case 'and':
    case 'or':
      return BOUNDED;
    case 'min':
    case 'max': {
      const sign = signOf(minus(a, b));
      return Number.isNaN(sign) ? either(a, b) : sign > 0 === (op === 'max') ? a : b;
    }
    default: {
      const leading = args.slice(0, -1).map(numberOf);
      return leading.some(Number.isNaN) ? undefined : byDerivatives(node, leading, args[args.length - 1]);
    }
  }
}

/** The last resort, for a function without a rule: the power of t that three windows of samples agree on. */
function bySampling(valueAt: (t: number) => number): Known {
  const windows = [1e3, 1e5, 1e7].map((t) => Array.from({ length: 12 }, (_, i) => valueAt(t * (1 + i / 97))));
  const [near, middle, far] = windows.map((values) => Math.max(...values.map(Math.abs)));
  const last = windows[2][0];
  if (far === 0) return orderOf({ ...UNIT, exponent: monomial(-1, 1).terms });
  if (Math.abs(last) === Infinity) return exponential(monomial(1, 1));
  const [first, power] = [Math.log10(middle / near) / 2, Math.log10(far / middle) / 2];
  if (!(Math.abs(first - power) < 0.2)) return undefined;
  if (windows[2].some((value) => value * last <= 0)) return orderOf({ ...UNIT, power: power + 0.1 });
  const rounded = Math.round(power * 1000) / 1000;
  return plus(monomial(last / 1e7 ** rounded, rounded), orderOf({ ...UNIT, power: rounded - 0.5 }));
}

/** A zero that lies within `slack` of the point, as that of cos(x) does of the double pi/2, is meant to lie on it. */
function withRootAtEnd({ terms, rest }: Series, slack: number): Series {
  const isSpurious = ([lead, next]: readonly Term[]): boolean =>
    next?.power === lead.power - 1 &&
    lead.power <= 0 &&
    Math.abs(lead.coefficient) <= slack * Math.abs(next.coefficient);
  return terms.length > 1 && isSpurious(terms)
    ? withRootAtEnd({ terms: terms.slice(1), rest }, slack)
    : { terms, rest };
}

export interface Expansion {
  readonly series: readonly Known[];
  /** Whether some function's behaviour was guessed from samples. */
  readonly sampled: boolean;
}

/** In t = 1/|x - position|, or t = |x| at infinity. `side` is -1 where the position is a left end, and else 1. */
export function expand(
  roots: readonly Expr[],
  valueOf: (name: string) => number,
  position: number,
  side: number,
): Expansion {
  const isFinite = Number.isFinite(position);
  const variable = isFinite ? plus(monomial(position), monomial(-side, -1)) : monomial(side, 1);
  const pointAt = (t: number): number => (isFinite ? position - side / t : side * t);
  const known = new Map<string, Known>();
  let sampled = false;
  const compute = (node: Expr, args: readonly Known[]): Known => {
    if (node.op === 'sym') return node.name === VARIABLE ? variable : monomial(valueOf(node.name));
    const [a = NaN, b = 0, c = 0] = args.map((arg) => (arg ? numberOf(arg) : NaN));
    if (node.op === 'if') return Number.isNaN(a) ? either(args[1], args[2]) : args[a === 0 ? 2 : 1];
    if (node.op === 'num' || (!Number.isNaN(a + b) && node.op !== 'add' && node.op !== 'sub')) {
      const value = node.op === 'num' ? node.value : applyOp(node.op, a, b, c);
      return Number.isFinite(value) ? monomial(value) : undefined;
    }
    if (args.includes(undefined)) return undefined;
    const raw = operate(node, args as Series[]);
    const result = raw && isFinite ? withRootAtEnd(raw, 16 * Number.EPSILON * Math.abs(position)) : raw;
    if (result || ['div', 'pow', 'tan', 'sqrt'].includes(node.op)) return result;
    const guess = bySampling((t) => evaluate(node, (name) => (name === VARIABLE ? pointAt(t) : valueOf(name))));
    sampled ||= guess !== undefined;
    return guess;
  };
  const series = fold<Known>(roots, (node, args) => {
    const key = `${node.high} ${node.low}`;
    if (!known.has(key)) known.set(key, compute(node, args));
    return known.get(key);
  });
  return { series, sampled };
}
