// Piecewise polynomial collocation, applied to the mixed-order system as it stands.
import type { Settings } from '../../language/settings.ts';
import { areEqual } from '../../numerics/dense.ts';
import { gaussLegendre, gaussLobatto, gaussRadau } from '../../numerics/quadrature.ts';
import type { Discretization } from '../interfaces.ts';
import { needsRegularEnds, requireRegularEnds } from '../needs.ts';
import type { System } from '../system.ts';
import { Collocated } from './collocated.ts';

const equidistant: Float64Array[] = [];

/** Each family's k points, and the order that they give at the nodes. */
const FAMILIES = {
  gauss: (k: number) => ({ points: gaussLegendre(k).points, nodalOrder: 2 * k }),
  radau: (k: number) => ({ points: gaussRadau(k).points, nodalOrder: 2 * k - 1 }),
  lobatto: (k: number) => ({ points: gaussLobatto(k).points, nodalOrder: 2 * k - 2 }),
  equidistant: (k: number) => ({
    points: (equidistant[k] ??= Float64Array.from({ length: k }, (_, r) => (r + 1) / (k + 1))),
    nodalOrder: k + (k % 2),
  }),
};

const sorted = new WeakMap<readonly number[], readonly number[]>();

/** The same array for the same list, because tables and kernels are kept by it. */
function ascending(points: readonly number[]): readonly number[] {
  const known = sorted.get(points);
  const fresh = points.toSorted((a, b) => a - b);
  if (known && areEqual(known, fresh)) return known;
  sorted.set(points, fresh);
  return fresh;
}

/** More stages pay as the tolerance tightens, and less in a large system, where an interval costs their cube. */
function stagesFor({ tolerance, layout }: System): number {
  const digits = Math.min(-Math.log10(tolerance), 14);
  const stages =
    layout.functions > 8 ? 2 + 0.4 * digits : layout.functions > 2 ? 2.5 + 0.5 * digits : 3 + 0.55 * digits;
  return Math.max(Math.round(stages), 4, Math.min(layout.highestOrder, 12));
}

/** Whether the points include each end of an interval. */
const touchedEnds = (points: Settings['points']): [boolean, boolean] =>
  typeof points === 'object'
    ? [points.includes(0), points.includes(1)]
    : [points === 'lobatto', points === 'lobatto' || points === 'radau'];

function refusal({ points, stages }: Settings): string | undefined {
  if (points === 'lobatto' && stages === 1) return 'Lobatto points include both ends, so they need at least 2 stages.';
  if (typeof points !== 'object') return undefined;
  if (new Set(points).size < points.length) return 'The collocation points must differ from one another.';
  return stages && stages !== points.length
    ? `${points.length} points are listed for ${stages} stages; leave one of the two out.`
    : undefined;
}

export const collocation: Discretization = {
  name: 'collocation',
  description:
    'Piecewise polynomials that meet the equations at a few points of each interval; takes any order directly.',
  source: 'Ascher, Christiansen and Russell (1979), COLSYS',
  options: ['stages', 'points'],
  refusal: (model, settings) => refusal(settings) ?? needsRegularEnds(model, settings, touchedEnds(settings.points)),
  prepare(system, { points: family = 'gauss', stages = stagesFor(system) }) {
    const { points, nodalOrder } =
      typeof family === 'string' ? FAMILIES[family](stages) : { points: ascending(family), nodalOrder: family.length };
    const k = points.length;
    requireRegularEnds(system, ['points', typeof family === 'string' ? family : 'this list'], touchedEnds(family));
    // Between the nodes the d-th derivative of a function of order m is accurate to h^(k + m - d).
    const folds = Math.min(...system.controlled.map(({ index, order }) => system.layout.orders[index] - order));
    return {
      order: Math.min(k + folds, nodalOrder),
      defectOrder: k,
      terms: k,
      choices: { stages: k, points: typeof family === 'string' ? family : 'listed' },
      discretize: (mesh) => new Collocated(system, mesh, points),
    };
  },
};
