// The curves that explain a Sturm-Liouville problem.
import type { Outcome } from '../../outcome.ts';
import { Q, W } from './problem/coefficients.ts';
import { impedanceAt, matchOf, missOf, shoot } from './shot.ts';
import { COARSE, type SturmProblem } from './sturm-problem.ts';
import { attempt, Failure } from './work.ts';

/** `typical` is an energy at which the miss-distance should be smoothest. */
export function plotsOf(
  problem: SturmProblem,
  typical: number | undefined,
): Pick<Outcome, 'potential' | 'missDistance'> {
  const { orientation, mesh, form, work, task } = problem;
  const potential = (x: number): number => {
    const sample = mesh.layout.at(x);
    return (orientation * sample[Q]) / sample[W];
  };
  // One match point and one scale for all energies keep the curve continuous and rising.
  let meeting: { x: number; impedance: number } | Failure | undefined;
  const meetingAt = (energy: number): { x: number; impedance: number } => {
    const route = problem.routeAt(energy, COARSE);
    const match = matchOf(route, energy, task.settings.match);
    return { x: route.cells[match - 1]?.node.right.x ?? -Infinity, impedance: impedanceAt(route, match, energy) };
  };
  const missAt = (energy: number): number => {
    // A route that is too long at the typical energy is not tried again for every point of the curve.
    meeting ??= typical === undefined ? meetingAt(energy) : attempt(() => meetingAt(typical));
    if (meeting instanceof Failure) return NaN;
    const route = problem.routeAt(energy, COARSE);
    return missOf(shoot(route, energy, matchOf(route, energy, meeting.x), meeting.impedance));
  };
  const missDistance = (lambda: number): number => {
    work.renew();
    const miss = orientation * lambda < problem.ceiling ? attempt(() => missAt(orientation * lambda)) : NaN;
    return miss instanceof Failure ? NaN : miss;
  };
  return form.linear ? { potential, missDistance } : { missDistance };
}
