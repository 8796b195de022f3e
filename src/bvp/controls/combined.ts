import type { Control } from '../interfaces.ts';

export const combinedControl: Control = {
  name: 'combined',
  description: 'Adapts the mesh to the sum of the defect and the error, so that both meet the tolerance.',
  source: 'Boisvert, Muir and Spiteri (2013)',
  promise: 'error',
  start: () => (measures) => {
    const [error, defect] = [measures.error(), measures.defect()];
    const shares = error.shares.map((share, i) => share + defect.shares[i]);
    return {
      ...error,
      largest: error.largest + defect.largest,
      excess: shares.reduce((a, b) => Math.max(a, b)),
      shares,
      order: defect.excess > error.excess ? defect.order : error.order,
      at: (t) => error.at(t) + defect.at(t),
    };
  },
};
