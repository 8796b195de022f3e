// Whether the conditions suit the ends: a regular end needs one, and a singular end takes only what the principal
// solution meets anyway.
import type { Diagnostic } from '../../../language/problem.ts';
import { mayBeSingular } from '../../../language/regularity.ts';
import { EIGENVALUE, VARIABLE } from '../../../language/symbols.ts';
import { evaluate } from '../../../symbolic/evaluate.ts';
import { Branch } from '../functions/branch.ts';
import { trackAt } from '../functions/eigenfunction.ts';
import { INVERSE_P } from '../problem/coefficients.ts';
import type { Condition } from '../problem/form.ts';
import type { SturmProblem } from '../sturm-problem.ts';
import { Failure, shown } from '../work.ts';

/** Throws where one is missing, and says where one is supplied. */
export function checkRegularEnds({ ends, conditions, task }: SturmProblem): Diagnostic[] {
  const { model } = task;
  return ends.flatMap(({ type, declared, position, smooth }, i): Diagnostic[] => {
    if (type !== 'regular' || declared || conditions[i].length > 0) return [];
    const dirichlet = `${model.functions[0].name}(${shown(position)}) = 0`;
    // A centrifugal term that a parameter switches off leaves a regular end, which was not meant to need a condition.
    if (smooth && !mayBeSingular(model)[i]) {
      const message = `The end ${shown(position)} is regular and needs a condition, such as ${dirichlet}.`;
      throw new Failure('condition-count', message, model.equations[0].span, 'invalid');
    }
    const message = `The end ${shown(position)} is regular here, so any condition could stand there. None is given, and Friedrichs' is taken: ${dirichlet}.`;
    return [{ severity: 'info', code: 'friedrichs-condition', message }];
  });
}

/** Whether the condition's residual for the principal solution falls between two depths of the approach. */
function isMet(problem: SturmProblem, { value, slope }: Condition, side: number, energy: number): boolean {
  const { coefficients } = problem.meshAt(energy).layout;
  const branch = new Branch(trackAt(problem, energy, 0, 2), energy, side < 0);
  const [near, far] = [0, 1].map((reach) => {
    const place = trackAt(problem, energy, 0, reach).limit(side);
    const { y, z, log, logFactor } = branch.at(place);
    const valueOf = (name: string): number =>
      name === VARIABLE
        ? place.chart.x(place.s)
        : name === EIGENVALUE
          ? problem.orientation * energy
          : coefficients.valueOf(name);
    const terms = [evaluate(value, valueOf) * y, evaluate(slope, valueOf) * z * place.chart.at(place.s)[INVERSE_P]];
    const residual = Math.abs(terms[0] + terms[1]);
    return {
      s: place.s,
      log: residual > 1e-7 * Math.abs(terms[0]) ? Math.log(residual) + log - logFactor / 2 : -Infinity,
    };
  });
  return near.s === far.s || far.log === -Infinity || !(far.log > near.log - 0.05);
}

/** `energy` is one at which solutions do not oscillate at the ends. */
export function checkSingularEnds(problem: SturmProblem, energy: number): void {
  problem.ends.forEach(({ type, position, side }, i) => {
    const unmet =
      type !== 'regular' && problem.conditions[i].find((condition) => !isMet(problem, condition, side, energy));
    if (!unmet) return;
    const why =
      type === 'limit-point'
        ? 'only its principal solution is square-integrable'
        : 'Twopoint takes its principal solution, which is the Friedrichs condition';
    const message = `The end ${shown(position)} is singular (${type}), and ${why}. That solution does not meet this condition. Leave the condition out, or end the interval short of that point.`;
    throw new Failure('non-friedrichs-condition', message, unmet.span, 'invalid');
  });
}
