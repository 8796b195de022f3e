// A run's verdict in words: what went wrong, where, and what to try.
import type { Diagnostic } from '../language/problem.ts';
import { basisTable } from '../numerics/legendre.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { findUndefined, placeOf, refuseUndefinedCoefficient } from './coefficients.ts';
import { defectFunction, measureDefect } from './defect.ts';
import { DEFAULT_MAX_INTERVALS, maxIntervalsOf, type Run } from './driver.ts';
import { allFinite } from './equations.ts';
import type { Job } from './job.ts';
import { short } from './refusal.ts';
import { ROUNDOFF } from './sensitivity.ts';

/** The middle of the interval with the largest share of the error, or of the defect where there is no estimate. */
function troubleSpot({ system, solution, steering }: Run): string {
  const { shares } = steering ?? measureDefect(system, solution, 1);
  const worst = shares.reduce((best, share, i) => (share > shares[best] ? i : best), 0);
  const [left, right] = [solution.mesh[worst], solution.mesh[worst + 1]];
  const t =
    left === system.left && right < system.right
      ? left
      : right === system.right && left > system.left
        ? right
        : (left + right) / 2;
  return placeOf(system.form, system.axis.toX(t, solution.constants));
}

function notFinite({ system, solution }: Run): Pick<Diagnostic, 'code' | 'message'> {
  const { form, axis, layout, equations } = system;
  const stride = layout.jets + 1;
  const input = new Float64Array(solution.intervals * solution.terms * stride);
  const output = new Float64Array(equations.width);
  solution.sampleJets(basisTable(gaussLegendre(solution.terms).points, solution.terms, layout.highestOrder), input);
  for (let start = 0; start < input.length; start += stride) {
    const point = input.subarray(start, start + stride);
    if (equations.linearise(point, solution.constants, output)) continue;
    refuseUndefinedCoefficient(form, axis, point, solution.constants);
    const found = allFinite(output.subarray(0, layout.functions))
      ? undefined
      : findUndefined(form, axis, point, solution.constants);
    const what = found
      ? `${found.what} is not a real number of finite size`
      : "the equation's derivative by the unknowns is infinite";
    const message = `For the current iterate the equation is undefined at ${placeOf(form, axis.toX(point[0], solution.constants))}: ${what}. Give a guess that stays where the equation is defined.`;
    return { code: 'undefined-at-guess', message };
  }
  return {
    code: 'undefined-at-guess',
    message:
      'A condition or the equation is undefined for the current iterate. Give a guess that stays where they are defined.',
  };
}

/** A discrete solution with a small defect and a large error, which a finer mesh did not confirm (Shampine and Muir, 2004). */
export function isPseudoSolution({ verdict, system, solution, estimate }: Run): boolean {
  const unconfirmed = ['diverged', 'iterations', 'singular', 'stalled'].includes(verdict);
  if (!unconfirmed || system.linear || !((estimate?.largest ?? 0) > 0.5)) return false;
  const defectAt = defectFunction(system, solution);
  return (
    [...gaussLegendre(12).points].filter((s) => defectAt(system.left + s * (system.right - system.left)) < 1e-2)
      .length >= 10
  );
}

const NOT_ISOLATED =
  'The problem is singular to working precision: it has no solution, or no unique one, or it is too ill-conditioned to tell. Check the conditions; a family of solutions needs one that picks a member, and a parameter may sit at an eigenvalue.';

function explain(job: Job, run: Run): Pick<Diagnostic, 'code' | 'message'> {
  const { system, scheme, solution, estimate, sensitivity } = run;
  const { settings } = job.task;
  const standing = (): string =>
    estimate
      ? `The error is estimated at ${short(estimate.largest, 2)}, and arises mostly near ${troubleSpot(run)}.`
      : `The equations are met least well near ${troubleSpot(run)}.`;
  const attainable = short(
    4 * Math.max(estimate?.largest ?? 0, (sensitivity?.excess ?? 0) * system.tolerance, ROUNDOFF),
    1,
  );
  const remedy = run.reached
    ? 'The branch may fold there, with no solution beyond; a follow line shows that.'
    : 'There may be no solution. If there is, a guess line or a continue line from an easier parameter can lead to it.';
  if (isPseudoSolution(run)) {
    const message = `The best iterate is a pseudo-solution: it nearly meets the equations and conditions, but does not settle as the mesh is refined. A small defect proves nothing where the problem has no solution, as is likely here. Check the conditions and the parameters.`;
    return { code: 'pseudo-solution', message };
  }
  switch (run.verdict) {
    case 'not-finite':
      if (run.reached)
        return {
          code: 'undefined-at-guess',
          message:
            'Beyond it the iterates leave the region in which the equations are defined. There may be no solution.',
        };
      return notFinite(run);
    case 'singular':
      if (system.linear) return { code: 'not-isolated', message: NOT_ISOLATED };
      return {
        code: 'singular-at-guess',
        message: `The problem linearised about the current iterate is singular, so Newton's method has no direction to go. ${remedy}`,
      };
    case 'not-isolated':
      return { code: 'not-isolated', message: NOT_ISOLATED };
    case 'diverged':
      return {
        code: 'no-convergence',
        message: `Newton's method did not converge. ${run.reached ? '' : `${standing()} `}${remedy}`,
      };
    case 'iterations':
      return {
        code: 'iteration-limit',
        message: `Newton's method had not converged at its limit, max_iterations${settings.max_iterations ? ` = ${settings.max_iterations}` : ''}. ${remedy}`,
      };
    case 'ill-conditioned':
      return {
        code: 'ill-conditioned',
        message: `The problem is ill-conditioned: it magnifies rounding errors about ${short(sensitivity?.amplification ?? NaN, 1)} times, so double precision gives no better than ${attainable}. Loosen the tolerance, or state a condition where the solution is sensitive.`,
      };
    case 'unsettled':
      return {
        code: 'ill-conditioned',
        message: `The problem is ill-conditioned: terms far below the tolerance decide its solution, and finer meshes do not agree on how sensitive it is. The error may be much larger than its estimate. A condition where the solution is sensitive, such as one of symmetry, may help.`,
      };
    case 'rounding':
      return {
        code: 'rounding',
        message: `Rounding errors in double precision are too large for this tolerance. The smallest that this problem allows is about ${attainable}.`,
      };
    case 'fixed-mesh':
      return {
        code: 'fixed-mesh',
        message: `The fixed mesh of ${solution.intervals} intervals does not meet the tolerance, or cannot be shown to. ${standing()} Take more intervals, or an adaptive mesh.`,
      };
    case 'mesh-limit': {
      const limit = maxIntervalsOf(job, system, scheme);
      const source =
        limit < (settings.max_intervals ?? DEFAULT_MAX_INTERVALS)
          ? `${limit} intervals, to which memory lowers max_intervals`
          : `max_intervals = ${limit}`;
      return {
        code: 'mesh-limit',
        message: `The tolerance needs more than ${source}. ${standing()} Raise the limit or the order of the method, or loosen the tolerance.`,
      };
    }
    case 'work-limit':
      return {
        code: 'work-limit',
        message: `The limit on the work of one solve was reached. ${standing()} A looser tolerance, a guess or a continue line may help.`,
      };
    case 'stopped':
      return { code: 'stopped', message: 'The solve was stopped; this is its best iterate.' };
    default:
      return {
        code: 'stalled',
        message: `Finer meshes no longer reduce the error. ${standing()} The solution may be unbounded or jump there, or not exist; else loosen the tolerance.`,
      };
  }
}

/** For a run that did not meet the tolerance. */
export function report(job: Job, run: Run): { status: 'inaccurate' | 'failed'; diagnostic: Diagnostic } {
  const general = run.verdict === 'stopped' || run.verdict === 'not-isolated';
  const own = general ? undefined : (run.unsolved ?? run.solved?.problem)?.shortcoming?.();
  const { code, message } = own ?? explain(job, run);
  const answered =
    !run.reached &&
    code !== 'not-isolated' &&
    (run.verdict === 'fixed-mesh' || (run.estimate?.largest ?? Infinity) < 0.5);
  const key =
    code === 'mesh-limit'
      ? 'max_intervals'
      : code === 'rounding' || code === 'ill-conditioned'
        ? 'tolerance'
        : code === 'iteration-limit'
          ? 'max_iterations'
          : '';
  return {
    status: answered ? 'inaccurate' : 'failed',
    diagnostic: {
      severity: answered ? 'warning' : 'error',
      code,
      message: run.reached ? `${run.reached} ${message}` : message,
      ...job.task.settingSpans[key],
    },
  };
}
