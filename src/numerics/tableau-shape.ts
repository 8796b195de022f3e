// The sizes of a tableau (see tableau.ts), where its factors' entries lie, and its operations written out for a small one.
import { each, generate, OFFSET, range } from './generate.ts';
import type { Tableaus } from './tableau.ts';

/** Above this many columns the code would grow faster than it gains. */
const MOST_COLUMNS = 24;

interface TableauKernels {
  eliminate(tableaus: Tableaus, i: number): boolean;
  forward(
    lower: Float64Array,
    order: Int32Array,
    first: number,
    end: number,
    sides: Float64Array,
    right: Float64Array,
  ): void;
  backward(upper: Float64Array, count: number, sides: Float64Array, unknowns: Float64Array): void;
}

export class TableauShape {
  readonly inner: number;
  readonly states: number;
  readonly constants: number;
  readonly rows: number;
  /** The columns before the next node's states, and all of them. */
  readonly width: number;
  readonly columns: number;
  readonly lowerSize: number;
  readonly upperSize: number;
  readonly kernels: TableauKernels | undefined;

  constructor(inner: number, states: number, constants: number) {
    this.inner = inner;
    this.states = states;
    this.constants = constants;
    this.rows = inner + states;
    this.width = this.rows + constants;
    this.columns = this.width + states;
    this.lowerSize = this.lowerPlace(this.rows, 0);
    this.upperSize = this.upperPlace(inner, inner);
    this.kernels =
      this.columns > MOST_COLUMNS
        ? undefined
        : { eliminate: writeElimination(this), forward: writeForward(this), backward: writeBackward(this) };
  }

  /** The multipliers lie row by row. */
  lowerPlace(row: number, column: number): number {
    const triangle = Math.min(row, this.inner);
    return (triangle * (triangle - 1)) / 2 + (row - triangle) * this.inner + column;
  }

  /** So do the upper rows, each from the diagonal up to `width`. */
  upperPlace(row: number, column: number): number {
    return row * this.width - (row * (row + 1)) / 2 + column;
  }
}

function writeElimination({ inner, rows, width, columns }: TableauShape): TableauKernels['eliminate'] {
  const eliminate = (p: number): string => `{
    let best = ${p}, largest = Math.abs(a[${p * columns + p}]);
    for (let r = ${p + 1}, place = ${(p + 1) * columns + p}; r < ${inner}; r++, place += ${columns}) {
      const entry = Math.abs(a[place]);
      if (entry > largest) { largest = entry; best = r; }
    }
    if (best !== ${p}) tableaus.exchange(i, ${p}, best, ${width});
    const inverse = a[${p * columns + p}] = 1 / a[${p * columns + p}];
    if (!(Math.abs(inverse) < Infinity)) return false;
    ${each(p + 1, width, (c) => `const h${c} = a[${p * columns + c}];`)}
    for (let row = ${(p + 1) * columns}; row < ${rows * columns}; row += ${columns}) {
      const factor = a[row + ${p}] *= inverse;
      if (factor === 0) continue;
      ${each(p + 1, width, (c) => `a[row + ${c}] -= factor * h${c};`)}
    }
  }`;
  // Written when it is first called, which for a single equation is seldom.
  let kernel: TableauKernels['eliminate'] | undefined;
  const write = (): TableauKernels['eliminate'] =>
    generate(
      'eliminateTableau',
      'tableaus, i',
      `const a = tableaus.entries; ${each(0, inner, eliminate)} return true;`,
    );
  return (tableaus, i) => (kernel ??= write())(tableaus, i);
}

function writeForward(shape: TableauShape): TableauKernels['forward'] {
  const { inner, states, rows, lowerSize } = shape;
  const rest = (r: number): string =>
    each(0, Math.min(r, inner), (c) => `- lower[top + ${shape.lowerPlace(r, c)}] * v${c}`);
  const target = (r: number): string => (r < inner ? `sides[side + ${r}]` : `right[i * ${states} + ${r - inner}]`);
  return generate(
    'forwardTableaus',
    'lower, order, first, end, sides, right',
    `for (let i = first; i < end; i++) {
      const top = (i * ${lowerSize}) & ${OFFSET}, side = (i * ${rows}) & ${OFFSET};
      ${each(0, rows, (r) => `let v${r} = sides[side + order[side + ${r}]];`)}
      ${each(0, rows, (r) => `${target(r)} = v${r} = v${r} ${rest(r)};`)}
    }`,
  );
}

function writeBackward(shape: TableauShape): TableauKernels['backward'] {
  const { inner, states, constants, rows, width, upperSize } = shape;
  const entry = (p: number, c: number): string => `upper[top + ${shape.upperPlace(p, c)}]`;
  // The unknown found last comes last, so that the rest need not wait for it.
  const substitute = (p: number): string => {
    const rest = range(p + 1, width).map((c) => `- ${entry(p, c)} * v${c}`);
    return `const v${p} = unknowns[first + ${p}] = (sides[side + ${p}] ${rest.toReversed().join(' ')}) * ${entry(p, p)};`;
  };
  return generate(
    'backwardTableaus',
    'upper, count, sides, unknowns',
    `const last = (count + 1) * ${states};
    ${each(0, constants, (c) => `const v${rows + c} = unknowns[last + ${c}];`)}
    for (let i = 0; i < count; i++) {
      const top = (i * ${upperSize}) & ${OFFSET}, side = (i * ${rows}) & ${OFFSET};
      const first = (last + ${constants} + i * ${inner}) & ${OFFSET};
      ${each(0, states, (s) => `const v${inner + s} = unknowns[i * ${states} + ${s}];`)}
      ${range(0, inner).toReversed().map(substitute).join('\n')}
    }`,
  );
}

const known: TableauShape[][][] = [];

export function tableauShape(inner: number, states: number, constants: number): TableauShape {
  return (((known[constants] ??= [])[states] ??= [])[inner] ??= new TableauShape(inner, states, constants));
}
