// The collocation equations of a mixed-order system on one mesh, at any points (Ascher, Christiansen and Russell, 1979).
// On each interval the equations at the k points and the continuity of the states form the tableau
//
//        terms   z_i  constants  z_{i+1}
//      [   W      V       D        0   ]    n k collocation rows
//      [   E      T       0       -I   ]    continuity rows
//
// Eliminating the terms there leaves one block row of the almost block diagonal system.
import { BlockSystem } from '../../numerics/blocks.ts';
import { doubles } from '../../numerics/buffers.ts';

import { basisTable, type BasisTable } from '../../numerics/legendre.ts';

import { usedScratch } from '../../numerics/scratch.ts';
import { Tableaus } from '../../numerics/tableau.ts';
import { allFinite } from '../equations.ts';
import type { Breakdown, DiscreteProblem } from '../interfaces.ts';
import { NodeConditions } from '../nodes.ts';
import { Piecewise } from '../piecewise.ts';
import type { System } from '../system.ts';
import { assembleTableau } from './assembly.ts';
import { condenserOf, type Condenser } from './single.ts';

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

  readonly end: BasisTable;
  readonly tableaus: Tableaus;
  /** `[interval][row]`: the tableaus' right sides. */
  readonly sides: Float64Array;
  /** Of the length of the interval at hand. */
  readonly powers: Float64Array;
  /** Room for three factors at each point of an interval. */
  readonly local: Float64Array;
  /** The iterate for which `input` holds. */
  private sampled?: Float64Array;
  private readonly condenser: Condenser | undefined;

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
    this.local = doubles(3 * k);
    this.powers = doubles(Math.max(highestOrder, 2) + 1);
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
    const { system } = this;
    this.sample(iterate);
    if (!system.equations.linearise(this.input, iterate.constants, this.output)) return 'not-finite';
    if (!this.conditions.evaluate(iterate.data, this.right, this.blocks.conditions)) return 'not-finite';
    if (!this.condenseAll() || !this.blocks.factor()) return 'singular';
    return this.substitute(iterate, system.equations.width, correction) ? undefined : 'singular';
  }

  correct(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    return this.correctFrom(this.solution(u), correction);
  }

  correctFrom(iterate: Piecewise, correction: Float64Array): Breakdown | undefined {
    const { layout, equations } = this.system;
    this.sample(iterate);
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

  /** Damped Newton linearises where it has just tried a step, so the samples are often there already. */
  private sample(iterate: Piecewise): void {
    const { data, terms, layout } = iterate;
    let same = this.sampled?.length === data.length ? 0 : -1;
    while (same >= 0 && same < data.length && this.sampled?.[same] === data[same]) same++;
    if (same === data.length) return;
    iterate.sampleJets(
      terms === this.table.terms ? this.table : basisTable(this.table.points, terms, layout.highestOrder),
      this.input,
    );
    // Only an iterate with this problem's own terms can come again.
    if (same < 0)
      this.sampled = this.system.linear || terms !== this.table.terms ? undefined : usedScratch(data.length);
    this.sampled?.set(data);
  }

  private setPowers(i: number): void {
    const { powers } = this;
    const h = this.mesh[i + 1] - this.mesh[i];
    powers[0] = 1;
    for (let q = 1; q < powers.length; q++) powers[q] = powers[q - 1] * h;
  }

  /**
   * At a singular end a solution like t^3 has no trace in z_i and makes W singular. So there a continuity row may be a
   * pivot, which brings z_{i+1} into the upper rows.
   */
  private condenseAll(): boolean {
    const { singularEnds } = this.system;
    const intervals = this.mesh.length - 1;
    const from = singularEnds[0] ? 1 : 0;
    const to = singularEnds[1] ? intervals - 1 : intervals;
    for (let i = 0; i < intervals; i++) {
      if (this.condenser && i >= from && i < to) i = this.condenser(this, i, to);
      if (i < intervals && !this.condense(i, i < from || i >= to)) return false;
    }
    return true;
  }

  /** Eliminates an interval's terms, and hands what is left to the block system. */
  private condense(i: number, isSingular: boolean): boolean {
    const { entries } = this.tableaus;
    const { inner, rows, columns } = this.tableaus.shape;
    this.setPowers(i);
    assembleTableau(this, i);
    if (!this.tableaus.factor(i, isSingular ? this.continuityScales() : undefined)) return false;
    const { blocks } = this.blocks;
    for (let r = inner, to = i * (rows - inner) * (columns - inner); r < rows; r++) {
      for (let from = r * columns + inner, end = from + columns - inner; from < end;) blocks[to++] = entries[from++];
    }
    return true;
  }

  private continuityScales(): Float64Array {
    const { terms, peaks } = this.table;
    const folds = this.system.layout.orders.flatMap((order) => Array.from({ length: order }, (_, d) => order - d));
    return Float64Array.from(folds, (q) => 1 / (this.powers[q] * peaks[q * terms + (terms >> 1)]));
  }

  /** The correction from the residuals in `output` (at `stride` a point) and the conditions' in `right`. */
  private substitute(iterate: Piecewise, stride: number, correction: Float64Array): boolean {
    const { output, scales, sides, mesh } = this;
    const { inner, rows } = this.tableaus.shape;
    const { orders, functions, states, stateStart, highestOrder } = this.system.layout;
    const { data, intervals, terms } = iterate;
    const k = this.table.terms;
    const { integrals, powers } = terms === k ? this.end : basisTable(RIGHT_END, terms, highestOrder);
    for (let j = 0; j < functions; j++) {
      for (let i = 0, from = j; i < intervals; i++) {
        for (let to = i * rows + j * k, scale = i * inner + j * k, end = to + k; to < end; from += stride)
          sides[to++] = -scales[scale++] * output[from];
      }
      for (let folds = orders[j], s = stateStart[j]; folds > 0; folds--, s++) {
        for (let i = 0, state = s, first = iterate.termsOf(0, j); i < intervals; i++) {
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
    return this.solveSides(correction);
  }

  /** Solves the linearised equations for the tableaus' right sides and the conditions' in `right`. */
  private solveSides(out: Float64Array): boolean {
    const { tableaus, sides, right } = this;
    tableaus.forward(sides, right);
    this.blocks.solve(right, out);
    tableaus.backward(sides, out);
    return allFinite(out);
  }
}
