import { PASS } from '../audit.ts';
import type { Control } from '../interfaces.ts';

export const sequentialControl: Control = {
  name: 'sequential',
  description: 'Controls the defect first, which is sound on coarse meshes too, and from that mesh on the error.',
  source: 'Boisvert, Muir and Spiteri (2013)',
  promise: 'error',
  start() {
    let defectMet = false;
    return (measures) => {
      const defect = defectMet ? undefined : measures.defect();
      if (defect && !(defect.excess <= PASS)) return defect;
      defectMet = true;
      return measures.error();
    };
  },
};
