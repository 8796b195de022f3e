// Eigenvalues by the high-order propagators. Each is found again with every interval halved and the ends approached
// twice as deeply, and the change is its error estimate.
import type { Estimate } from './driver.ts';
import { endError } from './ends/end-error.ts';
import { pointsOf } from './mesh/route.ts';
import type { Root } from './roots.ts';
import { Search } from './search.ts';
import { COARSE, type SturmProblem } from './sturm-problem.ts';

const MAX_LEVEL = 4;
const MAX_REACH = 3;

export function verify(problem: SturmProblem, index: number, coarse: Root): Estimate {
  const roots = [coarse];
  for (let level = 1; ; level++) {
    const resolution = { level, reach: Math.min(level, MAX_REACH) };
    const before = roots[level - 1];
    const root = problem.polish(problem.shooter(resolution), index, before.energy, before.shot.slope);
    const { energy, shot } = root;
    const change = Math.abs(energy - before.energy);
    roots.push(root);
    const isMet = change + shot.rounding <= problem.task.tolerance * (1 + Math.abs(energy));
    if (!isMet && change > 2 * shot.rounding && level < MAX_LEVEL) continue;
    // An eigenvalue above the ceiling has been put at it.
    const room = problem.threshold - energy;
    const unseen = room < 2 * (problem.threshold - problem.ceiling) ? room : 0;
    return {
      energy,
      error: change + shot.rounding + unseen + (shot.isExhausted ? endError(problem, energy, resolution) : 0),
      rounding: shot.rounding,
      trials: roots.flatMap(({ trials }) => trials),
      meshes: roots.map((each) => each.shot.intervals),
      mesh: () => pointsOf(problem.mesh.layout, problem.shortRouteAt(energy, resolution)),
    };
  }
}

export function byHalving(problem: SturmProblem): (index: number) => Estimate | undefined {
  const search = new Search(problem, problem.shooter(COARSE));
  return (index) => {
    const coarse = search.find(index);
    return coarse && verify(problem, index, coarse);
  };
}
