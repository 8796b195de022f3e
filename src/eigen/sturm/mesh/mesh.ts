// The tree of intervals of one linear problem, and the routes that shots take through it.
import { grouped } from '../../../language/limits.ts';
import { Boundary } from '../problem/boundary.ts';
import type { Condition } from '../problem/form.ts';
import type { Cell } from '../propagators/cell.ts';
import { Failure, type Work } from '../work.ts';
import { indexAt } from './chart.ts';
import type { Layout } from './layout.ts';
import { MeshNode, type MeshContext } from './node.ts';
import { Outlook } from './outlook.ts';
import { Survey } from './survey.ts';

/** Intervals that a mesh keeps in memory, on all its levels. */
export const MAX_NODES = 300_000;
/** In steps across an interval, without the series of singular ends. */
const LAYOUT_COST = 1000;

export interface MeshRequest {
  readonly tolerance: number;
  /** The most intervals that a route may have, before any halving. */
  readonly maxIntervals: number;
  /** By side; a regular end without one takes y = 0. */
  readonly conditions: readonly (Condition | undefined)[];
  readonly work: Work;
}

export const meshLimit = (limit: number, remedy: string): Failure =>
  new Failure('mesh-limit', `The mesh would need more than ${grouped(limit)} intervals. ${remedy}`);

export class Mesh {
  readonly layout: Layout;
  readonly survey: Survey;
  readonly request: MeshRequest;
  readonly boundaries: readonly (Boundary | undefined)[];
  readonly outlooks: readonly Outlook[];
  /** The segment that holds the survey's anchor, and the anchor's coordinate in it. */
  readonly anchor: { readonly index: number; readonly s: number };
  readonly context: MeshContext;
  private readonly roots: (MeshNode | undefined)[] = [];

  constructor(layout: Layout, request: MeshRequest) {
    request.work.spend(LAYOUT_COST * (1 + 10 * layout.ends.filter(({ smooth }) => !smooth).length));
    const survey = new Survey(layout);
    const index = indexAt(layout.segments, survey.anchor);
    let nodes = 0;
    this.layout = layout;
    this.survey = survey;
    this.request = request;
    this.outlooks = layout.ends.map((end) => new Outlook(layout, end, survey.anchor));
    this.anchor = { index, s: layout.segments[index].chart.s(survey.anchor) };
    this.boundaries = layout.ends.map(({ type, position, side }, i) => {
      const condition = request.conditions[i];
      return type === 'regular' && condition
        ? new Boundary(condition, layout.coefficients, position, side, survey.resistance)
        : undefined;
    });
    this.context = {
      tolerance: Math.max(0.05 * Math.min(request.tolerance, 1e-6), 1e-15),
      length: survey.length,
      resistance: survey.resistance,
      count: () => {
        request.work.spendOnNode();
        if (++nodes > MAX_NODES) throw meshLimit(MAX_NODES, 'Ask for lower indices or take a shorter interval.');
      },
    };
  }

  /** The node of a whole segment of the layout. */
  root(index: number): MeshNode {
    return (this.roots[index] ??= new MeshNode(this.layout.segments[index], this.layout.features, this.context));
  }

  /** Hands over the accurate cells of the whole interval in turn, rightwards for the direction 1, until `take` says so. */
  traverse(energy: number, direction: number, take: (cell: Cell) => boolean): boolean {
    const { length } = this.layout.segments;
    const choose = (node: MeshNode): Cell | undefined => node.cellFor(energy);
    for (let i = 0; i < length; i++)
      if (descend(this.root(direction > 0 ? i : length - 1 - i), choose, direction, take)) return true;
    return false;
  }
}

/** A node's propagator, where it is short enough for one. */
export type Choice<C> = (node: MeshNode) => C | undefined;

/** Hands over the propagators below a node in turn, rightwards for the direction 1, until `take` returns true. */
export function descend<C>(node: MeshNode, choose: Choice<C>, direction: number, take: (cell: C) => boolean): boolean {
  const cell = choose(node);
  if (cell) return take(cell);
  const children = node.children();
  for (let i = 0; i < children.length; i++)
    if (descend(children[direction > 0 ? i : children.length - 1 - i], choose, direction, take)) return true;
  return false;
}
