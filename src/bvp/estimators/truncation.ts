// One Newton step from a MIRK solution of order p towards the formula of order p + 2, with the Jacobian that is there.
// That formula is Gauss's rule over the continuous extension S, so its residual on an interval is the integral of the
// defect of S. Between the nodes the error is the integral so far, with the nodes' errors spread evenly over it.
import { doubles } from '../../numerics/buffers.ts';
import type { OneStep } from '../discretizations/one-step.ts';
import type { Solved } from '../interfaces.ts';
import { needsOneOf } from '../needs.ts';
import type { Piecewise } from '../piecewise.ts';
import { defectSeries } from '../slopes.ts';

export const needsFormula = needsOneOf(['collocation', 'mirk'], 'a factored formula and one of higher order');

/** `right` is the part of the block system's right side that does not come from the higher formula. */
export function errorOfFormula(solved: Solved, problem: OneStep, right: Float64Array): Piecewise | undefined {
  const { system, solution } = solved;
  const error = defectSeries(system, solution, solution.terms + 2);
  if (!error) return undefined;
  const { mesh, data, intervals } = error;
  const { states, orders, stateStart } = system.layout;
  const eachState = (visit: (row: number, mean: number, h: number) => void): void =>
    orders.forEach((order, j) => {
      for (let i = 0; i < intervals && order > 0; i++)
        visit(i * states + stateStart[j], error.termsOf(i, j), mesh[i + 1] - mesh[i]);
    });
  const sides = doubles(right.length);
  sides.set(right);
  eachState((row, mean, h) => (sides[row] -= h * data[mean]));
  problem.blocks.solve(sides, data);
  eachState((row, mean, h) => (data[mean] = (data[row + states] - data[row]) / h));
  return error;
}
