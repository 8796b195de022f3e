// The operations of `Tableaus`, written out for one shape.
import { each, generate, OFFSET } from './generate.ts';
import type { Tableaus } from './tableau.ts';

/** Above this many columns the code would grow faster than it gains. */
const MOST_COLUMNS = 24;

export interface TableauKernels {
  factor(tableaus: Tableaus, i: number): boolean;
  forward(a: Float64Array, order: Int32Array, count: number, sides: Float64Array, right: Float64Array): void;
  backward(a: Float64Array, count: number, sides: Float64Array, unknowns: Float64Array): void;
}

function writeFactor(inner: number, rows: number, columns: number, width: number): TableauKernels['factor'] {
  const eliminate = (p: number): string => `{
    const head = top + ${p * columns};
    let best = ${p}, largest = Math.abs(a[head + ${p}]);
    for (let r = ${p + 1}, place = head + ${columns + p}; r < ${inner}; r++, place += ${columns}) {
      const entry = Math.abs(a[place]);
      if (entry > largest) { largest = entry; best = r; }
    }
    if (best !== ${p}) tableaus.exchange(i, ${p}, best, ${width});
    const inverse = a[head + ${p}] = 1 / a[head + ${p}];
    if (!(Math.abs(inverse) < Infinity)) return false;
    ${each(p + 1, width, (c) => `const h${c} = a[head + ${c}];`)}
    for (let row = head + ${columns}; row < top + ${rows * columns}; row += ${columns}) {
      const factor = a[row + ${p}] *= inverse;
      if (factor === 0) continue;
      ${each(p + 1, width, (c) => `a[row + ${c}] -= factor * h${c};`)}
    }
  }`;
  return generate(
    'factorTableau',
    'tableaus, i',
    `const a = tableaus.entries, top = (i * ${rows * columns}) & ${OFFSET};
    ${each(0, inner, eliminate)}
    return true;`,
  );
}

function writeKernels(inner: number, states: number, constants: number): TableauKernels {
  const [rows, width, columns] = [inner + states, inner + states + constants, inner + 2 * states + constants];
  const eachTableau = (body: string): string => `for (let i = 0; i < count; i++) {
    const top = (i * ${rows * columns}) & ${OFFSET}, side = (i * ${rows}) & ${OFFSET};
    ${body}
  }`;
  const less = (r: number, c: number): string => `- a[top + ${r * columns + c}] * v${c}`;
  let factor: TableauKernels['factor'] | undefined;
  return {
    // A single equation seldom needs this one.
    factor: (tableaus, i) => (factor ??= writeFactor(inner, rows, columns, width))(tableaus, i),
    forward: generate(
      'forwardTableaus',
      'a, order, count, sides, right',
      eachTableau(`
        ${each(0, rows, (r) => `const v${r} = sides[side + order[side + ${r}]] ${each(0, Math.min(r, inner), (c) => less(r, c))};`)}
        ${each(0, inner, (r) => `sides[side + ${r}] = v${r};`)}
        ${each(0, states, (s) => `right[i * ${states} + ${s}] = v${inner + s};`)}`),
    ),
    backward: generate(
      'backwardTableaus',
      'a, count, sides, unknowns',
      `const last = (count + 1) * ${states};
      ${each(0, constants, (c) => `const v${rows + c} = unknowns[last + ${c}];`)}
      ${eachTableau(`
        const first = (last + ${constants} + i * ${inner}) & ${OFFSET};
        ${each(0, states, (s) => `const v${inner + s} = unknowns[i * ${states} + ${s}];`)}
        ${each(0, inner, (back) => {
          const p = inner - 1 - back;
          const rest = each(p + 1, width, (c) => less(p, width + p - c));
          return `const v${p} = unknowns[first + ${p}] = (sides[side + ${p}] ${rest}) * a[top + ${p * columns + p}];`;
        })}`)}`,
    ),
  };
}

const known = new Map<number, TableauKernels>();

/** Nothing for a large tableau. */
export function tableauKernels(inner: number, states: number, constants: number): TableauKernels | undefined {
  if (inner + 2 * states + constants > MOST_COLUMNS) return undefined;
  const key = (inner * 256 + states) * 256 + constants;
  let kernels = known.get(key);
  if (!kernels) known.set(key, (kernels = writeKernels(inner, states, constants)));
  return kernels;
}
