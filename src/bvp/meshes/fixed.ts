import type { MeshStrategy } from '../interfaces.ts';
import { uniformMesh } from './sizes.ts';

export const fixed: MeshStrategy = {
  name: 'fixed',
  description: 'Keeps the first mesh, and only reports its error: for measuring the order of a method.',
  source: 'No adaptation',
  options: ['intervals', 'initial_mesh'],
  first: ({ system }) => uniformMesh(system, 16),
  next: () => undefined,
};
