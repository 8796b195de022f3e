// The two stages (Auzinger, Karner, Koch and Weinmüller, 2006; Hammerling, Koch, Simon and Weinmüller, 2010): a matrix
// eigenvalue problem gives rough eigenpairs with no guess from the user, and each is then refined on a mesh of its own.
import { SMALLEST_TOLERANCE } from '../../bvp/job.ts';
import { Refusal, short } from '../../bvp/refusal.ts';
import { ownTolerances, type Controlled } from '../../bvp/system.ts';
import type { EigenRequest } from '../../language/problem.ts';
import { distance, modulus, type Complex } from '../../numerics/complex.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import type { Eigenpair, Outcome, Task } from '../../outcome.ts';
import { nameOf } from '../../registry.ts';
import { partnersOf, type Pair, type Scheme } from './cluster.ts';
import { Grid } from './compare.ts';
import { countZeros, searchByCount } from './counted.ts';
import { SURVEY_STAGES } from './disc.ts';
import { diagnosticsOf, droppedDiagnostics, type Shortfall } from './messages.ts';
import { pencilOf, type Pencil } from './pencil.ts';
import { functionsOf, unmetCondition } from './present.ts';
import { createProblem, type Problem } from './problem.ts';
import { refineCluster, type Refinement } from './refine.ts';
import { searchSpectrum, type Search } from './search.ts';
import { Interruption, Work } from './work.ts';

/** The discretization of the second stage. */
export interface Variant {
  readonly name: string;
  readonly firstOrder: boolean;
  readonly stages: number;
}

interface Answer extends Pair {
  /** The form that the eigenfunction is in. */
  readonly problem: Problem;
  readonly shortfall?: Shortfall;
  readonly history: Eigenpair['history'];
}

/** How far a rough eigenpair that could not be refined is trusted. */
const ROUGH_ERROR = 1e-3;

function controlledOf(pencil: Pencil, { model, settings, settingSpans }: Task, tolerance: number): Controlled[] {
  const controlled = model.functions.map((_, j) => ({ ...pencil.slot(j, 0), tolerance }));
  for (const { key, index, order, value } of ownTolerances(model, settings)) {
    const slot = index < 0 || order < 0 ? undefined : pencil.slot(index, order);
    if (!slot || slot.order > pencil.layout.orders[slot.index]) {
      const message = `${key} names no unknown, or a higher derivative than the equations hold.`;
      throw new Refusal('invalid', 'tolerance-target', message, settingSpans[key]);
    }
    controlled[order === 0 ? index : controlled.length] = { ...slot, tolerance: Math.max(value, SMALLEST_TOLERANCE) };
  }
  return controlled;
}

/** The cluster's eigenpairs as the first stage has them. */
function roughAnswers(task: Task, rough: Problem, cluster: Search['clusters'][number], shortfall: Shortfall): Answer[] {
  // What little is left to do must not be interrupted again.
  const problem = { ...rough, work: new Work({ ...task, shouldStop: undefined }) };
  return (cluster.seeds ?? []).map(({ value, wave }) => {
    const grid = new Grid(problem, wave.re.mesh, wave.re.terms, controlledOf(rough.pencil, task, 1));
    const { points } = grid;
    const errors = points.map(() => ROUGH_ERROR);
    const unit = grid.oriented(grid.unit(grid.trace(wave))).wave;
    return { problem, value, wave: unit, error: ROUGH_ERROR, points, errors, shortfall, history: [] };
  });
}

/** The cluster's eigenpairs, or why there are none. */
function answersOf(
  task: Task,
  scheme: Scheme,
  rough: Problem,
  cluster: Search['clusters'][number],
  share: number,
): Answer[] | Shortfall | 'unconfirmed' {
  const { problem, isFixed } = scheme;
  const { guesses, gap, doubt, mesh, seeds } = cluster;
  const state: Refinement = { history: [] };
  const interruption = problem.work.within(share, () => refineCluster(scheme, cluster, task.settings, state));
  const verdict = interruption ?? state.verdict ?? 'stalled';
  if (!state.best) {
    if (verdict === 'met' || verdict === 'stalled') return 'unconfirmed';
    return seeds ? roughAnswers(task, rough, cluster, verdict) : verdict;
  }
  const { pairs } = state.best;
  const partners = partnersOf(
    pairs.map(({ value }) => value),
    guesses,
  );
  const answers = pairs.map((pair, j) => {
    const { value } = pair;
    const guess = guesses[partners[j]];
    const size = 1 + modulus(value);
    const moved = distance(value, guess);
    const isLost = moved > Math.min(0.2 * gap, (doubt ?? Infinity) * size + 3 * pair.error * size);
    const steps = state.history.map(({ values, intervals }) => ({
      value: values[partnersOf([value], values)[0]].re,
      intervals,
    }));
    return {
      ...pair,
      problem,
      isLost,
      error: isLost ? Math.max(pair.error, moved / size) : pair.error,
      shortfall: isLost ? ('fixed-mesh' as const) : verdict === 'met' ? undefined : verdict,
      history: [{ value: guess.re, intervals: mesh && mesh.length - 1 }, ...steps],
    };
  });
  if (isFixed || !answers.some(({ isLost }) => isLost)) return answers;
  return verdict === 'mesh-limit' || interruption ? (verdict as Shortfall) : 'unconfirmed';
}

function run(task: Task, { name, firstOrder, stages }: Variant, counted: Outcome | undefined): Outcome {
  const { model, parameters, settings, settingSpans } = task;
  const tolerance = Math.max(task.tolerance, SMALLEST_TOLERANCE);
  const work = new Work(task);
  const rough = createProblem(pencilOf(model, false), parameters, SURVEY_STAGES, work);
  const problem = stages < 4 ? createProblem(pencilOf(model, firstOrder), parameters, stages, work) : rough;
  const controlled = controlledOf(problem.pencil, task, tolerance);

  const isFixed = nameOf(settings.mesh) === 'fixed';
  const search = counted ? searchByCount(task, counted) : searchSpectrum(rough, model.eigen as EigenRequest, tolerance);
  const { clusters, weight } = search;

  const dropped: { reason: Shortfall | 'unconfirmed'; guesses: readonly Complex[] }[] = [];
  const total = clusters.reduce((count, { guesses }) => count + guesses.length, 0);
  let done = 0;
  const refined = clusters.map((cluster, n) => {
    const scheme = { problem, stages, tolerance, controlled, isFixed, weight };
    const answers = answersOf(task, scheme, rough, cluster, Math.min(1, 3 / (clusters.length - n)));
    if (typeof answers === 'string') dropped.push({ reason: answers, guesses: cluster.guesses });
    if (typeof answers === 'string') return [];
    for (const { value } of answers) task.onProgress?.({ type: 'eigenvalue', value: value.re, done: ++done, total });
    return answers;
  });
  const selected = search.select(refined);

  const remarks = selected.map(({ index, pair }) => ({
    ...pair,
    index,
    error: Math.max(pair.error, largestMagnitude(pair.errors)),
  }));
  const diagnostics = [...droppedDiagnostics(dropped), ...diagnosticsOf(remarks), ...search.diagnostics];
  const unmet = selected
    .map(({ pair }) => (pair.shortfall ? undefined : unmetCondition(pair.problem, pair)))
    .find(Boolean);
  if (unmet) {
    const message =
      'This condition stands at a singular end, and the solutions that are smallest there do not meet it. Leave it out, or move the end inward.';
    throw new Refusal('failed', 'unmet-condition', message, unmet.span);
  }
  if (task.tolerance < SMALLEST_TOLERANCE) {
    const message = `The tolerance is beyond double precision; the smallest is ${short(SMALLEST_TOLERANCE)}, and the solver aimed at that.`;
    diagnostics.push({ severity: 'warning', code: 'tolerance-too-small', message, ...settingSpans.tolerance });
  }
  const isMet =
    search.isComplete &&
    dropped.length === 0 &&
    task.tolerance >= SMALLEST_TOLERANCE &&
    remarks.every(({ shortfall }) => !shortfall);
  return {
    kind: 'eigenvalue',
    ...counted,
    status: isMet ? 'solved' : selected.length > 0 ? 'inaccurate' : 'failed',
    diagnostics,
    components: {
      discretization: name,
      ...(!firstOrder && { stages }),
      mesh: isFixed ? 'fixed' : 'equidistribution',
      estimator: 'richardson',
    },
    mesh: selected.at(-1)?.pair.wave.re.mesh,
    errorEstimate: selected.length > 0 ? remarks.reduce((most, { error }) => Math.max(most, error), 0) : undefined,
    eigenvalues: selected.map(({ index, pair }) => ({
      index,
      value: pair.value.re,
      imag: pair.value.im,
      errorEstimate: pair.error,
      history: pair.history,
      eigenfunction: () => functionsOf(pair.problem, pair),
    })),
    stats: { evaluations: work.evaluations, newtonIterations: work.iterations, meshes: work.meshes },
  };
}

export function solveGeneral(task: Task, variant: Variant): Outcome {
  const counted = countZeros(task);
  if (counted && !counted.eigenvalues?.length) return { ...counted, components: { discretization: variant.name } };
  try {
    return run(task, variant, counted);
  } catch (error) {
    if (error instanceof Refusal) return { status: error.status, diagnostics: [error.diagnostic], kind: 'eigenvalue' };
    if (!(error instanceof Interruption)) throw error;
    const message = 'The solver was interrupted before it found an eigenvalue.';
    return { status: 'failed', diagnostics: [{ severity: 'error', code: error.code, message }], kind: 'eigenvalue' };
  }
}
