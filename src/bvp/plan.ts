// From the settings to a job: the components, and the form of the problem that they need.
import type { ComponentKind } from '../language/settings.ts';
import type { Task } from '../outcome.ts';
import { nameOf, pick, type Component } from '../registry.ts';
import { CONTROLS, DISCRETIZATIONS, ESTIMATORS, MESH_STRATEGIES, NEWTON_VARIANTS } from './components.ts';
import { isFree } from './form/change.ts';
import { MOST_WORK, note, type Job, type Method } from './job.ts';
import { Refusal } from './refusal.ts';
import { stretched } from './stretch.ts';
import { ownTolerances } from './system.ts';

/** The method by which a caller's own component shows its kind. */
const VERBS = { discretization: 'prepare', mesh: 'next', estimator: 'estimate', control: 'start', newton: 'solve' };

function choose<T extends Component>(task: Task, kind: ComponentKind, registry: readonly T[]): T {
  const { settings, settingSpans, parameters } = task;
  const choice = settings[kind];
  if (choice === undefined && !settings.points) return registry[0];
  const component = choice === undefined ? registry[0] : pick(registry, choice);
  const model = {
    ...task.model,
    parameters: task.model.parameters.map((one, i) => ({ ...one, value: parameters[i] })),
  };
  const reason = !component
    ? 'It is not for boundary value problems.'
    : VERBS[kind] in component
      ? component.refusal?.(model, settings)
      : `It has no method ${VERBS[kind]}.`;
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
  const changesVariable = model.constants.length > 0 && isFree(model);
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
  return settings.stretch === undefined || settings.stretch === 1 ? job : stretched(job, settings.stretch);
}
