// A system's conditions on the nodes of one mesh.
import type { BlockShape } from '../numerics/blocks.ts';
import { doubles } from '../numerics/buffers.ts';
import { nearest } from '../numerics/search.ts';
import type { Conditions } from './form/conditions.ts';
import { allFinite } from './equations.ts';
import type { System } from './system.ts';

export class NodeConditions {
  readonly shape: BlockShape;
  private readonly conditions: Conditions;
  private readonly states: Float64Array;
  private readonly constants: Float64Array;
  private readonly residuals: Float64Array;

  constructor({ layout: { states, constants }, conditions }: System, mesh: Float64Array) {
    const nodes = conditions.points.map((t) => nearest(mesh, t));
    this.shape = { intervals: mesh.length - 1, states, constants, nodes, uses: conditions.uses };
    this.conditions = conditions;
    this.states = doubles(nodes.length * states);
    this.constants = doubles(constants);
    this.residuals = doubles(states + constants);
  }

  /**
   * For u = `[node][state]`, constants, …: writes the negated residuals to the end of a block system's right side, and
   * the Jacobian to its `conditions`. False where they are not finite.
   */
  evaluate(u: Float64Array, right: Float64Array, jacobian?: Float64Array): boolean {
    const { intervals, states, constants, nodes } = this.shape;
    const { residuals } = this;
    for (let p = 0; p < nodes.length; p++) {
      for (let s = 0; s < states; s++) this.states[p * states + s] = u[nodes[p] * states + s];
    }
    for (let c = 0; c < constants; c++) this.constants[c] = u[(intervals + 1) * states + c];
    this.conditions.evaluate(this.states, this.constants, residuals, jacobian);
    for (let q = 0; q < residuals.length; q++) right[intervals * states + q] = -residuals[q];
    return allFinite(residuals) && (!jacobian || allFinite(jacobian));
  }
}
