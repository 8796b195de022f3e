// A smooth solution can be accurate on intervals that are too long for the equations' free oscillations. But only
// those tell whether the problem is at a resonance, or so near one that a trace of forcing would be magnified.
import type { Collocated } from './discretizations/collocated.ts';
import { FAST, modeSampler, type ModeSampler } from './meshes/modes.ts';
import type { Piecewise } from './piecewise.ts';

/** The angle hω up to which the reference of a solution with k terms has the phase right, to about 1e-5 an interval. */
const largestAngle = (k: number): number => Math.max(k, 2 * k - 4 * Math.sqrt(k));

/** A quick bound on the frequency at a point of the reference: for a y'' + b y' + c y it is at most the root of c / a. */
function frequencyBound({ system: { layout, form, equations }, output }: Collocated, point: number): number {
  if (layout.functions > 1 || layout.states > 2) return layout.states < 2 ? 0 : Infinity;
  const places = form.kernels.singlePlaces;
  if (layout.states < 2 || places[2] < 0) return 0;
  const start = point * equations.width;
  return Math.sqrt(Math.max(output[start + places[2]] / output[start + places[0]], 0));
}

/** Raises the shares of the intervals that are too long. `problem` is the reference, linearised at the solution. */
export function markWaves(problem: Collocated, solution: Piecewise, shares: Float64Array): void {
  const { system, mesh, table } = problem;
  const { left, right, singularEnds } = system;
  // Conditions at one point allow no resonance, and close to a singular end the waves may have no shortest length.
  if (system.conditions.points.length < 2 && !singularEnds.includes(true)) return;
  const from = left + (singularEnds[0] ? 0.1 * (right - left) : 0);
  const to = right - (singularEnds[1] ? 0.1 * (right - left) : 0);
  const angle = largestAngle(solution.terms);
  let sample: ModeSampler | undefined;
  for (let i = 0; i < solution.intervals; i++) {
    const fastest = angle / (mesh[i + 1] - mesh[i]);
    const middle = (mesh[i] + mesh[i + 1]) / 2;
    if (middle < from || middle > to || frequencyBound(problem, i * table.terms + (table.terms >> 1)) <= fastest)
      continue;
    sample ??= modeSampler({ system, guess: system.linear ? undefined : solution });
    const { real, imag } = sample(middle, fastest).modes;
    for (let r = 0; r < real.length; r++) {
      if (imag[r] > fastest && Math.abs(real[r]) * (right - left) <= FAST)
        shares[i] = Math.max(shares[i], Math.min(imag[r] / fastest, 1e3) ** 4);
    }
  }
}
