// `mesh = fixed`: the answer of one given mesh, whose error is measured against the adaptive answer.
import type { Estimate } from './driver.ts';
import { byHalving } from './halving.ts';
import type { Route } from './mesh/route.ts';
import { DIRICHLET, type Start } from './problem/boundary.ts';
import type { Shooter } from './shot.ts';
import type { SturmProblem } from './sturm-problem.ts';
import { Failure, shown } from './work.ts';

export const startsAtEnds = (problem: SturmProblem, energy: number): Start[] =>
  problem.meshAt(energy).boundaries.map((boundary) => boundary?.startAt(energy) ?? DIRICHLET);

/** One cell to each segment of the layout. */
export function fixedRoute(problem: SturmProblem, energy: number): Route {
  const mesh = problem.meshAt(energy);
  const cells = mesh.layout.segments.map(({ chart, from }, i) => {
    const cell = mesh.root(i).anyCell(energy);
    if (cell) return cell;
    const message = `The fixed mesh is too coarse near ${shown(chart.x(from))} to count zeros on. Raise intervals.`;
    throw new Failure('fixed-mesh', message, problem.task.settingSpans.mesh);
  });
  problem.work.spend(cells.length);
  return { cells, starts: startsAtEnds(problem, energy), stops: ['end', 'end'], anchor: mesh.anchor.index };
}

export function onFixedMesh(problem: SturmProblem, shooter: Shooter): (index: number) => Estimate | undefined {
  const adaptive = byHalving(problem);
  const { segments, core } = problem.mesh.layout;
  return (index) => {
    const reference = adaptive(index);
    if (!reference) return undefined;
    const { energy, shot, trials } = problem.polish(shooter, index, reference.energy);
    return {
      energy,
      error: Math.abs(energy - reference.energy) + reference.error,
      rounding: shot.rounding,
      trials,
      meshes: [shot.intervals],
      mesh: () => [...new Set([core[0], ...segments.map(({ chart, to }) => chart.x(to))])],
    };
  };
}
