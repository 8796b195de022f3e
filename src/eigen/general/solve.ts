// The two stages (Auzinger, Karner, Koch and Weinmüller, 2006; Hammerling, Koch, Simon and Weinmüller, 2010): a matrix
// eigenvalue problem gives rough eigenpairs with no guess from the user, and each is then refined on a mesh of its own.
import { SMALLEST_TOLERANCE } from '../../bvp/job.ts';
import { Refusal, short } from '../../bvp/refusal.ts';
import { ownTolerances, type Controlled } from '../../bvp/system.ts';
import type { Diagnostic, EigenRequest } from '../../language/problem.ts';
import type { Settings } from '../../language/settings.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import type { Outcome, Task } from '../../outcome.ts';
import { nameOf } from '../../registry.ts';
import type { Scheme } from './cluster.ts';
import { countZeros, searchByCount } from './counted.ts';
import { SURVEY_STAGES } from './disc.ts';
import type { Search } from './first-stage.ts';
import { diagnosticsOf, droppedDiagnostics, type Dropped } from './messages.ts';
import { pencilOf, type Pencil } from './pencil.ts';
import { functionsOf, refuseUnmetCondition } from './present.ts';
import { createProblem, type Problem } from './problem.ts';
import { refineCluster, type Answer } from './refine.ts';
import { FEWEST_TERMS } from './resolution.ts';
import { searchSpectrum } from './search.ts';
import { Interruption, Work } from './work.ts';

/** The discretization of the second stage. */
export interface Variant {
  readonly name: string;
  readonly firstOrder: boolean;
  readonly stages: number;
}

const UNUSED: readonly (keyof Settings)[] = [
  'newton',
  'order',
  'degree',
  'samples',
  'max_iterations',
  'stretch',
  'match',
  'max_steps',
];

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

function remarksOnSettings(
  { settings, settingSpans, tolerance }: Task,
  { name, firstOrder }: Variant,
  isCounted: boolean,
): Diagnostic[] {
  const keys = [
    ...UNUSED,
    ...(firstOrder ? ['stages' as const] : []),
    ...(isCounted ? [] : (['left_end', 'right_end'] as const)),
  ];
  const remarks = keys
    .filter((key) => settings[key] !== undefined)
    .map((key): Diagnostic => ({
      severity: 'info',
      code: 'unused-setting',
      message: `The setting ${key} has no effect with discretization = ${name}.`,
      ...settingSpans[key],
    }));
  if (tolerance >= SMALLEST_TOLERANCE) return remarks;
  const message = `The tolerance is beyond double precision; the smallest is ${short(SMALLEST_TOLERANCE)}, and the solver aimed at that.`;
  return [{ severity: 'warning', code: 'tolerance-too-small', message, ...settingSpans.tolerance }, ...remarks];
}

function refineAll(
  task: Task,
  scheme: Scheme,
  rough: Problem,
  { clusters }: Search,
): { refined: Answer[][]; dropped: Dropped[] } {
  const dropped: Dropped[] = [];
  const total = clusters.reduce((count, { guesses }) => count + guesses.length, 0);
  let done = 0;
  const refined = clusters.map((cluster, n) => {
    // One hard cluster must not use up the work of all the others.
    const answers = refineCluster(task, scheme, rough, cluster, Math.min(1, 0.05 + 3 / (clusters.length - n)));
    if (typeof answers === 'string') {
      dropped.push({ reason: answers, guesses: cluster.guesses });
      return [];
    }
    for (const { value } of answers) task.onProgress?.({ type: 'eigenvalue', value: value.re, done: ++done, total });
    return answers;
  });
  return { refined, dropped };
}

/** `counted` is what counting zeros has shown, for a Sturm-Liouville problem. */
function run(task: Task, variant: Variant, counted: Outcome | undefined): Outcome {
  const { model, parameters, settings } = task;
  const { name, firstOrder, stages } = variant;
  const tolerance = Math.max(task.tolerance, SMALLEST_TOLERANCE);
  const isFixed = nameOf(settings.mesh) === 'fixed';
  const work = new Work(task);
  const rough = createProblem(pencilOf(model, false), parameters, SURVEY_STAGES, work);
  const problem = stages < FEWEST_TERMS ? createProblem(pencilOf(model, firstOrder), parameters, stages, work) : rough;
  const controlled = controlledOf(problem.pencil, task, tolerance);

  const search = counted ? searchByCount(task, counted) : searchSpectrum(rough, model.eigen as EigenRequest, tolerance);
  const scheme = { problem, stages, tolerance, controlled, isFixed, weight: search.weight };
  const { refined, dropped } = refineAll(task, scheme, rough, search);
  const selected = search.select(refined);
  for (const { pair } of selected) if (!pair.shortfall) refuseUnmetCondition(problem, pair);

  const remarks = selected.map(({ index, pair }) => ({
    ...pair,
    index,
    error: Math.max(pair.error, largestMagnitude(pair.errors)),
  }));
  const isMet =
    search.isComplete &&
    dropped.length === 0 &&
    tolerance === task.tolerance &&
    remarks.every(({ shortfall }) => !shortfall);
  return {
    kind: 'eigenvalue',
    ...counted,
    status: isMet ? 'solved' : selected.length > 0 ? 'inaccurate' : 'failed',
    diagnostics: [
      ...droppedDiagnostics(dropped),
      ...diagnosticsOf(remarks),
      ...search.diagnostics,
      ...remarksOnSettings(task, variant, counted !== undefined),
    ],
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
