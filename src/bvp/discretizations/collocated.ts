// The collocation equations of a mixed-order system on one mesh, at any points (Ascher, Christiansen and Russell, 1979).
// On each interval the equations at the k points and the continuity of the states form the tableau
//
//        terms   z_i  constants  z_{i+1}
//      [   W      V       D        0   ]    n k collocation rows
//      [   E      T       0       -I   ]    continuity rows
//
// Eliminating the terms there leaves one block row of the almost block diagonal system.
import { BlockSystem } from '../../numerics/blocks.ts';
import { doubles, integers } from '../../numerics/buffers.ts';
import { swapRanges } from '../../numerics/dense.ts';
import { basisTable, type BasisTable } from '../../numerics/legendre.ts';
import type { Breakdown, DiscreteProblem } from '../interfaces.ts';
import { NodeConditions } from '../nodes.ts';
import { Piecewise } from '../piecewise.ts';
import type { System } from '../system.ts';

const RIGHT_END = [1];

export class Collocated implements DiscreteProblem {
  readonly system: System;
  readonly mesh: Float64Array;
  readonly table: BasisTable;
  readonly blocks: BlockSystem;
  readonly conditions: NodeConditions;
  /** `[interval][point][t, jets]`, and the kernel's output there, as last evaluated. */
  readonly input: Float64Array;
  readonly output: Float64Array;
  /** `[interval][equation][point]`: the reciprocal size of each collocation row. */
  readonly scales: Float64Array;
  /** The right side of the block system, as last solved. */
  readonly right: Float64Array;

  private readonly end: BasisTable;
  /** The terms of an interval, and the tableau's rows and columns. */
  private readonly inner: number;
  private readonly rows: number;
  private readonly columns: number;
  private readonly tableaus: Float64Array;
  private readonly pivots: Int32Array;
  /** `[interval][row]`: the tableaus' right sides. */
  private readonly sides: Float64Array;
  private readonly powers: Float64Array;

  constructor(system: System, mesh: Float64Array, points: Float64Array | readonly number[], blocks?: BlockSystem) {
    const { functions, states, constants, jets, highestOrder } = system.layout;
    const intervals = mesh.length - 1;
    const k = points.length;
    this.system = system;
    this.mesh = mesh;
    this.table = basisTable(points, k, highestOrder);
    this.end = basisTable(RIGHT_END, k, highestOrder);
    this.conditions = new NodeConditions(system, mesh);
    this.blocks = blocks ?? new BlockSystem(this.conditions.shape);
    this.inner = functions * k;
    this.rows = this.inner + states;
    this.columns = this.inner + 2 * states + constants;
    this.input = doubles(intervals * k * (jets + 1));
    this.output = doubles(intervals * k * system.equations.width);
    this.scales = doubles(intervals * this.inner);
    this.right = doubles((intervals + 1) * states + constants);
    this.tableaus = doubles(intervals * this.rows * this.columns);
    this.pivots = integers(intervals * this.inner);
    this.sides = doubles(intervals * this.rows);
    this.powers = doubles(highestOrder + 1);
  }

  start(guess: Piecewise | undefined): Float64Array {
    const { terms } = this.table;
    return (guess?.resample(this.mesh, terms) ?? new Piecewise(this.system.layout, this.mesh, terms)).data;
  }

  solution(u: Float64Array): Piecewise {
    return new Piecewise(this.system.layout, this.mesh, this.table.terms, u);
  }

  linearise(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    const { system, mesh } = this;
    const iterate = this.solution(u);
    iterate.sampleJets(this.table, this.input);
    if (!system.equations.linearise(this.input, iterate.constants, this.output)) return 'not-finite';
    if (!this.conditions.evaluate(u, this.right, this.blocks.conditions)) return 'not-finite';
    this.tableaus.fill(0);
    const last = mesh.length - 2;
    for (let i = 0; i <= last; i++) {
      this.assemble(i);
      if (!this.eliminate(i, (i === 0 && system.singularEnds[0]) || (i === last && system.singularEnds[1])))
        return 'singular';
    }
    if (!this.blocks.factor()) return 'singular';
    return this.substitute(iterate, system.equations.width, correction) ? undefined : 'singular';
  }

  correct(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    return this.correctFrom(this.solution(u), correction);
  }

  /** The same for an iterate with any number of terms. The correction has this problem's. */
  correctFrom(iterate: Piecewise, correction: Float64Array): Breakdown | undefined {
    const { layout, equations } = this.system;
    const own = iterate.terms === this.table.terms;
    iterate.sampleJets(
      own ? this.table : basisTable(this.table.points, iterate.terms, layout.highestOrder),
      this.input,
    );
    equations.residuals(this.input, iterate.constants, this.output);
    this.conditions.evaluate(iterate.data, this.right);
    return this.substitute(iterate, layout.functions, correction) ? undefined : 'not-finite';
  }

  weigh(u: Float64Array, weights: Float64Array): void {
    const { orders, states, stateStart, functions } = this.system.layout;
    const iterate = this.solution(u);
    const { mesh, intervals, terms } = iterate;
    const { peaks } = this.table;
    const mean = 1 / Math.sqrt(intervals * functions);
    for (let j = 0; j < functions; j++) {
      const order = orders[j];
      for (let i = 0; i < intervals; i++) {
        const state = i * states + stateStart[j];
        const start = iterate.termsOf(i, j);
        const h = mesh[i + 1] - mesh[i];
        let weight =
          mean / (1 + (order > 0 ? Math.max(Math.abs(u[state]), Math.abs(u[state + states])) : Math.abs(u[start])));
        for (let d = 0; d < order; d++, weight *= h)
          weights[state + states + d] = weights[state + d] = weight * this.end.powers[d];
        for (let l = 0; l < terms; l++) weights[start + l] = weight * peaks[order * terms + l];
      }
    }
    for (let c = iterate.constantsStart; c < iterate.termsStart; c++) weights[c] = 1 / (1 + Math.abs(u[c]));
  }

  /** How the solution moves as one condition's residual is set to a rising value, by the last factorisation. */
  response(condition: number): Piecewise {
    const change = new Piecewise(this.system.layout, this.mesh, this.table.terms);
    this.sides.fill(0);
    this.right.fill(0)[change.intervals * this.system.layout.states + condition] = 1;
    this.solveSides(change.data);
    return change;
  }

  private setPowers(i: number): void {
    const { powers } = this;
    const h = this.mesh[i + 1] - this.mesh[i];
    powers[0] = 1;
    for (let q = 1; q < powers.length; q++) powers[q] = powers[q - 1] * h;
  }

  private assemble(i: number): void {
    const { tableaus, output, scales, powers, inner, columns } = this;
    const { orders, functions, states, constants, stateStart } = this.system.layout;
    const { entries, width } = this.system.equations;
    const { terms: k, integrals, powers: monomials, peaks } = this.table;
    const top = i * this.rows * columns;
    const first = i * k * width + functions;
    this.setPowers(i);
    // A row's size: each entry times the size of the basis functions of middling degree that it multiplies.
    for (let row = i * inner; row < (i + 1) * inner; row++) scales[row] = 0;
    for (let e = 0; e < entries.length; e++) {
      const { equation, index, order } = entries[e];
      if (order < 0) continue;
      const folds = orders[index] - order;
      const size = powers[folds] * peaks[folds * k + (k >> 1)];
      for (let r = 0; r < k; r++)
        scales[i * inner + equation * k + r] += size * Math.abs(output[first + r * width + e]);
    }
    for (let row = i * inner; row < (i + 1) * inner; row++) scales[row] = 1 / scales[row];
    for (let e = 0; e < entries.length; e++) {
      const { equation, index, order } = entries[e];
      const folds = order < 0 ? 0 : orders[index] - order;
      for (let r = 0, row = top + equation * k * columns; r < k; r++, row += columns) {
        const entry = output[first + r * width + e] * scales[i * inner + equation * k + r];
        if (order < 0) {
          tableaus[row + inner + states + index] = entry;
          continue;
        }
        const factor = entry * powers[folds];
        for (let l = 0, to = row + index * k, from = (folds * k + r) * k; l < k; l++)
          tableaus[to + l] += factor * integrals[from + l];
        for (let q = 0, to = row + inner + stateStart[index] + order; q < folds; q++)
          tableaus[to + q] += entry * powers[q] * monomials[q * k + r];
      }
    }
    for (let j = 0, s = 0; j < functions; j++) {
      for (let folds = orders[j]; folds > 0; folds--, s++) {
        const row = top + (inner + s) * columns;
        for (let l = 0; l < folds && l < k; l++)
          tableaus[row + j * k + l] = powers[folds] * this.end.integrals[folds * k + l];
        for (let q = 0; q < folds; q++) tableaus[row + inner + s + q] = powers[q] * this.end.powers[q];
        tableaus[row + inner + states + constants + s] = -1;
      }
    }
  }

  /**
   * LU of the terms' columns. At a singular end a solution like t^3 has no trace in z_i and makes W singular, so
   * there a continuity row may be the pivot, and the block row ties z_i to z_{i+1} instead.
   */
  private eliminate(i: number, singular: boolean): boolean {
    const { tableaus, pivots, inner, rows, columns } = this;
    const { states } = this.system.layout;
    const top = i * rows * columns;
    const bottom = top + rows * columns;
    const width = singular ? columns : columns - states;
    for (let p = 0, head = top; p < inner; p++, head += columns) {
      let best = p;
      let largest = 0;
      for (let r = p, place = head + p; r < inner; r++, place += columns) {
        const entry = Math.abs(tableaus[place]);
        if (entry > largest) {
          largest = entry;
          best = r;
        }
      }
      if (singular && largest < 1e-3) best = this.continuityPivot(top, p, largest) ?? best;
      if (best !== p) swapRanges(tableaus, head + p, top + best * columns + p, width - p);
      pivots[i * inner + p] = best;
      const inverse = (tableaus[head + p] = 1 / tableaus[head + p]);
      if (!Number.isFinite(inverse)) return false;
      for (let row = head + columns; row < bottom; row += columns) {
        if (tableaus[row + p] === 0) continue;
        const factor = (tableaus[row + p] *= inverse);
        for (let c = p + 1; c < width; c++) tableaus[row + c] -= factor * tableaus[head + c];
      }
    }
    const { blocks } = this.blocks;
    for (let row = top + inner * columns, to = i * states * (columns - inner); row < bottom; row += columns) {
      for (let c = inner; c < columns; c++) blocks[to++] = tableaus[row + c];
    }
    return true;
  }

  /** A continuity row whose entry in column p, in units of its terms, is a thousand times the best other one. */
  private continuityPivot(top: number, p: number, largest: number): number | undefined {
    const { orders } = this.system.layout;
    const { terms, peaks } = this.table;
    let best: number | undefined;
    let bar = 1e3 * largest;
    for (let j = 0, r = this.inner; j < orders.length; j++) {
      for (let folds = orders[j]; folds > 0; folds--, r++) {
        const entry =
          Math.abs(this.tableaus[top + r * this.columns + p]) /
          (this.powers[folds] * peaks[folds * terms + (terms >> 1)]);
        if (entry > bar) [best, bar] = [r, entry];
      }
    }
    return best;
  }

  /** The correction from the residuals in `output` (at `stride` a point) and the conditions' in `right`. */
  private substitute(iterate: Piecewise, stride: number, correction: Float64Array): boolean {
    const { output, scales, sides, powers, inner, rows } = this;
    const { orders, functions, states } = this.system.layout;
    const { data, intervals, terms } = iterate;
    const k = this.table.terms;
    const end = terms === k ? this.end : basisTable(RIGHT_END, terms, powers.length - 1);
    for (let i = 0; i < intervals; i++) {
      const side = i * rows;
      for (let j = 0, row = 0; j < functions; j++) {
        for (let r = 0; r < k; r++, row++)
          sides[side + row] = -scales[i * inner + row] * output[(i * k + r) * stride + j];
      }
      this.setPowers(i);
      for (let j = 0, s = 0; j < functions; j++) {
        const start = iterate.termsOf(i, j);
        for (let folds = orders[j]; folds > 0; folds--, s++) {
          let growth = 0;
          for (let l = 0; l < folds && l < terms; l++) growth += data[start + l] * end.integrals[folds * terms + l];
          growth *= powers[folds];
          for (let q = 1; q < folds; q++) growth += data[i * states + s + q] * powers[q] * this.end.powers[q];
          sides[side + inner + s] = data[(i + 1) * states + s] - data[i * states + s] - growth;
        }
      }
    }
    return this.solveSides(correction);
  }

  /** Solves the linearised equations for the tableaus' right sides and the conditions' in `right`. */
  private solveSides(out: Float64Array): boolean {
    const { tableaus, pivots, sides, right, inner, rows, columns } = this;
    const { states, constants } = this.system.layout;
    const intervals = this.mesh.length - 1;
    for (let i = 0, side = 0; i < intervals; i++, side += rows) {
      for (let p = 0; p < inner; p++) {
        const pivot = side + pivots[i * inner + p];
        const value = sides[pivot];
        sides[pivot] = sides[side + p];
        sides[side + p] = value;
        for (let r = p + 1, place = (side + r) * columns + p; r < rows; r++, place += columns)
          sides[side + r] -= tableaus[place] * value;
      }
      for (let s = 0; s < states; s++) right[i * states + s] = sides[side + inner + s];
    }
    this.blocks.solve(right, out);
    const constantsStart = (intervals + 1) * states;
    let total = 0;
    for (let i = 0, side = 0, start = constantsStart + constants; i < intervals; i++, side += rows, start += inner) {
      for (let p = inner - 1; p >= 0; p--) {
        const row = (side + p) * columns;
        let value = sides[side + p];
        for (let s = 0; s < states; s++) {
          value -=
            tableaus[row + inner + s] * out[i * states + s] +
            tableaus[row + columns - states + s] * out[(i + 1) * states + s];
        }
        for (let c = 0; c < constants; c++) value -= tableaus[row + inner + states + c] * out[constantsStart + c];
        for (let c = p + 1; c < inner; c++) value -= tableaus[row + c] * out[start + c];
        total += out[start + p] = value * tableaus[row + p];
      }
    }
    return Number.isFinite(total);
  }
}
