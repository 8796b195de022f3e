// From the settings to a job: the components, and the form of the problem that they need.
import type { ComponentKind } from '../language/settings.ts';
import { isState, orderOfState } from '../language/symbols.ts';
import type { Task } from '../outcome.ts';
import { nameOf, pick, type Component } from '../registry.ts';
import { same } from '../symbolic/expression.ts';
import { dependsOn, nodesOf } from '../symbolic/traverse.ts';
import { CONTROLS, DISCRETIZATIONS, ESTIMATORS, MESH_STRATEGIES, NEWTON_VARIANTS } from './components.ts';
import { isFree, isInfinite, type Stretch } from './form/change.ts';
import { residualsOf } from './form/draft.ts';
import { MOST_WORK, note, systemOf, type Job, type Method } from './job.ts';
import { Refusal } from './refusal.ts';
import { ownTolerances } from './system.ts';

function choose<T extends Component>(
  { model, settings, settingSpans }: Task,
  kind: ComponentKind,
  registry: readonly T[],
): T {
  const choice = settings[kind];
  const component = choice === undefined ? registry[0] : pick(registry, choice);
  const reason = component ? component.refusal?.(model, settings) : 'It is not for boundary value problems.';
  if (component && !reason) return component;
  const others = registry.filter(
    (other) => other !== component && !other.refusal?.(model, { ...settings, [kind]: other.name }),
  );
  const offer = others.length > 0 ? ` These can: ${others.map(({ name }) => name).join(', ')}.` : '';
  throw new Refusal(
    'invalid',
    'incompatible-components',
    `${kind} = ${component?.name ?? nameOf(choice)} cannot work here. ${reason}${offer}`,
    settingSpans[kind],
  );
}

/** Towards the singular ends, or the left one where neither is. */
function stretchOf(job: Job, power: number): Stretch {
  if (isInfinite(job.model)) {
    throw new Refusal(
      'invalid',
      'incompatible-components',
      'stretch needs a finite interval. Without it the mesh is graded towards a singular end.',
      job.task.settingSpans.stretch,
    );
  }
  const [left, right] = systemOf(job).singularEnds;
  return { power, left: left || !right, right };
}

/** In the stretched variable every derivative vanishes at the end, so a condition on one needs it as a state of its own. */
function hasDerivativeAt({ model }: Job, { left, right }: Stretch): boolean {
  const ends = [...(left ? [model.interval.left] : []), ...(right ? [model.interval.right] : [])];
  const needed = model.functions.reduce((total, { order }) => total + order, model.constants.length);
  const isDerivative = (name: string): boolean => isState(name) && orderOfState(name) > 0;
  return (
    model.conditions.length !== needed ||
    nodesOf('at', ...residualsOf(model.conditions)).some(
      ({ args }) => ends.some((end) => same(end, args[1])) && dependsOn(args[0], isDerivative),
    )
  );
}

export function planJob(task: Task): Job {
  const { model, settings, parameters } = task;
  const method: Method = {
    discretization: choose(task, 'discretization', DISCRETIZATIONS),
    mesh: choose(task, 'mesh', MESH_STRATEGIES),
    estimator: choose(task, 'estimator', ESTIMATORS),
    control: choose(task, 'control', CONTROLS),
    newton: choose(task, 'newton', NEWTON_VARIANTS),
  };
  const ledger = { evaluations: 0, newtonIterations: 0, work: 0, meshes: [], notes: [] };
  const changesVariable = (settings.stretch ?? 1) !== 1 || (model.constants.length > 0 && isFree(model));
  const firstOrder =
    method.discretization.firstOrder ||
    (changesVariable && ownTolerances(model, settings).some(({ order }) => order > 0));
  const job: Job = { task, method, ledger, model, parameters, formOptions: { firstOrder }, workLimit: MOST_WORK };
  for (const key of ['stages', 'points', 'order', 'degree', 'samples', 'match', 'left_end', 'right_end'] as const) {
    if (settings[key] !== undefined && !method.discretization.options?.includes(key)) {
      note(
        job,
        'unused-setting',
        `The setting ${key} has no effect with discretization = ${method.discretization.name}.`,
      );
    }
  }
  if (settings.stretch === undefined || settings.stretch === 1) return job;
  const stretch = stretchOf(job, settings.stretch);
  return { ...job, formOptions: { stretch, firstOrder: firstOrder || hasDerivativeAt(job, stretch) } };
}
