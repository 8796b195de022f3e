// Mono-implicit stages on one interval, by bootstrapping. A level holds slopes K_j at n Lobatto points, the two ends
// among them. With their Lagrange integrals B_j and v = 3θ² - 2θ³, it defines the polynomial
//
//   z(θ) = z_0 + v (z_1 - z_0) + h Σ (B_j(θ) - v B_j(1)) K_j,
//
// which passes through both nodes with the right slopes. The next level's slopes are f at that polynomial. The levels
// n = 2, 4, 5, 6, … have local errors of order 4, 5, 6, 7, …, so one chain gives every formula and every extension.
import { doubles } from '../../numerics/buffers.ts';
import { factorDense, solveDense } from '../../numerics/dense.ts';
import { basisTable } from '../../numerics/legendre.ts';
import { gaussLobatto } from '../../numerics/quadrature.ts';
import { pointIn, type Piecewise } from '../piecewise.ts';
import type { Slopes } from '../slopes.ts';

/** The most points of any level. */
const MOST_POINTS = 12;

const transforms: Float64Array[] = [];
const tableaus: Float64Array[] = [];

/** `[point][l]`: the Legendre coefficients of the Lagrange polynomials of n Lobatto points. */
function lagrangeSeries(n: number): Float64Array {
  if (transforms[n]) return transforms[n];
  const matrix = basisTable(gaussLobatto(n).points, n, 0).integrals.slice();
  const pivots = new Int32Array(n);
  const series = Float64Array.from(matrix, (_, place) => +(place % (n + 1) === 0));
  factorDense(matrix, n, pivots);
  for (let j = 0; j < n; j++) solveDense(matrix, n, pivots, series.subarray(j * n, (j + 1) * n));
  return (transforms[n] = series);
}

const blend = (theta: number): number => theta * theta * (3 - 2 * theta);

/** `[new point][old point]`: B_j(θ) - v B_j(1). */
function tableau(from: number, to: number): Float64Array {
  const key = from * (MOST_POINTS + 1) + to;
  if (tableaus[key]) return tableaus[key];
  const { points } = gaussLobatto(to);
  const { integrals } = basisTable(points, from, 1);
  const series = lagrangeSeries(from);
  return (tableaus[key] = Float64Array.from({ length: to * from }, (_, place) => {
    const [r, j] = [Math.floor(place / from), place % from];
    let entry = -blend(points[r]) * series[j * from];
    for (let l = 0; l < from; l++) entry += integrals[(to + r) * from + l] * series[j * from + l];
    return entry;
  }));
}

/** The Legendre terms of an extension of that order. */
export const extensionTerms = (order: number): number => Math.max(order, 3);

export class Stages {
  /** The points of the present level. */
  count = 0;
  /** `[point][function]`: its slopes. `[point][state][z_0 | c | z_1]`: their Jacobians, where asked for. */
  values: Float64Array;
  jacobians: Float64Array;
  private spareValues: Float64Array;
  private spareJacobians: Float64Array;
  private readonly slopes: Slopes;
  private readonly width: number;
  /** One stage's states and their Jacobian, and one level's Legendre coefficients. */
  private readonly z: Float64Array;
  private readonly dz: Float64Array;
  private readonly series: Float64Array;
  private readonly previous: Float64Array;
  private nodes: Float64Array;
  private start = 0;
  private t = 0;
  private h = 0;
  private withJacobian = false;

  constructor(slopes: Slopes) {
    const [functions, states] = [slopes.tops.length, slopes.owners.length];
    this.slopes = slopes;
    this.width = 2 * states + slopes.constants.length;
    this.values = doubles(MOST_POINTS * functions);
    this.spareValues = doubles(MOST_POINTS * functions);
    this.series = doubles(MOST_POINTS * functions);
    this.previous = doubles(MOST_POINTS * functions);
    this.jacobians = doubles(MOST_POINTS * states * this.width);
    this.spareJacobians = doubles(MOST_POINTS * states * this.width);
    this.nodes = this.z = doubles(states);
    this.dz = doubles(states * this.width);
  }

  /** The level of the two ends of interval i; `nodes` is `[node][state]`. */
  begin(mesh: Float64Array, nodes: Float64Array, i: number, withJacobian: boolean): boolean {
    this.nodes = nodes;
    this.start = i * this.z.length;
    this.t = mesh[i];
    this.h = mesh[i + 1] - mesh[i];
    this.withJacobian = withJacobian;
    this.count = 0;
    return this.advance(2);
  }

  /** Replaces the level by one of n points. */
  advance(n: number): boolean {
    const { values, jacobians, spareValues, spareJacobians, count, z, dz, nodes, start, h, width } = this;
    const { owners, tops } = this.slopes;
    const { points } = gaussLobatto(n);
    const x = count > 0 ? tableau(count, n) : points;
    const states = owners.length;
    const size = this.withJacobian ? states * width : 0;
    for (let r = 0; r < n; r++) {
      if (count > 0 && (r === 0 || r === n - 1)) {
        const old = r === 0 ? 0 : count - 1;
        for (let j = 0; j < tops.length; j++) spareValues[r * tops.length + j] = values[old * tops.length + j];
        for (let c = 0; c < size; c++) spareJacobians[r * size + c] = jacobians[old * size + c];
        continue;
      }
      const v = blend(points[r]);
      for (let s = 0; s < states; s++) {
        let sum = 0;
        for (let p = 0; p < count; p++) sum += x[r * count + p] * values[p * tops.length + owners[s]];
        z[s] = (1 - v) * nodes[start + s] + v * nodes[start + states + s] + h * sum;
      }
      if (!this.slopes.solve(pointIn(this.t, h, points[r]), z, size > 0)) return false;
      for (let j = 0; j < tops.length; j++) spareValues[r * tops.length + j] = tops[j];
      if (size === 0) continue;
      for (let c = 0; c < size; c++) {
        let sum = 0;
        for (let p = 0; p < count; p++) sum += x[r * count + p] * jacobians[p * size + c];
        dz[c] = h * sum;
      }
      for (let s = 0; s < states; s++) {
        dz[s * width + s] += 1 - v;
        dz[(s + 1) * width - states + s] += v;
      }
      chain(this.slopes, dz, width, spareJacobians, r * size);
    }
    this.values = spareValues;
    this.spareValues = values;
    this.jacobians = spareJacobians;
    this.spareJacobians = jacobians;
    this.count = n;
    return true;
  }

  /** Goes on along the chain up to the level of n points. */
  climb(n: number): boolean {
    for (let next = 4; next <= n; next++) if (!this.advance(next)) return false;
    return true;
  }

  /**
   * Writes the terms of interval i of a solution that has its nodes, as the level of `order` points. On a stiff interval
   * each level magnifies the errors of the last, so the chain ends where its changes grow.
   */
  extend(solution: Piecewise, i: number, order: number): void {
    const { data, terms } = solution;
    const { series, previous } = this;
    const first = solution.termsOf(i, 0);
    const length = this.slopes.tops.length * terms;
    let usable = this.begin(solution.mesh, data, i, false);
    if (!usable) this.values.fill(0);
    this.count = 2;
    this.writeSeries(terms, data, first);
    for (let c = 0; c < length; c++) previous[c] = data[first + c];
    for (let n = 4, least = Infinity; usable && n <= order && (usable = this.advance(n)); n++) {
      this.writeSeries(terms, series, 0);
      let change = 0;
      for (let c = 0; c < length; c++) change = Math.max(change, Math.abs(series[c] - previous[c]));
      if (!(change <= 10 * least + 1e-13 * Math.abs(series[0]))) return;
      least = Math.min(least, change);
      for (let c = 0; c < length; c++) previous[c] = data[first + c] = series[c];
    }
  }

  /** `[function][term]`: the slope of the level's polynomial. The slope of v is P_0 - P_2. */
  private writeSeries(terms: number, out: Float64Array, first: number): void {
    const { values, count, nodes, start } = this;
    const { owners, tops } = this.slopes;
    const lagrange = lagrangeSeries(count);
    for (let j = 0; j < tops.length; j++) {
      for (let l = 0; l < terms; l++) {
        let sum = 0;
        for (let p = 0; p < count && l < count; p++) sum += lagrange[p * count + l] * values[p * tops.length + j];
        out[first + j * terms + l] = sum;
      }
    }
    for (let s = 0; s < owners.length; s++) {
      const place = first + owners[s] * terms;
      const mean = (nodes[start + owners.length + s] - nodes[start + s]) / this.h;
      out[place + 2] -= mean - out[place];
      out[place] = mean;
    }
  }
}

/** The chain rule: from the Jacobian `[state][width]` of z, whose columns are `[states, constants, …]`, to that of z'. */
export function chain(
  { owners, rates, constants }: Slopes,
  dz: Float64Array,
  width: number,
  out: Float64Array,
  start: number,
): void {
  const states = owners.length;
  for (let s = 0, to = start; s < states; s++, to += width) {
    const row = owners[s] * (states + constants.length);
    for (let c = 0; c < width; c++) out[to + c] = 0;
    for (let c = states; c < states + constants.length; c++) out[to + c] = rates[row + c];
    for (let q = 0; q < states; q++) {
      const rate = rates[row + q];
      if (rate !== 0) for (let c = 0; c < width; c++) out[to + c] += rate * dz[q * width + c];
    }
  }
}
