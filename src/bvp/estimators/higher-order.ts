// Y - J⁻¹ Φ(Y): the residual Φ of a formula two orders higher, and the block system J that gave the solution Y.
import { BlockSystem } from '../../numerics/blocks.ts';
import { doubles } from '../../numerics/buffers.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { Collocated } from '../discretizations/collocated.ts';
import { OneStep } from '../discretizations/one-step.ts';
import type { Estimator, Solved } from '../interfaces.ts';
import { NodeConditions } from '../nodes.ts';
import { Piecewise } from '../piecewise.ts';
import { estimateOf } from './estimate.ts';
import { errorOfFormula, needsFormula } from './truncation.ts';

/** Takes a new Jacobian, and solves with an old one. */
class BorrowedBlocks extends BlockSystem {
  private readonly lender: BlockSystem;

  constructor(lender: BlockSystem) {
    super(lender.shape);
    this.lender = lender;
  }

  override factor(): boolean {
    return true;
  }

  override solve(right: Float64Array, out: Float64Array): void {
    this.lender.solve(right, out);
  }
}

/** The higher formula is collocation with two more stages. It is implicit, so its residual takes a solve on each interval. */
function errorOfCollocation({ system, solution }: Solved, { blocks }: Collocated): Piecewise | undefined {
  const terms = solution.terms + 2;
  const higher = new Collocated(system, solution.mesh, gaussLegendre(terms).points, new BorrowedBlocks(blocks));
  const error = new Piecewise(system.layout, solution.mesh, terms);
  return higher.lineariseAt(solution, error.data) ? undefined : error;
}

function errorOf(solved: Solved): Piecewise | undefined {
  const { system, problem, solution, unknowns } = solved;
  if (!(problem instanceof OneStep)) return errorOfCollocation(solved, problem as Collocated);
  const right = doubles(unknowns.length);
  new NodeConditions(system, solution.mesh).evaluate(unknowns, right);
  return errorOfFormula(solved, problem, right);
}

export const higherOrder: Estimator = {
  name: 'higher-order',
  description: 'One step towards a formula two orders higher, by a back-substitution on the existing factorisation.',
  source: 'Boisvert, Muir and Spiteri (2013)',
  needs: 'collocation or mirk.',
  refusal: needsFormula,
  estimate: (solved) => estimateOf(solved, errorOf(solved)),
};
