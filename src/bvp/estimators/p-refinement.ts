import type { Estimator } from '../interfaces.ts';
import { referenceOf } from '../reference.ts';

export const pRefinement: Estimator = {
  name: 'p-refinement',
  description:
    'One Newton step towards Gauss collocation with two more stages on the same mesh; reliable in stiff problems too.',
  source: 'Comparison with a method of higher order, as in BACOL (Wang, Keast and Muir, 2004)',
  estimate: (solved) => referenceOf(solved).estimate,
};
