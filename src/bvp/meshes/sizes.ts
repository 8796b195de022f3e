// Meshes from wishes of the form "between here and there, no interval longer than that". The step size h(t) is the
// largest function that grants them all and has a slope of at most GRADING; the points equidistribute ∫ dt / h.
//
// The grading is not cosmetic. Gauss collocation damps a fast mode only on intervals of moderate h|λ|, and a mesh that
// grows geometrically out of a layer has enough of those to bring it below any tolerance before the long ones begin.
import { copyOf, doubles } from '../../numerics/buffers.ts';
import { locate } from '../../numerics/search.ts';
import type { System } from '../system.ts';

/** Neighbouring intervals differ by a factor of at most e^GRADING. */
const GRADING = 0.85;

/** The shortest interval at t that still has room for its collocation points. */
export const smallestStep = ({ left, right }: System, t: number): number =>
  Math.max(2e-14 * Math.abs(t), 1e-70 * (right - left));

export class StepSizes {
  private readonly system: System;
  /** `[from, to, size]`, one after another. */
  private readonly wishes: number[] = [];

  /** Starts with the wish to resolve the coefficients' narrow features, unless the mesh must have a given size. */
  constructor(system: System, features: boolean = true) {
    this.system = system;
    if (features) for (const { position, width } of system.features) this.limit(position, position, 2 * width);
  }

  limit(from: number, to: number, size: number): this {
    const { left, right } = this.system;
    if (to >= left && from <= right && size < Infinity) {
      this.wishes.push(Math.max(from, left), Math.min(to, right), Math.max(size, smallestStep(this.system, from)));
    }
    return this;
  }

  /** With the fixed points. Where the wishes need more than `most` intervals, all steps grow alike. */
  mesh(most: number = Infinity): Float64Array {
    const { left, right, fixedPoints } = this.system;
    const { edges, starts, slopes, counts } = this.profile();
    const stops = [...fixedPoints, right];
    const shrink = Math.min(1, Math.max(most - fixedPoints.length, 1) / counts[counts.length - 1]);
    const points = doubles(Math.ceil(counts[counts.length - 1] * shrink) + stops.length + 1);
    let placed = 0;
    points[placed++] = left;
    for (let stop = 0, first = 0, part = 0; stop < stops.length; stop++) {
      let last = first;
      while (edges[last] < stops[stop]) last++;
      const total = counts[last] - counts[first];
      const intervals = Math.max(Math.ceil(total * shrink - 1e-6), 1);
      for (let i = 1; i < intervals; i++) {
        const count = counts[first] + (total * i) / intervals;
        while (counts[part + 1] < count) part++;
        const rest = count - counts[part];
        const slope = slopes[part];
        const t = edges[part] + starts[part] * (slope === 0 ? rest : Math.expm1(slope * rest) / slope);
        if (t > points[placed - 1] && t < stops[stop]) points[placed++] = t;
      }
      points[placed++] = stops[stop];
      first = last;
    }
    return points.subarray(0, placed);
  }

  /** h(t) in straight parts, each with its first edge, its size there and its slope; `counts` is ∫ dt / h up to each edge. */
  private profile(): { edges: number[]; starts: number[]; slopes: number[]; counts: number[] } {
    const { wishes } = this;
    const { left, right, fixedPoints } = this.system;
    const nodes = doubles(2 + fixedPoints.length + (2 * wishes.length) / 3);
    let all = 0;
    nodes[all++] = left;
    nodes[all++] = right;
    for (const t of fixedPoints) nodes[all++] = t;
    for (let w = 0; w < wishes.length; w += 3) {
      nodes[all++] = wishes[w];
      nodes[all++] = wishes[w + 1];
    }
    nodes.sort();
    let count = 1;
    for (let i = 1; i < all; i++) if (nodes[i] > nodes[count - 1]) nodes[count++] = nodes[i];
    for (let i = count; i < all; i++) nodes[i] = Infinity;
    const sizes = doubles(count);
    const caps = doubles(count);
    for (let i = 0; i < count; i++) sizes[i] = caps[i] = right - left;
    for (let w = 0; w < wishes.length; w += 3) {
      for (
        let i = wishes[w] === right ? count - 1 : locate(nodes, wishes[w]);
        i < count && nodes[i] <= wishes[w + 1];
        i++
      ) {
        sizes[i] = Math.min(sizes[i], wishes[w + 2]);
        if (nodes[i] < wishes[w + 1]) caps[i] = Math.min(caps[i], wishes[w + 2]);
      }
    }
    for (let i = 1; i < count; i++) sizes[i] = Math.min(sizes[i], sizes[i - 1] + GRADING * (nodes[i] - nodes[i - 1]));
    for (let i = count - 2; i >= 0; i--)
      sizes[i] = Math.min(sizes[i], sizes[i + 1] + GRADING * (nodes[i + 1] - nodes[i]));

    const edges = [left];
    const starts: number[] = [];
    const slopes: number[] = [];
    const counts = [0];
    const addPart = (edge: number, start: number, slope: number, intervals: number): void => {
      if (!(intervals > 0)) return;
      edges.push(edge);
      starts.push(start);
      slopes.push(slope);
      counts.push(counts[counts.length - 1] + intervals);
    };
    for (let i = 0; i < count - 1; i++) {
      const length = nodes[i + 1] - nodes[i];
      const first = sizes[i];
      const last = sizes[i + 1];
      const top = Math.max(Math.min(caps[i], (first + last + GRADING * length) / 2), first, last);
      const rise = (top - first) / GRADING;
      const fall = (top - last) / GRADING;
      if (rise > 0) addPart(nodes[i] + rise, first, GRADING, Math.log(top / first) / GRADING);
      addPart(nodes[i + 1] - fall, top, 0, (length - rise - fall) / top);
      if (fall > 0) addPart(nodes[i + 1], top, -GRADING, Math.log(top / last) / GRADING);
      edges[edges.length - 1] = nodes[i + 1];
    }
    return { edges, starts, slopes, counts };
  }
}

/** About that many equal intervals between the fixed points. */
export function uniformMesh(system: System, intervals: number): Float64Array {
  const { left, right } = system;
  return new StepSizes(system, false).limit(left, right, (right - left) / intervals).mesh();
}

/** The same, and finer at the coefficients' narrow features. */
export function coarseMesh(system: System, intervals: number): Float64Array {
  const { left, right } = system;
  return new StepSizes(system).limit(left, right, (right - left) / intervals).mesh();
}

/** Each interval cut into equal parts, as far as there is room. */
export function subdivide(system: System, mesh: Float64Array, partsOf: (interval: number) => number): Float64Array {
  const points = [mesh[0]];
  for (let i = 0; i < mesh.length - 1; i++) {
    const h = mesh[i + 1] - mesh[i];
    const parts = Math.min(partsOf(i), Math.floor(h / smallestStep(system, mesh[i])));
    for (let part = 1; part < parts; part++) points.push(mesh[i] + (h * part) / parts);
    points.push(mesh[i + 1]);
  }
  return copyOf(points);
}

/** Any ascending points as a mesh of the system: with its ends and fixed points, and without near misses of those. */
export function withFixedPoints(system: System, points: ArrayLike<number>): Float64Array {
  const { left, right, fixedPoints } = system;
  const stops = [left, ...fixedPoints, right];
  const mesh = [left];
  for (let stop = 1, p = 0; stop < stops.length; stop++) {
    for (; p < points.length && points[p] < stops[stop]; p++) {
      const room = Math.min(points[p] - mesh[mesh.length - 1], stops[stop] - points[p]);
      if (room > smallestStep(system, points[p]) / 4) mesh.push(points[p]);
    }
    mesh.push(stops[stop]);
  }
  return copyOf(mesh);
}
