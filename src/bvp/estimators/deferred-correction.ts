// The method's own equations Φ(Y) = 0 are solved again as Φ(Z) = τ, where τ is an estimate of their truncation error.
// They keep their Jacobian, so one Newton step from Y is one back-substitution.
import type { Collocated } from '../discretizations/collocated.ts';
import { OneStep } from '../discretizations/one-step.ts';
import type { Estimator, Solved } from '../interfaces.ts';
import { Piecewise } from '../piecewise.ts';
import { defectSeries } from '../slopes.ts';
import { estimateOf } from './estimate.ts';
import { errorOfFormula, needsFormula } from './truncation.ts';

/** The integrals of the defect supply two terms that collocation lacks, and τ is what these add to its equations. */
function errorOfCollocation({ system, solution }: Solved, problem: Collocated): Piecewise | undefined {
  const terms = solution.terms + 2;
  const lacking = defectSeries(system, solution, terms);
  const correction = new Piecewise(system.layout, solution.mesh, solution.terms);
  if (!lacking || problem.correctFrom(solution.withTerms(terms).plus(lacking), correction.data)) return undefined;
  return lacking.plus(correction.withTerms(terms));
}

function errorOf(solved: Solved): Piecewise | undefined {
  const { problem, unknowns } = solved;
  if (!(problem instanceof OneStep)) return errorOfCollocation(solved, problem as Collocated);
  const own = problem.residuals(unknowns);
  return own && errorOfFormula(solved, problem, own);
}

export const deferredCorrection: Estimator = {
  name: 'deferred-correction',
  description: "Corrects the method's own equations for their truncation error, by one back-substitution.",
  source: 'Boisvert, Muir and Spiteri (2013)',
  needs: 'collocation or mirk.',
  refusal: needsFormula,
  estimate: (solved) => estimateOf(solved, errorOf(solved)),
};
