// One interval of the mesh, which is a tree that is built by halving as shots ask for it. What a node has worked out
// holds for every energy, so it is done once.
import { doubles } from '../../../numerics/buffers.ts';
import type { Feature } from '../../../symbolic/features.ts';
import { BARRIER, DRIFT, FIELDS, INVERSE_P, M_RATE, P_RATE, Q, W } from '../problem/coefficients.ts';
import { checkSample, notFinite } from '../problem/signs.ts';
import type { Cell, Step } from '../propagators/cell.ts';
import { liouvilleCell, type LiouvilleCell } from '../propagators/liouville-cell.ts';
import { integralAt, meanOf, NODES, POINTS, toLegendre, WEIGHTS } from '../propagators/nodal.ts';
import { PicardCell } from '../propagators/picard-cell.ts';
import { PointCell } from '../propagators/point-cell.ts';
import { LEAST_PHASE, WavePotential, type Allowance } from '../propagators/wave-cell.ts';
import { Failure, shown } from '../work.ts';
import type { Chart, Segment } from './chart.ts';
import { splitAtBreakpoints } from './knots.ts';

/** What all nodes of a mesh share. */
export interface MeshContext {
  readonly tolerance: number;
  /** ∫√(w/p) and ∫1/p over the region that matters. */
  readonly length: number;
  readonly resistance: number;
  /** Called for each new node. */
  count(): void;
}

/** The fields at an end of the interval; `plain` is q/p and `weight` is w/p. */
export interface Edge {
  readonly s: number;
  readonly x: number;
  readonly stretch: number;
  readonly inverseP: number;
  readonly pRate: number;
  readonly plain: number;
  readonly barrier: number;
  readonly weight: number;
}

/** An interval may be this many times longer than a feature is wide and far. */
const GRADING = 8;

const coordinates = new Float64Array(NODES + 2);
const buffer = new Float64Array((NODES + 2) * FIELDS);
const values = new Float64Array(NODES);
/** The buffer holds the samples of the node with this number. */
let buffered = -1;
let numbered = 0;

export class MeshNode implements Segment {
  readonly chart: Chart;
  readonly from: number;
  readonly to: number;
  readonly point: Segment['point'];
  /** ∫√(w/p), ∫1/p, ∫q, ∫w and ∫g; like the rest, they are there once the node has a cell. */
  length = 0;
  resistance = 0;
  stiffness = 0;
  mass = 0;
  logFactor = 0;
  /** The largest |d log m / dt| of Liouville's transformation; not finite where w vanishes. */
  steepness = 0;
  left!: Edge;
  right!: Edge;
  private readonly context: MeshContext;
  private readonly number = numbered++;
  readonly unsplit: boolean;
  /** Those that the interval is too long for. */
  private readonly features: readonly Feature[];
  private isFinite: boolean | undefined;
  private halves: readonly MeshNode[] | undefined;
  /** null where it was tried and is not accurate. */
  private liouville: LiouvilleCell | null | undefined;
  private picard: PicardCell | undefined;
  private pointCell: PointCell | undefined;
  private waves: WavePotential | undefined;
  private drift: Float64Array | undefined;

  constructor({ chart, from, to, point, unsplit }: Segment, features: readonly Feature[], context: MeshContext) {
    context.count();
    this.chart = chart;
    this.from = from;
    this.to = to;
    this.point = point;
    this.context = context;
    this.unsplit = unsplit ?? false;
    const [a, b] = [chart.x(from), chart.x(to)];
    this.features =
      features.length === 0
        ? features
        : features.filter(({ position, width }) => b - a > GRADING * (width + Math.max(a - position, position - b, 0)));
  }

  /** The propagator, where the interval is short enough for one. */
  cellFor(energy: number): Cell | undefined {
    const { context, chart } = this;
    if (this.point) return this.anyCell(energy);
    if (this.unsplit || this.features.length > 0 || !(this.isFinite ??= this.summarise())) return undefined;

    const isSteep = this.isSteepFor(energy);
    if (!isSteep && !chart.logarithmic && this.tryLiouville()) return this.liouville as Cell;
    if (isSteep || chart.logarithmic || this.length < 1e-3 * context.length) {
      const picard = (this.picard ??= new PicardCell(this));
      if (picard.isShortFor(energy)) {
        // Towards a singular point, p y' may be tiny and still matter.
        const resistance = chart.logarithmic && this.to - this.from > 0.5 ? Infinity : context.resistance;
        if (picard.isResolved(energy, 10 * context.tolerance, resistance)) return picard;
        if (isSteep) return undefined;
      }
    }
    return this.tryLiouville() ?? undefined;
  }

  /** The same, or else one for this energy alone that crosses many waves. */
  stepFor(energy: number, allowance: Allowance): Step | undefined {
    const cell = this.cellFor(energy);
    if (cell || !this.isFinite || this.unsplit || this.features.length > 0 || this.isSteepFor(energy)) return cell;
    const { left, right } = this;
    const height = energy - Math.max(left.plain / left.weight, right.plain / right.weight);
    if (!(height * this.length ** 2 > LEAST_PHASE ** 2)) return undefined;
    return (this.waves ??= new WavePotential(this)).cellAt(energy, allowance);
  }

  /** A propagator, however inaccurate; nothing where none can count the zeros. */
  anyCell(energy: number): Cell | undefined {
    if (!(this.isFinite ??= this.summarise())) throw notFinite(this.chart.x(this.from));
    if (this.point) return (this.pointCell ??= new PointCell(this, this.point.q, this.point.w));
    if ((this.liouville ??= liouvilleCell(this, Infinity, this.context.length))) return this.liouville;
    return (this.picard ??= new PicardCell(this)).isShortFor(energy) ? this.picard : undefined;
  }

  children(): readonly MeshNode[] {
    return (this.halves ??= this.split().map((segment) => new MeshNode(segment, this.features, this.context)));
  }

  /** `[point][field]` at the Gauss points and then the two ends, in a buffer that all nodes share. */
  samples(): Float64Array {
    if (buffered === this.number) return buffer;
    const { from, to } = this;
    for (let j = 0; j < NODES; j++) coordinates[j] = from + POINTS[j] * (to - from);
    coordinates[NODES] = from;
    coordinates[NODES + 1] = to;
    this.chart.sample(NODES + 2, coordinates, buffer);
    buffered = this.number;
    return buffer;
  }

  /** ∫g from the left end. */
  logFactorAt(fraction: number): number {
    if (!this.chart.coefficients.hasDrift || this.point) return 0;
    if (!this.drift) {
      const samples = this.samples();
      for (let j = 0; j < NODES; j++)
        values[j] = (this.to - this.from) * this.chart.stretch(coordinates[j]) * samples[j * FIELDS + DRIFT];
      toLegendre(values, (this.drift = doubles(NODES)));
    }
    return integralAt(this.drift, fraction);
  }

  /** A natural size of z/y here. */
  impedance(energy: number): number {
    const { resistance, context } = this;
    const local = Math.abs(this.stiffness - energy * this.mass) / resistance;
    return Math.max(resistance > 0 ? Math.sqrt(local) : 0, 1 / Math.max(resistance, context.resistance));
  }

  /** Where m varies much faster than the solution, du/dt has lost the digits of z. */
  private isSteepFor(energy: number): boolean {
    return !(this.steepness ** 2 <= 400 * (Math.abs(energy) + 1 / this.context.length ** 2));
  }

  private tryLiouville(): LiouvilleCell | null {
    if (this.liouville === undefined)
      this.liouville = liouvilleCell(this, this.context.tolerance, this.context.length) ?? null;
    return this.liouville;
  }

  private split(): Segment[] {
    const { chart, from, to } = this;
    if (this.unsplit) return splitAtBreakpoints(this);
    const middle = from + (to - from) / 2;
    if (to - from > Math.max(32 * Number.EPSILON * Math.abs(middle), 1e-60)) {
      return [
        { chart, from, to: middle },
        { chart, from: middle, to },
      ];
    }
    const x = Math.abs(chart.x(middle)) < 1e-50 ? 0 : chart.x(middle);
    if (this.isFinite === false) throw notFinite(x);
    const message = `No mesh resolves the coefficients at ${shown(x)}: p vanishes there, or a coefficient is singular. Solve on each side of that point.`;
    throw new Failure('singular-inside', message);
  }

  /** Returns whether all samples are finite. */
  private summarise(): boolean {
    const { chart, from, to } = this;
    const samples = this.samples();
    let isFinite = true;
    for (let j = 0, at = 0; j < NODES + 2; j++, at += FIELDS) {
      const root = Math.sqrt(samples[at + W] * samples[at + INVERSE_P]);
      this.steepness = Math.max(this.steepness, Math.abs(samples[at + M_RATE]) / root);
      if (j >= NODES || this.point) continue;
      isFinite = checkSample(chart.coefficients, samples, at, chart.x(coordinates[j])) && isFinite;
      const stretch = (to - from) * chart.stretch(coordinates[j]);
      values[j] = stretch * root;
      this.resistance += WEIGHTS[j] * stretch * samples[at + INVERSE_P];
      this.stiffness += WEIGHTS[j] * stretch * samples[at + Q];
      this.mass += WEIGHTS[j] * stretch * samples[at + W];
      this.logFactor += WEIGHTS[j] * stretch * samples[at + DRIFT];
    }
    this.length = this.point ? 0 : meanOf(values);
    const edge = (s: number, at: number): Edge => ({
      s,
      x: chart.x(s),
      stretch: chart.stretch(s),
      inverseP: samples[at + INVERSE_P],
      pRate: samples[at + P_RATE],
      plain: samples[at + Q] * samples[at + INVERSE_P],
      barrier: samples[at + BARRIER],
      weight: samples[at + W] * samples[at + INVERSE_P],
    });
    this.left = edge(from, NODES * FIELDS);
    this.right = edge(to, (NODES + 1) * FIELDS);
    return isFinite;
  }
}
