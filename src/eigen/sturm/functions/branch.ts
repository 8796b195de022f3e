// A solution that is shot from one end across a whole route, and can be evaluated anywhere on it.
import { indexAt, type Place } from '../mesh/chart.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { MeshNode } from '../mesh/node.ts';
import type { Route } from '../mesh/route.ts';
import type { Profile, Scaled } from '../propagators/cell.ts';
import { rayFrom } from '../shot.ts';
import { logFactorAt } from './factor.ts';

/** `y` and `z` are √μ (y, p y'), and the solution itself is √μ times smaller. */
export interface Point extends Scaled {
  readonly logFactor: number;
}

/** log μ at each mesh's anchor. */
const anchorFactors = new WeakMap<Mesh, number>();

/** A route with what is needed to find places on it. */
export class Track {
  readonly route: Route;
  readonly nodes: readonly MeshNode[];
  /** log μ at the left end of each cell, and at the right end of the last. */
  readonly logFactors: number[];

  constructor(mesh: Mesh, route: Route) {
    const nodes = (this.nodes = route.cells.map(({ node }) => node));
    const logFactors = (this.logFactors = Array<number>(nodes.length + 1).fill(0));
    this.route = route;
    if (!mesh.layout.coefficients.hasDrift) return;
    const { anchor } = mesh.survey;
    const [middle, fraction] = this.locate(mesh.layout.placeOf(anchor));
    if (!anchorFactors.has(mesh)) anchorFactors.set(mesh, logFactorAt(mesh.layout, anchor));
    logFactors[middle] = (anchorFactors.get(mesh) as number) - nodes[middle].logFactorAt(fraction);
    for (let i = middle; i < nodes.length; i++) logFactors[i + 1] = logFactors[i] + nodes[i].logFactor;
    for (let i = middle - 1; i >= 0; i--) logFactors[i] = logFactors[i + 1] - nodes[i].logFactor;
  }

  /** The cell and the fraction of it; a place outside the route gets the nearest end. */
  locate(place: Place): [number, number] {
    const x = place.chart.x(place.s);
    const index = indexAt(this.nodes, x, place);
    const { chart, from, to } = this.nodes[index];
    const fraction = ((chart.continues(place.chart) ? place.s : chart.s(x)) - from) / (to - from);
    return [index, fraction > 0 ? Math.min(fraction, 1) : 0];
  }

  /** Where the route stops on that side. */
  limit(side: number): Place {
    const { chart, from, to } = this.nodes[side < 0 ? 0 : this.nodes.length - 1];
    return { chart, s: side < 0 ? from : to };
  }
}

export class Branch {
  readonly track: Track;
  /** At each end of a cell, with z looking along the shot; `norm` is ∫ w y² behind it, over exp(2 log). */
  readonly states: (Scaled & { readonly norm: number })[] = [];
  private readonly energy: number;
  private readonly forward: boolean;
  /** Of the cell that was last evaluated in. */
  private latest: { index: number; profile: Profile } | undefined;

  constructor(track: Track, energy: number, forward: boolean) {
    const { cells, starts, stops } = track.route;
    const side = forward ? 0 : 1;
    // What an eigenvalue in the condition adds to the norm is no part of ∫ w y².
    const ray = rayFrom({ ...starts[side], zeros: 0, norm: stops[side] === 'end' ? 0 : starts[side].norm });
    this.track = track;
    this.energy = energy;
    this.forward = forward;
    for (let n = 0; n <= cells.length; n++) {
      if (n > 0) cells[forward ? n - 1 : cells.length - n].advance(ray, energy, forward);
      const sign = ray.zeros % 2 === 0 ? 1 : -1;
      this.states.push({ y: sign * ray.y, z: sign * ray.z, log: ray.log, norm: ray.norm });
    }
    if (!forward) this.states.reverse();
  }

  inCell(index: number, fraction: number): Point {
    const { track, forward } = this;
    const entry = this.states[forward ? index : index + 1];
    if (this.latest?.index !== index)
      this.latest = { index, profile: track.route.cells[index].profile(this.energy, entry.y, entry.z, forward) };
    const { y, z, log } = this.latest.profile(fraction);
    const logFactor = track.logFactors[index] + track.nodes[index].logFactorAt(fraction);
    return { y, z: forward ? z : -z, log: log + entry.log, logFactor };
  }

  at(place: Place): Point {
    return this.inCell(...this.track.locate(place));
  }
}

/** The point times `factor * exp(log)`. */
export const rescaled = (point: Point, factor: number, log: number): Point => ({
  y: factor * point.y,
  z: factor * point.z,
  log: point.log + log,
  logFactor: point.logFactor,
});

/** A part of the point as a plain number, without the integrating factor. */
export function plain(point: Point, part: number): number {
  const log = point.log - point.logFactor / 2;
  return Math.abs(log) < 600 ? part * Math.exp(log) : Math.sign(part) * Math.exp(log + Math.log(Math.abs(part)));
}
