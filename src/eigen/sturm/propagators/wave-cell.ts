// The propagator for an interval that holds many waves, at one energy. After Liouville's transformation the solutions
// of u'' = (V - E) u are S^(-1/4) sin(∫√S + θ), where S solves Kummer's equation
//
//   S = E - V + 5/16 (S'/S)² - S''/(4 S).
//
// Iterating it from S = E - V gives the WKB series, as in Agocs and Barnett's defect correction (2022,
// arXiv:2212.06924). Each iterate is exact for a potential that differs from V by the next change of S, and no
// eigenvalue moves by more than the potential does. So the interval need only resolve V, and keep some waves away from
// the turning points.
import { doubles } from '../../../numerics/buffers.ts';
import type { MeshNode } from '../mesh/node.ts';
import { FIELDS, INVERSE_P, POTENTIAL, Q, W } from '../problem/coefficients.ts';
import type { Ray, Step } from './cell.ts';
import { zerosAcross } from './eta.ts';
import { transformationAt, type Transformation } from './liouville-cell.ts';
import { differentiate, NODES, POINTS, quadrature, rangeOf, tailOf, WEIGHTS } from './nodal.ts';

/** In radians. With fewer waves than this, the derivatives magnify errors faster than the iteration removes them. */
export const LEAST_PHASE = 12;
/** In radians. The miss-distance jumps by up to this where an interval is split, and must still look smooth. */
const LARGEST_PHASE_ERROR = 1e-7;
const MOST_ITERATIONS = 6;

/** The samples are the Gauss points and then the two ends. */
const [LEFT, RIGHT, SAMPLES] = [NODES, NODES + 1, NODES + 2];

const [correction, slope, curvature, change, values] = Array.from({ length: 5 }, () => new Float64Array(SAMPLES));

/** What an error of the potential is held against. */
export interface Allowance {
  readonly tolerance: number;
  /** The size of the energy differences that matter. */
  readonly scale: number;
}

/** √S and S'/(2 S) at an end of the interval. */
interface Wave extends Transformation {
  readonly frequency: number;
  readonly rate: number;
}

/** The transformed potential on one interval, which serves all energies. */
export class WavePotential {
  private readonly node: MeshNode;
  /** dt/d(fraction), and V with its first two derivatives by t. */
  private readonly speed = doubles(SAMPLES);
  private readonly potential = doubles(SAMPLES);
  private readonly slope = doubles(SAMPLES);
  private readonly curvature = doubles(SAMPLES);
  private readonly edges: readonly Transformation[];
  private readonly highest: number = -Infinity;
  private readonly magnitude: number;
  /** What the points do not resolve beyond rounding: of V, and of the speed as a share of it. */
  private readonly tail: number;
  private readonly speedTail: number;
  private readonly rounding: number;

  constructor(node: MeshNode) {
    const { chart, from, to, length } = node;
    const { speed, potential } = this;
    const samples = node.samples();
    let magnitude = node.steepness ** 2;
    for (let j = 0, at = 0; j < SAMPLES; j++, at += FIELDS) {
      const s = j < NODES ? from + POINTS[j] * (to - from) : j === LEFT ? from : to;
      speed[j] = (to - from) * chart.stretch(s) * Math.sqrt(samples[at + W] * samples[at + INVERSE_P]);
      potential[j] = samples[at + POTENTIAL];
      this.highest = Math.max(this.highest, potential[j]);
      magnitude = Math.max(magnitude, Math.abs(potential[j]), Math.abs(samples[at + Q] / samples[at + W]));
    }
    const noise = chart.noise(from, to);
    this.node = node;
    this.magnitude = magnitude;
    this.edges = [transformationAt(samples, LEFT * FIELDS), transformationAt(samples, RIGHT * FIELDS)];
    this.rounding = 32 * (Number.EPSILON * magnitude + noise * rangeOf(potential));
    this.tail = tailOf(potential);
    this.speedTail = Math.max(0, (tailOf(speed) - 8 * noise * rangeOf(speed)) / length - 32 * Number.EPSILON);
    this.derive(potential, this.slope);
    this.derive(this.slope, this.curvature);
  }

  /** Nothing where the interval holds too few waves, or is too long for the tolerance. */
  cellAt(energy: number, { tolerance, scale }: Allowance): WaveCell | undefined {
    const { node, potential, speed } = this;
    const lowest = energy - this.highest;
    const leastPhase = Math.sqrt(lowest) * node.length;
    if (!(leastPhase > LEAST_PHASE)) return undefined;
    const relative = tolerance * Math.min(Math.max(lowest, scale), 1 + Math.abs(energy));
    const allowed =
      Math.min(relative, (2 * lowest * LARGEST_PHASE_ERROR) / leastPhase) +
      this.rounding +
      Number.EPSILON * Math.abs(energy);
    // Gauss's rule is far more accurate than the last coefficients are small.
    if (!(this.tail + 2 * lowest * this.speedTail <= 30 * allowed)) return undefined;

    correction.fill(0);
    slope.fill(0);
    curvature.fill(0);
    for (let iteration = 1, before = Infinity; ; iteration++) {
      const error = this.iterate(energy, leastPhase);
      if (error <= allowed) break;
      // The errors fall ever more slowly.
      const isHopeless = !(error * (error / before) ** (MOST_ITERATIONS - iteration) < allowed);
      if (isHopeless || iteration === MOST_ITERATIONS) return undefined;
      before = error;
      for (let j = 0; j < SAMPLES; j++) correction[j] += change[j];
      this.derive(correction, slope);
      this.derive(slope, curvature);
    }

    // The last change still improves the phase. `duration` is ∫1/(2√S), the phase's derivative by the energy.
    let duration = 0;
    for (let j = 0; j < NODES; j++) {
      const frequency = Math.sqrt(energy - potential[j] + correction[j] + change[j]);
      values[j] = speed[j] * frequency;
      duration += (WEIGHTS[j] * speed[j]) / (2 * frequency);
    }
    const phase = quadrature(values);
    if (!(tailOf(values) ** 2 <= allowed * duration * phase)) return undefined;
    const [left, right] = [this.waveAt(LEFT, energy), this.waveAt(RIGHT, energy)];
    if (!Number.isFinite(left.kappa + right.kappa + left.m / right.m + right.m / left.m)) return undefined;
    return new WaveCell(node, this.highest, this.magnitude, phase, duration, left, right);
  }

  /** Fills `change`, and returns its mean size. A change at an end costs a phase of about its share of S. */
  private iterate(energy: number, phase: number): number {
    let error = 0;
    for (let j = 0; j < SAMPLES; j++) {
      const inverse = 1 / (energy - this.potential[j] + correction[j]);
      const rate = (slope[j] - this.slope[j]) * inverse;
      change[j] = 0.3125 * rate * rate - 0.25 * (curvature[j] - this.curvature[j]) * inverse - correction[j];
      error += Math.abs(change[j]) * (j < NODES ? (WEIGHTS[j] * this.speed[j]) / this.node.length : 0.5 / phase);
    }
    return error;
  }

  private waveAt(j: number, energy: number): Wave {
    const { m, kappa } = this.edges[j - LEFT];
    const square = energy - this.potential[j] + correction[j];
    return { m, kappa, frequency: Math.sqrt(square + change[j]), rate: (slope[j] - this.slope[j]) / (2 * square) };
  }

  /** By t. */
  private derive(of: Float64Array, out: Float64Array): void {
    differentiate(of, out);
    for (let j = 0; j < SAMPLES; j++) out[j] /= this.speed[j];
  }
}

export class WaveCell implements Step {
  readonly node: MeshNode;
  readonly level: number;
  private readonly magnitude: number;
  private readonly phase: number;
  private readonly duration: number;
  private readonly left: Wave;
  private readonly right: Wave;

  constructor(
    node: MeshNode,
    level: number,
    magnitude: number,
    phase: number,
    duration: number,
    left: Wave,
    right: Wave,
  ) {
    this.node = node;
    this.level = level;
    this.magnitude = magnitude;
    this.phase = phase;
    this.duration = duration;
    this.left = left;
    this.right = right;
  }

  impedanceAt(side: number): number {
    const { m, frequency } = side < 0 ? this.left : this.right;
    return m * m * frequency;
  }

  /** At the energy that the cell was made for. */
  advance(ray: Ray, _: number, forward: boolean): void {
    const { phase } = this;
    const entry = forward ? this.left : this.right;
    const exit = forward ? this.right : this.left;
    const direction = forward ? 1 : -1;
    // (a, b) = R (sin θ, cos θ) turns by the phase.
    const u = entry.m * ray.y;
    const a = Math.sqrt(entry.frequency) * u;
    const b = (direction * (entry.kappa + entry.rate / 2) * u + ray.z / entry.m) / Math.sqrt(entry.frequency);
    const a1 = a * Math.cos(phase) + b * Math.sin(phase);
    const b1 = b * Math.cos(phase) - a * Math.sin(phase);
    const u1 = a1 / Math.sqrt(exit.frequency);
    const z1 = exit.m * (Math.sqrt(exit.frequency) * b1 - direction * (exit.kappa + exit.rate / 2) * u1);
    const norm = (a * a + b * b) * this.duration + ripple(entry, a, b, direction) - ripple(exit, a1, b1, direction);
    const crossed = ray.arrive(u1 / exit.m, z1, 0, norm, this.magnitude);
    ray.zeros += zerosAcross(-phase * phase, a, phase * b, a1, phase * b1, crossed);
  }
}

/** The antiderivative of R² cos 2θ / (2√S), from two integrations by parts. */
const ripple = ({ frequency, rate }: Wave, a: number, b: number, direction: number): number =>
  (2 * a * b - ((direction * rate) / frequency) * (b * b - a * a)) / (4 * frequency * frequency);
