// A first look at the potential from samples: where its wells lie, how large things are, and the WKB phase integral.
// It guides the shots and their first guesses. No answer is taken from it.
import { BARRIER, INVERSE_P, Q, W } from '../problem/coefficients.ts';
import { checkSample, notFinite } from '../problem/signs.ts';
import type { Layout } from './layout.ts';

const CORE_SAMPLES = 40;
const WELLS_REFINED = 8;

interface Sample {
  readonly x: number;
  readonly inverseP: number;
  /** q/p, the field `BARRIER`, and w/p. */
  readonly plain: number;
  readonly barrier: number;
  readonly weight: number;
  /** The potential, raised near singular ends by the energy that it takes to be confined there. */
  readonly score: number;
}

const levelOf = (barrier: number, weight: number): number =>
  barrier === 0 && weight === 0 ? Infinity : barrier / weight;

export class Survey {
  /** Where the mesh starts to grow: the bottom of the deepest well. */
  readonly anchor: number;
  /** The lowest threshold of the two ends, or Infinity. */
  readonly threshold: number;
  /** The potential at the anchor. */
  readonly bottom: number;
  /** ∫√(w/p) and ∫1/p over the region where the lowest eigenfunction lives. */
  readonly length: number;
  readonly resistance: number;
  private readonly layout: Layout;
  private readonly samples: Sample[] = [];
  /** For the phase integral, by sample: the width that it stands for, and its barrier with Langer's terms. */
  private readonly widths: number[];
  private readonly corrected: number[];

  constructor(layout: Layout) {
    const { samples } = this;
    this.layout = layout;
    this.threshold = Math.min(...layout.ends.map(({ threshold }) => threshold ?? Infinity));
    for (const x of this.positions()) this.look(x);
    samples.sort((a, b) => a.x - b.x);
    if (samples.length === 0) throw notFinite(layout.core[0]);
    const margin = Number.isFinite(this.threshold) ? this.threshold - 1e-9 * Math.abs(this.threshold) : Infinity;
    const wells = this.refineWells().filter(({ score }) => score < margin);
    const attractive = layout.segments.filter(({ point }) => point && (point.q < 0 || point.w > 0)).map(({ to }) => to);
    const [from, to] = layout.core;
    this.anchor = wells.toSorted((a, b) => a.score - b.score)[0]?.x ?? attractive[0] ?? from + (to - from) / 2;
    samples.sort((a, b) => a.x - b.x);

    const last = samples.length - 1;
    const edge = (i: number): number =>
      i < 0
        ? Math.min(samples[0].x, from)
        : i === last
          ? Math.max(samples[last].x, to)
          : (samples[i].x + samples[i + 1].x) / 2;
    this.widths = samples.map((_, i) => edge(i) - edge(i - 1));
    this.corrected = samples.map((sample) => this.confined(sample.x, sample.plain, sample.barrier, 0.25));
    const nearest = samples.reduce(
      (best, { x }, i) => (Math.abs(x - this.anchor) < Math.abs(samples[best].x - this.anchor) ? i : best),
      0,
    );
    const bottom = levelOf(this.corrected[nearest], samples[nearest].weight);
    this.bottom = Math.min(Number.isFinite(bottom) ? bottom : 0, this.threshold);

    const isNear = (i: number): boolean => Math.abs(samples[i].x - this.anchor) <= 2 * layout.extent;
    const integrals = (includes: (i: number) => boolean): number[] =>
      samples.reduce(
        ([length, resistance], { weight, inverseP }, i) =>
          includes(i)
            ? [length + Math.sqrt(weight) * this.widths[i], resistance + inverseP * this.widths[i]]
            : [length, resistance],
        [0, 0],
      );
    // Where no ground state shows, all that lies below the threshold counts, and failing that the finite part.
    const ground = this.energyAt(0.5) ?? this.threshold;
    const allowed = integrals((i) => isNear(i) && ground < Infinity && ground * samples[i].weight > this.corrected[i]);
    const core = integrals(
      (i) => samples[i].x >= from && samples[i].x <= to && !layout.placeOf(samples[i].x).chart.logarithmic,
    );
    this.length = allowed[0] || core[0] || 1;
    this.resistance = allowed[1] || core[1] || layout.at(this.anchor)[INVERSE_P] * (to - from);
  }

  /** The share of the samples at which the weight is zero. */
  get weightlessShare(): number {
    return this.samples.filter(({ weight }) => weight === 0).length / this.samples.length;
  }

  /** The number of half waves, ∫√((E w - q)/p) / π. */
  phaseAt(energy: number): number {
    const { samples, corrected, widths } = this;
    let total = 0;
    for (let i = 0; i < samples.length; i++) {
      const square = energy * samples[i].weight - corrected[i];
      if (square > 0) total += Math.sqrt(square) * widths[i];
    }
    return total / Math.PI;
  }

  /** The inverse of `phaseAt`, to a few digits; nothing where that phase is not reached between bottom and threshold. */
  energyAt(phase: number): number | undefined {
    const { bottom, threshold } = this;
    const energyOf = (v: number): number =>
      threshold < Infinity ? threshold - (threshold - bottom) / (1 + Math.exp(v)) : bottom + Math.exp(8 * v);
    let [low, high] = [-32, 32];
    for (let i = 0; i < 24; i++) {
      const middle = (low + high) / 2;
      if (this.phaseAt(energyOf(middle)) < phase) low = middle;
      else high = middle;
    }
    return low > -32 && high < 32 ? energyOf(low) : undefined;
  }

  private positions(): number[] {
    const { segments, core, features, ends, extent } = this.layout;
    const isInCore = (x: number): boolean => x >= core[0] && x <= core[1];
    const pieces = segments.filter(
      ({ chart, from, to }) => !chart.logarithmic && isInCore(from) && isInCore(to),
    ).length;
    const positions = features.map(({ position }) => position);
    for (const { chart, from, to, point } of segments) {
      const middle = (from + to) / 2;
      let count = Math.max(3, Math.ceil(CORE_SAMPLES / pieces));
      if (chart.logarithmic) {
        const isTooClose = Math.abs(middle) > 60 || chart.stretch(middle) < 1e-11 * Math.abs(chart.x(middle));
        count = isTooClose ? 0 : Math.abs(middle) < 4 ? 12 : Math.ceil(to - from);
      } else if (!isInCore(middle)) {
        const isWavy = ends[middle < core[0] ? 0 : 1].wavy;
        count = isWavy && Math.abs(middle) > 64 + 4 * extent ? 0 : Math.abs(middle) < 1e6 * extent ? 6 : 2;
      }
      for (let i = 0; !point && i < count; i++) positions.push(chart.x(from + ((i + 0.5) * (to - from)) / count));
    }
    return positions;
  }

  /** The barrier with `strength / d²` added for each finite singular end. */
  private confined(x: number, plain: number, barrier: number, strength: number): number {
    const { ends } = this.layout;
    let total = ends[0].type === 'regular' && ends[1].type === 'regular' ? plain : barrier;
    const size = Math.abs(total);
    for (const { type, position } of ends) if (type !== 'regular') total += strength / (x - position) ** 2;
    return Math.abs(total) < 1e-12 * size ? 0 : total;
  }

  /** There the barrier is singular although the solutions are not. */
  private isAtRegularPoint(x: number): boolean {
    const { logarithmic, approach } = this.layout.placeOf(x).chart;
    return (
      logarithmic &&
      this.layout.ends.every(({ type, position }) => type === 'regular' || position !== approach?.position)
    );
  }

  private look(x: number): Sample | undefined {
    const { layout } = this;
    const values = layout.at(x);
    if (!checkSample(layout.coefficients, values, 0, x)) {
      if (Number.isNaN(values[Q] + values[W] + values[INVERSE_P]) && x > layout.core[0] && x < layout.core[1])
        throw notFinite(x);
      return undefined;
    }
    const inverseP = values[INVERSE_P];
    const [plain, weight] = [values[Q] * inverseP, values[W] * inverseP];
    const barrier = Number.isFinite(values[BARRIER]) && !this.isAtRegularPoint(x) ? values[BARRIER] : plain;
    const isInfinite = layout.ends[1].position - layout.ends[0].position === Infinity;
    let far = isInfinite ? 1 / (Math.abs(x) + layout.extent) ** 2 : 0;
    for (const { smooth, type, position } of layout.ends)
      if (!smooth && type === 'regular') far += 1 / (x - position) ** 2;
    const sample = {
      x,
      inverseP,
      plain,
      barrier,
      weight,
      score: levelOf(this.confined(x, plain, barrier, 1) + far, weight),
    };
    this.samples.push(sample);
    return sample;
  }

  /** Samples towards the bottom of each of the deepest wells, until it is flat on the scale of a wave. */
  private refineWells(): Sample[] {
    const { samples } = this;
    const [left, right] = this.layout.ends.map(({ type }) => (type === 'regular' ? Infinity : -Infinity));
    const brackets = samples.flatMap((sample, i) =>
      sample.score < (samples[i - 1]?.score ?? left) && sample.score <= (samples[i + 1]?.score ?? right)
        ? [[samples[i - 1] ?? sample, sample, samples[i + 1] ?? sample]]
        : [],
    );
    brackets.sort((a, b) => a[1].score - b[1].score);
    return brackets.slice(0, WELLS_REFINED).map(([before, best, after]) => {
      for (let i = 0; i < 50; i++) {
        const depth = Math.max(before.score, after.score) - best.score;
        if (!(depth * best.weight * (after.x - before.x) ** 2 > 0.5)) break;
        const [a = before, b = after] = [this.look((before.x + best.x) / 2), this.look((best.x + after.x) / 2)];
        if (a.score < Math.min(best.score, b.score)) [best, after] = [a, best];
        else if (b.score < best.score) [before, best] = [best, b];
        else [before, after] = [a, b];
      }
      return best;
    });
  }
}
