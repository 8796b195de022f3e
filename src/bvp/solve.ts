// Boundary value problems, from a task to its outcome.
import type { Diagnostic } from '../language/problem.ts';
import { withScratch } from '../numerics/scratch.ts';
import type { Outcome, Status, Task } from '../outcome.ts';
import { follow, type Followed } from './branch.ts';
import { conditioningOf, MOST_JETS } from './conditioning.ts';
import { measureDefect } from './defect.ts';
import type { Run } from './driver.ts';
import { isInfinite } from './form/change.ts';
import { derivedConditions, unmetConditions } from './implied.ts';
import { mapped, solveInfinite, type InfiniteRun } from './infinite.ts';
import { MOST_WORK, note, SMALLEST_TOLERANCE, type Job } from './job.ts';
import { solveFinite } from './ladder.ts';
import { planJob } from './plan.ts';
import { present } from './present.ts';
import { Refusal, short } from './refusal.ts';
import { solveSmoothed, staysUnderRoots, withGuardedRoots } from './relaxations.ts';
import { report } from './report.ts';
import { ownTolerances } from './system.ts';

type Answer = Partial<InfiniteRun> & Partial<Followed> & { readonly run: Run };

const solveAsItStands = (job: Job): Answer =>
  isInfinite(job.model) ? solveInfinite(job, job.task.from) : { run: solveFinite(job, job.task.from) };
const isMet = ({ run, settled }: Answer): boolean => run.verdict === 'met' && settled !== false;

function solveOrRelax(job: Job): Answer {
  const plain = solveAsItStands(job);
  if (isMet(plain) || plain.run.system.linear || plain.run.verdict === 'stopped' || job.task.settings.newton)
    return plain;
  const more = { ...job, workLimit: job.ledger.work + MOST_WORK / 2 };
  const guarded = withGuardedRoots(more);
  const found = guarded && solveAsItStands(guarded);
  if (found && isMet(found) && staysUnderRoots(job, found.run)) return found;
  const smoothed = isInfinite(job.model) || job.model.follow ? undefined : solveSmoothed(more);
  return smoothed ? { run: smoothed.run, limitError: smoothed.error } : plain;
}

function answer(job: Job): Answer {
  const { model } = job;
  const infinite = isInfinite(model);
  const first = solveOrRelax(job);
  if (!model.follow || (first.run.verdict !== 'met' && first.run.verdict !== 'fixed-mesh')) return first;
  const { parameter, from, to, span } = model.follow;
  const [low, high] = [from, to].map((end) => first.run.system.axis.valueOf(end)).toSorted((a, b) => a - b);
  if (!(low <= job.parameters[parameter] && job.parameters[parameter] <= high && low < high)) {
    const message = `${model.parameters[parameter].name} = ${short(job.parameters[parameter], 6)} lies outside the range to follow, from ${short(low, 6)} to ${short(high, 6)}.`;
    throw new Refusal('invalid', 'follow-range', message, span);
  }
  // A cut-off would have to be checked anew at every point of the branch.
  return {
    ...first,
    ...follow(
      infinite ? mapped(job, first.run) : { ...job, formOptions: first.run.system.form.options },
      first.run,
      parameter,
      [low, high],
    ),
  };
}

/** Whatever keeps the status from `solved`. */
function shortcomings(
  job: Job,
  { run, settled, limitError = 0, cutShort }: Answer,
): { status: Status; diagnostics: Diagnostic[] } {
  const { model, settings, settingSpans, tolerance } = job.task;
  const warning = (code: string, message: string, key: string = ''): Diagnostic => ({
    severity: 'warning',
    code,
    message,
    ...settingSpans[key],
  });
  const diagnostics: Diagnostic[] = [];
  let status: Status = 'inaccurate';
  if (run.verdict !== 'met') {
    const reported = report(job, run);
    status = reported.status;
    diagnostics.push(reported.diagnostic);
  } else if (settled === false) {
    const message = `The solution keeps changing as the infinite interval is cut off farther out, last by ${short(limitError, 2)}. It may have no limit, approach it very slowly, or need another condition at infinity.`;
    diagnostics.push(warning('no-limit', message));
    if (!(limitError < 0.1)) status = 'failed';
  } else {
    diagnostics.push(...unmetConditions(run.system, run.solution));
    if (diagnostics.length > 0) status = 'failed';
  }
  if (cutShort) diagnostics.push(warning(cutShort.code, cutShort.message));
  if (Math.min(tolerance, ...ownTolerances(model, settings).map(({ value }) => value)) < SMALLEST_TOLERANCE) {
    const message = `The tolerance is beyond double precision; the smallest is ${short(SMALLEST_TOLERANCE)}, and the solver aimed at that.`;
    diagnostics.push(warning('tolerance-too-small', message, 'tolerance'));
  }
  return { status: diagnostics.length > 0 ? status : 'solved', diagnostics };
}

function outcomeOf(job: Job, found: Answer): Outcome {
  const { method, ledger } = job;
  const { system, scheme, solution, sensitivity, solved, reached } = found.run;
  // A continuation that fell short has an estimate only for another problem.
  const estimate = reached ? undefined : found.run.estimate;
  const findings = solved?.problem.findings?.(solved.unknowns);
  const { status, diagnostics } = shortcomings(job, found);
  const limitError = found.limitError ?? 0;
  const derived = system.derived.length > 0 ? derivedConditions(system, solution) : undefined;
  if (derived)
    note(
      job,
      'derived-condition',
      `A bounded solution implies ${derived.join(' and ') || 'that the flux vanishes at the singular end'}, which was added to the conditions.`,
    );
  if (method.control.promise === 'defect')
    note(job, 'defect-control', 'The tolerance bounds the defect, not the error; see the error estimate for that.');
  let defect: number | undefined;
  const { conditioning = system.layout.jets <= MOST_JETS ? 'on' : 'off' } = job.task.settings;
  return {
    status,
    diagnostics: [...diagnostics, ...ledger.notes],
    kind: 'boundary-value',
    components: {
      discretization: method.discretization.name,
      ...scheme.choices,
      ...findings?.components,
      mesh: (scheme.adaptation ?? method.mesh).name,
      estimator: method.estimator.name,
      control: method.control.name,
      newton: method.newton.name,
      ...(found.way && { infinity: found.way }),
    },
    solution: present(system, solution, estimate, Number.isFinite(limitError) ? limitError : 0),
    errorEstimate: estimate && Math.max(estimate.largest, (sensitivity?.excess ?? 0) * system.tolerance) + limitError,
    defect: () => (defect ??= measureDefect(system, solution, scheme.defectOrder).largest),
    conditioning: solved && conditioning === 'on' ? () => conditioningOf(system, solution) : undefined,
    derivedConditions: derived,
    mesh: findings?.mesh,
    coefficients: findings?.coefficients,
    branch: found.branch,
    stats: { evaluations: ledger.evaluations, newtonIterations: ledger.newtonIterations, meshes: ledger.meshes },
  };
}

export function solveBoundaryValue(task: Task): Outcome {
  try {
    const job = planJob(task);
    return withScratch(() => outcomeOf(job, answer(job)));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { status: error.status, diagnostics: [error.diagnostic], kind: 'boundary-value' };
  }
}
