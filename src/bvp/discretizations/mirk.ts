// Mono-implicit Runge-Kutta formulas: every stage is explicit in the two nodes of its interval, so the nodes are the
// only unknowns. The formula of order p is Lobatto's rule of p/2 + 1 points, taken over the level of p - 2 points of
// stages.ts. That gives the trapezoidal rule, the Hermite-Simpson rule, and formulas of 6 and 14 stages.
import { gaussLobatto } from '../../numerics/quadrature.ts';
import type { Discretization } from '../interfaces.ts';
import { needsRegularEnds, requireRegularEnds } from '../needs.ts';
import type { System } from '../system.ts';
import { OneStep } from './one-step.ts';
import { extensionTerms } from './stages.ts';

export class Mirk extends OneStep {
  protected fill(u: Float64Array, i: number, withJacobian: boolean): boolean {
    const { stages, order, mesh, right } = this;
    const n = order / 2 + 1;
    if (!stages.begin(mesh, u, i, withJacobian) || !stages.climb(order - 2) || (n > 2 && !stages.advance(n)))
      return false;
    const { values, jacobians } = stages;
    const { functions, states, constants } = this.system.layout;
    const { weights } = gaussLobatto(n);
    const h = mesh[i + 1] - mesh[i];
    for (let s = 0, row = i * states; s < states; s++, row++) {
      let mean = 0;
      for (let p = 0; p < n; p++) mean += weights[p] * values[p * functions + this.slopes.owners[s]];
      right[row] = u[row + states] - u[row] - h * mean;
    }
    if (!withJacobian) return true;
    const { blocks } = this.blocks;
    const width = 2 * states + constants;
    const size = states * width;
    for (let c = 0; c < size; c++) {
      let mean = 0;
      for (let p = 0; p < n; p++) mean += weights[p] * jacobians[p * size + c];
      blocks[i * size + c] = h * mean;
    }
    for (let s = 0, row = i * size; s < states; s++, row += width) {
      blocks[row + s] += 1;
      blocks[row + width - states + s] -= 1;
    }
    return true;
  }
}

const orderFor = ({ tolerance }: System): number => (tolerance >= 1e-5 ? 4 : tolerance >= 1e-10 ? 6 : 8);

export const mirk: Discretization = {
  name: 'mirk',
  description:
    'Runge-Kutta formulas whose stages are explicit in the nodes, with a continuous extension of equal order.',
  source: 'BVP_SOLVER (Boisvert, Muir and Spiteri, 2013)',
  options: ['order'],
  needs: 'Ends that are not singular.',
  firstOrder: true,
  refusal: (model, settings) =>
    settings.order !== undefined && settings.order % 2 === 1
      ? 'The formulas are symmetric, so the order is 2, 4, 6 or 8.'
      : needsRegularEnds(model, settings),
  prepare(system, { order = orderFor(system) }) {
    requireRegularEnds(system, ['discretization', 'mirk']);
    return {
      order,
      defectOrder: order,
      terms: extensionTerms(order),
      choices: { order },
      discretize: (mesh) => new Mirk(system, mesh, order),
    };
  },
};
