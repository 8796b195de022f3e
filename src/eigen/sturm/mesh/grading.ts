// The segments that lead to a singular point or to infinity, as far as doubles can follow the coefficients.
import { BARRIER, DRIFT, INVERSE_P, Q, W } from '../problem/coefficients.ts';
import type { Chart, Segment } from './chart.ts';

const FARTHEST = 1e60;
const NEGLIGIBLE = 1e-20;

function isInRange(sample: Float64Array, needsBarrier: boolean): boolean {
  const inverseP = Math.abs(sample[INVERSE_P]);
  const size = Math.abs(sample[Q]) + Math.abs(sample[W]) + (needsBarrier ? Math.abs(sample[BARRIER]) : 0);
  // NaN is no matter of range: it is reported if a shot ever gets there.
  return !(inverseP > 1e200 || inverseP < 1e-200 || size > 1e290);
}

/** Outwards from s through the stops, until the coefficients leave the range; ascending. */
function outwards(
  chart: Chart,
  side: number,
  start: number,
  stops: Iterable<number>,
  needsBarrier: boolean,
): Segment[] {
  const segments: Segment[] = [];
  let inner = start;
  for (const stop of stops) {
    let outer = stop;
    if (!isInRange(chart.at(stop), needsBarrier)) {
      let beyond = stop;
      outer = inner;
      for (let i = 0; i < 16; i++) {
        const middle = (outer + beyond) / 2;
        if (isInRange(chart.at(middle), needsBarrier)) outer = middle;
        else beyond = middle;
      }
    }
    if (outer !== inner) segments.push({ chart, from: Math.min(inner, outer), to: Math.max(inner, outer) });
    if (outer !== stop) break;
    inner = outer;
  }
  return side < 0 ? segments.toReversed() : segments;
}

/** Depths |s| of a logarithmic chart. Without a series, the distance must keep some digits in x. */
function* depths(chart: Chart, closest: number): Generator<number> {
  const { position = 0, exactFrom = Infinity } = chart.approach ?? {};
  const floor = Math.max(closest, exactFrom < Infinity ? 0 : 1e-12 * Math.abs(position));
  const deepest = Math.log(chart.stretch(0) / floor);
  for (let depth = 2; depth < deepest; depth += Math.min(depth, 8)) yield depth;
  yield Math.max(deepest, 1);
}

export function toSingularPoint(chart: Chart, side: number): Segment[] {
  const stops = Array.from(depths(chart, 1e-140), (depth) => side * depth);
  return outwards(chart, side, 0, stops, true);
}

/** Up to where the integrals of 1/p, q and w that remain are negligible; `neglected` is about their share. */
export function toRegularPoint(chart: Chart, side: number): { segments: Segment[]; neglected: number } {
  const sizes = (s: number, logFactor: number): number[] => {
    const sample = chart.at(s);
    const factor = Math.exp(logFactor);
    return [sample[INVERSE_P] / factor, sample[Q] * factor, sample[W] * factor].map(
      (f) => Math.abs(f) * chart.stretch(s),
    );
  };
  const [resistance, , mass] = sizes(0, 0);
  const stops: number[] = [];
  let [logFactor, remaining] = [0, Infinity];
  for (const depth of depths(chart, 1e-280)) {
    const [inner, s] = [stops.at(-1) ?? 0, side * depth];
    logFactor += (s - inner) * chart.at((s + inner) / 2)[DRIFT] * chart.stretch((s + inner) / 2);
    stops.push(s);
    const [inverseP, q, w] = sizes(s, logFactor);
    remaining = Math.max(inverseP / resistance, q * resistance, mass > 0 ? w / mass : w * resistance);
    if (remaining < NEGLIGIBLE) break;
  }
  const segments = outwards(chart, side, 0, stops, false);
  return { segments, neglected: segments.length === stops.length && remaining < 1 ? 100 * remaining : 1 };
}

export function toInfinity(chart: Chart, side: number, start: number, unit: number): Segment[] {
  const stops: number[] = [];
  for (let length = 2 * unit; length < FARTHEST * unit; length *= length < 1e12 * unit ? 2 : 16)
    stops.push(start + side * (length - unit));
  return outwards(chart, side, start, stops, false);
}
