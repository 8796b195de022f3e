// Interval arithmetic (Moore, 1966) over an expression graph: bounds that hold for every x in a cell, so that a scan
// cannot step over a feature. Rounding is not directed; the bounds guide meshes and prove nothing to the last bit.
import { applyOp } from './evaluate.ts';
import type { Expr, Op } from './expression.ts';
import { FUNCTIONS, isFunctionName } from './functions.ts';
import { postOrder } from './traverse.ts';

/** What a node depends on: only known symbols, the variable too, or something else as well. */
export type Dependence = 'fixed' | 'variable' | 'other';

const FUNCTIONALS: ReadonlySet<Op> = new Set(['prime', 'at', 'integral', 'delta']);
const LOWEST_ARGUMENT: Partial<Record<Op, number>> = {
  sqrt: 0,
  log: 0,
  log1p: -1,
  acosh: 1,
  asin: -1,
  acos: -1,
  atanh: -1,
};
const HIGHEST_ARGUMENT: Partial<Record<Op, number>> = { asin: 1, acos: 1, atanh: 1 };

/** Whether [a, b] holds `offset` plus a multiple of `period`. */
const hits = (a: number, b: number, offset: number, period: number): boolean =>
  Math.floor((b - offset) / period) >= Math.ceil((a - offset) / period);

/** A product in which 0 * Infinity is 0, as it is for bounds. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

/** The nodes of some expressions in a row, with the latest value and bounds of each. */
export class Tape {
  readonly nodes: readonly Expr[];
  readonly args: readonly (readonly number[])[];
  readonly dependence: readonly Dependence[];
  readonly values: Float64Array;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  private readonly positions: ReadonlyMap<Expr, number>;
  private readonly fixed: readonly number[];
  private readonly varying: readonly number[];

  constructor(roots: readonly Expr[], variable: string, isFixed: (name: string) => boolean) {
    this.nodes = postOrder(roots);
    this.positions = new Map(this.nodes.map((node, i) => [node, i]));
    this.args = this.nodes.map((node) => node.args.map((arg) => this.position(arg)));
    const dependence: Dependence[] = [];
    this.nodes.forEach(({ op, name }, i) => {
      const below = this.args[i].map((arg) => dependence[arg]);
      if (op === 'sym') dependence.push(name === variable ? 'variable' : isFixed(name) ? 'fixed' : 'other');
      else if (FUNCTIONALS.has(op) || below.includes('other')) dependence.push('other');
      else dependence.push(below.includes('variable') ? 'variable' : 'fixed');
    });
    this.dependence = dependence;
    this.fixed = dependence.flatMap((kind, i) => (kind === 'fixed' ? [i] : []));
    this.varying = dependence.flatMap((kind, i) => (kind === 'variable' ? [i] : []));
    this.values = new Float64Array(this.nodes.length).fill(NaN);
    this.lows = new Float64Array(this.nodes.length).fill(-Infinity);
    this.highs = new Float64Array(this.nodes.length).fill(Infinity);
  }

  position(node: Expr): number {
    return this.positions.get(node) ?? -1;
  }

  /** Sets the known symbols. Call it before `evaluate` and `enclose`. */
  bind(valueOf: (name: string) => number): void {
    for (const i of this.fixed) {
      const { op, name, value } = this.nodes[i];
      this.values[i] =
        this.lows[i] =
        this.highs[i] =
          op === 'num' ? value : op === 'sym' ? valueOf(name) : this.apply(i);
    }
  }

  evaluate(x: number): void {
    for (const i of this.varying) this.values[i] = this.nodes[i].op === 'sym' ? x : this.apply(i);
  }

  enclose(from: number, to: number): void {
    for (const i of this.varying) {
      if (this.nodes[i].op === 'sym') this.set(i, from, to);
      else this.bound(i);
    }
  }

  private apply(i: number): number {
    const args = this.args[i];
    const { values } = this;
    return applyOp(
      this.nodes[i].op,
      values[args[0]],
      args.length > 1 ? values[args[1]] : 0,
      args.length > 2 ? values[args[2]] : 0,
    );
  }

  /** The hull of some numbers; everything where one is NaN. */
  private set(i: number, p: number, q: number, r: number = p, s: number = p): void {
    const low = Math.min(p, q, r, s);
    const known = !Number.isNaN(low);
    this.lows[i] = known ? low : -Infinity;
    this.highs[i] = known ? Math.max(p, q, r, s) : Infinity;
  }

  private bound(i: number): void {
    const { op } = this.nodes[i];
    const args = this.args[i];
    const second = args.length > 1 ? args[1] : args[0];
    const a = this.lows[args[0]];
    const b = this.highs[args[0]];
    const c = this.lows[second];
    const d = this.highs[second];
    const nearestZero = Math.min(Math.max(a, 0), b);
    switch (op) {
      case 'add':
        return this.set(i, a + c, b + d);
      case 'sub':
        return this.set(i, a - d, b - c);
      case 'neg':
        return this.set(i, -a, -b);
      case 'mul':
        return this.set(i, times(a, c), times(a, d), times(b, c), times(b, d));
      case 'div': {
        if (c < 0 && d > 0) return this.set(i, NaN, NaN);
        const [p, q] = [c === 0 ? Infinity : 1 / c, d === 0 ? -Infinity : 1 / d];
        return this.set(i, times(a, p), times(a, q), times(b, p), times(b, q));
      }
      case 'pow': {
        if (c !== d || !Number.isInteger(c))
          return this.set(i, Math.max(a, 0) ** c, Math.max(a, 0) ** d, b ** c, b ** d);
        if (c < 0 && c % 2 !== 0 && a < 0 && b >= 0) return this.set(i, NaN, NaN);
        return this.set(i, a ** c, b ** c, nearestZero ** c);
      }
      case 'lt':
      case 'le':
        return this.set(i, applyOp(op, b, c, 0), applyOp(op, a, d, 0));
      case 'eq':
        return this.set(i, 0, +(a <= d && c <= b));
      case 'and':
      case 'or':
      case 'min':
      case 'max':
        return this.set(i, applyOp(op, a, c, 0), applyOp(op, b, d, 0));
      case 'if': {
        const [e, f] = [this.lows[args[2]], this.highs[args[2]]];
        return nearestZero !== 0 ? this.set(i, c, d) : a === b ? this.set(i, e, f) : this.set(i, c, d, e, f);
      }
      case 'abs':
      case 'cosh':
      case 'sech':
        return this.set(i, applyOp(op, a, 0, 0), applyOp(op, b, 0, 0), applyOp(op, nearestZero, 0, 0));
      case 'sin':
      case 'cos': {
        if (!(b - a < 2 * Math.PI)) return this.set(i, -1, 1);
        const crest = op === 'sin' ? Math.PI / 2 : 0;
        const p = Math[op](a);
        return this.set(
          i,
          p,
          Math[op](b),
          hits(a, b, crest, 2 * Math.PI) ? 1 : p,
          hits(a, b, crest + Math.PI, 2 * Math.PI) ? -1 : p,
        );
      }
      case 'tan':
        return hits(a, b, Math.PI / 2, Math.PI) ? this.set(i, NaN, NaN) : this.set(i, Math.tan(a), Math.tan(b));
      default: {
        if (!isFunctionName(op)) return this.set(i, NaN, NaN);
        const { value, monotone } = FUNCTIONS[op];
        const [from, to] = [Math.max(a, LOWEST_ARGUMENT[op] ?? a), Math.min(b, HIGHEST_ARGUMENT[op] ?? b)];
        if (monotone) return this.set(i, value(from, 0), value(to, 0));
        // The rest vary on the scale 1 of their arguments, so samples are enough once those have narrowed.
        if (!(b - a < 0.5 && d - c < 0.5)) return this.set(i, NaN, NaN);
        return this.set(i, value(a, c), value(a, d), value(b, c), value(b, d));
      }
    }
  }
}
