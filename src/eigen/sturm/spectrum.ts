// The ends' classes and the spectrum, in the user's eigenvalue.
import type { Diagnostic } from '../../language/problem.ts';
import type { Endpoint, Spectrum } from '../../outcome.ts';
import { missOf, shoot } from './shot.ts';
import type { SturmProblem } from './sturm-problem.ts';
import { Failure, shown, warning } from './work.ts';

/** A miss-distance this close to an index at the threshold is a resonance, which is no eigenvalue. */
const RESONANCE = 1e-10;
/** How far a count follows a tail, in intervals. */
const [WAVY_CAP, SMOOTH_CAP] = [1600, 12_000];

export function endpointsOf({ ends, orientation }: SturmProblem): [Endpoint, Endpoint] {
  const [left, right] = ends.map(({ type, declared, oscillatory, threshold, uncertain }) => ({
    type: declared ?? type,
    oscillatory,
    ...(threshold !== undefined && { threshold: orientation * threshold + 0 }),
    ...(uncertain && { uncertain }),
  }));
  return [left, right];
}

export function doubtsAboutEnds({ ends }: SturmProblem): Diagnostic[] {
  return ends
    .filter(({ uncertain }) => uncertain)
    .map(({ side, type }) => {
      const name = side < 0 ? 'left' : 'right';
      const message = `The class of the ${name} end is uncertain: the coefficients have no asymptotic series there, and samples suggest ${type}. Eigenvalues may be missing. Set ${name}_end to override it.`;
      return warning('uncertain-end', message);
    });
}

/** Whether an oscillating tail whose threshold is a guess keeps dipping below this energy. */
export function mayBeInTail(problem: SturmProblem, energy: number): boolean {
  const { coefficients, extent } = problem.mesh.layout;
  return problem.ends.some(({ uncertain, wavy, threshold, side }) => {
    if (!uncertain || !wavy || threshold === undefined) return false;
    const [near, far] = [1e9, 1e40].map((x) => side * x * extent);
    const least = coefficients.barrierBounds(energy, true)(Math.min(near, far), Math.max(near, far));
    return least < 0 && least > -Infinity;
  });
}

/** Why there is no lowest eigenvalue, if that is so. */
export function unboundedness({ ends }: SturmProblem): Failure | undefined {
  const end = ends.find(({ oscillatory }) => oscillatory === 'always');
  if (!end) return undefined;
  const consequence =
    end.type === 'limit-point'
      ? 'so there is no first eigenvalue to count from'
      : 'so there is no first eigenvalue, and no principal solution to take as the condition';
  const message = `Every solution oscillates without end towards ${shown(end.position)}, whatever the eigenvalue, ${consequence}. Cut the interval short and state a condition there.`;
  return new Failure('oscillatory-end', message);
}

/** The number of eigenvalues below an energy: the zeros of the principal solution there. */
function zerosAt(problem: SturmProblem, energy: number, cap?: number): { count: number; isCapped: boolean } {
  for (let level = 0; ; level++) {
    const route = problem.routeAt(energy, { level, reach: level, cap });
    const miss = missOf(shoot(route, energy, route.anchor));
    const isCapped = route.stops.includes('exhausted');
    if (level > 0 || isCapped || Math.abs(miss - Math.round(miss)) > 1e-5)
      return { count: Math.max(0, Math.ceil(miss - RESONANCE)), isCapped };
  }
}

/** The number of eigenvalues, which may be Infinity, and what is in doubt about it. */
export function countEigenvalues(problem: SturmProblem): { count: number; doubts: Diagnostic[] } {
  const { threshold, ceiling, ends, mesh } = problem;
  if (threshold === Infinity) {
    const masses = mesh.layout.segments.filter(({ point }) => point && point.w > 0).length;
    // With no weight but point masses, there is one eigenvalue to each.
    return {
      count: masses > 0 && mesh.survey.weightlessShare === 1 ? zerosAt(problem, 1e40).count : Infinity,
      doubts: [],
    };
  }
  const lowest = ends.filter((end) => Math.abs((end.threshold ?? Infinity) - threshold) <= threshold - ceiling);
  if (lowest.some(({ accumulates }) => accumulates)) return { count: Infinity, doubts: [] };
  const isWavy = lowest.some(({ wavy }) => wavy);
  const { count, isCapped } = zerosAt(problem, ceiling, isWavy ? WAVY_CAP : SMOOTH_CAP);
  if (!isCapped || !isWavy) return { count, doubts: [] };
  const isGrowing = count > zerosAt(problem, ceiling, WAVY_CAP / 8).count + 1;
  const message = isGrowing
    ? 'The eigenvalues are taken to be infinitely many, because their number keeps growing along the oscillating tail.'
    : 'The eigenvalues were counted over a long but finite part of the oscillating tail. One that is extremely close to the continuous spectrum would be missed.';
  return { count: isGrowing ? Infinity : count, doubts: [{ severity: 'info', code: 'uncertain-count', message }] };
}

export function spectrumOf({ threshold, orientation }: SturmProblem, count: number): Spectrum {
  return {
    continuousFrom: threshold < Infinity ? orientation * threshold + 0 : null,
    count: count < Infinity ? count : 'infinite',
    ...(orientation < 0 && { descending: true }),
  };
}
