// The one adaptive loop: solve on a mesh, estimate, decide, remesh.
import { doubles } from '../numerics/buffers.ts';
import { scratch } from '../numerics/scratch.ts';
import { audit, explainStall, PASS, type Limit } from './audit.ts';
import { measureDefect } from './defect.ts';
import type { DiscreteProblem, Estimate, MeshStep, NewtonFailure, Scheme, Solved } from './interfaces.ts';
import type { Job } from './job.ts';
import { subdivide, withFixedPoints } from './meshes/sizes.ts';
import { advance, distance } from './newton/vectors.ts';
import type { Piecewise } from './piecewise.ts';
import { present } from './present.ts';
import type { Sensitivity } from './sensitivity.ts';
import { firstMesh, type Start } from './start.ts';
import type { System } from './system.ts';

export const DEFAULT_MAX_INTERVALS = 100_000;
const DEFAULT_MAX_ITERATIONS = 40;
const MOST_MESHES = 60;
/** Doubles in the factorisations of one mesh. */
const MOST_MEMORY = 6e7;

export type Verdict =
  | 'met'
  | NewtonFailure
  | Limit
  | 'fixed-mesh'
  | 'mesh-limit'
  | 'work-limit'
  | 'stalled'
  | 'abandoned';

export interface Run {
  readonly verdict: Verdict;
  readonly system: System;
  readonly scheme: Scheme;
  /** The answer, or the best iterate. */
  readonly solution: Piecewise;
  /** Present where the discrete problem was solved, with the estimator's estimate and the one that steered the mesh. */
  readonly solved?: Solved;
  readonly estimate?: Estimate;
  readonly steering?: Estimate;
  readonly sensitivity?: Sensitivity;
  /** The discrete problem on which Newton's method failed. */
  readonly unsolved?: DiscreteProblem;
  /** Newton steps on the first mesh. */
  readonly firstSteps: number;
  /** How far a continuation got that did not arrive. */
  readonly reached?: string;
}

export interface Attempt extends Start {
  /** Abandons a mesh that grows past this while the solution is still nowhere near. */
  readonly patience?: number;
  readonly maxIterations?: number;
}

export const maxIntervalsOf = ({ task: { settings } }: Job, { layout }: System, { terms }: Scheme): number =>
  Math.min(
    settings.max_intervals ?? Math.max(DEFAULT_MAX_INTERVALS, settings.intervals ?? 0),
    Math.ceil(MOST_MEMORY / (layout.functions * (terms + 2) + 2 * layout.states) ** 2),
  );

/** The work of one Newton step, in the ledger's units. */
function stepWork({ layout, form }: System, terms: number, intervals: number): number {
  const size = layout.functions * terms + layout.states;
  return 2e4 + intervals * (size * size * (12 + size / 6) + 4 * terms * form.kernels.size);
}

/** One Newton step solves a linear problem. A second, simplified one removes the first one's rounding errors. */
function solveLinear(
  problem: DiscreteProblem,
  u: Float64Array,
  { refine, watched }: { refine: boolean; watched: boolean },
  report: (norm: number) => boolean,
): NewtonFailure | undefined {
  const step = scratch(u.length);
  const breakdown = problem.linearise(u, step);
  if (breakdown) return breakdown;
  advance(u, u, step);
  const norm = (): number => {
    const weights = doubles(u.length);
    problem.weigh(u, weights);
    return distance(weights, step);
  };
  if (!report(watched ? norm() : NaN)) return 'stopped';
  if (refine && !problem.correct(u, step)) advance(u, u, step);
  return undefined;
}

function solveOnMesh(
  job: Job,
  solved: Omit<Solved, 'solution'>,
  maxIterations: number,
  refine: boolean,
): { failure?: Verdict; steps: number } {
  const { task, ledger, method } = job;
  const { system, scheme, problem, unknowns } = solved;
  const work = stepWork(system, scheme.terms, ledger.meshes[ledger.meshes.length - 1]);
  let steps = 0;
  const report = (norm: number, damping: number = 1): boolean => {
    ledger.newtonIterations++;
    ledger.work += work;
    steps++;
    task.onProgress?.({
      type: 'newton',
      iteration: steps,
      norm,
      damping,
      solution: () => present(system, problem.solution(unknowns.slice())),
    });
    return ledger.work < job.workLimit && !task.shouldStop?.();
  };
  ledger.work += 2 * work;
  const failure = system.linear
    ? solveLinear(problem, unknowns, { refine, watched: task.onProgress !== undefined }, report)
    : method.newton.solve(problem, unknowns, { accuracy: 0.02 * system.tolerance, maxIterations, report });
  return { failure: failure === 'stopped' && ledger.work >= job.workLimit ? 'work-limit' : failure, steps };
}

/** For how many meshes the best excess has not been halved. */
function meshesWithoutProgress(history: MeshStep['history']): number {
  let [best, since] = [Infinity, 0];
  for (const { excess } of history) [best, since] = excess < 0.5 * best ? [excess, 0] : [best, since + 1];
  return since;
}

export function adapt(job: Job, system: System, attempt: Attempt): Run {
  const { task, method, ledger } = job;
  const { settings } = task;
  const scheme = method.discretization.prepare(system, settings);
  const strategy = scheme.adaptation ?? method.mesh;
  const isFixed = strategy.name === 'fixed';
  const maxIntervals = maxIntervalsOf(job, system, scheme);
  const maxIterations = settings.max_iterations ?? attempt.maxIterations ?? DEFAULT_MAX_ITERATIONS;
  // Continuation helps a linear problem only by the mesh that it hands on.
  const patience = scheme.adaptation && system.linear ? Infinity : (attempt.patience ?? Infinity);
  const steer = method.control.start();
  const history: { intervals: number; excess: number }[] = [];
  let { mesh, guess } = firstMesh(system, settings, scheme, strategy, attempt, maxIntervals);
  let best: Omit<Run, 'verdict'> | undefined;
  let firstSteps = 0;
  for (let retries = 0, limited = 0, explained = 0, doubts = 0; ;) {
    const intervals = mesh.length - 1;
    ledger.meshes.push(intervals);
    const problem = scheme.discretize(mesh);
    const unknowns = problem.start(system.linear ? undefined : guess);
    const refine = system.tolerance < 1e-9 || history.length > 1;
    const { failure, steps } = solveOnMesh(job, { system, settings, scheme, problem, unknowns }, maxIterations, refine);
    const solution = problem.solution(unknowns);
    if (!best) firstSteps = steps;
    if (failure) {
      // Newton's method can fail from the solution on a mesh that was too coarse; a finer one may be closer to the truth.
      const hopeless =
        !best || failure === 'stopped' || failure === 'work-limit' || ++retries > 2 || 2 * intervals > maxIntervals;
      if (hopeless || isFixed)
        return { system, scheme, solution, firstSteps, ...best, unsolved: problem, verdict: failure };
      mesh = subdivide(system, mesh, () => 2);
      continue;
    }

    const solved: Solved = { system, settings, scheme, problem, unknowns, solution };
    const estimate = method.estimator.estimate(solved);
    let steering = steer({ error: () => estimate, defect: () => measureDefect(system, solution, scheme.defectOrder) });
    task.onProgress?.({
      type: 'mesh',
      intervals,
      errorEstimate: estimate.largest,
      solution: () => present(system, solution, estimate),
    });
    const run = { system, scheme, solution, solved, estimate, steering, firstSteps };
    const entry = { intervals, excess: steering.excess };
    history.push(entry);
    const step = (): MeshStep => ({
      system,
      settings,
      scheme,
      problem,
      unknowns,
      solution,
      mesh,
      estimate: steering,
      history,
      maxIntervals,
    });
    if (steering.excess <= PASS && !(history.length < MOST_MESHES / 2 && strategy.unsettled?.(step()))) {
      const {
        verdict,
        estimate: audited,
        sensitivity,
      } = audit(solved, method.control.promise, job.roughly ? undefined : doubts);
      if (verdict !== 'refine')
        return { system, scheme, solution, solved, estimate, steering, firstSteps, sensitivity, verdict };
      if (sensitivity) doubts++;
      run.steering = steering = audited;
      entry.excess = steering.excess;
    }
    if (!best?.steering || !(steering.excess > best.steering.excess)) best = run;

    const idle = meshesWithoutProgress(history);
    const limit =
      idle > 0 || explained > 0 || (history.length > 1 && estimate.largest > 1e3) ? explainStall(solved) : undefined;
    explained = limit ? explained + 1 : 0;
    if (limit && explained >= 2) return { ...best, sensitivity: limit.sensitivity, verdict: limit.verdict };
    if (history.length >= MOST_MESHES || (idle >= 8 && intervals < 2 * history[history.length - 9]?.intervals))
      return { ...best, verdict: 'stalled' };
    const next = strategy.next(step());
    if (!next) return { ...run, verdict: isFixed ? 'fixed-mesh' : 'stalled' };
    mesh = withFixedPoints(system, next);
    if (mesh.length - 1 > maxIntervals || (mesh.length > 0.95 * maxIntervals && ++limited > 2))
      return { ...best, verdict: 'mesh-limit' };
    if (mesh.length > patience + 4 * history[0].intervals && estimate.largest > 1e-2)
      return { ...best, verdict: 'abandoned' };
    // Where the estimate is large, its correction is no better than the solution.
    guess = estimate.largest < 0.05 ? (estimate.improved?.() ?? solution) : solution;
  }
}
