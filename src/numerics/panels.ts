// One step of the block system's elimination (see blocks.ts). A panel has rows of `2 size` entries, for two neighbouring
// nodes; the first node's unknowns are eliminated with scaled row pivoting. Small panels have their steps written out.
import { swapRanges } from './dense.ts';
import { each, generate, OFFSET, range } from './generate.ts';

/** Above this size the code would grow faster than it gains. */
const MOST_WRITTEN = 5;

/** `first` is the panel's first row in `panels` and `scales`, and `base` its node's first place in `pivots` and `work`. */
export interface PanelSteps {
  /** Leaves the multipliers below the diagonal and the reciprocals on it. The rows left over open the next panel. */
  factor(panels: Float64Array, scales: Float64Array, pivots: Int32Array, first: number, base: number): boolean;
  forward(
    panels: Float64Array,
    scales: Float64Array,
    pivots: Int32Array,
    first: number,
    base: number,
    work: Float64Array,
  ): void;
  backward(panels: Float64Array, first: number, base: number, work: Float64Array): void;
}

function loopedSteps(size: number, rows: number): PanelSteps {
  const width = 2 * size;
  return {
    factor(panels, scales, pivots, first, base) {
      const top = first * width;
      const end = top + rows * width;
      for (let row = top, r = first; row < end; row += width, r++) {
        let largest = 0;
        for (let c = 0; c < width; c++) {
          const entry = Math.abs(panels[row + c]);
          if (entry > largest) largest = entry;
        }
        const scale = (scales[r] = 1 / largest);
        for (let c = 0; c < width; c++) panels[row + c] *= scale;
      }
      for (let p = 0, head = top; p < size; p++, head += width) {
        let best = head;
        let largest = 0;
        for (let row = head, r = p; row < end; row += width, r++) {
          const entry = Math.abs(panels[row + p]);
          if (entry > largest) {
            largest = entry;
            best = row;
            pivots[base + p] = r;
          }
        }
        if (!(largest > 0 && largest < Infinity)) return false;
        if (best !== head) swapRanges(panels, head + p, best + p, width - p);
        const inverse = (panels[head + p] = 1 / panels[head + p]);
        for (let row = head + width; row < end; row += width) {
          const factor = (panels[row + p] *= inverse);
          if (factor !== 0) for (let c = p + 1; c < width; c++) panels[row + c] -= factor * panels[head + c];
        }
      }
      for (let row = top + size * width, to = end; row < end; row += width, to += width) {
        for (let c = 0; c < size; c++) panels[to + c] = panels[row + size + c];
      }
      return true;
    },
    forward(panels, scales, pivots, first, base, work) {
      for (let r = 0; r < rows; r++) work[base + r] *= scales[first + r];
      for (let p = 0; p < size; p++) {
        const value = work[base + pivots[base + p]];
        work[base + pivots[base + p]] = work[base + p];
        work[base + p] = value;
        for (let r = p + 1; r < rows; r++) work[base + r] -= panels[(first + r) * width + p] * value;
      }
    },
    backward(panels, first, base, work) {
      for (let p = size - 1; p >= 0; p--) {
        const row = (first + p) * width;
        let value = work[base + p];
        for (let c = width - 1; c > p; c--) value -= panels[row + c] * work[base + c];
        work[base + p] = value * panels[row + p];
      }
    },
  };
}

/** The same steps, with the panel's entries in variables. */
function writtenSteps(size: number, rows: number): PanelSteps {
  const width = 2 * size;
  const start = `const top = (first * ${width}) & ${OFFSET};`;
  const entry = (r: number, c: number): string => `panels[top + ${r * width + c}]`;
  const swap = (a: string, b: string): string => `kept = ${a}; ${a} = ${b}; ${b} = kept;`;
  const scale = (r: number): string => `
    ${each(0, width, (c) => `let a${r}_${c} = ${entry(r, c)};`)}
    largest = 0;
    ${each(0, width, (c) => `if (Math.abs(a${r}_${c}) > largest) largest = Math.abs(a${r}_${c});`)}
    scales[first + ${r}] = factor = 1 / largest;
    ${each(0, width, (c) => `a${r}_${c} *= factor;`)}`;
  const eliminate = (p: number): string => `
    largest = best = 0;
    ${each(p, rows, (r) => `if (Math.abs(a${r}_${p}) > largest) { largest = Math.abs(a${r}_${p}); best = ${r}; }`)}
    if (!(largest > 0 && largest < Infinity)) return false;
    pivots[base + ${p}] = best;
    ${each(p + 1, rows, (r) => `if (best === ${r}) { ${each(p, width, (c) => swap(`a${p}_${c}`, `a${r}_${c}`))} }`)}
    a${p}_${p} = 1 / a${p}_${p};
    ${each(p, width, (c) => `${entry(p, c)} = a${p}_${c};`)}
    ${each(
      p + 1,
      rows,
      (r) => `${entry(r, p)} = factor = a${r}_${p} * a${p}_${p};
        ${each(p + 1, width, (c) => `a${r}_${c} -= factor * a${p}_${c};`)}`,
    )}`;
  const apply = (p: number): string => `
    best = pivots[base + ${p}];
    ${each(p + 1, rows, (r) => `if (best === ${r}) { ${swap(`v${p}`, `v${r}`)} }`)}
    ${each(p + 1, rows, (r) => `v${r} -= ${entry(r, p)} * v${p};`)}`;
  const substitute = (p: number): string => {
    const rest = range(p + 1, width).map((c) => `- ${entry(p, c)} * v${c}`);
    return `const v${p} = work[base + ${p}] = (work[base + ${p}] ${rest.toReversed().join(' ')}) * ${entry(p, p)};`;
  };
  return {
    factor: generate(
      'factorPanel',
      'panels, scales, pivots, first, base',
      `${start} let largest, best, factor, kept;
      ${each(0, rows, scale)}
      ${each(0, size, eliminate)}
      ${each(size, rows, (r) => each(0, size, (c) => `${entry(rows + r - size, c)} = a${r}_${size + c};`))}
      return true;`,
    ),
    forward: generate(
      'forwardPanel',
      'panels, scales, pivots, first, base, work',
      `${start} let best, kept;
      ${each(0, rows, (r) => `let v${r} = work[base + ${r}] * scales[first + ${r}];`)}
      ${each(0, size, apply)}
      ${each(0, rows, (r) => `work[base + ${r}] = v${r};`)}`,
    ),
    backward: generate(
      'backwardPanel',
      'panels, first, base, work',
      `${start}
      ${each(size, width, (c) => `const v${c} = work[base + ${c}];`)}
      ${range(0, size).toReversed().map(substitute).join('\n')}`,
    ),
  };
}

const known: PanelSteps[][] = [];

export function panelSteps(size: number, rows: number): PanelSteps {
  return ((known[size] ??= [])[rows] ??= (size <= MOST_WRITTEN ? writtenSteps : loopedSteps)(size, rows));
}
