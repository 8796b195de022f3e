// Narrow features of the coefficients: spikes, steep fronts and poles that a first mesh would step over.
// Each nonlinear function of the variable is watched by itself, so a small spike on a large background shows too.
// A cell is halved while the function's bounds on it span more than half of the largest magnitude sampled so far.
import { div, ONE, type Expr, type Op } from './expression.ts';
import { Tape } from './ranges.ts';
import { nodesOf } from './traverse.ts';

export interface Feature {
  readonly position: number;
  /** The cell size that resolves it. */
  readonly width: number;
  /** The largest magnitude of the function that has it. */
  readonly height: number;
  /** Whether it stayed unresolved down to the spacing of doubles: a pole, or a jump that no switch explains. */
  readonly singular: boolean;
}

/** Cells wider than this share of the piece are no news to a solver. */
const NARROW = 1 / 40;
const MAX_CELLS_PER_LEVEL = 2048;
const TAME: ReadonlySet<Op> = new Set([
  'sym',
  'add',
  'sub',
  'mul',
  'neg',
  'sin',
  'cos',
  'abs',
  'min',
  'max',
  'sign',
  'step',
  'floor',
  'lt',
  'le',
  'eq',
  'and',
  'or',
  'if',
]);

/** Build it once for some expressions; `scan` is free where they hold nothing to watch. */
export class FeatureScanner {
  private readonly whole: Tape;
  private readonly roots: readonly number[];
  /** `owner` is the place in `whole` of the node that the tape watches. */
  private readonly watches: { owner: number; tape: Tape }[] = [];

  constructor(roots: readonly Expr[], variable: string, isFixed: (name: string) => boolean) {
    const whole = (this.whole = new Tape(roots, variable, isFixed));
    this.roots = roots.map((root) => whole.position(root));
    const varies = (node: Expr): boolean => whole.dependence[whole.position(node)] === 'variable';
    const watch = (owner: Expr, node: Expr): void => {
      this.watches.push({ owner: whole.position(owner), tape: new Tape([node], variable, isFixed) });
    };
    for (const node of whole.nodes) {
      const lowPower = node.op === 'pow' && [2, 3, 4].includes(node.args[1].value);
      if (node.op !== 'div' && varies(node) && !TAME.has(node.op) && !lowPower) watch(node, node);
    }
    for (const node of nodesOf('div', ...roots)) {
      if (varies(node.args[1])) watch(node, div(ONE, node.args[1]));
    }
  }

  /** The features of a finite piece that has no breakpoint inside, ascending. A singular end is not one. */
  scan(valueOf: (name: string) => number, left: number, right: number): Feature[] {
    if (this.watches.length === 0) return [];
    const inUse = this.nodesInUse(valueOf, left + 0.4871 * (right - left));
    const features: Feature[] = [];
    for (const { owner, tape } of this.watches) {
      if (!inUse[owner]) continue;
      tape.bind(valueOf);
      zoom(tape, left, right, features);
    }
    return features.toSorted((a, b) => a.position - b.position);
  }

  /** Marks the nodes that count at x: those outside the branches of `if` that are not taken. */
  private nodesInUse(valueOf: (name: string) => number, x: number): Uint8Array {
    const { whole } = this;
    whole.bind(valueOf);
    whole.evaluate(x);
    const inUse = new Uint8Array(whole.nodes.length);
    for (const root of this.roots) inUse[root] = 1;
    for (let i = inUse.length - 1; i >= 0; i--) {
      if (!inUse[i]) continue;
      const args = whole.args[i];
      if (whole.nodes[i].op === 'if' && whole.dependence[args[0]] !== 'other')
        inUse[args[whole.values[args[0]] ? 1 : 2]] = 1;
      else for (const arg of args) inUse[arg] = 1;
    }
    return inUse;
  }
}

/** Halves the cells of one function level by level, so that the scale grows as a spike comes into view. */
function zoom(tape: Tape, left: number, right: number, features: Feature[]): void {
  const root = tape.nodes.length - 1;
  let scale = 0;
  const sample = (x: number): boolean => {
    tape.evaluate(x);
    const size = Math.abs(tape.values[root]);
    if (size < Infinity) scale = Math.max(scale, size);
    return size < Infinity;
  };
  const length = right - left;
  const [singularLeft, singularRight] = [!sample(left), !sample(right)];
  const unresolved = (a: number, b: number): boolean => {
    if (b - a < 1.5 * NARROW * length && ((a === left && singularLeft) || (b === right && singularRight))) return false;
    tape.enclose(a, b);
    return tape.highs[root] - tape.lows[root] > 0.5 * scale && (sample(a + 0.3 * (b - a)) || sample(a) || sample(b));
  };
  let cells: [number, number][] = unresolved(left, right) ? [[left, right]] : [];
  while (cells.length > 0) {
    const next: [number, number][] = [];
    for (const [a, b] of cells) sample((a + b) / 2);
    for (const [a, b] of cells) {
      const middle = (a + b) / 2;
      const width = (b - a) / 2;
      const singular = width < 4e-15 * Math.max(Math.abs(middle), 1e-3 * length);
      const before = next.length;
      if (!singular && cells.length <= MAX_CELLS_PER_LEVEL) {
        if (unresolved(a, middle)) next.push([a, middle]);
        if (unresolved(middle, b)) next.push([middle, b]);
      }
      const atEnd = singular && Math.min(middle - left, right - middle) < 8 * width;
      if (next.length === before && width < NARROW * length && !atEnd)
        features.push({ position: middle, width, height: scale, singular });
    }
    cells = next;
  }
}
