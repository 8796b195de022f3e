// Dormand and Prince's explicit pair of orders 5 and 4, for the states of a first-order system and, through the same
// stages, for their exact Jacobian by the starting states and the constants.
import { doubles } from '../../numerics/buffers.ts';
import { ABSCISSAE, ERROR_WEIGHTS, TABLEAU } from '../../numerics/dormand-prince.ts';
import { pointIn } from '../piecewise.ts';
import type { Slopes } from '../slopes.ts';
import { chain } from './stages.ts';

export const INTEGRATOR_ORDER = 5;

const C = [0, ...ABSCISSAE];
const A = [[], ...TABLEAU].map((row) => Float64Array.from(row));

/** The Jacobian only steers Newton's method, but its error shows an unstable step before the states' does. */
const JACOBIAN_TOLERANCE = 1e-4;

export class Integrator {
  /** The states, and then `[state][states, constants]`, their Jacobian. */
  readonly current: Float64Array;
  private readonly slopes: Slopes;
  private readonly trial: Float64Array;
  private readonly trialJacobian: Float64Array;
  /** `[stage][as in current]`. */
  private readonly stages: Float64Array;
  private readonly states: number;
  private readonly width: number;
  private length = 0;

  constructor(slopes: Slopes) {
    this.slopes = slopes;
    this.states = slopes.owners.length;
    this.width = this.states + slopes.constants.length;
    this.current = doubles(this.states * (1 + this.width));
    this.trial = doubles(this.current.length);
    this.trialJacobian = this.trial.subarray(this.states);
    this.stages = doubles(C.length * this.current.length);
  }

  /** From the states at a node of `[node][state]`. */
  begin(nodes: Float64Array, node: number, withJacobian: boolean): void {
    const { current, states, width } = this;
    this.length = withJacobian ? current.length : states;
    for (let s = 0; s < states; s++) current[s] = nodes[node * states + s];
    for (let c = states; c < this.length; c++) current[c] = +((c - states) % (width + 1) === 0);
  }

  /** Tries a step in either direction. False where the equations have no value on the way. */
  attempt(from: number, to: number): boolean {
    const { current, trial, stages, slopes, states, length } = this;
    const h = to - from;
    for (let r = 0; r < C.length; r++) {
      const row = A[r];
      for (let c = 0; c < length; c++) {
        let sum = 0;
        for (let p = 0; p < r; p++) sum += row[p] * stages[p * length + c];
        trial[c] = current[c] + h * sum;
      }
      const t = h > 0 ? pointIn(from, h, C[r]) : pointIn(to, -h, 1 - C[r]);
      if (!slopes.solve(t, trial, length > states)) return false;
      for (let s = 0; s < states; s++) stages[r * length + s] = slopes.tops[slopes.owners[s]];
      if (length > states) chain(slopes, this.trialJacobian, this.width, stages, r * length + states);
    }
    return true;
  }

  /** The attempt's estimated error over what is allowed. */
  excess(h: number, tolerance: number): number {
    const { trial, current, stages, states, length } = this;
    let size = Number.MIN_VALUE;
    for (let c = states; c < length; c++) size = Math.max(size, Math.abs(trial[c]));
    let excess = 0;
    for (let c = 0; c < length; c++) {
      let error = 0;
      for (let p = 0; p < C.length; p++) error += ERROR_WEIGHTS[p] * stages[p * length + c];
      const allowed =
        c < states ? tolerance * (1 + Math.max(Math.abs(current[c]), Math.abs(trial[c]))) : JACOBIAN_TOLERANCE * size;
      excess = Math.max(excess, Math.abs(h * error) / allowed);
    }
    return excess;
  }

  accept(): void {
    for (let c = 0; c < this.length; c++) this.current[c] = this.trial[c];
  }
}
