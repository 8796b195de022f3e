// A form's equations with values for its parameters.
import { doubles, integers } from '../numerics/buffers.ts';
import { factorDense, solveDense } from '../numerics/dense.ts';
import type { Entry } from './form/equations.ts';
import type { Form } from './form/form.ts';
import type { Layout } from './layout.ts';
import type { Piecewise } from './piecewise.ts';

export function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!(Math.abs(values[i]) < Infinity)) return false;
  return true;
}

export class Equations {
  readonly layout: Layout;
  readonly entries: readonly Entry[];
  /** The length of one point's output of `linearise`. */
  readonly width: number;
  private readonly form: Form;
  private readonly fixed: Float64Array;
  private readonly counter: { evaluations: number };

  constructor(form: Form, parameters: Float64Array, counter: { evaluations: number }) {
    this.form = form;
    this.layout = form.layout;
    this.entries = form.kernels.entries;
    this.width = form.kernels.width;
    this.counter = counter;
    this.fixed = doubles(parameters.length + form.layout.constants);
    this.fixed.set(parameters);
  }

  /** From `[point][t, jets]` to `[point][equation]`. */
  residuals(input: Float64Array, constants: Float64Array, output: Float64Array): void {
    this.form.kernels.residuals(this.prepare(input, constants), input, this.fixed, output);
  }

  /** From `[point][t, jets]` to `[point][residuals, entries]`. False where any is not finite. */
  linearise(input: Float64Array, constants: Float64Array, output: Float64Array): boolean {
    this.form.kernels.linearise(this.prepare(input, constants), input, this.fixed, output);
    return allFinite(output);
  }

  private prepare(input: Float64Array, constants: Float64Array): number {
    const points = input.length / (this.layout.jets + 1);
    for (let c = 0, to = this.fixed.length - constants.length; c < constants.length; c++)
      this.fixed[to + c] = constants[c];
    this.counter.evaluations += points;
    return points;
  }
}

/** The equations at one point, linearised and solved for the highest derivatives w. */
export class PointView {
  /** `[t, jets]`, and the constants: set them, then call `update`. */
  readonly input: Float64Array;
  readonly constants: Float64Array;
  readonly output: Float64Array;
  /** `[function][state]`: ∂w/∂z. */
  readonly rates: Float64Array;
  /** For each function, what its w lacks to meet the equations, to first order. */
  readonly lack: Float64Array;
  private readonly equations: Equations;
  private readonly lead: Float64Array;
  private readonly pivots: Int32Array;
  private readonly column: Float64Array;

  constructor(equations: Equations) {
    const { functions, states, jets, constants } = equations.layout;
    this.equations = equations;
    this.input = doubles(jets + 1);
    this.constants = doubles(constants);
    this.output = doubles(equations.width);
    this.rates = doubles(functions * states);
    this.lack = doubles(functions);
    this.lead = doubles(functions * functions);
    this.pivots = integers(functions);
    this.column = doubles(functions);
  }

  /** Takes the jets and constants from a solution. */
  follow(solution: Piecewise, t: number): this {
    const { orders, jetStart, constants } = solution.layout;
    for (let j = 0; j < orders.length; j++) {
      for (let d = 0; d <= orders[j]; d++) this.input[1 + jetStart[j] + d] = solution.value(j, d, t);
    }
    for (let c = 0; c < constants; c++) this.constants[c] = solution.data[solution.constantsStart + c];
    return this;
  }

  /** False where the equations have no value at t, or cannot be solved for w. */
  update(t: number): boolean {
    const { output, lead, rates, lack, column, pivots } = this;
    const { entries, layout } = this.equations;
    const { functions: n, states, orders, stateStart } = layout;
    this.input[0] = t;
    if (!this.equations.linearise(this.input, this.constants, output)) return false;
    for (let c = 0; c < lead.length; c++) lead[c] = 0;
    for (let c = 0; c < rates.length; c++) rates[c] = 0;
    for (let e = 0; e < entries.length; e++) {
      const { equation, index, order } = entries[e];
      if (order < 0) continue;
      if (order === orders[index]) lead[equation * n + index] = output[n + e];
      else rates[equation * states + stateStart[index] + order] = -output[n + e];
    }
    if (!factorDense(lead, n, pivots)) return false;
    for (let s = 0; s < states; s++) {
      for (let j = 0; j < n; j++) column[j] = rates[j * states + s];
      solveDense(lead, n, pivots, column);
      for (let j = 0; j < n; j++) rates[j * states + s] = column[j];
    }
    for (let j = 0; j < n; j++) lack[j] = -output[j];
    solveDense(lead, n, pivots, lack);
    return allFinite(rates) && allFinite(lack);
  }

  /** Overwrites a vector of the equations' size with (∂F/∂w)⁻¹ times it. */
  solveLead(vector: Float64Array): void {
    solveDense(this.lead, this.equations.layout.functions, this.pivots, vector);
  }

  /** Writes the matrix C of the linearised first-order system z' = C z. */
  companion(out: Float64Array): Float64Array {
    const { orders, states } = this.equations.layout;
    for (let j = 0, s = 0; j < orders.length; j++) {
      for (let d = 1; d <= orders[j]; d++, s++) {
        for (let c = 0; c < states; c++)
          out[s * states + c] = d < orders[j] ? +(c === s + 1) : this.rates[j * states + c];
      }
    }
    return out;
  }
}
