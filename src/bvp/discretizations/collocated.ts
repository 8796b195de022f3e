// The collocation equations of a mixed-order system on one mesh, at any points (Ascher, Christiansen and Russell, 1979).
// On each interval the equations at the k points and the continuity of the states form the tableau
//
//        terms   z_i  constants  z_{i+1}
//      [   W      V       D        0   ]    n k collocation rows
//      [   E      T       0       -I   ]    continuity rows
//
// Eliminating the terms there leaves one block row of the almost block diagonal system.
import { BlockSystem } from '../../numerics/blocks.ts';
import { areEqual } from '../../numerics/dense.ts';
import { basisTable, type BasisTable } from '../../numerics/legendre.ts';
import { usedScratch } from '../../numerics/scratch.ts';
import { Tableaus } from '../../numerics/tableau.ts';
import { allFinite } from '../equations.ts';
import type { Breakdown, DiscreteProblem } from '../interfaces.ts';
import { NodeConditions } from '../nodes.ts';
import { Piecewise } from '../piecewise.ts';
import type { System } from '../system.ts';
import { condense } from './assembly.ts';
import { condenserOf, type Condenser } from './single.ts';

const RIGHT_END = [1];
/** The tableaus of one batch hold about this many entries. */
const BATCH_ENTRIES = 12_000;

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

  readonly end: BasisTable;
  readonly tableaus: Tableaus;
  /** `[interval][row]`: the tableaus' right sides. */
  readonly sides: Float64Array;
  readonly condenser: Condenser | undefined;
  /** The iterate for which `input` holds. */
  private sampled?: Float64Array;

  constructor(system: System, mesh: Float64Array, points: Float64Array | readonly number[], blocks?: BlockSystem) {
    const { functions, states, constants, jets, highestOrder } = system.layout;
    const intervals = mesh.length - 1;
    const k = points.length;
    this.system = system;
    this.mesh = mesh;
    this.table = basisTable(points, k, Math.max(highestOrder, 2));
    this.end = basisTable(RIGHT_END, k, highestOrder);
    this.conditions = new NodeConditions(system, mesh);
    this.blocks = blocks ?? new BlockSystem(this.conditions.shape, usedScratch);
    const inner = functions * k;
    this.tableaus = new Tableaus(intervals, inner, states, constants);
    this.condenser = condenserOf(this.table, this.end, this.tableaus.shape);
    this.input = usedScratch(intervals * k * (jets + 1));
    this.output = usedScratch(intervals * k * system.equations.width);
    this.scales = usedScratch(intervals * inner);
    this.right = usedScratch((intervals + 1) * states + constants);
    this.sides = usedScratch(intervals * this.tableaus.shape.rows);
  }

  start(guess: Piecewise | undefined): Float64Array {
    const { terms } = this.table;
    return (guess?.resample(this.mesh, terms) ?? new Piecewise(this.system.layout, this.mesh, terms)).data;
  }

  solution(u: Float64Array): Piecewise {
    return new Piecewise(this.system.layout, this.mesh, this.table.terms, u);
  }

  linearise(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    return this.lineariseAt(this.solution(u), correction);
  }

  /** The same for an iterate with any number of terms. The correction has this problem's. */
  lineariseAt(iterate: Piecewise, correction: Float64Array): Breakdown | undefined {
    const breakdown = this.sweep(iterate, true);
    if (breakdown === 'not-finite' || !this.conditions.evaluate(iterate.data, this.right, this.blocks.conditions))
      return 'not-finite';
    return !breakdown && this.blocks.factor() && this.finish(correction) ? undefined : 'singular';
  }

  correct(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    return this.correctFrom(this.solution(u), correction);
  }

  correctFrom(iterate: Piecewise, correction: Float64Array): Breakdown | undefined {
    this.sweep(iterate, false);
    this.conditions.evaluate(iterate.data, this.right);
    return this.finish(correction) ? undefined : 'not-finite';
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
    this.finish(change.data);
    return change;
  }

  /**
   * Evaluates the equations, factors the tableaus if asked to, and reduces the residuals to the block system's right
   * side. A batch of intervals goes through all of that before the next, while its numbers are in the cache.
   */
  private sweep(iterate: Piecewise, factor: boolean): Breakdown | undefined {
    const { layout, equations } = this.system;
    const { intervals, terms, constants } = iterate;
    const k = this.table.terms;
    const table = terms === k ? this.table : basisTable(this.table.points, terms, layout.highestOrder);
    const stride = factor ? equations.width : layout.functions;
    // Damped Newton linearises where it has just tried a step, so the samples are often there already.
    const { sampled } = this;
    const isSampled = sampled !== undefined && areEqual(sampled, iterate.data);
    this.sampled = undefined;
    const batch = Math.ceil(BATCH_ENTRIES / this.tableaus.entries.length);
    for (let from = 0; from < intervals; from += batch) {
      const to = Math.min(from + batch, intervals);
      const isWhole = intervals <= batch;
      const input = isWhole
        ? this.input
        : this.input.subarray(from * k * (layout.jets + 1), to * k * (layout.jets + 1));
      const output = isWhole ? this.output : this.output.subarray(from * k * stride, to * k * stride);
      if (!isSampled) iterate.sampleJets(table, input, from, to);
      if (!factor) equations.residuals(input, constants, output);
      else if (!equations.linearise(input, constants, output)) return 'not-finite';
      else if (!condense(this, from, to)) return 'singular';
      this.setSides(iterate, stride, from, to);
      this.tableaus.forward(this.sides, this.right, from, to);
    }
    // Only an iterate with this problem's own terms can come again.
    if (!this.system.linear && terms === k)
      (this.sampled = sampled ?? usedScratch(iterate.data.length)).set(iterate.data);
    return undefined;
  }

  /** From the residuals in `output`, at `stride` a point, and the iterate's jumps. */
  private setSides(iterate: Piecewise, stride: number, from: number, to: number): void {
    const { output, scales, sides, mesh } = this;
    const { inner, rows } = this.tableaus.shape;
    const { orders, functions, states, stateStart, highestOrder } = this.system.layout;
    const { data, terms } = iterate;
    const k = this.table.terms;
    const { integrals, powers } = terms === k ? this.end : basisTable(RIGHT_END, terms, highestOrder);
    for (let j = 0; j < functions; j++) {
      for (let i = from, place = from * k * stride + j; i < to; i++) {
        for (let side = i * rows + j * k, scale = i * inner + j * k, end = side + k; side < end; place += stride)
          sides[side++] = -scales[scale++] * output[place];
      }
      for (let folds = orders[j], s = stateStart[j]; folds > 0; folds--, s++) {
        for (let i = from, state = from * states + s, first = iterate.termsOf(from, j); i < to; i++) {
          const h = mesh[i + 1] - mesh[i];
          let slope = 0;
          for (let l = 0; l < folds && l < terms; l++) slope += data[first + l] * integrals[folds * terms + l];
          for (let q = folds - 1; q > 0; q--) slope = slope * h + data[state + q] * powers[q];
          sides[i * rows + inner + s] = data[state + states] - data[state] - h * slope;
          state += states;
          first += functions * terms;
        }
      }
    }
  }

  /** Solves the linearised equations, whose reduced right sides are in `sides` and `right`. */
  private finish(out: Float64Array): boolean {
    this.blocks.solve(this.right, out);
    this.tableaus.backward(this.sides, out);
    return allFinite(out);
  }
}
