// From an error given as a piecewise polynomial to the numbers that the driver needs.
import { doubles } from '../numerics/buffers.ts';
import { largestMagnitude } from '../numerics/dense.ts';
import { basisTable } from '../numerics/legendre.ts';
import type { Estimate } from './interfaces.ts';
import type { Piecewise } from './piecewise.ts';
import type { System } from './system.ts';

const samplings: Float64Array[] = [];

/** Chebyshev points, both ends among them: twice as many as an error with that many terms has extrema. */
function samplePoints(terms: number): Float64Array {
  const gaps = Math.max(2 * terms - 2, 8);
  return (samplings[terms] ??= Float64Array.from(
    { length: gaps + 1 },
    (_, r) => (1 - Math.cos((Math.PI * r) / gaps)) / 2,
  ));
}

/** A lower bound on |y| around a sample, from its neighbours: where y dips towards 0, the tolerance is nearly absolute. */
function smallestNear(before: number, here: number, after: number): number {
  const size = Math.abs(here);
  const lower = Math.min(Math.abs(before), Math.abs(after));
  return lower < size
    ? (size + lower) / 2
    : Math.max(size - (Math.max(Math.abs(before), Math.abs(after)) - size) / 4, 0);
}

/** The error where y passes through 0, at that share of the way between two samples, with room for its curvature. */
const atCrossing = (before: number, after: number, share: number): number =>
  Math.abs(before + share * (after - before)) + 2 * share * (1 - share) * Math.max(Math.abs(before), Math.abs(after));

/** An error in a free boundary shifts the whole solution along x. Gives that shift over the length of each interval. */
function shiftsOf({ form, axis }: System, solution: Piecewise, error: Piecewise): Float64Array | undefined {
  if (!form.change || form.model.constants.length === 0) return undefined;
  const { constants, mesh } = solution;
  const moved = constants.map((value, c) => value + error.constants[c]);
  const places = mesh.map((t) => axis.toX(t, constants));
  const shifts = mesh.map((t, i) => Math.abs(axis.toX(t, moved) - places[i]) || 0);
  return shifts.map((shift, i) => Math.max(shift, shifts[i + 1]) / (places[i + 1] - places[i]) || 0);
}

/** Scales the shares up so that the largest is at least the excess. */
export function coverExcess(shares: Float64Array, excess: number): void {
  const largest = largestMagnitude(shares);
  for (let i = 0; i < shares.length && largest < excess; i++)
    shares[i] = largest > 0 ? (shares[i] / largest) * excess : excess;
}

/**
 * `error` lies on the solution's mesh. An interval's share is the error's departure there from the chord between its
 * ends, which is what arises in the interval itself. The shares do not yet cover the excess.
 */
export function measureLocally(system: System, solution: Piecewise, error: Piecewise, order: number): Estimate {
  const { controlled, constantTolerances, layout } = system;
  const points = samplePoints(error.terms);
  const last = points.length - 1;
  const errorTable = basisTable(points, error.terms, layout.highestOrder);
  const valueTable = basisTable(points, solution.terms, layout.highestOrder);
  const errors = doubles(points.length);
  const values = doubles(points.length);
  const shares = doubles(solution.intervals);
  const shifts = shiftsOf(system, solution, error);
  let largest = 0;
  let excess = 0;
  for (let c = 0; c < controlled.length; c++) {
    const { index, order: derivative, tolerance } = controlled[c];
    let worst = 0;
    for (let i = 0; i < solution.intervals; i++) {
      error.sample(errorTable, i, index, derivative, errors, 0, 1);
      solution.sample(valueTable, i, index, derivative, values, 0, 1);
      const first = errors[0];
      const rise = errors[last] - first;
      let local = 0;
      for (let r = 0; r <= last; r++) {
        const weight = 1 / (1 + smallestNear(values[r > 0 ? r - 1 : r], values[r], values[r < last ? r + 1 : r]));
        let whole = weight * Math.abs(errors[r]);
        let own = weight * Math.abs(errors[r] - first - rise * points[r]);
        if (r > 0 && values[r - 1] * values[r] < 0) {
          const share = values[r - 1] / (values[r - 1] - values[r]);
          whole = Math.max(whole, atCrossing(errors[r - 1], errors[r], share));
          own = Math.max(
            own,
            atCrossing(errors[r - 1] - first - rise * points[r - 1], errors[r] - first - rise * points[r], share),
          );
        }
        if (shifts && r > 0) {
          const nearest = values[r - 1] * values[r] < 0 ? 1 : weight;
          whole += (nearest * shifts[i] * Math.abs(values[r] - values[r - 1])) / (points[r] - points[r - 1]);
        }
        if (!(whole <= worst)) worst = whole < Infinity ? whole : Infinity;
        if (own > local) local = own;
      }
      shares[i] = Math.max(shares[i], local / tolerance);
    }
    if (c < system.form.model.functions.length) largest = Math.max(largest, worst);
    excess = Math.max(excess, worst / tolerance);
  }
  constantTolerances.forEach((tolerance, c) => {
    const mixed =
      Math.abs(error.data[error.constantsStart + c]) / (1 + Math.abs(solution.data[solution.constantsStart + c]));
    largest = Math.max(largest, mixed);
    excess = Math.max(excess, mixed / tolerance);
  });
  const at = (t: number): number =>
    controlled
      .slice(0, system.form.model.functions.length)
      .reduce(
        (worst, { index }) =>
          Math.max(worst, Math.abs(error.value(index, 0, t)) / (1 + Math.abs(solution.value(index, 0, t)))),
        0,
      );
  return { largest, excess, shares, order, at };
}

/** The estimate that belongs to an error on the solution's mesh, whose local part falls like h^order. */
export function measureError(system: System, solution: Piecewise, error: Piecewise, order: number): Estimate {
  const estimate = measureLocally(system, solution, error, order);
  coverExcess(estimate.shares, estimate.excess);
  return estimate;
}
