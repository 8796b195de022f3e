// The one form of every answer: a piecewise polynomial. On an interval of length h, with s in [0, 1], a function of
// order m has the highest derivative Σ c_l P_l(s), and its lower ones follow by integration from the states z at the
// left node:   y^(d) = Σ_e z_e (h s)^(e-d) / (e-d)!  +  h^(m-d) Σ c_l I^(m-d) P_l(s).
// This keeps rounding errors small on wildly uneven meshes (Ascher, Pruess and Russell, 1983).
import { doubles } from '../numerics/buffers.ts';
import { areEqual } from '../numerics/dense.ts';
import {
  differentiateSeries,
  gaussTransform,
  integrateValues,
  legendreSum,
  legendreValues,
} from '../numerics/legendre.ts';
import type { BasisTable } from '../numerics/legendre.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { locate } from '../numerics/search.ts';
import { productOfWidth } from '../numerics/unrolled.ts';
import type { Layout } from './layout.ts';

const NO_CONSTANTS = new Float64Array(0);
let spare = new Float64Array(64);
const scratchOf = (length: number): Float64Array =>
  spare.length < length ? (spare = new Float64Array(2 * length)) : spare;

function allZero(values: Float64Array, from: number, to: number): boolean {
  while (from < to && values[from] === 0) from++;
  return from === to;
}

export class Piecewise {
  readonly layout: Layout;
  readonly mesh: Float64Array;
  /** Legendre terms of each highest derivative. */
  readonly terms: number;
  /** `[node][state]`, then the constants, then `[interval][function][term]`. */
  readonly data: Float64Array;
  readonly intervals: number;
  readonly constantsStart: number;
  readonly termsStart: number;

  constructor(layout: Layout, mesh: Float64Array, terms: number, data?: Float64Array) {
    this.layout = layout;
    this.mesh = mesh;
    this.terms = terms;
    this.intervals = mesh.length - 1;
    this.constantsStart = mesh.length * layout.states;
    this.termsStart = this.constantsStart + layout.constants;
    this.data = data ?? doubles(this.termsStart + this.intervals * layout.functions * terms);
  }

  get constants(): Float64Array {
    return this.layout.constants === 0 ? NO_CONSTANTS : this.data.subarray(this.constantsStart, this.termsStart);
  }

  /** Where the coefficients of function j on interval i start in `data`. */
  termsOf(i: number, j: number): number {
    return this.termsStart + (i * this.layout.functions + j) * this.terms;
  }

  /** Any derivative of function j at t. */
  value(j: number, order: number, t: number): number {
    const i = locate(this.mesh, t);
    return this.valueIn(i, j, order, (t - this.mesh[i]) / (this.mesh[i + 1] - this.mesh[i]));
  }

  /** The same at the share s of interval i. */
  valueIn(i: number, j: number, order: number, s: number): number {
    const { layout, terms, data } = this;
    const h = this.mesh[i + 1] - this.mesh[i];
    const folds = layout.orders[j] - order;
    const start = this.termsOf(i, j);
    const scratch = scratchOf(terms + layout.highestOrder + 1);
    legendreValues(s, terms + Math.max(folds, 0), scratch);
    if (folds < 0) {
      const series = data.slice(start, start + terms);
      for (let q = folds; q < 0; q++) differentiateSeries(series);
      return series.reduce((total, c, l) => total + c * scratch[l], 0) * h ** folds;
    }
    for (let q = folds - 1; q >= 0; q--) integrateValues(scratch, terms + q);
    let value = 0;
    for (let l = 0; l < terms; l++) value += data[start + l] * scratch[l];
    const state = i * layout.states + layout.stateStart[j] + order;
    let taylor = 0;
    for (let e = folds - 1; e >= 0; e--) {
      taylor = data[state + e] + (taylor * h * s) / (e + 1);
      value *= h;
    }
    return taylor + value;
  }

  /** One derivative of function j at the table's points of interval i, into `out` from `start` in steps of `stride`. */
  sample(
    table: BasisTable,
    i: number,
    j: number,
    order: number,
    out: Float64Array,
    start: number,
    stride: number,
  ): void {
    const { layout } = this;
    const folds = layout.orders[j] - order;
    const state = i * layout.states + layout.stateStart[j] + order;
    table.sampler(folds, folds)(this.data, this.termsOf(i, j), state, this.mesh, i, out, start, stride);
  }

  /** Writes `[interval][point][t, jets]`, the input of the equations, at the table's points from one interval up to another. */
  sampleJets(table: BasisTable, out: Float64Array, from: number = 0, to: number = this.intervals): void {
    const { orders, jets, jetStart, states, stateStart } = this.layout;
    const { mesh, data } = this;
    const { points } = table;
    const stride = jets + 1;
    const isZero =
      allZero(data, from * states, to * states) && allZero(data, this.termsOf(from, 0), this.termsOf(to, 0));
    if (isZero) out.fill(0);
    for (let i = from, place = 0; i < to; i++) {
      const left = mesh[i];
      const h = mesh[i + 1] - left;
      for (let r = 0; r < points.length; r++, place += stride) out[place] = pointIn(left, h, points[r]);
    }
    for (let j = 0; j < orders.length && !isZero; j++) {
      const sampler = table.sampler(orders[j], 0);
      for (let i = from, start = 1 + jetStart[j]; i < to; i++, start += points.length * stride)
        sampler(data, this.termsOf(i, j), i * states + stateStart[j], mesh, i, out, start, stride);
    }
  }

  /** The same polynomials in a longer series. */
  withTerms(terms: number): Piecewise {
    const longer = new Piecewise(this.layout, this.mesh, terms);
    const { data } = this;
    for (let c = 0; c < this.termsStart; c++) longer.data[c] = data[c];
    for (let from = this.termsStart, to = from; from < data.length; to += terms) {
      for (let l = 0; l < this.terms; l++) longer.data[to + l] = data[from++];
    }
    return longer;
  }

  /** On another mesh of the same interval: the states at its nodes, the highest derivatives at its Gauss points. */
  resample(mesh: Float64Array, terms: number): Piecewise {
    if (terms >= this.terms && areEqual(mesh, this.mesh)) return this.withTerms(terms);
    const { layout, data } = this;
    const { orders, states, stateStart, functions } = layout;
    const old = this.mesh;
    const result = new Piecewise(layout, mesh, terms);
    const { points } = gaussLegendre(terms);
    result.constants.set(this.constants);
    for (let i = 0, k = 0; i < mesh.length; i++) {
      while (k < this.intervals - 1 && old[k + 1] <= mesh[i]) k++;
      const share = (mesh[i] - old[k]) / (old[k + 1] - old[k]);
      for (let j = 0; j < functions; j++) {
        for (let d = 0; d < orders[j]; d++)
          result.data[i * states + stateStart[j] + d] =
            share === 0 ? data[k * states + stateStart[j] + d] : this.valueIn(k, j, d, share);
      }
      for (let r = 0; r < terms && i < result.intervals; r++) {
        const t = mesh[i] + points[r] * (mesh[i + 1] - mesh[i]);
        while (k < this.intervals - 1 && old[k + 1] <= t) k++;
        const s = (t - old[k]) / (old[k + 1] - old[k]);
        for (let j = 0; j < functions; j++)
          result.data[result.termsOf(i, j) + r] = legendreSum(data, this.termsOf(k, j), this.terms, s);
      }
    }
    result.transformTerms();
    return result;
  }

  /** Takes the terms' places to hold values at the Gauss points, and turns them into Legendre coefficients. */
  transformTerms(): void {
    const { terms, data } = this;
    const transform = gaussTransform(terms);
    const values = scratchOf(terms);
    const multiply = productOfWidth(terms);
    for (let start = this.termsStart; start < data.length; start += terms) {
      for (let r = 0; r < terms; r++) values[r] = data[start + r];
      multiply(transform, terms, values, data, start, 1);
    }
  }

  /** The same shapes on another interval. */
  stretchedTo(left: number, right: number): Piecewise {
    const { mesh, layout } = this;
    if (left === mesh[0] && right === mesh[this.intervals]) return this;
    const ratio = (right - left) / (mesh[this.intervals] - mesh[0]);
    const moved = mesh.map((t, i) => (i === this.intervals ? right : left + ratio * (t - mesh[0])));
    const result = new Piecewise(layout, moved, this.terms, this.data.slice());
    layout.orders.forEach((order, j) => {
      for (let i = 0; i <= this.intervals; i++) {
        for (let d = 1; d < order; d++) result.data[i * layout.states + layout.stateStart[j] + d] /= ratio ** d;
        for (let l = 0; l < this.terms && i < this.intervals; l++)
          result.data[this.termsOf(i, j) + l] /= ratio ** order;
      }
    });
    return result;
  }

  /** `this + factor * other`, for one on the same mesh with the same terms. */
  plus(other: Piecewise, factor: number = 1): Piecewise {
    const result = new Piecewise(this.layout, this.mesh, this.terms);
    for (let c = 0; c < result.data.length; c++) result.data[c] = this.data[c] + factor * other.data[c];
    return result;
  }
}

/** The point at the share s of an interval. Its ends lie a few bits inside, on their own side of any jump. */
export function pointIn(left: number, h: number, s: number): number {
  const t = left + s * h;
  if (s > 0 && s < 1) return t;
  const inset = Math.min(1e-15 * Math.max(Math.abs(t), h), 0.01 * h);
  return s === 0 ? t + inset : t - inset;
}
