// What the Sturm-Liouville methods share: from the task to the problem, its spectrum and its indices, and from each
// method's eigenvalues to the outcome with an honest status.
import type { Diagnostic } from '../../language/problem.ts';
import type { Eigenpair, Outcome, Task } from '../../outcome.ts';
import { spectralFunction } from './density/spectral-function.ts';
import { checkRegularEnds, checkSingularEnds } from './ends/conditions.ts';
import { clusterRadius, clusterWarning, Eigenfunctions } from './functions/eigenfunctions.ts';
import { plotsOf } from './plots.ts';
import type { Trial } from './roots.ts';
import { chooseIndices } from './selection.ts';
import { checkSettings, isMeshFixed, withOwnTolerance } from './settings.ts';
import { countEigenvalues, doubtsAboutEnds, endpointsOf, mayBeInTail, spectrumOf, unboundedness } from './spectrum.ts';
import { SturmProblem } from './sturm-problem.ts';
import { attempt, Failure, shown, warning } from './work.ts';

export interface Estimate {
  readonly energy: number;
  /** Absolute, and with the part that is rounding. */
  readonly error: number;
  readonly rounding: number;
  readonly trials: readonly Trial[];
  /** The number of intervals of each mesh. */
  readonly meshes: readonly number[];
  mesh(): number[];
}

export interface Scheme {
  readonly name: string;
  /** How it adapts its mesh, and how it estimates its error. */
  readonly mesh: string;
  readonly estimator: string;
  /** The function gives nothing where no eigenfunction has that many zeros. */
  prepare(problem: SturmProblem): (index: number) => Estimate | undefined;
}

interface Found extends Estimate {
  readonly index: number;
}

/** After these the eigenvalues found so far still stand. */
const LIMIT_CODES: ReadonlySet<string> = new Set(['stopped', 'work-limit', 'mesh-limit', 'iteration-limit']);

const relativeError = ({ error, energy }: Estimate): number => error / (1 + Math.abs(energy));

function findAll(
  problem: SturmProblem,
  scheme: Scheme,
  indices: readonly number[],
  diagnostics: Diagnostic[],
): Found[] {
  const { onProgress, model } = problem.task;
  const estimateOf = scheme.prepare(problem);
  const found: Found[] = [];
  const absent: number[] = [];
  for (const index of indices) {
    const estimate = attempt(() => estimateOf(index));
    if (estimate instanceof Failure) {
      if (!LIMIT_CODES.has(estimate.diagnostic.code)) throw estimate;
      diagnostics.push({
        ...estimate.diagnostic,
        message: `${estimate.message} The eigenvalues from the index ${index} on are missing.`,
      });
      break;
    }
    if (!estimate) absent.push(index);
    else {
      const neglected = problem.mesh.layout.neglected.share * Math.abs(estimate.energy);
      found.push({ ...estimate, error: estimate.error + neglected, index });
      onProgress?.({
        type: 'eigenvalue',
        value: problem.orientation * estimate.energy,
        done: found.length,
        total: indices.length,
      });
    }
  }
  if (absent.length > 0) {
    const message = `No eigenfunction has ${absent.slice(0, 5).join(', ')}${absent.length > 5 ? ', …' : ''} zeros; those indices are left out.`;
    diagnostics.push(warning('fewer-eigenvalues', message, model.eigen?.findSpan));
  }
  // Within a cluster, rounding may have swapped the order.
  const energies = found.map(({ energy }) => energy).toSorted((a, b) => a - b);
  return found.map((each, i) => ({ ...each, energy: energies[i] }));
}

function shortfall(problem: SturmProblem, found: readonly Found[]): Diagnostic | undefined {
  const { task, mesh } = problem;
  const { position, share } = mesh.layout.neglected;
  if (share > Math.max(task.tolerance / 2, 1e-15)) {
    const message = `The singularity at ${shown(position)} is too strong to impose a condition on, or to cross, in double precision. A change of the variable can weaken it.`;
    return warning('end-error', message);
  }
  const doubtful = found.find(({ energy }) => mayBeInTail(problem, energy));
  if (doubtful) {
    const message = `From the index ${doubtful.index} on, wells further out in the uncertain tail may hold states of their own, so that neither index nor value can be trusted.`;
    return warning('uncertain-end', message);
  }
  const short = found.filter((each) => !(relativeError(each) <= task.tolerance));
  if (short.length === 0) return undefined;
  const worst = short.reduce((a, b) => (relativeError(b) > relativeError(a) ? b : a));
  const reached = `The eigenvalue ${worst.index} is accurate only to about ${shown(relativeError(worst), 1)}`;
  if (isMeshFixed(task.settings) && worst.error > 8 * worst.rounding)
    return warning('fixed-mesh', `${reached} on this fixed mesh. Raise intervals.`, task.settingSpans.mesh);
  if (worst.error > 30 * worst.rounding)
    return warning('tolerance-not-met', `${reached}: finer meshes and a closer approach to the ends do not settle it.`);
  const message = `${reached}: the tolerance is beyond what double precision allows for this problem. Loosen it.`;
  return warning('rounding', message, task.settingSpans.tolerance);
}

/** The runs of neighbours that are too close to separate. */
function clustersOf(problem: SturmProblem, found: readonly Found[]): number[][] {
  const runs: number[][] = [];
  found.forEach(({ index, energy, rounding }, i) => {
    const before = found[i - 1];
    const isClose =
      before?.index === index - 1 && energy - before.energy < clusterRadius(problem, index, energy, rounding) / 2;
    if (isClose) runs[runs.length - 1].push(index);
    else runs.push([index]);
  });
  return runs.filter((run) => run.length > 1);
}

function eigenpairsOf(problem: SturmProblem, found: readonly Found[], clustered: ReadonlySet<number>): Eigenpair[] {
  const { orientation } = problem;
  const eigenfunctions = new Eigenfunctions(problem, clustered);
  return found.map((each) => ({
    index: each.index,
    value: orientation * each.energy + 0,
    imag: 0,
    errorEstimate: relativeError(each),
    history: each.trials.map(({ energy, miss, intervals }) => ({ value: orientation * energy, miss, intervals })),
    sensitivity: () => eigenfunctions.sensitivity(each.index, each.energy),
    eigenfunction: () => eigenfunctions.functions(each.index, each.energy),
  }));
}

function solveProblem(problem: SturmProblem, scheme: Scheme, diagnostics: Diagnostic[]): Omit<Outcome, 'diagnostics'> {
  const { task, work, mesh } = problem;
  const { find, density: wanted } = task.model.eigen ?? { find: { kind: 'indices', indices: [] } as const };
  diagnostics.push(...checkSettings(problem, scheme.name), ...checkRegularEnds(problem), ...doubtsAboutEnds(problem));
  const unbounded = unboundedness(problem);
  if (unbounded && !(wanted && find.kind === 'indices' && find.indices.length === 0)) throw unbounded;
  const { count, doubts } = unbounded ? { count: 0, doubts: [] } : countEigenvalues(problem);
  const { indices, notes } = chooseIndices(problem, find, count);
  diagnostics.push(...doubts, ...notes);
  const found = findAll(problem, scheme, indices, diagnostics);
  const isCutShort = diagnostics.some(({ severity }) => severity === 'error');
  if (!unbounded && !isCutShort)
    checkSingularEnds(
      problem,
      found[0]?.energy ?? Math.min(mesh.survey.bottom, problem.ceiling - 1 / mesh.survey.length ** 2),
    );
  const density = wanted && !isCutShort ? spectralFunction(problem, wanted, count) : undefined;
  const shortfalls = [shortfall(problem, found), density?.shortfall].filter((each) => each !== undefined);
  const clusters = clustersOf(problem, found);
  diagnostics.push(...shortfalls, ...clusters.map((run) => clusterWarning(run[0], run[run.length - 1])));
  const last = found.at(-1);
  return {
    status: isCutShort && !last ? 'failed' : isCutShort || shortfalls.length > 0 ? 'inaccurate' : 'solved',
    eigenvalues: eigenpairsOf(problem, found, new Set(clusters.flat())),
    errorEstimate: found.reduce((most, each) => Math.max(most, relativeError(each)), density?.error ?? 0),
    mesh: isCutShort ? undefined : last?.mesh(),
    density: density?.points,
    ...(!unbounded && { spectrum: spectrumOf(problem, count), ...plotsOf(problem, found[found.length >> 1]?.energy) }),
    stats: {
      evaluations: work.evaluations,
      newtonIterations: found.reduce((total, { trials }) => total + trials.length, 0),
      meshes: last?.meshes ?? [],
    },
  };
}

export function solveSturmLiouville(task: Task, scheme: Scheme): Outcome {
  const problem = attempt(() => new SturmProblem(withOwnTolerance(task)));
  if (problem instanceof Failure) return { status: problem.status, diagnostics: [problem.diagnostic] };
  const diagnostics: Diagnostic[] = [];
  const outcome = attempt(() => solveProblem(problem, scheme, diagnostics));
  const mesh = isMeshFixed(task.settings) ? 'fixed' : scheme.mesh;
  const shared = {
    kind: 'sturm-liouville',
    components: { discretization: scheme.name, mesh, estimator: scheme.estimator },
    endpoints: endpointsOf(problem),
  } as const;
  if (outcome instanceof Failure)
    return { ...shared, status: outcome.status, diagnostics: [outcome.diagnostic, ...diagnostics] };
  return { ...shared, ...outcome, diagnostics };
}
