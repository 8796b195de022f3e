// Meshes only ever gain nodes, so what one has resolved stays resolved.
import { closest, isCut, type End } from './ends.ts';
import type { Demand, Plan } from './plan.ts';
import type { Problem } from './problem.ts';

const ascending = (nodes: Iterable<number>): Float64Array => Float64Array.from(new Set(nodes)).toSorted();
const canSplit = (a: number, b: number): boolean => b - a > Math.max(2e-13 * Math.abs(a), 1e-45);

/** With the plan's ends and the fixed points. */
export function spanning({ fixedPoints }: Problem, { from, to }: Plan, nodes: ArrayLike<number> = []): Float64Array {
  const [first, last] = [nodes[0], nodes[nodes.length - 1]];
  return ascending([
    ...Array.from(nodes),
    ...fixedPoints,
    ...(from >= first ? [] : [from]),
    ...(to <= last ? [] : [to]),
  ]);
}

/** Splits intervals until they meet the plan's demands. */
export function conform(problem: Problem, plan: Plan, mesh?: ArrayLike<number>): Float64Array {
  const given = spanning(problem, plan, mesh);
  const nodes = [given[0]];
  const allowed = ({ from, to, size }: Demand, a: number, b: number): number => size + Math.max(0, from - b, a - to);
  const fill = (a: number, b: number, demands: readonly Demand[]): void => {
    const unmet = demands.filter((demand) => 1.1 * allowed(demand, a, b) < b - a);
    if (unmet.length === 0 || !canSplit(a, b)) return void nodes.push(b);
    // Halving alone could make the intervals half as long as they need be.
    const share = (b - a) / Math.min(...unmet.map((demand) => allowed(demand, a, b)));
    const middle = a + (b - a) * (share > 2.2 && share < 3.3 ? 1 / 3 : 1 / 2);
    fill(a, middle, unmet);
    fill(middle, b, unmet);
  };
  problem.work.spend(given.length * plan.demands.length * 10);
  for (let i = 1; i < given.length; i++) fill(given[i - 1], given[i], plan.demands);
  return Float64Array.from(nodes);
}

/** Splits interval i evenly into `pieces(i)`. */
export function subdivided(mesh: Float64Array, pieces: (i: number) => number): Float64Array {
  const nodes = [mesh[0]];
  for (let i = 0; i < mesh.length - 1; i++) {
    const count = canSplit(mesh[i], mesh[i + 1]) ? pieces(i) : 1;
    for (let r = 1; r < count; r++) nodes.push(mesh[i] + ((mesh[i + 1] - mesh[i]) * r) / count);
    nodes.push(mesh[i + 1]);
  }
  return ascending(nodes);
}

/** `levels` nodes between the point and its neighbour, each half as far from the point as the last. */
export function gradedNodes(point: number, neighbour: number, levels: number): number[] {
  return Array.from({ length: levels }, (_, l) => point + (neighbour - point) / 2 ** (l + 1)).filter((x) =>
    canSplit(Math.min(x, point), Math.max(x, point)),
  );
}

/** Nodes that move a cut towards its end, each of the `steps` by a factor of 20 towards a power, and else of 1.25. */
export function deeperNodes(end: End, mesh: Float64Array, steps: number, floor: number = closest(end)): number[] {
  if (!isCut(end)) return [];
  const { position, start, outward, kind } = end;
  const cut = mesh[outward < 0 ? 0 : mesh.length - 1];
  if (kind === 'power') {
    // Graded as finely as the mesh is at the cut.
    const ratio = Math.min(Math.max((mesh[outward < 0 ? 1 : mesh.length - 2] - position) / (cut - position), 1.2), 2);
    const count = Math.ceil((3 * steps) / Math.log(ratio));
    return Array.from({ length: count }, (_, l) => position + (cut - position) / ratio ** (l + 1)).filter(
      (x) => Math.abs(x - position) >= floor,
    );
  }
  const factors = Array.from({ length: 2 * steps }, (_, l) => 1.12 ** (l + 1));
  return factors.map((factor) =>
    Number.isFinite(position) ? position + (cut - position) / factor : start + (cut - start) * factor,
  );
}

export const withNodes = (mesh: Float64Array, nodes: readonly number[]): Float64Array =>
  nodes.length === 0 ? mesh : ascending([...mesh, ...nodes]);

/** The mesh to compare with: halved, more than that at singular ends, and with deeper cuts. */
export function finer({ ends }: Problem, mesh: Float64Array): Float64Array {
  const added = ends.flatMap((end) =>
    end.kind === 'smooth'
      ? gradedNodes(end.position, mesh[end.outward < 0 ? 1 : mesh.length - 2], 3).slice(1)
      : deeperNodes(end, mesh, 1),
  );
  return subdivided(withNodes(mesh, added), () => 2);
}

/** The most intervals that memory and the settings allow. */
export function mostIntervals({ pencil: { layout } }: Problem, stages: number, limit: number = 100_000): number {
  return Math.min(limit, Math.ceil(1.2e7 / (layout.functions * stages + 2 * layout.states) ** 2));
}
