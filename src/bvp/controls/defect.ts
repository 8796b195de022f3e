import type { Control } from '../interfaces.ts';

export const defectControl: Control = {
  name: 'defect',
  description: 'Adapts the mesh until the solution nearly meets the equations; its error may still be larger.',
  source: 'Boisvert, Muir and Spiteri (2013)',
  promise: 'defect',
  start: () => (measures) => measures.defect(),
};
