// The cells that a shot crosses at one energy. They are gathered outwards from the anchor, and on each side only until
// the rest cannot matter: where a wrong start would have died out on the way in, or where the coefficients are those
// of an Euler equation to rounding, whose principal solution is known. This is how singular ends need no cut-off.
import { DIRICHLET, type Start } from '../problem/boundary.ts';
import { Ray, type Cell, type Step } from '../propagators/cell.ts';
import type { End, Layout } from './layout.ts';
import { descend, meshLimit, type Choice, type Mesh } from './mesh.ts';
import type { Edge, MeshNode } from './node.ts';
import { langerSquare, principalExponent, type Outlook } from './outlook.ts';

export interface Resolution {
  /** How often each cell is halved. */
  readonly level: number;
  /** How often the approach to the ends goes on from where it could stop, each time about twice as deep. */
  readonly reach: number;
  /** Give up quietly after this many cells on a side. */
  readonly cap?: number;
  /** The only side that is wanted. The other gives up after its first cell. */
  readonly side?: number;
  /** For the steps across many waves, in place of the mesh's. */
  readonly tolerance?: number;
}

export interface Route<C extends Step = Cell> {
  readonly cells: readonly C[];
  readonly starts: readonly Start[];
  /** By side: whether it arrives at a regular end, stops where that is harmless, or could go no further. */
  readonly stops: readonly Stop[];
  /** The number of cells left of the anchor. */
  readonly anchor: number;
  /** Where it could go no further although solutions still oscillate: how far the energy is above the potential there. */
  readonly overshoot?: number;
}

export type Stop = 'end' | 'cut' | 'exhausted';

/** |log d| at which an Euler equation may be assumed, at the reach 0. */
const DEPTH = 28;
/** With fewer half waves in all, the cells that serve every energy are as quick, and keep more digits. */
const MANY_WAVES = 40;

/** How the cells are chosen, and how their halves are. */
interface Choices<C> {
  readonly whole: Choice<C>;
  readonly half: Choice<C>;
}

class Walk<C extends Step> {
  readonly cells: C[] = [];
  stop: Stop = 'cut';
  private readonly mesh: Mesh;
  private readonly end: End;
  private readonly energy: number;
  private readonly resolution: Resolution;
  private readonly choices: Choices<C>;
  private readonly outlook: Outlook;
  private readonly firstDecay: number;
  /** The number of possible stops behind, and the |log d| of the last. */
  private stage = 0;
  private stageDepth = 0;
  /** The log of the factor by which a wrong start dies out between the last cell and the barrier's beginning. */
  private decay = 0;
  private count = 0;
  private last: MeshNode | undefined;
  /** In a wavy tail, a solution that is carried outwards to measure the decay. */
  private probe: Ray | undefined;
  /** Where it began, or last had a zero. */
  private calmFrom = 0;

  constructor(mesh: Mesh, side: number, energy: number, resolution: Resolution, choices: Choices<C>) {
    const { layout, anchor } = mesh;
    const end = layout.ends[(side + 1) / 2];
    this.mesh = mesh;
    this.end = end;
    this.energy = energy;
    this.resolution = resolution;
    this.choices = choices;
    this.outlook = mesh.outlooks[(side + 1) / 2];
    this.firstDecay = mesh.boundaries[(side + 1) / 2]?.mayBind
      ? Infinity
      : Math.max(24, 4 - Math.log(mesh.request.tolerance));
    if (this.visitAnchor(mesh.root(anchor.index))) return;
    for (let i = anchor.index + side; i >= 0 && i < layout.segments.length; i += side)
      if (descend(mesh.root(i), choices.whole, side, this.take)) return;
    this.stop = end.type === 'regular' ? 'end' : 'exhausted';
  }

  start(): Start {
    const { end, last, energy } = this;
    if (this.stop === 'end') return this.mesh.boundaries[(end.side + 1) / 2]?.startAt(energy) ?? DIRICHLET;
    if (end.type === 'regular' || end.wavy || !last) return DIRICHLET;
    const [inner, outer] = end.side < 0 ? [last.right, last.left] : [last.left, last.right];
    const [d, innerD] = [this.distance(last, outer), this.distance(last, inner)];
    const root = Math.sqrt(Math.max(0, langerSquare(outer.barrier, outer.weight, energy, d)));
    const exponent = principalExponent(end, root, outer.pRate, d);
    const slope = Math.abs(exponent) < 1e-13 ? 0 : exponent / d;
    if (!Number.isFinite(slope)) return DIRICHLET;
    const size = outer.inverseP + Math.abs(slope);
    const y = outer.inverseP / size;
    // What is left of ∫ w y² falls off geometrically in |log d|.
    const fall = Math.log((inner.weight * innerD * innerD) / (outer.weight * d * d)) / Math.abs(Math.log(d / innerD));
    const norm = (((outer.weight * d) / size) * y) / (2 * root + fall);
    return { y, z: slope / size, zeros: 0, norm: norm > 0 && norm < Infinity ? norm : 0 };
  }

  overshoot(): number {
    const { end, last } = this;
    if (this.stop !== 'exhausted' || end.wavy || !last) return 0;
    const outer = end.side < 0 ? last.left : last.right;
    const d = this.distance(last, outer);
    const square = -langerSquare(outer.barrier, outer.weight, this.energy, d);
    // Up to 1/(2 log d)² there are no further zeros, by the next term of Kneser's criterion.
    return square * Math.log(d) ** 2 > 1 ? square / (outer.weight * d * d) : 0;
  }

  /** The cell that holds the anchor belongs to the right side. */
  private visitAnchor(node: MeshNode): boolean {
    const { side } = this.end;
    const { s } = this.mesh.anchor;
    if (node.to <= s || node.from > s)
      return node.to <= s === side < 0 && descend(node, this.choices.whole, side, this.take);
    const cell = this.choices.whole(node);
    if (cell) return side > 0 && this.take(cell);
    return (side > 0 ? node.children() : node.children().toReversed()).some((child) => this.visitAnchor(child));
  }

  private readonly take = (cell: C): boolean => {
    const { maxIntervals } = this.mesh.request;
    this.add(cell, this.resolution.level);
    if (++this.count > maxIntervals) throw meshLimit(maxIntervals, 'Raise max_intervals, or ask for lower indices.');
    const isDecayed = this.end.wavy ? this.hasGrown(cell) : this.isDecayed(cell.node);
    if (cell.node.point) return false;
    this.last = cell.node;
    if (isDecayed || this.isSettled(cell.node)) {
      if (this.stage++ === this.resolution.reach) return true;
      this.stageDepth = this.depth(cell.node);
      this.decay = 0;
    }
    const { cap = Infinity, side = this.end.side } = this.resolution;
    if (this.count < cap && side === this.end.side) return false;
    this.stop = 'exhausted';
    return true;
  };

  private add(cell: C, level: number): void {
    const { side } = this.end;
    if (level === 0 || cell.node.point) {
      this.cells.push(cell);
      return;
    }
    const halves = cell.node.children();
    for (let i = 0; i < 2; i++) {
      const half = halves[side > 0 ? i : 1 - i];
      const finer = this.choices.half(half);
      if (finer) this.add(finer, level - 1);
      else descend(half, this.choices.half, side, (part) => (this.add(part, level - 1), false));
    }
  }

  private stageLength(): number {
    return this.stage < 2 ? 1 : 2 ** (this.stage - 1);
  }

  /** |log d| at the inner edge of a cell that leads to the end, and else 0. */
  private depth({ chart, left, right }: MeshNode): number {
    if (chart.approach?.position !== this.end.position) return 0;
    const { s, x } = this.end.side < 0 ? right : left;
    return chart.logarithmic ? Math.abs(s) : Math.log(1 + Math.abs(x) / this.mesh.layout.extent);
  }

  private distance({ chart }: MeshNode, { s, x }: Edge): number {
    const { position } = this.end;
    return Number.isFinite(position) ? chart.distance(s, position) : this.outlook.distance(x);
  }

  /** The rate of decay by the chart's coordinate; NaN where solutions oscillate. */
  private rate(node: MeshNode, edge: Edge): number {
    if (this.end.type === 'regular') return Math.sqrt(edge.plain - this.energy * edge.weight) * edge.stretch;
    const d = this.distance(node, edge);
    return (Math.sqrt(langerSquare(edge.barrier, edge.weight, this.energy, d)) * edge.stretch) / d;
  }

  private isDecayed(node: MeshNode): boolean {
    const { energy } = this;
    const rate = Math.min(this.rate(node, node.left), this.rate(node, node.right));
    if (node.point && node.point.q >= energy * node.point.w) return false;
    this.decay = rate >= 0 && !node.point ? this.decay + 2 * rate * (node.to - node.from) : 0;
    if (!(this.decay > this.firstDecay * this.stageLength())) return false;
    const edge = this.end.side < 0 ? node.left : node.right;
    const height = (this.rate(node, edge) / edge.stretch) ** 2 / edge.weight;
    const room = Math.min(
      height,
      this.mesh.survey.threshold - energy,
      Math.abs(energy) + 1e3 / this.mesh.survey.length ** 2,
    );
    return this.outlook.isClearBeyond(edge.x, energy, energy + room / 2);
  }

  /** Below the continuous spectrum a solution that is carried outwards ends up growing, without further zeros. */
  private hasGrown(cell: Step): boolean {
    const { side, period = 0 } = this.end;
    const { x } = side < 0 ? cell.node.left : cell.node.right;
    const { layout, survey } = this.mesh;
    if (side * x < layout.extent) return false;
    const probe = (this.probe ??= Object.assign(new Ray(), { zeros: 1 }));
    const logSize = (): number => probe.log + Math.log(probe.y + Math.abs(probe.z) * survey.resistance);
    const before = logSize();
    cell.advance(probe, this.energy, side > 0);
    this.decay = probe.zeros > 0 ? 0 : Math.max(0, this.decay + 2 * (logSize() - before));
    if (probe.zeros > 0) [probe.zeros, this.calmFrom] = [0, x];
    return this.decay > this.firstDecay * this.stageLength() + 10 && Math.abs(x - this.calmFrom) > 2 * period;
  }

  private isSettled(node: MeshNode): boolean {
    const { end, energy } = this;
    const { left, right } = node;
    if (end.type === 'regular' || end.wavy || this.depth(node) < this.stageDepth + DEPTH * this.stageLength())
      return false;
    const [a, b] = [left, right].map((edge) =>
      langerSquare(edge.barrier, edge.weight, energy, this.distance(node, edge)),
    );
    return Math.min(a, b) > -1e-13 && Math.abs(a - b) < 1e-13 * (1 + a);
  }
}

function gather<C extends Step>(mesh: Mesh, energy: number, resolution: Resolution, choices: Choices<C>): Route<C> {
  const left = new Walk(mesh, -1, energy, resolution, choices);
  const right = new Walk(mesh, 1, energy, resolution, choices);
  const anchor = left.cells.length;
  const cells = left.cells.reverse().concat(right.cells);
  const { maxIntervals, work } = mesh.request;
  if (resolution.level === 0 && cells.length > maxIntervals)
    throw meshLimit(maxIntervals, 'Raise max_intervals, or ask for lower indices.');
  work.spend(cells.length);
  return {
    cells,
    anchor,
    starts: [left.start(), right.start()],
    stops: [left.stop, right.stop],
    overshoot: Math.max(left.overshoot(), right.overshoot()),
  };
}

export function routeAt(mesh: Mesh, energy: number, resolution: Resolution): Route {
  const choose = (node: MeshNode): Cell | undefined => node.cellFor(energy);
  return gather(mesh, energy, resolution, { whole: choose, half: choose });
}

/**
 * A route for a shot alone, whose steps may cross many waves. Halving does not make such a step more accurate, so each
 * level also asks for two more digits: else two levels would agree on their error.
 */
export function shortRouteAt(mesh: Mesh, energy: number, resolution: Resolution): Route<Step> {
  if (!(mesh.survey.phaseAt(energy) > MANY_WAVES)) return routeAt(mesh, energy, resolution);
  const { bottom, threshold } = mesh.survey;
  const choiceAt = (level: number): Choice<Step> => {
    const allowance = {
      tolerance: (resolution.tolerance ?? mesh.context.tolerance) / 100 ** level,
      scale: Math.min(energy - bottom, threshold - energy),
    };
    return (node) => node.stepFor(energy, allowance);
  };
  return gather(mesh, energy, resolution, { whole: choiceAt(0), half: choiceAt(resolution.level) });
}

/** The ends of the cells, as distinct values of x. */
export function pointsOf({ ends }: Layout, { cells, stops }: Route<Step>): number[] {
  const points = [cells[0].node.left.x, ...cells.map(({ node }) => node.right.x)];
  if (stops[0] === 'end') points.unshift(ends[0].position);
  if (stops[1] === 'end') points.push(ends[1].position);
  return points.filter((x, i) => i === 0 || x > points[i - 1]);
}
