// Chooses the method for an eigenvalue problem.
import type { Outcome, Task } from '../outcome.ts';
import { nameOf, pick } from '../registry.ts';
import { collocation, matrix } from './general/methods.ts';
import { NOT_STURM_LIOUVILLE, type EigenMethod } from './method.ts';
import { perturbation } from './sturm/perturbation.ts';
import { pruess } from './sturm/pruess.ts';
import { prufer } from './sturm/prufer.ts';

export const EIGEN_METHODS: readonly EigenMethod[] = [perturbation, pruess, prufer, matrix, collocation];

/** `auto` takes the first of these that accepts the problem. */
const PREFERRED = ['perturbation', 'collocation'];

function refuse({ model, settings, settingSpans }: Task, reason: string): Outcome {
  const able = EIGEN_METHODS.filter((method) => !method.refusal?.(model, settings)).map(({ name }) => name);
  const message = able.length > 0 ? `${reason} These can take the problem: ${able.join(', ')}.` : reason;
  return {
    status: 'invalid',
    diagnostics: [{ severity: 'error', code: 'unsuitable-method', message, ...settingSpans.discretization }],
  };
}

export function solveEigenproblem(task: Task): Outcome {
  const { model, settings } = task;
  if (settings.discretization !== undefined) {
    const method = pick(EIGEN_METHODS, settings.discretization);
    if (typeof method?.solve !== 'function')
      return refuse(task, `${nameOf(settings.discretization)} is no method for eigenvalue problems.`);
    const reason = method.refusal?.(model, settings);
    return reason ? refuse(task, reason) : method.solve(task);
  }
  let outcome: Outcome | undefined;
  let reason = 'No method takes this problem.';
  for (const method of PREFERRED.flatMap((name) => pick(EIGEN_METHODS, name) ?? [])) {
    const refusal = method.refusal?.(model, settings);
    if (refusal) reason = refusal;
    else outcome = method.solve(task);
    if (outcome && !outcome.diagnostics.some(({ code }) => code === NOT_STURM_LIOUVILLE)) break;
  }
  return outcome ?? refuse(task, reason);
}
