import type { MeshStrategy } from '../interfaces.ts';
import { needsMesh } from '../needs.ts';
import { subdivide } from './sizes.ts';

export const halving: MeshStrategy = {
  name: 'halving',
  description:
    'Halves every interval until the tolerance is met: simple and sure, but wasteful where there are layers.',
  source: 'The option of COLSYS without redistribution (Ascher, Christiansen and Russell, 1979)',
  options: ['intervals', 'initial_mesh', 'max_intervals'],
  refusal: needsMesh,
  next({ system, mesh }) {
    const finer = subdivide(system, mesh, () => 2);
    return finer.length > mesh.length ? finer : undefined;
  },
};
