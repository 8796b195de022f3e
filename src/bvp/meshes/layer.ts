// What is left of an unresolved layer spoils the values at all nodes, but hardly those at the collocation points. So the
// error that arises in an interval is judged from these alone: the k values of each interval give y^(k-1), and three
// neighbouring intervals give y^(k+1). The first mesh is exponential in the layers that the eigenvalues announce.
import { doubles } from '../../numerics/buffers.ts';
import { basisTable } from '../../numerics/legendre.ts';
import { nearest } from '../../numerics/search.ts';
import type { Collocated } from '../discretizations/collocated.ts';
import type { MeshStep, MeshStrategy } from '../interfaces.ts';
import { needsOneOf } from '../needs.ts';
import { equidistribution } from './equidistribution.ts';

/** Local shares below this leave nothing for a new mesh to gain. */
const RESOLVED = 1;

/** For each interval: h^(k-1) y^(k-1) / (k-1)! of one function, and its least magnitude at the points. */
function dividedDifferences({ solution, problem }: MeshStep, index: number): [Float64Array, Float64Array] {
  const { points } = (problem as Collocated).table;
  const table = basisTable(points, solution.terms, solution.layout.highestOrder);
  const weights = points.map(
    (s) => 1 / points.reduce((product, other) => (other === s ? product : product * (s - other)), 1),
  );
  const [differences, least, values] = [
    doubles(solution.intervals),
    doubles(solution.intervals),
    doubles(points.length),
  ];
  for (let i = 0; i < solution.intervals; i++) {
    solution.sample(table, i, index, 0, values, 0, 1);
    differences[i] = values.reduce((total, value, r) => total + weights[r] * (value - values[0]), 0);
    least[i] = values.reduce((size, value) => (value * values[0] > 0 ? Math.min(size, Math.abs(value)) : 0), Infinity);
  }
  return [differences, least];
}

/** The error of the best polynomial of degree k on each interval, 2 (h/4)^(k+1) |y^(k+1)| / (k+1)!, over the tolerance. */
function localShares(step: MeshStep): Float64Array {
  const { system, mesh, solution, estimate } = step;
  const k = solution.terms;
  const shares = doubles(solution.intervals);
  const edges = [0, ...system.breakpoints.map((t) => nearest(mesh, t)), solution.intervals];
  const width = (i: number): number => mesh[i + 1] - mesh[i];
  for (const { index, order, tolerance } of system.controlled) {
    if (order > 0) continue;
    const [differences, least] = dividedDifferences(step, index);
    for (let piece = 1; piece < edges.length; piece++) {
      const [first, end] = [edges[piece - 1], edges[piece]];
      // Too few intervals between two jumps give no difference.
      if (end - first < 3) shares.set(estimate.shares.subarray(first, end), first);
      for (let i = first; i < end && end - first >= 3; i++) {
        const middle = Math.min(Math.max(i, first + 1), end - 2);
        const [a, b, c] = [-1, 0, 1].map((q) => differences[middle + q] * (width(i) / width(middle + q)) ** (k - 1));
        const [before, after] = [-1, 1].map((q) => (width(middle) + width(middle + q)) / (2 * width(i)));
        const curvature = (2 * ((c - b) / after - (b - a) / before)) / (before + after);
        const error = (2 * Math.abs(curvature)) / (4 ** (k + 1) * k * (k + 1));
        shares[i] = Math.max(shares[i], error / (tolerance * (1 + least[i])));
      }
    }
  }
  return shares;
}

export const layer: MeshStrategy = {
  name: 'layer',
  description: 'Starts exponential in the layers, and judges each interval by its collocation points alone.',
  source: 'Jacobs (1986)',
  options: ['intervals', 'initial_mesh', 'max_intervals'],
  needs: 'collocation.',
  refusal: needsOneOf(['collocation'], 'collocation points'),
  first: (start) => equidistribution.first!(start),
  next(step) {
    const { estimate, solution } = step;
    const shares = localShares(step);
    const excess = shares.reduce((a, b) => Math.max(a, b));
    // Once the layers are resolved, the estimate is no longer spoilt, and it alone knows what adds up from afar.
    if (!(excess > RESOLVED && excess < Infinity)) return equidistribution.next(step);
    return equidistribution.next({ ...step, estimate: { ...estimate, shares, excess, order: solution.terms + 1 } });
  },
};
