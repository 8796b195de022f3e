// x = t^stretch at singular ends: it makes roots smooth, and resolves distances below the spacing of doubles.
import { isState, orderOfState } from '../language/symbols.ts';
import { same } from '../symbolic/expression.ts';
import { dependsOn, nodesOf } from '../symbolic/traverse.ts';
import { isInfinite } from './form/change.ts';
import { residualsOf } from './form/draft.ts';
import { systemOf, type Job } from './job.ts';
import { Refusal } from './refusal.ts';
import { ownTolerances } from './system.ts';

/** Towards the singular ends, or the left one where neither is. */
export function stretched(job: Job, power: number): Job {
  const { model, task } = job;
  if (isInfinite(model)) {
    const message = 'stretch needs a finite interval. Without it the mesh is graded towards a singular end.';
    throw new Refusal('invalid', 'incompatible-components', message, task.settingSpans.stretch);
  }
  const [singularLeft, right] = systemOf(job).singularEnds;
  const left = singularLeft || !right;
  const ends = [...(left ? [model.interval.left] : []), ...(right ? [model.interval.right] : [])];
  // In t every derivative vanishes at the end, so a condition or tolerance on one in x needs it as a state of its own.
  const isDerivative = (name: string): boolean => isState(name) && orderOfState(name) > 0;
  const firstOrder =
    job.formOptions.firstOrder ||
    ownTolerances(model, task.settings).some(({ order }) => order > 0) ||
    nodesOf('at', ...residualsOf(model.conditions)).some(
      ({ args }) => ends.some((end) => same(end, args[1])) && dependsOn(args[0], isDerivative),
    );
  return { ...job, formOptions: { stretch: { power, left, right }, firstOrder } };
}
