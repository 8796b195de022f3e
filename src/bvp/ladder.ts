// Solves on a finite interval, and where a direct attempt fails climbs a ladder: other guesses, a finer mesh,
// continuation in the number that makes the problem hard, a homotopy. The rung that worked is reported.
import type { Functions } from '../outcome.ts';
import { isInterrupted, isUsable, ROUGH_TOLERANCE, solveFrom, walk } from './continuation.ts';
import { adapt, type Attempt, type Run } from './driver.ts';
import { startingGuess, type Variation } from './guess.ts';
import { homotopiesOf, type Homotopy } from './homotopies.ts';
import { note, rationed, systemOf, withParameter, type Job } from './job.ts';
import { StepSizes } from './meshes/sizes.ts';
import { present } from './present.ts';
import { Refusal, short } from './refusal.ts';
import { stretched } from './stretch.ts';
import type { System } from './system.ts';

/** The mesh size at which an attempt that is still nowhere near makes way for the next. */
const PATIENCE = 200;
const WORK_OF_A_RUNG = 1e9;
const AUTO_STRETCH = 4;
const VARIATIONS: readonly Variation[] = [{ hump: 1 }, { level: 1 }, { hump: -1 }];

/** Whether no other start could change the verdict. */
const isFinal = (run: Run): boolean =>
  isUsable(run) ||
  isInterrupted(run) ||
  run.verdict === 'not-isolated' ||
  run.verdict === 'unsettled' ||
  (run.system.linear && run.verdict !== 'abandoned');

function fromGuess(job: Job, system: System, attempt: Attempt = {}, variation?: Variation): Run {
  return adapt(job, system, {
    guess: system.linear ? undefined : startingGuess(system, variation),
    patience: PATIENCE,
    ...attempt,
  });
}

/** With other guesses too, where the equations cannot even be linearised at the plain one. */
function directly(job: Job, system: System, attempt: Attempt = {}): Run {
  const run = fromGuess(job, system, attempt);
  const stuck = !system.linear && !run.solved && run.firstSteps === 0 && !isInterrupted(run);
  if (!stuck || job.model.functions.every(({ guess }) => guess)) return run;
  const found: Run[] = [];
  for (const variation of VARIATIONS) {
    const other = fromGuess(job, system, attempt, variation);
    if (isUsable(other) && found.push(other) && job.model.constants.length === 0) break;
  }
  if (found.length === 0) return run;
  note(
    job,
    'other-guess',
    'The plain starting guess led nowhere, so a hump or a constant was added to it. A guess line chooses the solution.',
  );
  // The guesses of the unknown constants say which solution is meant.
  const offGuess = ({ solution }: Run): number =>
    Math.hypot(...system.axis.guesses.map((guess, c) => solution.constants[c] - guess));
  return found.reduce((best, other) => (offGuess(other) < 0.99 * offGuess(best) ? other : best));
}

function alongHomotopy(target: Job, { job: whole, parameter, starts, name }: Homotopy): Run | undefined {
  const job = rationed(whole, WORK_OF_A_RUNG);
  for (const from of starts) {
    const easy = { ...withParameter(job, parameter, from), roughly: ROUGH_TOLERANCE };
    let first: Run;
    try {
      first = directly(easy, systemOf(easy), { maxIterations: 20 });
    } catch (error) {
      if (error instanceof Refusal) continue;
      throw error;
    }
    if (first.verdict === 'stopped') return undefined;
    if (!isUsable(first)) continue;
    const last = walk(job, parameter, from, first, name);
    if (last.reached) return last;
    const run = solveFrom(target, last);
    if (isUsable(run))
      note(
        target,
        'continued',
        `A direct attempt failed; the solution was reached by continuation in ${name} from ${short(from)}.`,
      );
    return run;
  }
  return undefined;
}

function climb(job: Job): Run {
  const system = systemOf(job);
  if (job.task.settings.newton) return fromGuess(job, system, { patience: Infinity });
  const direct = directly(job, system);
  if (isFinal(direct)) return direct;
  const onFinerMesh = (): Run => {
    const { left, right } = system;
    const mesh = new StepSizes(system).limit(left, right, (right - left) / 64).mesh();
    const run = fromGuess(rationed(job, WORK_OF_A_RUNG), system, { mesh });
    if (isUsable(run))
      note(job, 'finer-start', "Newton's method failed on the first mesh, and converged on a finer one.");
    return run;
  };
  const rungs = homotopiesOf(job).map((homotopy) => () => alongHomotopy(job, homotopy));
  // A mesh of 64 intervals is no use to a problem that has already asked for more at its ends.
  if (!system.linear) rungs.splice(direct.solution.intervals < 16 ? 0 : 1, 0, onFinerMesh);
  let nearest: Run | undefined;
  for (const rung of rungs) {
    const run = rung();
    if (job.task.shouldStop?.()) return { ...(run ?? direct), verdict: 'stopped' };
    if (run && !run.reached && (isUsable(run) || run.verdict === 'not-isolated')) return run;
    if (run?.reached) nearest ??= run;
    if (job.ledger.work > job.workLimit / 2) break;
  }
  if (direct.verdict !== 'abandoned') return nearest ?? direct;
  const patient = fromGuess(job, system, { patience: Infinity });
  return isUsable(patient) || system.linear ? patient : (nearest ?? patient);
}

/** The user's `continue` lines, one after another. */
function continueAsAsked(job: Job): Run {
  const { axis } = systemOf(job);
  const lines = job.model.continuations.map(({ parameter, from }) => ({ parameter, from: axis.valueOf(from) }));
  const pending = (count: number): Job =>
    lines.slice(count).reduce((stage, { parameter, from }) => withParameter(stage, parameter, from), job);
  let run = climb({ ...pending(0), roughly: ROUGH_TOLERANCE });
  if (!isUsable(run))
    return { ...run, reached: run.reached ?? 'This happened already at the start of the continuation.' };
  for (const [count, { parameter, from }] of lines.entries()) {
    run = walk(pending(count + 1), parameter, from, run, job.model.parameters[parameter].name);
    if (run.reached) return run;
  }
  return solveFrom(job, run);
}

/** From earlier functions on their own mesh. */
export function solveWarm(job: Job, earlier: Functions): Run {
  const system = systemOf(job);
  // A linear problem needs no guess, and its own first mesh is as good as an old one.
  if (system.linear) return adapt(job, system, { patience: PATIENCE });
  const { axis, left, right } = system;
  const [first, last] = [earlier.mesh[0], earlier.mesh[earlier.mesh.length - 1]];
  const reach = (x: number): number => Math.min(Math.max(x, axis.infinite[0] ? x : first), axis.infinite[1] ? x : last);
  const guess = {
    constants: earlier.constants,
    value: (index: number, order: number, x: number): number => earlier.value(index, order, reach(x)),
  };
  // A mesh that is handed on from solve to solve must not only ever grow, so it is thinned a little.
  const sizes = new StepSizes(system).limit(left, right, (right - left) / 4);
  const points = Array.from(earlier.mesh, (x) => axis.toT(x, earlier.constants));
  for (let i = 1; i < points.length; i++)
    sizes.limit(points[i - 1], points[i], (points.length > 40 ? 1.15 : 1.01) * (points[i] - points[i - 1]));
  return adapt(job, system, { guess, mesh: sizes.mesh(), patience: PATIENCE, maxIterations: 15 });
}

/** Doubles lie 1e-16 apart at 1, which is too coarse for a root there. The stretched variable is not. */
function retryStretched(job: Job, run: Run): Run {
  const { singularEnds, left, right, form } = run.system;
  const isCramped = (singularEnds[0] && left !== 0) || (singularEnds[1] && right !== 0);
  if (
    !isCramped ||
    !['stalled', 'rounding'].includes(run.verdict) ||
    job.task.settings.stretch ||
    form.change ||
    job.cutOff
  )
    return run;
  const again = solveWarm(rationed(stretched(job, AUTO_STRETCH), WORK_OF_A_RUNG), present(run.system, run.solution));
  if (again.verdict !== 'met') return run;
  note(
    job,
    'stretched',
    `The solution is not smooth at a singular end, so the variable was stretched there with the power ${AUTO_STRETCH}.`,
  );
  return again;
}

export function solveFinite(job: Job, earlier?: Functions): Run {
  const warm = earlier && solveWarm(job, earlier);
  if (warm && (isUsable(warm) || isInterrupted(warm))) return warm;
  return retryStretched(job, job.model.continuations.length > 0 ? continueAsAsked(job) : climb(job));
}
