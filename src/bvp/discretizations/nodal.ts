// What one-step methods for a first-order system share: the unknowns are the states at the nodes and the constants, and
// each interval gives one block row.
import { BlockSystem } from '../../numerics/blocks.ts';
import { doubles } from '../../numerics/buffers.ts';
import { allFinite } from '../equations.ts';
import type { Breakdown, DiscreteProblem } from '../interfaces.ts';
import { NodeConditions } from '../nodes.ts';
import type { Piecewise } from '../piecewise.ts';
import { Slopes } from '../slopes.ts';
import type { System } from '../system.ts';

export abstract class Nodal implements DiscreteProblem {
  readonly system: System;
  readonly mesh: Float64Array;
  readonly blocks: BlockSystem;
  protected readonly slopes: Slopes;
  /** `[interval][function]`: highest derivatives near enough to solve implicit equations from. */
  protected readonly tops: Float64Array;
  /** `[interval][row]` and then the conditions: the negated residuals. */
  protected readonly right: Float64Array;
  private readonly conditions: NodeConditions;

  constructor(system: System, mesh: Float64Array) {
    const { functions, states, constants } = system.layout;
    this.system = system;
    this.mesh = mesh;
    this.conditions = new NodeConditions(system, mesh);
    this.blocks = new BlockSystem(this.conditions.shape);
    this.slopes = new Slopes(system);
    this.tops = doubles((mesh.length - 1) * functions);
    this.right = doubles(mesh.length * states + constants);
  }

  /** Writes interval i's part of `right`, and where asked its block row. False where the equations have no value. */
  protected abstract fill(u: Float64Array, i: number, withJacobian: boolean): boolean;

  abstract solution(u: Float64Array): Piecewise;

  start(guess: Piecewise | undefined): Float64Array {
    const u = doubles(this.right.length);
    if (!guess) return u;
    const { data } = guess.resample(this.mesh, 1);
    u.set(data.subarray(0, u.length));
    this.tops.set(data.subarray(u.length));
    return u;
  }

  linearise(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    if (!this.residuals(u, true) || !allFinite(this.blocks.blocks)) return 'not-finite';
    if (!this.blocks.factor()) return 'singular';
    this.blocks.solve(this.right, correction);
    return allFinite(correction) ? undefined : 'singular';
  }

  correct(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    if (!this.residuals(u)) return 'not-finite';
    this.blocks.solve(this.right, correction);
    return allFinite(correction) ? undefined : 'not-finite';
  }

  /** The right side of the block system at u, until the next call; nothing where it has no value. */
  residuals(u: Float64Array, withJacobian: boolean = false): Float64Array | undefined {
    if (!this.conditions.evaluate(u, this.right, withJacobian ? this.blocks.conditions : undefined)) return undefined;
    this.takeConstants(u);
    for (let i = 0; i < this.mesh.length - 1; i++) if (!this.fill(u, this.enter(i), withJacobian)) return undefined;
    return this.right;
  }

  /** A derivative counts as much as it moves its function over one interval. */
  weigh(u: Float64Array, weights: Float64Array): void {
    const { mesh } = this;
    const { depths } = this.system.form;
    const states = depths.length;
    const mean = 1 / Math.sqrt(mesh.length);
    for (let i = 0, place = 0; i < mesh.length; i++) {
      const beside = i > 0 ? i - 1 : 1;
      for (let s = 0; s < states; s++, place++) {
        weights[place] =
          depths[s] > 0
            ? weights[place - 1] * Math.abs(mesh[beside] - mesh[i])
            : mean / (1 + Math.max(Math.abs(u[place]), Math.abs(u[beside * states + s])));
      }
    }
    for (let c = mesh.length * states; c < u.length; c++) weights[c] = 1 / (1 + Math.abs(u[c]));
  }

  protected takeConstants(u: Float64Array): void {
    this.slopes.constants.set(u.subarray(u.length - this.slopes.constants.length));
  }

  /** Starts the slopes from the guess on interval i. */
  protected enter(i: number): number {
    const { tops } = this.slopes;
    for (let j = 0; j < tops.length; j++) tops[j] = this.tops[i * tops.length + j];
    return i;
  }
}
