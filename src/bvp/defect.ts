// The defect: by how much the solution's highest derivatives miss the equations, as |lack| / (1 + |derivative|).
import { doubles } from '../numerics/buffers.ts';
import { PointView } from './equations.ts';
import type { Estimate } from './interfaces.ts';
import type { Piecewise } from './piecewise.ts';
import type { System } from './system.ts';

export function defectFunction(system: System, solution: Piecewise): (t: number) => number {
  const { orders, jetStart } = system.layout;
  const view = new PointView(system.equations);
  return (t) => {
    if (!view.follow(solution, t).update(t)) return NaN;
    return view.lack.reduce(
      (worst, lack, j) =>
        Math.max(worst, Math.abs(lack) / (1 + Math.abs(view.input[1 + jetStart[j] + orders[j]] + lack))),
      0,
    );
  };
}

/** Sampled at Chebyshev points, which come very close to each interval's ends. `order` is the defect's own. */
export function measureDefect(system: System, solution: Piecewise, order: number): Estimate {
  const { mesh, intervals } = solution;
  const at = defectFunction(system, solution);
  const count = 2 * solution.terms + 5;
  const shares = doubles(intervals);
  let excess = 0;
  for (let i = 0; i < intervals; i++) {
    for (let r = 0; r < count; r++) {
      const s = (1 - Math.cos((Math.PI * (r + 0.2)) / (count - 0.6))) / 2;
      const defect = at(mesh[i] + s * (mesh[i + 1] - mesh[i]));
      shares[i] = Math.max(shares[i], (Number.isNaN(defect) ? 1 : defect) / system.tolerance);
    }
    excess = Math.max(excess, shares[i]);
  }
  return { largest: excess * system.tolerance, excess, shares, order, at };
}
