// With every interval halved, the error of a method of order p falls by 2^p. So the difference of the two solutions,
// times 2^p / (2^p - 1), is the error of the first. One Newton step is enough for the second.
import { doubles } from '../../numerics/buffers.ts';
import { locate } from '../../numerics/search.ts';
import type { Estimator } from '../interfaces.ts';
import { measureError } from '../measure.ts';
import { subdivide } from '../meshes/sizes.ts';
import { advance } from '../newton/vectors.ts';
import { nameOf } from '../../registry.ts';
import { unknownError } from './estimate.ts';

export const richardson: Estimator = {
  name: 'richardson',
  description: 'Solves again with every interval halved, and extrapolates: robust, and the most costly.',
  source: 'Ascher, Christiansen and Russell (1979); Boisvert, Muir and Spiteri (2013)',
  needs: 'A method with steps to halve.',
  refusal: (_, { discretization }) =>
    nameOf(discretization) === 'chebyshev' ? 'A Chebyshev series has no steps to halve.' : undefined,
  estimate(solved) {
    const { system, scheme, solution } = solved;
    const problem = scheme.discretize(subdivide(system, solution.mesh, () => 2));
    const u = problem.start(solution);
    const step = doubles(u.length);
    if (problem.linearise(u, step)) return unknownError(solved);
    advance(u, u, step);
    const fine = problem.solution(u);
    const { mesh, terms } = fine;
    const coarse = solution.resample(mesh, terms);
    const error = fine.plus(coarse, -1);
    for (let c = 0; c < error.data.length; c++) error.data[c] /= 1 - 2 ** -scheme.order;
    const halves = measureError(system, coarse, error, scheme.order);
    if (!(halves.excess < Infinity)) return unknownError(solved);
    const shares = doubles(solution.intervals);
    halves.shares.forEach((share, half) => {
      const i = locate(solution.mesh, mesh[half]);
      shares[i] = Math.max(shares[i], share);
    });
    return { ...halves, shares };
  },
};
