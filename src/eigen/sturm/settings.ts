// What the settings mean for a Sturm-Liouville method. None is passed over in silence.
import type { Diagnostic } from '../../language/problem.ts';
import type { Settings } from '../../language/settings.ts';
import { listed } from '../../language/spelling.ts';
import type { Task } from '../../outcome.ts';
import { nameOf } from '../../registry.ts';
import type { SturmProblem } from './sturm-problem.ts';
import { Failure, shown, warning } from './work.ts';

export const STURM_OPTIONS: readonly (keyof Settings)[] = [
  'intervals',
  'initial_mesh',
  'max_intervals',
  'max_iterations',
  'match',
  'left_end',
  'right_end',
];

export const isMeshFixed = ({ mesh }: Settings): boolean => nameOf(mesh) === 'fixed';

/** The task with the tolerance that is set for the function itself, if that is tighter. */
export function withOwnTolerance(task: Task): Task {
  const own = task.settings[`tolerance(${task.model.functions[0].name})`] ?? Infinity;
  return own < task.tolerance ? { ...task, tolerance: own } : task;
}

export function checkSettings({ task, ends }: SturmProblem, method: string): Diagnostic[] {
  const { settings, settingSpans, model } = task;
  const [left, right] = ends.map(({ position }) => position);
  const { match } = settings;
  if (match !== undefined && !(match >= left && match <= right)) {
    const message = `The match point ${shown(match)} is outside the interval.`;
    throw new Failure('bad-setting', message, settingSpans.match, 'invalid');
  }
  if (isMeshFixed(settings) && !ends.every(({ smooth }) => smooth)) {
    const message = 'A fixed mesh cannot follow the coefficients to a singular end. Leave the mesh to auto.';
    throw new Failure('unsuitable-method', message, settingSpans.mesh, 'invalid');
  }
  const honoured = new Set<string>([
    'tolerance',
    `tolerance(${model.functions[0].name})`,
    'discretization',
    ...STURM_OPTIONS,
  ]);
  if (isMeshFixed(settings)) honoured.add('mesh');
  if (!Number.isFinite(right - left)) honoured.delete('intervals');
  const idle = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined || honoured.has(key) ? [] : [key],
  );
  if (idle.length === 0) return [];
  const message = `${listed(idle)} ${idle.length === 1 ? 'has' : 'have'} no effect on ${method} for this problem.`;
  return [warning('setting-ignored', message, settingSpans[idle[0]])];
}
