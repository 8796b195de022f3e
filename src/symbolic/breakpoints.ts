// Where `if`, `abs`, `sign`, `step`, `floor`, `min`, `max` and `delta` switch, as far as that depends on the variable
// alone. Each has a switching function whose zeros are isolated by interval arithmetic and then bisected to the last bit.
import { call, sub, type Expr } from './expression.ts';
import { Tape } from './ranges.ts';
import { postOrder } from './traverse.ts';

export const MAX_BREAKPOINTS = 2000;
const MAX_CELLS = 400_000;

/** A function whose sign, or for `floor` whose value, changes where the node switches. */
function switchOf(node: Expr): Expr | undefined {
  const [a, b] = node.args;
  switch (node.op) {
    case 'abs':
    case 'sign':
    case 'step':
    case 'delta':
      return call('step', a);
    case 'lt':
    case 'le':
    case 'min':
    case 'max':
      return call('step', sub(a, b));
    case 'floor':
      return node;
    default:
      return undefined;
  }
}

/** A point between a and b that halves the span of magnitudes where that is wide, and the length otherwise. */
function split(a: number, b: number): number {
  if (a < 0 && b > 0) return 0;
  const [small, large] = [Math.max(Math.min(Math.abs(a), Math.abs(b)), 1e-300), Math.max(Math.abs(a), Math.abs(b))];
  return large > 16 * small ? Math.sign(a + b) * Math.sqrt(small) * Math.sqrt(large) : a + (b - a) / 2;
}

export interface Breakpoints {
  /** Ascending, strictly inside the interval. */
  readonly points: number[];
  /** False where there are more than `MAX_BREAKPOINTS`. */
  readonly complete: boolean;
}

/** Build it once for some expressions; `find` is cheap, and free where they have no switches. */
export class BreakpointFinder {
  private readonly tapes: Tape[];

  constructor(roots: readonly Expr[], variable: string, isFixed: (name: string) => boolean) {
    const switches = new Map<string, Expr>();
    for (const node of postOrder(roots)) {
      const level = switchOf(node);
      if (level) switches.set(`${level.high} ${level.low}`, level);
    }
    this.tapes = [...switches.values()]
      .map((level) => new Tape([level], variable, isFixed))
      .filter((tape) => tape.dependence.at(-1) === 'variable');
  }

  /** The ends may be infinite. */
  find(valueOf: (name: string) => number, left: number, right: number): Breakpoints {
    const found: number[] = [];
    let complete = true;
    for (const tape of this.tapes) {
      tape.bind(valueOf);
      complete &&= collectSwitches(tape, Math.max(left, -1e150), Math.min(right, 1e150), found);
    }
    const length = Math.min(right - left, 1);
    const apart = (a: number, b: number): boolean =>
      !Number.isFinite(b - a) || b - a > 4e-15 * Math.max(Math.abs(a), Math.abs(b), 1e-3 * length);
    const points: number[] = [];
    for (const x of found.toSorted((a, b) => a - b)) {
      if (apart(points.at(-1) ?? left, x) && apart(x, right)) points.push(x);
    }
    return { points: points.slice(0, MAX_BREAKPOINTS), complete: complete && points.length <= MAX_BREAKPOINTS };
  }
}

function collectSwitches(tape: Tape, left: number, right: number, found: number[]): boolean {
  const root = tape.nodes.length - 1;
  const level = (x: number): number => {
    tape.evaluate(x);
    return tape.values[root];
  };
  const cells: [number, number][] = [[left, right]];
  for (let visited = 0, cell = cells.pop(); cell; cell = cells.pop()) {
    if (++visited > MAX_CELLS || found.length > 2 * MAX_BREAKPOINTS) return false;
    const [a, b] = cell;
    tape.enclose(a, b);
    if (tape.lows[root] === tape.highs[root]) continue;
    const [first, last] = [level(a), level(b)];
    const changes = Math.abs(last - first) > 0;
    // Loose bounds near a zero that only touches would never narrow: give such a cell up once it is tiny.
    if (!changes && (b - a < 1e-9 * Math.max(Math.abs(a), Math.abs(b), 1e-3) || Number.isNaN(first + last))) continue;
    const middle = split(a, b);
    if (middle > a && middle < b && b - a > 1e-290) cells.push([middle, b], [a, middle]);
    else if (changes) found.push(Math.abs(b) < 1e-280 ? 0 : last > first ? b : a);
  }
  return true;
}
