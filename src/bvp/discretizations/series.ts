// The equations for one Chebyshev series a function. A function of order m has as unknowns the T_0 coefficients of its
// m lower derivatives and the whole series of the highest, from which the rest follows by integration. That keeps the
// matrix well conditioned at any degree. The conditions hold exactly; the equations, at the roots of a
// Chebyshev polynomial and each in units of its coefficients' size, hold in the sense of least squares.
import type { Diagnostic } from '../../language/problem.ts';
import { doubles } from '../../numerics/buffers.ts';
import {
  chebyshevRoots,
  chebyshevValues,
  differentiateChebyshev,
  integrateChebyshev,
} from '../../numerics/chebyshev.ts';
import { integrateChebyshevValues, interpolateChebyshev, sumChebyshev } from '../../numerics/chebyshev.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { ConstrainedLeastSquares } from '../../numerics/least-squares.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { allFinite } from '../equations.ts';
import type { Breakdown, DiscreteProblem, Findings } from '../interfaces.ts';
import { withFixedPoints } from '../meshes/sizes.ts';
import { Piecewise } from '../piecewise.ts';
import type { System } from '../system.ts';

/** Between two extrema of T_n, this many Legendre terms give it to ten digits, and the larger terms below it to all. */
export const SERIES_TERMS = 12;

/** The extrema of T_degree on the interval, and the fixed points. */
export function chebyshevMesh(system: System, degree: number): Float64Array {
  const { left, right } = system;
  const point = (_: unknown, i: number): number => left + (right - left) * Math.sin((Math.PI * i) / (2 * degree)) ** 2;
  return withFixedPoints(system, Array.from({ length: degree }, point));
}

export class Series implements DiscreteProblem {
  readonly degree: number;
  /** Why the degree cannot rise, once that is known. */
  limit?: Pick<Diagnostic, 'code' | 'message'>;
  private readonly system: System;
  /** Of each highest derivative. */
  private readonly terms: number;
  private readonly roots: Float64Array;
  private readonly half: number;
  private readonly constantsStart: number;
  private readonly solver: ConstrainedLeastSquares;
  /** The conditions and then `[root][equation]`: the negated residuals, and the rows' scales. */
  private readonly right: Float64Array;
  private readonly scales: Float64Array;
  /** `[q][l]`: the q-fold integral of T_l at one point. */
  private readonly basis: Float64Array[];

  /** `degree` is that of the functions of highest order. There are never fewer samples than the equations need. */
  constructor(system: System, degree: number, samples: number = 0) {
    const { functions, states, constants, highestOrder } = system.layout;
    this.system = system;
    this.degree = degree;
    this.terms = degree + 1 - highestOrder;
    this.roots = chebyshevRoots(Math.max(samples, this.terms));
    this.half = (system.right - system.left) / 2;
    this.constantsStart = states + functions * this.terms;
    const rows = states + constants + functions * this.roots.length;
    this.solver = new ConstrainedLeastSquares(rows, this.constantsStart + constants, states + constants);
    this.right = doubles(rows);
    this.scales = doubles(rows).fill(1);
    this.basis = Array.from({ length: highestOrder + 1 }, () => doubles(degree + 2 + highestOrder));
  }

  start(guess: Piecewise | undefined): Float64Array {
    const u = doubles(this.solver.columns);
    if (!guess) return u;
    this.system.layout.orders.forEach((order, j) => {
      const values = chebyshevRoots(this.terms + order).map((xi) => guess.value(j, 0, this.toT(xi)));
      const noise = 1e-14 * largestMagnitude(values);
      let series: Float64Array = interpolateChebyshev(values).map((c) => (Math.abs(c) > noise ? c : 0));
      for (let d = 0; d < order; d++, series = differentiateChebyshev(series)) u[this.startOf(j) + d] = series[0];
      u.set(series, this.startOf(j) + order);
    });
    u.set(guess.constants, this.constantsStart);
    return u;
  }

  linearise(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    const { solver, system } = this;
    const { rows, columns } = solver;
    system.counter.work += columns * columns * (rows === columns ? 0.7 * rows : 3 * rows - columns);
    solver.matrix.fill(0);
    if (!this.fill(u, true)) return 'not-finite';
    return solver.factor() && this.substitute(correction) ? undefined : 'singular';
  }

  correct(u: Float64Array, correction: Float64Array): Breakdown | undefined {
    return this.fill(u, false) && this.substitute(correction) ? undefined : 'not-finite';
  }

  /** Each integration divides the l-th term by about l. */
  weigh(u: Float64Array, weights: Float64Array): void {
    const { orders, jetStart } = this.system.layout;
    const jets = this.seriesOf(u);
    orders.forEach((order, j) => {
      const weight = 1 / (1 + largestMagnitude(jets[jetStart[j]]));
      for (let c = 0; c < order + this.terms; c++)
        weights[this.startOf(j) + c] = weight / Math.max(c, 1) ** Math.min(c, order);
    });
    for (let c = this.constantsStart; c < u.length; c++) weights[c] = 1 / (1 + Math.abs(u[c]));
  }

  /** The same polynomials, cut up at the extrema of the last term. */
  solution(u: Float64Array): Piecewise {
    const { layout, counter } = this.system;
    const mesh = chebyshevMesh(this.system, this.degree);
    const solution = new Piecewise(layout, mesh, SERIES_TERMS);
    const jets = this.seriesOf(u);
    const { points } = gaussLegendre(SERIES_TERMS);
    counter.work += 4 * SERIES_TERMS * u.length * this.degree;
    mesh.forEach((t, i) => {
      this.writeStates(jets, t, solution.data, i * layout.states);
      for (let j = 0; j < layout.functions && i < solution.intervals; j++) {
        const top = jets[layout.jetStart[j] + layout.orders[j]];
        const values = points.map((s) => sumChebyshev(top, this.toXi(t + s * (mesh[i + 1] - t))));
        solution.data.set(values, solution.termsOf(i, j));
      }
    });
    solution.transformTerms();
    solution.constants.set(u.subarray(this.constantsStart));
    return solution;
  }

  findings(u: Float64Array): Findings {
    const { form, layout } = this.system;
    const jets = this.seriesOf(u);
    const named = form.model.functions.map(({ name }, j) => [name, [...jets[layout.jetStart[form.slot(j, 0).index]]]]);
    return { components: { degree: this.degree, samples: this.roots.length }, coefficients: Object.fromEntries(named) };
  }

  shortcoming(): Series['limit'] {
    return this.limit;
  }

  private startOf(j: number): number {
    return this.system.layout.stateStart[j] + j * this.terms;
  }

  private toT(xi: number): number {
    return this.system.left + this.half * (1 + xi);
  }

  private toXi(t: number): number {
    return (t - this.system.left) / this.half - 1;
  }

  /** The series of every jet, as a derivative in t. */
  private seriesOf(u: Float64Array): Float64Array[] {
    return this.system.layout.orders.flatMap((order, j) => {
      const start = this.startOf(j);
      const jets = [u.subarray(start + order, start + order + this.terms)];
      for (let d = order - 1; d >= 0; d--) jets.unshift(integrateChebyshev(jets[0], u[start + d]));
      return jets.map((series, d) => series.map((c) => c / this.half ** d));
    });
  }

  private writeStates(jets: readonly Float64Array[], t: number, out: Float64Array, start: number): void {
    const { orders, stateStart, jetStart } = this.system.layout;
    orders.forEach((order, j) => {
      for (let d = 0; d < order; d++)
        out[start + stateStart[j] + d] = sumChebyshev(jets[jetStart[j] + d], this.toXi(t));
    });
  }

  private tabulate(xi: number): void {
    const { basis } = this;
    chebyshevValues(xi, basis[0]);
    for (let q = 1; q < basis.length; q++) integrateChebyshevValues(basis[q - 1], basis[q]);
  }

  /** Adds to a row the gradient of derivative d of function j at the tabulated point, times a factor. */
  private addGradient(row: number, j: number, d: number, factor: number): void {
    const { matrix, rows } = this.solver;
    const order = this.system.layout.orders[j];
    const scale = factor / this.half ** d;
    const integrals = this.basis[order - d];
    let place = (this.startOf(j) + d) * rows + row;
    for (let e = d; e < order; e++, place += rows) matrix[place] += scale * this.basis[e - d][0];
    for (let l = 0; l < this.terms; l++, place += rows) matrix[place] += scale * integrals[l];
  }

  private fill(u: Float64Array, withJacobian: boolean): boolean {
    const jets = this.seriesOf(u);
    const constants = u.subarray(this.constantsStart);
    this.system.counter.work += 4 * jets.length * this.degree * this.roots.length;
    return this.fillConditions(jets, constants, withJacobian) && this.fillEquations(jets, constants, withJacobian);
  }

  private fillConditions(jets: readonly Float64Array[], constants: Float64Array, withJacobian: boolean): boolean {
    const { conditions, layout } = this.system;
    const { matrix, rows } = this.solver;
    const { points } = conditions;
    const [count, width] = [layout.states + layout.constants, points.length * layout.states + layout.constants];
    const [states, residuals, jacobian] = [doubles(width), doubles(count), doubles(count * width)];
    points.forEach((t, p) => this.writeStates(jets, t, states, p * layout.states));
    conditions.evaluate(states, constants, residuals, jacobian);
    for (let q = 0; q < count; q++) {
      this.right[q] = -residuals[q];
      if (!withJacobian) continue;
      for (const p of conditions.uses[q]) {
        this.tabulate(this.toXi(points[p]));
        layout.orders.forEach((order, j) => {
          for (let d = 0; d < order; d++)
            this.addGradient(q, j, d, jacobian[q * width + p * layout.states + layout.stateStart[j] + d]);
        });
      }
      for (let c = 0; c < constants.length; c++)
        matrix[(this.constantsStart + c) * rows + q] = jacobian[(q + 1) * width - constants.length + c];
    }
    return allFinite(residuals) && (!withJacobian || allFinite(jacobian));
  }

  private fillEquations(jets: readonly Float64Array[], constants: Float64Array, withJacobian: boolean): boolean {
    const { equations, layout } = this.system;
    const { scales, solver } = this;
    const n = layout.functions;
    const [input, output] = [doubles(layout.jets + 1), doubles(equations.width)];
    return this.roots.every((xi, r) => {
      const first = layout.states + layout.constants + r * n;
      input[0] = this.toT(xi);
      jets.forEach((series, c) => (input[1 + c] = sumChebyshev(series, xi)));
      if (!equations.linearise(input, constants, output)) return false;
      if (withJacobian) {
        this.tabulate(xi);
        scales.fill(Number.MIN_VALUE, first, first + n);
        equations.entries.forEach(({ equation, order }, e) => {
          const size = Math.abs(output[n + e]) / this.half ** Math.max(order, 0);
          scales[first + equation] = Math.max(scales[first + equation], size);
        });
        equations.entries.forEach(({ equation, index, order }, e) => {
          const entry = output[n + e] / scales[first + equation];
          if (order < 0) solver.matrix[(this.constantsStart + index) * solver.rows + first + equation] = entry;
          else this.addGradient(first + equation, index, order, entry);
        });
      }
      for (let e = 0; e < n; e++) this.right[first + e] = -output[e] / scales[first + e];
      return true;
    });
  }

  private substitute(correction: Float64Array): boolean {
    this.solver.solve(this.right, correction);
    return allFinite(correction);
  }
}
