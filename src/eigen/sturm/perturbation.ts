// The default method: shooting with the constant perturbation propagator.
import type { EigenMethod } from '../method.ts';
import { solveSturmLiouville, type Scheme } from './driver.ts';
import { byHalving } from './halving.ts';
import { fixedRoute, onFixedMesh } from './fixed-mesh.ts';
import { isMeshFixed, STURM_OPTIONS } from './settings.ts';
import { matchOf, shoot } from './shot.ts';
import { sturmLiouvilleRefusal } from './sturm-problem.ts';

const SCHEME: Scheme = {
  name: 'perturbation',
  mesh: 'halving',
  estimator: 'richardson',
  prepare(problem) {
    if (!isMeshFixed(problem.task.settings)) return byHalving(problem);
    return onFixedMesh(problem, (energy) => {
      const route = fixedRoute(problem, energy);
      return shoot(route, energy, matchOf(route, energy, problem.task.settings.match));
    });
  },
};

export const perturbation: EigenMethod = {
  name: SCHEME.name,
  description: 'Shooting with a high-order constant perturbation propagator; high indices cost no more than low ones.',
  source: "Ixaru's constant perturbation methods, as in Matslise",
  options: STURM_OPTIONS,
  needs: 'A Sturm-Liouville problem.',
  refusal: sturmLiouvilleRefusal,
  solve: (task) => solveSturmLiouville(task, SCHEME),
};
