// First meshes from the eigenvalues λ of the linearised equations. A layer can form only where a fast mode starts to
// decay: at an end or a jump, or at a turning point. There the steps follow h = h0 e^(|Re λ| d / p) / |λ| with the
// distance d (Ascher and Weiss, 1984; Jacobs, 1986), where h0 is the step that resolves e^t to the tolerance.
import { doubles } from '../../numerics/buffers.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { eigenvaluesOf, multiplyDense, type Eigenvalues } from '../../numerics/spectrum.ts';
import { PointView } from '../equations.ts';
import type { MeshStart } from '../interfaces.ts';
import type { StepSizes } from './sizes.ts';

/** A mode is fast where |λ| times the interval's length is above this. */
const FAST = 12;
const SAMPLES = 6;
/** Oscillations about a mere guess may be no part of the solution, and get no more intervals than this. */
const MOST_WAVES = 60;
/** In larger systems a bound on the eigenvalues stands in for them. */
const MOST_STATES = 12;
const NONE: Eigenvalues = { real: [], imag: [] };

export interface Sample {
  readonly t: number;
  readonly modes: Eigenvalues;
  /** How many fast modes grow, and how many decay. */
  readonly growing: number;
  readonly decaying: number;
  readonly fastest: number;
}

export function modeSampler({ system, guess }: MeshStart): (t: number) => Sample {
  const { states } = system.layout;
  const view = new PointView(system.equations);
  const matrix = doubles(states * states);
  const fast = FAST / (system.right - system.left);
  const modesAt = (t: number): Eigenvalues => {
    if (!(guess ? view.follow(guess, t) : view).update(t) || !(largestMagnitude(view.companion(matrix)) < 1e60))
      return NONE;
    if (states <= 2) return eigenvaluesOf(matrix, states);
    const square = multiplyDense(matrix, matrix, states);
    const bound = largestMagnitude(multiplyDense(square, square, states)) ** 0.25;
    return bound < fast
      ? NONE
      : states > MOST_STATES
        ? { real: [bound, -bound], imag: [0, 0] }
        : eigenvaluesOf(matrix, states);
  };
  return (t) => {
    const modes = modesAt(t);
    let [growing, decaying, fastest] = [0, 0, 0];
    modes.real.forEach((real, r) => {
      if (real > fast) growing++;
      if (real < -fast) decaying++;
      fastest = Math.max(fastest, Math.abs(real) + Math.abs(modes.imag[r]));
    });
    return { t, modes, growing, decaying, fastest };
  };
}

/** h0: the error of a method of order p on e^t is about 2 (h/4)^p / p!, as for the best polynomial. */
function unitStep({ system, scheme: { order } }: MeshStart): number {
  let factorial = 1;
  for (let p = 2; p <= order; p++) factorial *= p;
  return 4 * (0.015 * system.tolerance * factorial) ** (1 / order);
}

const turns = (a: Sample, b: Sample): boolean => b.growing < a.growing || b.decaying > a.decaying;

/** Adds the wishes of the fast modes: layers, turning points and oscillations. */
export function resolveModes(start: MeshStart, sizes: StepSizes): StepSizes {
  const { system, scheme } = start;
  const { left, right, breakpoints, singularEnds } = system;
  const sample = modeSampler(start);
  const unit = unitStep(start);
  const length = right - left;
  const layer = ({ t, modes }: Sample, inward: number): void =>
    modes.real.forEach((real, r) => {
      const decay = -inward * real;
      if (decay * length < FAST || modes.imag[r] < 0) return;
      const first = unit / Math.hypot(real, modes.imag[r]);
      // In stretches over which the step grows by a third, until the grading takes over.
      const stretch = (0.3 * scheme.order) / decay;
      for (
        let [near, size] = [t, 1.1 * first];
        size * decay < scheme.order && near >= left && near <= right;
        size *= 1.35
      ) {
        const far = near + inward * stretch;
        sizes.limit(Math.min(near, far), Math.max(near, far), size);
        near = far;
      }
    });
  const turningPoint = (before: Sample, after: Sample): void => {
    let [a, b] = [before, after];
    for (let step = 0; step < 60 && (b.t - a.t) * Math.max(a.fastest, b.fastest) > 2; step++) {
      const middle = sample((a.t + b.t) / 2);
      if (turns(a, middle)) b = middle;
      else a = middle;
    }
    const width = b.t - a.t;
    sizes.limit(a.t - 2 * width, b.t + 2 * width, 0.4 * unit * width);
  };
  const edges = [left, ...breakpoints, right];
  for (let piece = 0; piece < edges.length - 1; piece++) {
    const [from, to] = [edges[piece], edges[piece + 1]];
    const count = Math.ceil((SAMPLES * (to - from)) / length);
    const gap = (to - from) / count;
    const [singularFrom, singularTo] = [from === left && singularEnds[0], to === right && singularEnds[1]];
    const inset = 4e-15 * Math.max(Math.abs(from), Math.abs(to));
    let previous: Sample | undefined;
    for (let i = singularFrom ? 1 : 0; i <= (singularTo ? count - 1 : count); i++) {
      const here = sample(i === 0 ? from + inset : i === count ? to - inset : from + i * gap);
      if (i === 0 || i === count) layer(here, i === 0 ? 1 : -1);
      if (previous && turns(previous, here)) turningPoint(previous, here);
      here.modes.imag.forEach((frequency, r) => {
        if (frequency * length > FAST && Math.abs(here.modes.real[r]) * length < FAST)
          sizes.limit(
            here.t - gap / 2,
            here.t + gap / 2,
            Math.max(unit / frequency, start.guess ? length / MOST_WAVES : 0),
          );
      });
      previous = here;
    }
  }
  return sizes;
}
