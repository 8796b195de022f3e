// At a distance d from a singular end, with each state scaled by a power of d, the linearised equations read
// d ζ' = M ζ. Their solutions behave like d^λ for the eigenvalues λ of M, the indicial roots (de Hoog and Weiss, 1976).
import { largestMagnitude } from '../numerics/dense.ts';
import type { Axis } from './axis.ts';
import type { PointView } from './equations.ts';

export interface Indicial {
  readonly matrix: Float64Array;
  /** Of d in each state's scale. */
  readonly powers: readonly number[];
  /** From the end to where the matrix was taken, with its sign and as a share of the interval. */
  readonly distance: number;
  readonly share: number;
}

/**
 * The k-th derivative takes the power k. Where the user has written a derivative as a function of its own, it shows as
 * an entry like 1/d, and its power is raised until none is left; at a singularity of the second kind that never ends.
 */
function balancedPowers(
  companion: Float64Array,
  depths: readonly number[],
  distance: number,
  share: number,
): readonly number[] {
  const n = depths.length;
  const powers = [...depths];
  for (let round = 0; round <= n; round++) {
    let raised = false;
    companion.forEach((entry, place) => {
      const [r, c] = [Math.floor(place / n), place % n];
      const excess = Math.round(Math.log(Math.abs(entry * distance ** (1 + powers[r] - powers[c]))) / -Math.log(share));
      if (r !== c && excess > 0) [powers[r], raised] = [powers[r] + excess, true];
    });
    if (!raised) return powers;
  }
  return depths;
}

/** Leaves the view at the point where the matrix was taken. At infinity it is the plain linearisation, facing inward. */
export function indicialMatrix(
  view: PointView,
  axis: Axis,
  side: 0 | 1,
  depths: readonly number[],
): Indicial | undefined {
  const n = depths.length;
  const end = side === 0 ? axis.left : axis.right;
  const inward = (side === 0 ? 1 : -1) * Math.max(axis.right - axis.left, Math.abs(end));
  let found: Indicial | undefined;
  // Close enough to see the limit, unless a singularity of the second kind would then drown the other roots.
  for (const share of axis.infinite[side] ? [1e-3] : [1e-10, 1e-4]) {
    const distance = share * inward;
    if (!view.update(end + distance)) continue;
    const companion = view.companion(new Float64Array(n * n));
    const powers = axis.infinite[side] ? depths.map(() => 0) : balancedPowers(companion, depths, distance, share);
    const matrix = companion.map((entry, place) => {
      const [r, c] = [Math.floor(place / n), place % n];
      return entry * distance ** (1 + powers[r] - powers[c]) + (r === c ? powers[r] : 0);
    });
    found = { matrix, powers, distance, share };
    if (largestMagnitude(matrix) < 1e6) break;
  }
  return found && view.update(end + found.distance) ? found : undefined;
}
