// Where doubles ran out before a singular end stopped mattering, as they do for log-like coefficients.
import type { Resolution } from '../mesh/route.ts';
import { DIRICHLET } from '../problem/boundary.ts';
import { matchOf, missOf, shoot } from '../shot.ts';
import type { SturmProblem } from '../sturm-problem.ts';

/**
 * How far the eigenvalue moves if y = 0 replaces the principal solution's estimated start: a bound on its error. Where
 * there are waves beyond the stop, they can lower the eigenvalue as far as the potential there.
 */
export function endError(problem: SturmProblem, energy: number, resolution: Resolution): number {
  const route = problem.shortRouteAt(energy, resolution);
  const match = matchOf(route, energy);
  const starts = route.starts.map((start, i) => {
    if (route.stops[i] !== 'exhausted') return start;
    return start.y === 0 ? { ...DIRICHLET, y: 1, z: 0 } : DIRICHLET;
  });
  const [shot, other] = [shoot(route, energy, match), shoot({ ...route, starts }, energy, match)];
  const moved = Math.abs(missOf(other, shot.zeros) - shot.fraction) / Math.min(shot.slope, other.slope);
  return moved + (route.overshoot ?? 0);
}
