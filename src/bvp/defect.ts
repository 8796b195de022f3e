// The defect: by how much the solution's highest derivatives miss the equations, as |lack| / (1 + |derivative|).
import { doubles } from '../numerics/buffers.ts';
import { basisTable } from '../numerics/legendre.ts';
import { PointView } from './equations.ts';
import type { Estimate } from './interfaces.ts';
import type { Layout } from './layout.ts';
import type { Piecewise } from './piecewise.ts';
import { Slopes } from './slopes.ts';
import type { System } from './system.ts';

const samplings: Float64Array[] = [];

function largestLack({ orders, jetStart }: Layout, { input, lack }: PointView | Slopes): number {
  let worst = 0;
  for (let j = 0; j < orders.length; j++)
    worst = Math.max(worst, Math.abs(lack[j]) / (1 + Math.abs(input[1 + jetStart[j] + orders[j]] + lack[j])));
  return worst;
}

export function defectFunction({ equations, layout }: System, solution: Piecewise): (t: number) => number {
  const view = new PointView(equations);
  return (t) => (view.follow(solution, t).update(t) ? largestLack(layout, view) : NaN);
}

/** Sampled at Chebyshev points, which come very close to each interval's ends. `order` is the defect's own. */
export function measureDefect(system: System, solution: Piecewise, order: number): Estimate {
  const { mesh, intervals, terms, layout } = solution;
  const count = 2 * terms + 5;
  const points = (samplings[terms] ??= Float64Array.from(
    { length: count },
    (_, r) => (1 - Math.cos((Math.PI * (r + 0.2)) / (count - 0.6))) / 2,
  ));
  const table = basisTable(points, terms, layout.highestOrder);
  const slopes = new Slopes(system);
  const [jets, shares] = [doubles(count * layout.jets), doubles(intervals)];
  let excess = 0;
  slopes.constants.set(solution.constants);
  for (let i = 0; i < intervals; i++) {
    for (let j = 0, jet = 0; j < layout.functions; j++) {
      for (let d = 0; d <= layout.orders[j]; d++) solution.sample(table, i, j, d, jets, jet++, layout.jets);
    }
    for (let r = 0; r < count; r++) {
      slopes.input[0] = mesh[i] + points[r] * (mesh[i + 1] - mesh[i]);
      for (let c = 0; c < layout.jets; c++) slopes.input[1 + c] = jets[r * layout.jets + c];
      shares[i] = Math.max(shares[i], (slopes.step(false) ? largestLack(layout, slopes) : 1) / system.tolerance);
    }
    excess = Math.max(excess, shares[i]);
  }
  system.counter.work += intervals * count * (terms * layout.jets + system.form.kernels.size + 50);
  return { largest: excess * system.tolerance, excess, shares, order, at: defectFunction(system, solution) };
}
