// What the two classical methods share: a sequence of ever more accurate shooters, and a guard on their estimates.
import type { Estimate } from './driver.ts';
import { verify } from './halving.ts';
import { meshLimit } from './mesh/mesh.ts';
import type { Resolution } from './mesh/route.ts';
import type { Root } from './roots.ts';
import { COARSE, type SturmProblem } from './sturm-problem.ts';

/** The knots of their steps, and the cut-off at singular ends, are those of the high-order propagator's route. */
export const KNOTS: Resolution = { level: 0, reach: 1 };
const MAX_STEPS = 1_000_000;

/** Throws where one shot takes too many steps. */
export function checkSteps({ task }: SturmProblem, steps: number): void {
  const limit = Math.min(task.settings.max_intervals ?? MAX_STEPS, MAX_STEPS);
  if (steps > limit) throw meshLimit(limit, 'Take the discretization perturbation, or a looser tolerance.');
}

export interface Level {
  readonly root: Root;
  /** The best value so far, and the method's own estimate of its error. */
  readonly energy: number;
  readonly error: number;
  mesh(): number[];
}

/**
 * Takes levels until one meets the tolerance. In a cluster, two coarse levels can agree on the mean of two eigenvalues,
 * and neither method sees the error of its cut-off. So each value is also held against the high-order propagator's.
 */
export function refineThrough(problem: SturmProblem, index: number, first: Root, levels: Iterable<Level>): Estimate {
  const check = verify(problem, index, problem.polish(problem.shooter(COARSE), index, first.energy));
  const roots = [first];
  let estimate: Estimate | undefined;
  for (const level of levels) {
    const { root, energy } = level;
    const error = Math.max(level.error + root.shot.rounding, Math.abs(energy - check.energy) + check.error);
    roots.push(root);
    estimate = {
      energy,
      error,
      rounding: root.shot.rounding,
      trials: roots.flatMap(({ trials }) => trials),
      meshes: roots.map(({ shot }) => shot.intervals),
      mesh: () => level.mesh(),
    };
    if (error <= problem.task.tolerance * (1 + Math.abs(energy)) || error <= 4 * (root.shot.rounding + check.error))
      break;
  }
  return estimate as Estimate;
}
