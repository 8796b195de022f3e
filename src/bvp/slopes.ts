// The explicit form of the equations: F(t, z, w, c) = 0 solved, point by point, for the highest derivatives w.
import { indexOfSymbol, isState, isUnknown, orderOfState } from '../language/symbols.ts';
import { doubles } from '../numerics/buffers.ts';
import { basisTable } from '../numerics/legendre.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { spectralRadius } from '../numerics/radius.ts';
import { degreeIn, partial } from '../symbolic/derivative.ts';
import { dependsOn, symbolsOf } from '../symbolic/traverse.ts';
import { PointView } from './equations.ts';
import type { Form } from './form/form.ts';
import { Piecewise } from './piecewise.ts';
import type { System } from './system.ts';

const MOST_STEPS = 30;

interface Structure {
  /** Whether F = A(t) w + g(t, z, c), so that one Newton step gives both w and its rates. */
  readonly plain: boolean;
  /** Where each equation has one highest derivative of its own: the Jacobian's entry for it. */
  readonly leads?: readonly number[];
}

const structures = new WeakMap<Form, Structure>();

function structureOf({ equations, layout: { orders }, kernels: { entries } }: Form): Structure {
  const isTop = (name: string): boolean => isState(name) && orderOfState(name) === orders[indexOfSymbol(name)];
  const plain = equations.every(
    ({ residual }) =>
      degreeIn(residual, isTop) <= 1 &&
      [...symbolsOf(residual)].every((name) => !isTop(name) || !dependsOn(partial(residual, name), isUnknown)),
  );
  const leads = entries.flatMap(({ index, order }, e) => (order === orders[index] ? [e] : []));
  const paired =
    leads.every((e, equation) => entries[e].equation === equation) &&
    new Set(leads.map((e) => entries[e].index)).size === orders.length;
  return { plain, leads: paired ? leads : undefined };
}

export class Slopes {
  /** `[t, jets]` and the constants, as for a `PointView`. The w in it is where the iteration starts. */
  readonly input: Float64Array;
  readonly constants: Float64Array;
  /** For each function: its w, and what the w in `input` lacked at the last step. */
  readonly tops: Float64Array;
  readonly lack: Float64Array;
  /** `[function][states, constants]`: ∂w/∂z and ∂w/∂c. */
  readonly rates: Float64Array;
  /** For each state, its function. */
  readonly owners: Int32Array;
  private readonly system: System;
  private readonly structure: Structure;
  private readonly view: PointView;
  private readonly column: Float64Array;

  constructor(system: System) {
    const { form, layout, equations } = system;
    let structure = structures.get(form);
    if (!structure) structures.set(form, (structure = structureOf(form)));
    this.system = system;
    this.structure = structure;
    this.view = new PointView(equations);
    ({ input: this.input, constants: this.constants, lack: this.lack } = this.view);
    this.tops = doubles(layout.functions);
    this.column = doubles(layout.functions);
    this.rates = doubles(layout.functions * (layout.states + layout.constants));
    this.owners = Int32Array.from(layout.orders.flatMap((order, j) => Array.from({ length: order }, () => j)));
  }

  /** Solves for `tops` at the states z, from the `tops` as they stand. False where that fails. */
  solve(t: number, z: Float64Array, withRates: boolean): boolean {
    const { input, tops, lack, owners } = this;
    const { orders, jetStart } = this.system.layout;
    const { plain } = this.structure;
    input[0] = t;
    for (let s = 0; s < owners.length; s++) input[1 + s + owners[s]] = z[s];
    for (let step = 0, previous = Infinity; step < MOST_STEPS; step++) {
      for (let j = 0; j < orders.length; j++) input[1 + jetStart[j] + orders[j]] = plain ? (tops[j] = 0) : tops[j];
      if (!this.step(withRates)) return false;
      let change = 0;
      for (let j = 0; j < orders.length; j++) {
        tops[j] += lack[j];
        change = Math.max(change, Math.abs(lack[j]) / (1 + Math.abs(tops[j])));
      }
      if (plain || change < 1e-11 || (change < 1e-6 && change >= previous)) return change < Infinity;
      previous = change;
    }
    return false;
  }

  /** One Newton step at `input`: writes `lack`, and `rates` where asked. */
  step(withRates: boolean): boolean {
    const { view, lack, rates } = this;
    const { equations, layout } = this.system;
    const { entries } = equations;
    const { functions: n, states, constants, orders, stateStart } = layout;
    const { output } = view;
    const { leads } = this.structure;
    if (!leads) return view.update(this.input[0]) && (!withRates || this.takeRates());
    if (!equations.linearise(this.input, this.constants, output)) return false;
    let total = 0;
    for (let e = 0; e < n; e++) total += lack[entries[leads[e]].index] = -output[e] / output[n + leads[e]];
    for (let e = 0; withRates && e < entries.length; e++) {
      const { equation, index, order } = entries[e];
      if (order === orders[index]) continue;
      const column = order < 0 ? states + index : stateStart[index] + order;
      const lead = leads[equation];
      rates[entries[lead].index * (states + constants) + column] = -output[n + e] / output[n + lead];
    }
    return Number.isFinite(total);
  }

  /** `[state][states, constants]`: the Jacobian of z' by the last `rates`. */
  jacobian(out: Float64Array): Float64Array {
    const { owners, rates } = this;
    const width = owners.length + this.constants.length;
    for (let s = 0; s < owners.length; s++) {
      const isLast = s + 1 === owners.length || owners[s + 1] !== owners[s];
      for (let c = 0; c < width; c++) out[s * width + c] = isLast ? rates[owners[s] * width + c] : +(c === s + 1);
    }
    return out;
  }

  /** About the largest |eigenvalue| of the equations linearised at t; 0 where they have no value. */
  fastestRate(solution: Piecewise | undefined, t: number): number {
    const { view } = this;
    const { states } = this.system.layout;
    if (!(solution ? view.follow(solution, t) : view).update(t)) return 0;
    return spectralRadius(view.companion(doubles(states * states)), states);
  }

  private takeRates(): true {
    const { view, rates, column } = this;
    const { functions: n, states, constants } = this.system.layout;
    const width = states + constants;
    for (let j = 0; j < n; j++) for (let s = 0; s < states; s++) rates[j * width + s] = view.rates[j * states + s];
    for (let c = 0; c < constants; c++) {
      column.fill(0);
      this.system.equations.entries.forEach(({ equation, index, order }, e) => {
        if (order < 0 && index === c) column[equation] = -view.output[n + e];
      });
      view.solveLead(column);
      for (let j = 0; j < n; j++) rates[j * width + states + c] = column[j];
    }
    return true;
  }
}

/**
 * The defect as a piecewise polynomial with zero states: its highest derivatives are what the solution's lack at that
 * many Gauss points, and its lower ones their integrals from each left node. Nothing where the equations have no value.
 */
export function defectSeries(system: System, solution: Piecewise, terms: number): Piecewise | undefined {
  const { layout } = system;
  const stride = layout.jets + 1;
  const slopes = new Slopes(system);
  const series = new Piecewise(layout, solution.mesh, terms);
  const jets = doubles(solution.intervals * terms * stride);
  solution.sampleJets(basisTable(gaussLegendre(terms).points, solution.terms, layout.highestOrder), jets);
  slopes.constants.set(solution.constants);
  for (let i = 0, from = 0; i < solution.intervals; i++) {
    for (let r = 0; r < terms; r++) {
      for (let c = 0; c < stride; c++) slopes.input[c] = jets[from++];
      if (!slopes.step(false)) return undefined;
      for (let j = 0; j < layout.functions; j++) series.data[series.termsOf(i, j) + r] = slopes.lack[j];
    }
  }
  series.transformTerms();
  return series;
}
