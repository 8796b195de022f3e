// The almost block diagonal system of a one-step method on a mesh, solved in time linear in the mesh:
//
//   A_i z_i + C_i c + B_i z_{i+1} = r_i   for each interval,      Σ_p G_p z_{node(p)} + H c = g.
//
// Eliminating with a border can grow exponentially (Wright, 1993). So the constants c become states that do not
// change, and a condition that couples nodes gets a state that carries its partial sum. All conditions are then local,
// and elimination with scaled row pivoting (as in de Boor and Weiss's SOLVEBLOK) stays inside two neighbouring nodes.
import { doubles, integers } from './buffers.ts';
import { panelSteps } from './panels.ts';

export interface BlockShape {
  readonly intervals: number;
  readonly states: number;
  readonly constants: number;
  /** The mesh node of each point at which conditions stand. */
  readonly nodes: readonly number[];
  /** For each of the `states + constants` conditions, the points that it uses. */
  readonly uses: readonly (readonly number[])[];
}

export class BlockSystem {
  readonly shape: BlockShape;
  /** To be filled: `[interval][row][A | C | B]`. */
  readonly blocks: Float64Array;
  /** To be filled: `[condition][G_0 | G_1 | … | H]`. */
  readonly conditions: Float64Array;

  /** States, constants and partial sums at a node. */
  private readonly size: number;
  /** For each condition: its last node, the state of its partial sum or -1, and its row in the whole system. */
  private readonly lastNode: number[] = [];
  private readonly sumState: number[] = [];
  private readonly rowOf: number[] = [];
  /** For each node: the rows that hold its unknowns alone, and where its panel of those and the next interval's starts. */
  private readonly local: Int32Array;
  private readonly starts: Int32Array;
  /** Panels of rows of `2 size`, with the multipliers below the diagonal. */
  private readonly panels: Float64Array;
  private readonly scales: Float64Array;
  private readonly pivots: Int32Array;
  private readonly work: Float64Array;

  /** With an `allocate` that does not give zeros, all of `blocks` must be filled. */
  constructor(shape: BlockShape, allocate: (length: number) => Float64Array = doubles) {
    const { intervals, states, constants, nodes, uses } = shape;
    this.shape = shape;
    let size = states + constants;
    for (const points of uses) {
      let first = intervals;
      let last = 0;
      for (const point of points) {
        first = Math.min(first, nodes[point]);
        last = Math.max(last, nodes[point]);
      }
      this.lastNode.push(last);
      this.sumState.push(first < last ? size++ : -1);
    }
    this.size = size;
    const local = (this.local = integers(intervals + 1));
    const starts = (this.starts = integers(intervals + 2));
    for (const node of this.lastNode) this.rowOf.push(local[node]++);
    let rows = size - states - constants;
    for (let i = 0; i <= intervals; i++) {
      local[i] = rows += local[i];
      starts[i + 1] = starts[i] + rows + (i < intervals ? size : 0);
    }
    this.lastNode.forEach((node, q) => (this.rowOf[q] = node * size + local[node] - 1 - this.rowOf[q]));
    this.blocks = allocate(intervals * states * (2 * states + constants));
    this.conditions = doubles(uses.length * (nodes.length * states + constants));
    this.panels = allocate(starts[intervals + 1] * 2 * size);
    this.scales = allocate(starts[intervals + 1]);
    this.pivots = integers((intervals + 1) * size);
    this.work = allocate((intervals + 2) * size);
  }

  /** False where the system is singular or not finite. `blocks` and `conditions` stay as they are. */
  factor(): boolean {
    const { panels, scales, pivots, starts, size } = this;
    const { intervals } = this.shape;
    this.assemble();
    for (let i = 0; i <= intervals; i++) {
      if (!panelSteps(size, starts[i + 1] - starts[i]).factor(panels, scales, pivots, starts[i], i * size))
        return false;
    }
    return true;
  }

  /** `right` is `[interval][row]` and then the conditions; `out` receives `[node][state]` and then the constants. */
  solve(right: Float64Array, out: Float64Array): void {
    const { panels, scales, pivots, starts, local, size, work } = this;
    const { intervals, states, constants } = this.shape;
    work.fill(0);
    for (let i = 0; i < intervals; i++) {
      for (let s = 0; s < states; s++) work[i * size + local[i] + s] = right[i * states + s];
    }
    for (let q = 0; q < this.rowOf.length; q++) work[this.rowOf[q]] = right[intervals * states + q];
    for (let i = 0; i <= intervals; i++)
      panelSteps(size, starts[i + 1] - starts[i]).forward(panels, scales, pivots, starts[i], i * size, work);
    for (let i = intervals, base = i * size; i >= 0; i--, base -= size) {
      panelSteps(size, starts[i + 1] - starts[i]).backward(panels, starts[i], base, work);
      for (let s = 0; s < states; s++) out[i * states + s] = work[base + s];
    }
    for (let c = 0; c < constants; c++) out[(intervals + 1) * states + c] = work[states + c];
  }

  /** Solves with the transpose: `weights` is shaped like `solve`'s output, and `out` like its right side. */
  solveTransposed(weights: Float64Array, out: Float64Array): void {
    const { panels, scales, pivots, starts, local, size, work } = this;
    const { intervals, states, constants } = this.shape;
    const width = 2 * size;
    work.fill(0);
    for (let c = 0; c < constants; c++) work[states + c] = weights[(intervals + 1) * states + c];
    for (let i = 0, base = 0; i <= intervals; i++, base += size) {
      for (let s = 0; s < states; s++) work[base + s] += weights[i * states + s];
      for (let p = 0; p < size; p++) {
        const row = (starts[i] + p) * width;
        const value = (work[base + p] *= panels[row + p]);
        for (let c = p + 1; c < width; c++) work[base + c] -= panels[row + c] * value;
      }
    }
    for (let i = intervals, base = i * size; i >= 0; i--, base -= size) {
      const first = starts[i];
      const rows = starts[i + 1] - first;
      for (let p = size - 1; p >= 0; p--) {
        let value = work[base + p];
        for (let r = p + 1; r < rows; r++) value -= panels[(first + r) * width + p] * work[base + r];
        work[base + p] = work[base + pivots[base + p]];
        work[base + pivots[base + p]] = value;
      }
      for (let r = 0; r < rows; r++) work[base + r] *= scales[first + r];
    }
    for (let i = 0; i < intervals; i++) {
      for (let s = 0; s < states; s++) out[i * states + s] = work[i * size + local[i] + s];
    }
    for (let q = 0; q < this.rowOf.length; q++) out[intervals * states + q] = work[this.rowOf[q]];
  }

  private assemble(): void {
    const { panels, blocks, conditions, starts, local, size } = this;
    const { intervals, states, constants, nodes, uses } = this.shape;
    const width = 2 * size;
    const own = states + constants;
    panels.fill(0);
    for (let i = 0, from = 0; i < intervals; i++) {
      let row = (starts[i] + local[i]) * width;
      for (let s = 0; s < states; s++, row += width) {
        for (let c = 0; c < own; c++) panels[row + c] = blocks[from++];
        for (let c = 0; c < states; c++) panels[row + size + c] = blocks[from++];
      }
      for (let s = states; s < size; s++, row += width) {
        panels[row + s] = 1;
        panels[row + size + s] = -1;
      }
    }
    const length = nodes.length * states + constants;
    for (let q = 0; q < uses.length; q++) {
      const last = this.lastNode[q];
      const sum = this.sumState[q];
      const row = (starts[last] + this.rowOf[q] - last * size) * width;
      // The partial sum is kept in units of the condition's largest entry.
      let unit = 0;
      for (let c = 0; c < length; c++) unit = Math.max(unit, Math.abs(conditions[q * length + c]));
      for (const point of uses[q]) {
        const node = nodes[point];
        const target = node === last ? row : (starts[node] + local[node] + sum) * width;
        const scale = node === last ? 1 : 1 / unit;
        for (let s = 0; s < states; s++) panels[target + s] += scale * conditions[q * length + point * states + s];
      }
      for (let c = 0; c < constants; c++) panels[row + states + c] = conditions[(q + 1) * length - constants + c];
      if (sum >= 0) {
        panels[row + sum] = unit;
        panels[(sum - own) * width + sum] = 1;
      }
    }
  }
}
