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
export const FAST = 12;
const [FEW_SAMPLES, MANY_SAMPLES] = [4, 36];
/** Oscillations about a mere guess may be no part of the solution, and get no more intervals than this. */
const MOST_WAVES = 60;
/** In larger systems a bound on the eigenvalues stands in for them. */
const MOST_STATES = 12;
const NONE: Eigenvalues = { real: [], imag: [] };

export interface Sample {
  readonly t: number;
  readonly modes: Eigenvalues;
  /** Σ |Re λ|, which dips at a turning point, and the largest |λ|. */
  readonly stiffness: number;
  readonly fastest: number;
}

/** In a system, modes slower than `slowest` may be left out. */
export type ModeSampler = (t: number, slowest?: number) => Sample;

export function modeSampler({ system, guess }: Pick<MeshStart, 'system' | 'guess'>): ModeSampler {
  const { states } = system.layout;
  const view = new PointView(system.equations);
  const matrix = doubles(states * states);
  const modesAt = (t: number, slowest: number): Eigenvalues => {
    if (!(guess ? view.follow(guess, t) : view).update(t) || !(largestMagnitude(view.companion(matrix)) < 1e60))
      return NONE;
    if (states <= 2) return eigenvaluesOf(matrix, states);
    const square = multiplyDense(matrix, matrix, states);
    const bound = largestMagnitude(multiplyDense(square, square, states)) ** 0.25;
    return bound < slowest
      ? NONE
      : states > MOST_STATES
        ? { real: [bound, -bound], imag: [0, 0] }
        : eigenvaluesOf(matrix, states);
  };
  return (t, slowest = FAST / (system.right - system.left)) => {
    const modes = modesAt(t, slowest);
    let stiffness = 0;
    let fastest = 0;
    for (let r = 0; r < modes.real.length; r++) {
      stiffness += Math.abs(modes.real[r]);
      fastest = Math.max(fastest, Math.abs(modes.real[r]) + Math.abs(modes.imag[r]));
    }
    return { t, modes, stiffness, fastest };
  };
}

/** h0: the error of a method of order p on e^t is about 2 (h/4)^p / p!, as for the best polynomial. */
function unitStep({ system, scheme: { order } }: MeshStart): number {
  let factorial = 1;
  for (let p = 2; p <= order; p++) factorial *= p;
  return 4 * (0.015 * system.tolerance * factorial) ** (1 / order);
}

/** Narrows a bracket around the least stiffness until it is as wide as a layer there; nothing where the dip is shallow. */
function findTurningPoint(
  sample: (t: number) => Sample,
  before: Sample,
  lowest: Sample,
  after: Sample,
): [number, number] | undefined {
  const rim = Math.max(before.stiffness, after.stiffness);
  let a = before;
  let m = lowest;
  let b = after;
  for (let step = 0; step < 100 && (b.t - a.t) * Math.max(a.stiffness, b.stiffness) > 4; step++) {
    if (step >= 4 && m.stiffness > 0.5 * rim) return undefined;
    // A smooth minimum: the coefficients change on the bracket's scale, and the layers are no thinner than that.
    if (step >= 4 && Math.max(a.stiffness, b.stiffness) < 1.2 * m.stiffness) break;
    const toRight = b.t - m.t > m.t - a.t;
    const trial = sample(m.t + 0.382 * ((toRight ? b.t : a.t) - m.t));
    if (trial.stiffness < m.stiffness) [a, m, b] = toRight ? [m, trial, b] : [a, trial, m];
    else [a, b] = toRight ? [a, trial] : [trial, b];
  }
  return m.stiffness < 0.5 * rim ? [a.t, b.t] : undefined;
}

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
        let near = t, size = 1.1 * first;
        size * decay < scheme.order && near >= left && near <= right;
        size *= 1.35
      ) {
        const far = near + inward * stretch;
        sizes.limit(Math.min(near, far), Math.max(near, far), size);
        near = far;
      }
    });
  const edges = [left, ...breakpoints, right];
  for (let piece = 0; piece < edges.length - 1; piece++) {
    const from = edges[piece];
    const to = edges[piece + 1];
    const singularFrom = from === left && singularEnds[0];
    const singularTo = to === right && singularEnds[1];
    const inset = 4e-15 * Math.max(Math.abs(from), Math.abs(to));
    const survey = (perLength: number): Sample[] => {
      const count = Math.max(Math.ceil((perLength * (to - from)) / length), 2);
      const samples: Sample[] = [];
      for (let i = singularFrom ? 1 : 0; i <= (singularTo ? count - 1 : count); i++) {
        samples.push(sample(i === 0 ? from + inset : i === count ? to - inset : from + (i * (to - from)) / count));
      }
      return samples;
    };
    let samples = survey(FEW_SAMPLES);
    if (!singularFrom) layer(samples[0], 1);
    if (!singularTo) layer(samples[samples.length - 1], -1);
    const speeds = samples.map(({ fastest }) => fastest * length);
    if (Math.max(...speeds) < FAST) continue;
    if (Math.max(...speeds) > Math.max(100 * FAST, 1.001 * Math.min(...speeds)) && !start.guess)
      samples = survey(MANY_SAMPLES);
    samples.forEach((here, i) => {
      const before = samples[i - 1] ?? here;
      const after = samples[i + 1] ?? here;
      const dips =
        here.stiffness <= Math.min(before.stiffness, after.stiffness) &&
        here.stiffness < 0.9 * Math.max(before.stiffness, after.stiffness);
      const bracket =
        dips &&
        Math.max(before.stiffness, after.stiffness) * length > 2 * FAST &&
        findTurningPoint(sample, before, here, after);
      if (bracket) {
        const width = bracket[1] - bracket[0];
        sizes.limit(bracket[0] - width, bracket[1] + width, 0.3 * unit * width);
      }
      here.modes.imag.forEach((frequency, r) => {
        if (frequency * length < FAST || Math.abs(here.modes.real[r]) * length > FAST) return;
        // A frequency far above its neighbours' is a narrow feature, which the scan has seen to.
        const typical = Math.min(frequency, 2 * Math.max(samples[i - 1]?.fastest ?? 0, samples[i + 1]?.fastest ?? 0));
        sizes.limit(
          (before.t + here.t) / 2,
          (here.t + after.t) / 2,
          Math.max(unit / typical, start.guess ? length / MOST_WAVES : 0),
        );
      });
    });
  }
  return sizes;
}
