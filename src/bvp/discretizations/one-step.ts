// One-step formulas with the continuous extension of stages.ts, and the way to make a scheme from a caller's formula.
import type { Scheme } from '../interfaces.ts';
import { requireRegularEnds } from '../needs.ts';
import { Piecewise, pointIn } from '../piecewise.ts';
import { Refusal } from '../refusal.ts';
import type { System } from '../system.ts';
import { Nodal } from './nodal.ts';
import { extensionTerms, Stages } from './stages.ts';

const HIGHEST_ORDER = 12;

export abstract class OneStep extends Nodal {
  readonly order: number;
  protected readonly stages: Stages;

  constructor(system: System, mesh: Float64Array, order: number) {
    super(system, mesh);
    this.order = order;
    this.stages = new Stages(this.slopes);
  }

  solution(u: Float64Array): Piecewise {
    const solution = new Piecewise(this.system.layout, this.mesh, extensionTerms(this.order));
    // The stages and the extension cost about twice what the driver expects of collocation.
    this.system.counter.work += 400 * (solution.data.length + 20 * solution.intervals);
    solution.data.set(u);
    this.takeConstants(u);
    for (let i = 0; i < solution.intervals; i++) this.stages.extend(solution, this.enter(i), this.order);
    return solution;
  }
}

/** One interval of the first-order system z' = f(t, z). */
export interface Step {
  readonly h: number;
  /** The states at its two nodes. */
  readonly left: readonly number[];
  readonly right: readonly number[];
  /** f at the share s of the interval. */
  readonly f: (s: number, z: readonly number[]) => number[];
}

export interface OneStepFormula {
  /** From 1 to 12. */
  readonly order: number;
  /** The formula right = left + h * increment, one number for each state. */
  increment(step: Step): readonly number[];
}

/** Its Jacobian comes from differences. */
class ByFormula extends OneStep {
  private readonly formula: OneStepFormula;

  constructor(system: System, mesh: Float64Array, formula: OneStepFormula) {
    super(system, mesh, formula.order);
    this.formula = formula;
  }

  protected fill(u: Float64Array, i: number, withJacobian: boolean): boolean {
    const { slopes, mesh } = this;
    const { states } = this.system.layout;
    const h = mesh[i + 1] - mesh[i];
    const f: Step['f'] = (s, z) => {
      const defined = slopes.solve(pointIn(mesh[i], h, s), Float64Array.from(z), false);
      return Array.from(slopes.owners, (j) => (defined ? slopes.tops[j] : NaN));
    };
    /** At `[left, constants, right]`, the order of a block row's columns. */
    const residuals = (point: number[]): number[] => {
      const [left, right] = [point.slice(0, states), point.slice(point.length - states)];
      slopes.constants.set(point.slice(states, point.length - states));
      const increment = this.formula.increment({ h, left, right, f });
      return left.map((z, s) => right[s] - z - h * increment[s]);
    };
    const node = (n: number): Float64Array => u.subarray(n * states, (n + 1) * states);
    const point = [...node(i), ...u.subarray(mesh.length * states), ...node(i + 1)];
    const here = residuals(point);
    this.right.set(here, i * states);
    for (let c = 0; withJacobian && c < point.length; c++) {
      // A linear problem gets one Newton step, and long differences are exact for it.
      const delta = (this.system.linear ? 1e3 : 1e-8) * (1 + Math.abs(point[c]));
      residuals(point.with(c, point[c] + delta)).forEach((moved, s) => {
        this.blocks.blocks[(i * states + s) * point.length + c] = (here[s] - moved) / delta;
      });
    }
    return here.every(Number.isFinite);
  }
}

/** The scheme of a one-step formula, for a discretization that sets `firstOrder`. */
export function oneStepScheme(system: System, formula: OneStepFormula): Scheme {
  const { order } = formula;
  if (system.layout.highestOrder > 1 || !(Number.isInteger(order) && order >= 1 && order <= HIGHEST_ORDER)) {
    const message = `A one-step formula needs an order from 1 to ${HIGHEST_ORDER}, and a discretization with firstOrder: true.`;
    throw new Refusal('invalid', 'incompatible-components', message);
  }
  requireRegularEnds(system, ['discretization', 'a one-step formula']);
  return {
    order,
    defectOrder: order,
    terms: extensionTerms(order),
    choices: { order },
    discretize: (mesh) => new ByFormula(system, mesh, formula),
  };
}
