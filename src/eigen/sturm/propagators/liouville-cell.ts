// The propagator for all energies at once. Liouville's transformation, t = ∫√(w/p) and u = (p w)^(1/4) y, is made on
// this interval alone. It leaves u'' = (V - E) u, which the constant perturbation series solves.
import { copyOf, doubles } from '../../../numerics/buffers.ts';
import type { MeshNode } from '../mesh/node.ts';
import { FIELDS, INVERSE_P, M_RATE, POTENTIAL, Q, W } from '../problem/coefficients.ts';
import type { Cell, Profile, Ray } from './cell.ts';
import { even, expandCorrections, odd, STRIDE, tabulate, topOf, truncation } from './corrections.ts';
import { eta, etaImag, fillComplexEta, fillEta, zerosAcross } from './eta.ts';
import { integralAt, integrand, NODES, POINTS, rangeOf, tailOf, toLegendre } from './nodal.ts';

/** The largest |V - mean| h² for which `advance` counts zeros correctly. */
const MAX_PERTURBATION = 4.5;

const speeds = new Float64Array(NODES);
const values = new Float64Array(NODES);
const coefficients = new Float64Array(NODES);
const coordinates = new Float64Array(NODES);
const resampled = new Float64Array(NODES * FIELDS);

/** u = m y and du/dt = kappa u + z/m. */
export interface Transformation {
  readonly m: number;
  readonly kappa: number;
}

interface Border extends Transformation {
  readonly potential: readonly number[];
}

export const transformationAt = (samples: Float64Array, offset: number): Transformation => ({
  m: Math.sqrt(Math.sqrt(samples[offset + W]) / Math.sqrt(samples[offset + INVERSE_P])),
  kappa: samples[offset + M_RATE] / (Math.sqrt(samples[offset + W]) * Math.sqrt(samples[offset + INVERSE_P])),
});

/** Samples V where t, whose speed has these Legendre coefficients, is at the Gauss points. */
function sampleEvenly({ chart, from, to }: MeshNode, speed: Float64Array): void {
  for (let j = 0, fraction = POINTS[0]; j < NODES; j++) {
    if (j > 0) fraction += ((POINTS[j] - POINTS[j - 1]) * speed[0]) / integrand[0];
    for (let i = 0, step = 1; i < 12 && Math.abs(step) > 1e-9; i++)
      fraction -= step = (integralAt(speed, fraction) - POINTS[j] * speed[0]) / integrand[0];
    coordinates[j] = from + fraction * (to - from);
  }
  chart.sample(NODES, coordinates, resampled);
  for (let j = 0; j < NODES; j++) values[j] = resampled[j * FIELDS + POTENTIAL];
}

/** Nothing where the interval is too long for the tolerance. An infinite one accepts all that can be propagated. */
export function liouvilleCell(node: MeshNode, tolerance: number, typicalLength: number): LiouvilleCell | undefined {
  const { chart, from, to } = node;
  const samples = node.samples();
  let magnitude = 0;
  for (let j = 0, at = 0; j < NODES; j++, at += FIELDS) {
    const stretch = (to - from) * chart.stretch(from + POINTS[j] * (to - from));
    speeds[j] = stretch * Math.sqrt(samples[at + W] * samples[at + INVERSE_P]);
    values[j] = samples[at + POTENTIAL];
    magnitude = Math.max(magnitude, Math.abs(values[j]), Math.abs(samples[at + Q] / samples[at + W]));
  }
  const noise = chart.noise(from, to);
  const [h, unevenness] = [node.length, rangeOf(speeds)];
  if (!(unevenness < 1.2 * h && rangeOf(values) * h * h < 2 * MAX_PERTURBATION)) return undefined;
  let speed: Float64Array | undefined;
  if (unevenness > 4 * Number.EPSILON * h) {
    if (tailOf(speeds) > (tolerance + 32 * Number.EPSILON) * h + 8 * noise * unevenness) return undefined;
    toLegendre(speeds, (speed = doubles(NODES)));
    sampleEvenly(node, speed);
  }
  toLegendre(values, coefficients);
  let deviation = 0;
  for (let j = 0; j < NODES; j++) deviation = Math.max(deviation, Math.abs(values[j] - coefficients[0]));
  magnitude = Math.max(magnitude, node.steepness ** 2);
  const rounding = 4 * Number.EPSILON * magnitude + 4 * noise * deviation;
  // An error e in V changes u'/u by about e h, which counts against 1/h or 1/typicalLength.
  const allowed = tolerance / (h * Math.max(h, typicalLength)) + 8 * rounding;
  const tail = Math.abs(coefficients[NODES - 1]) + Math.abs(coefficients[NODES - 2]);
  if (!(tail <= 30 * allowed && deviation * h * h < MAX_PERTURBATION)) return undefined;

  let degree = NODES - 1;
  while (degree > 0 && Math.abs(coefficients[degree]) <= rounding + 1e-18 / (h * Math.max(h, typicalLength))) degree--;
  const legendre = doubles(degree + 1);
  for (let l = 1; l <= degree; l++) legendre[l] = coefficients[l] * h * h;
  const order = expandCorrections(legendre, false);
  if (!(truncation[0] <= Math.min(allowed * h * h + 1e-14 * deviation * h * h, 1e-3))) return undefined;
  const edges = [NODES, NODES + 1].map((point) => transformationAt(samples, point * FIELDS));
  if (!edges.every(({ m, kappa }) => m > 0 && Number.isFinite(m + kappa))) return undefined;
  return new LiouvilleCell(node, coefficients[0], magnitude, legendre, order, speed, edges);
}

export class LiouvilleCell implements Cell {
  readonly node: MeshNode;
  readonly level: number;
  private readonly magnitude: number;
  /** Of (V - level) h². */
  private readonly legendre: Float64Array;
  private readonly top: number;
  private readonly table: Float64Array;
  /** Of dt/d(fraction), where that is not constant. */
  private readonly speed: Float64Array | undefined;
  private readonly left: Transformation;
  private readonly right: Transformation;
  /** The polynomials C_m for each direction, kept once an eigenfunction has needed them. */
  private readonly polynomials: ({ order: number; even: Float64Array; odd: Float64Array } | undefined)[] = [];

  private readonly borders: (Border | undefined)[] = [];

  /** The latest expansion must be that of `legendre`. */
  constructor(
    node: MeshNode,
    level: number,
    magnitude: number,
    legendre: Float64Array,
    order: number,
    speed: Float64Array | undefined,
    edges: readonly Transformation[],
  ) {
    this.node = node;
    this.level = level;
    this.magnitude = magnitude;
    this.legendre = legendre;
    this.top = topOf(order);
    this.table = doubles(4 * (this.top + 2));
    tabulate(order, this.table);
    this.speed = speed;
    [this.left, this.right] = edges;
  }

  advance(ray: Ray, energy: number, forward: boolean): void {
    const { table, top } = this;
    const h = this.node.length;
    const entry = forward ? this.left : this.right;
    const exit = forward ? this.right : this.left;
    const direction = forward ? 1 : -1;
    const u = entry.m * ray.y;
    const v = h * (direction * entry.kappa * u + ray.z / entry.m);
    const z = (this.level - energy) * h * h;
    const growth = fillEta(z, top + 1);
    // The matrix applied to (u, v), and twice its derivative by Z. Mirroring swaps the diagonal.
    const first = forward ? 0 : 3;
    let u1 = 0;
    let v1 = z * eta[1] * u;
    let du = 0;
    let dv = (2 * eta[1] + z * eta[2]) * u;
    for (let i = top + 1; i >= 0; i--) {
      const upper = table[4 * i + first] * u + table[4 * i + 1] * v;
      const lower = table[4 * i + 2] * u + table[4 * i + 3 - first] * v;
      u1 += upper * eta[i];
      v1 += lower * eta[i];
      du += upper * eta[i + 1];
      dv += lower * eta[i + 1];
    }
    const norm = (h / 2) * (u1 * dv - v1 * du);
    const crossed = ray.arrive(
      u1 / exit.m,
      exit.m * (v1 / h - direction * exit.kappa * u1),
      growth,
      norm,
      this.magnitude,
    );
    ray.zeros += zerosAcross(z, u, v, u1, v1, crossed);
  }

  profile(energy: number, y: number, z: number, forward: boolean): Profile {
    const { node, speed } = this;
    const h = node.length;
    const direction = forward ? 1 : -1;
    const entry = forward ? this.left : this.right;
    const u = entry.m * y;
    const v = h * (direction * entry.kappa * u + z / entry.m);
    const scaledEnergy = (this.level - energy) * h * h;
    const { order, even: first, odd: second } = (this.polynomials[+forward] ??= this.expand(forward));
    const top = topOf(order);
    return (fraction) => {
      const along = speed ? integralAt(speed, fraction) / speed[0] : fraction;
      const delta = forward ? along : 1 - along;
      const log = fillEta(scaledEnergy * delta * delta, top + 1);
      let value = u * eta[0];
      let slope = u * scaledEnergy * delta * eta[1];
      for (let m = 0, power = 1, at = 0; m <= top; m++, power *= delta * delta) {
        let c = 0;
        let dc = 0;
        for (let j = order - 1 - 2 * m; j >= 0; j--, at++) {
          dc = dc * delta + c;
          c = c * delta + (u * first[at] + v * second[at]);
        }
        value += c * power * delta * eta[m + 1];
        slope += power * (dc * delta * eta[m + 1] + c * eta[m]);
      }
      const { m, kappa } = transformationAt(node.chart.at(node.from + fraction * (node.to - node.from)), 0);
      return { y: value / m, z: m * (slope / h - direction * kappa * value), log };
    };
  }

  complexMatrix(real: number, imag: number, out: Float64Array): void {
    const { table, top, left, right } = this;
    const h = this.node.length;
    const x = (this.level - real) * h * h;
    const y = -imag * h * h;
    fillComplexEta(x, y, top + 1);
    for (let part = 0; part < 2; part++) {
      const functions = part === 0 ? eta : etaImag;
      let a = 0;
      let b = 0;
      let c = part === 0 ? x * eta[1] - y * etaImag[1] : x * etaImag[1] + y * eta[1];
      let d = 0;
      for (let i = top + 1; i >= 0; i--) {
        a += table[4 * i] * functions[i];
        b += table[4 * i + 1] * functions[i];
        c += table[4 * i + 2] * functions[i];
        d += table[4 * i + 3] * functions[i];
      }
      const u = a + b * h * left.kappa;
      out[part] = (u * left.m) / right.m;
      out[2 + part] = (b * h) / (left.m * right.m);
      out[4 + part] = (c / h + d * left.kappa - right.kappa * u) * left.m * right.m;
      out[6 + part] = ((d - right.kappa * b * h) * right.m) / left.m;
    }
  }

  /** At the end on that side: the transformation, and V with its first two derivatives by t, all looking outwards. */
  edge(side: number): Border {
    return (this.borders[(side + 1) / 2] ??= this.borderAt(side));
  }

  private borderAt(side: number): Border {
    const h = this.node.length;
    const potential = [this.level, 0, 0];
    this.legendre.forEach((coefficient, l) => {
      const value = (coefficient * side ** l) / (h * h);
      potential[0] += value;
      potential[1] += (value * l * (l + 1)) / h;
      potential[2] += (value * (l - 1) * l * (l + 1) * (l + 2)) / (2 * h * h);
    });
    const { m, kappa } = side < 0 ? this.left : this.right;
    return { m, kappa: side * kappa, potential };
  }

  /** Each C_m in turn, from its highest power down. */
  private expand(forward: boolean): { order: number; even: Float64Array; odd: Float64Array } {
    const order = expandCorrections(this.legendre, !forward);
    const places: number[] = [];
    for (let m = 0; m <= topOf(order); m++) for (let j = order - 1 - 2 * m; j >= 0; j--) places.push(m * STRIDE + j);
    return { order, even: copyOf(places.map((i) => even[i])), odd: copyOf(places.map((i) => odd[i])) };
  }
}
