import type { Control } from '../interfaces.ts';

export const errorControl: Control = {
  name: 'error',
  description: 'Adapts the mesh until the estimate of the global error meets the tolerance.',
  source: 'Ascher, Christiansen and Russell (1979)',
  promise: 'error',
  start: () => (measures) => measures.error(),
};
