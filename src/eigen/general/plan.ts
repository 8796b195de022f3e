// What a mesh needs for some eigenvalues, before anything is solved. The local modes say where the solutions oscillate
// and how fast, how thin their layers are, and how far out they are negligible. So no eigenfunction is lost for want
// of a mesh that could show it.
import { modulus, type Complex } from '../../numerics/complex.ts';
import { closest, type End } from './ends.ts';
import type { Problem } from './problem.ts';

/** Intervals are at most `size` long in [from, to], and may be longer by their distance from it. */
export interface Demand {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

export interface Plan {
  /** The ends, or the cuts that stand for them. */
  readonly from: number;
  readonly to: number;
  readonly demands: readonly Demand[];
  /** About how many intervals the oscillations take. */
  readonly intervals: number;
}

/** The modes at one point, over all the eigenvalues. */
interface Station {
  readonly x: number;
  /** The largest modulus of any root, and of one that oscillates. */
  readonly fastest: number;
  readonly wave: number;
  /** The slowest rate of decay, and the lowest geometric mean of the rates. */
  readonly decay: number;
  readonly level: number;
}

const EVEN_INTERVALS = 12;
const ZOOM_STEPS = 14;

function stationAt({ coefficients, ends }: Problem, lambdas: readonly Complex[], x: number): Station {
  // Near a singular end, roots like r/d are powers of the distance, and neither waves nor layers.
  let powers = 0;
  let turns = 0;
  for (const { position, indicial } of ends) {
    if (!indicial) continue;
    const largestRoot = indicial.modes.reduce((most, { root }) => Math.max(most, modulus(root)), 0);
    powers = Math.max(powers, (2 * largestRoot + 3) / Math.abs(x - position));
    turns = Math.max(turns, 3 / Math.abs(x - position));
  }
  let [fastest, wave, decay, level] = [0, 0, Infinity, Infinity];
  for (const lambda of lambdas) {
    const roots = coefficients.roots(x, lambda);
    const largest = roots.reduce((most, root) => Math.max(most, modulus(root)), 0);
    let [product, count] = [0, 0];
    for (const root of roots) {
      const rate = Math.abs(root.re);
      if (modulus(root) <= 1e-12 * largest) continue;
      if (Math.abs(root.im) > Math.max(4 * rate, turns)) wave = Math.max(wave, modulus(root));
      decay = Math.min(decay, rate);
      product += Math.log(rate);
      count++;
    }
    if (largest > powers) fastest = Math.max(fastest, largest);
    level = Math.min(level, Math.exp(product / count));
  }
  return { x, fastest, wave, decay: decay < Infinity ? decay : 0, level };
}

const isDip = (before: Station, here: Station, after: Station): boolean =>
  here.wave === 0 &&
  here.level <= Math.min(before.level, after.level) &&
  here.level < 0.9 * Math.max(before.level, after.level);

/** All stations, with more of them in each dip of the decay: a well may lie between two. */
function lookAround(problem: Problem, lambdas: readonly Complex[]): { stations: Station[]; wells: number[] } {
  const first: Station[] = [];
  problem.stations.forEach((x, i) =>
    first.push(problem.repeats[i] ? { ...first[i - 1], x } : stationAt(problem, lambdas, x)),
  );
  const stations = [...first];
  const wells: number[] = [];
  for (let i = 1; i < first.length - 1; i++) {
    let [before, here, after] = first.slice(i - 1, i + 2);
    if (!isDip(before, here, after)) continue;
    for (let step = 0; step < ZOOM_STEPS && isDip(before, here, after); step++) {
      const [left, right] = [before, after].map(({ x }) => stationAt(problem, lambdas, (x + here.x) / 2));
      stations.push(left, right);
      if (here.level <= Math.min(left.level, right.level)) [before, after] = [left, right];
      else [before, here, after] = left.level < right.level ? [before, left, here] : [here, right, after];
    }
    wells.push(here.x);
  }
  return { stations: stations.toSorted((a, b) => a.x - b.x), wells };
}

/** Where the mesh stops, for an error of about exp(-depth). Nothing beyond the anchors is cut off. */
function cutAt(end: End, stations: readonly Station[], anchors: readonly number[], depth: number): number {
  const { kind, position, outward, start } = end;
  if (kind === 'regular' || kind === 'smooth') return position;
  const path = (outward > 0 ? stations : stations.toReversed()).filter(({ x }) => outward * (x - start) >= 0);
  if (kind === 'power') {
    const active = [start, ...anchors, ...path.filter(({ fastest, wave }) => fastest + wave > 0).map(({ x }) => x)];
    const scale = active.reduce((least, x) => Math.min(least, Math.abs(x - position)), Infinity);
    const reach = scale * Math.exp(-depth / Math.min(Math.max(1 + (end.kept[0]?.root.re ?? 0), 1), 3));

    return position - outward * Math.max(4 ** Math.floor(Math.log2(reach) / 2), 64 * closest(end));
  }
  const farthest = anchors.reduce((most, x) => Math.max(most, outward * x), -Infinity);
  // While the decay still slackens, the eigenfunction may lie ahead.
  const isActive = ({ x, wave, decay }: Station, n: number): boolean =>
    decay < 1e-3 * wave || outward * x <= farthest || (decay > 0 && decay < 0.9 * path[n - 1]?.decay);
  let i = Math.max(0, path.findLastIndex(isActive));
  for (let total = 0; i < path.length - 1 && total < depth; i++) {
    const from = outward * Math.max(outward * path[i].x, farthest);
    total += (Math.abs(path[i + 1].x - from) * (path[i].decay + path[i + 1].decay)) / 2;
  }
  return path[i].x;
}

/** An interval may span `step` radians of a wave. */
export function planFor(problem: Problem, lambdas: readonly Complex[], step: number, depth: number): Plan {
  const { ends, fixedPoints, features } = problem;

  const looked = lookAround(problem, lambdas);
  const inner = [...fixedPoints, ...looked.wells];
  const [from, to] = ends.map((end) => cutAt(end, looked.stations, inner, depth));
  const stations = looked.stations.filter(({ x }) => x >= from && x <= to);
  const corners = [...fixedPoints, ...ends.filter(({ kind }) => kind === 'regular').map(({ position }) => position)];
  const anchors = [...inner, ...ends.map(({ position }) => position)];
  const even = (ends[1].position - ends[0].position) / EVEN_INTERVALS;

  const demands: Demand[] = [{ from, to, size: (to - from) / 6 }];
  const at = (x: number, size: number): void => void demands.push({ from: x, to: x, size });
  let intervals = 0;
  stations.forEach(({ x, fastest, wave }, i) => {
    const [before, after] = [stations[i - 1]?.x ?? from, stations[i + 1]?.x ?? to];
    if (wave > 0) demands.push({ from: before, to: after, size: step / wave });
    intervals += (wave * (after - before)) / (2 * step);
    const room = anchors.reduce((least, anchor) => Math.min(least, Math.abs(x - anchor)), even);
    at(x, Math.max(step / fastest, room));
    for (const corner of corners) if (corner >= before && corner <= after) at(corner, step / fastest);
  });
  for (const { position, width } of features)
    if (position > from && position < to) at(position, Math.min(step, 2) * width);
  [from, to].forEach((cut, side) => {
    if (cut !== ends[side].position) at(cut, Math.abs(cut - ends[side].position));
  });
  return { from, to, demands: demands.filter(({ size }) => size < to - from), intervals };
}
