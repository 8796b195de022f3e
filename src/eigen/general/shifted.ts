// The discrete pencil, shifted and inverted. With T(σ + τ) = Σ τ^p T_p and x_p = (τ/s)^p u, the operator
//
//     (S x)_0 = -T_0⁻¹ Σ s^(p-1) T_p x_(p-1),      (S x)_p = x_(p-1) / s
//
// has the eigenvalues 1/τ: those of the pencil that are nearest to σ are its largest. One factorisation, in time linear
// in the mesh, serves every application. Vectors are weighted so that their length is like the functions' L2 norm.
import { Piecewise } from '../../bvp/piecewise.ts';
import { BlockSystem } from '../../numerics/blocks.ts';
import { complex, over, plus, type Complex } from '../../numerics/complex.ts';
import type { LinearOperator } from '../../numerics/krylov.ts';
import { nearest } from '../../numerics/search.ts';
import { shiftPolynomial } from './coefficients.ts';
import { isCut, modalRows } from './ends.ts';
import { conditionValues, undefinedAt, type Problem } from './problem.ts';
import { Tableaus } from './tableau.ts';
import type { Wave } from './wave.ts';

/** A condition's terms, each with the coefficients of the powers of τ as `[power][re, im]`. */
type Row = readonly { readonly node: number; readonly state: number; readonly values: Float64Array }[];

function rowsOf({ imposed, ends, coefficients, pencil }: Problem, mesh: Float64Array, shift: Complex): Row[] {
  const edges = [0, mesh.length - 1];
  const stated = imposed.map((condition) =>
    conditionValues(coefficients, condition, mesh[0], mesh[edges[1]]).map((values, t) => {
      const { point, state } = condition.terms[t];
      shiftPolynomial(values, 0, values.length / 2, shift);
      return { node: nearest(mesh, condition.places[point]), state, values };
    }),
  );
  const modal = ends.flatMap((end, side) => {
    const node = edges[side];
    const rows = isCut(end) ? modalRows(coefficients, end, mesh[node], shift) : [];
    if (!rows) throw undefinedAt(pencil, mesh[node]);
    return rows.map((row) => row.map(({ re, im }, state) => ({ node, state, values: Float64Array.of(re, im) })));
  });
  return [...stated, ...modal];
}

export class Shifted implements LinearOperator {
  readonly dimension: number;
  readonly isComplex: boolean;
  readonly shift: Complex;
  /** False where the shift is an eigenvalue to the last bit, or every number is one. */
  readonly isRegular: boolean;

  private readonly problem: Problem;
  private readonly mesh: Float64Array;
  private readonly scale: number;
  private readonly samples: Float64Array;
  private readonly tableaus: Tableaus;
  private readonly rows: readonly Row[];
  /** The conditions that the tableaus of smooth singular ends leave: their interval, and their row among its last. */
  private readonly leftovers: { interval: number; row: number }[] = [];
  private readonly blocks: BlockSystem;
  private readonly weights: Float64Array;
  /** Work space: a function's real and imaginary part, and the block system's right side and solution. */
  private readonly inputs: readonly Piecewise[];
  private readonly right: Float64Array;
  private readonly nodes: Float64Array;
  private readonly correction: Float64Array;

  /** `scale` is about how far from the shift the wanted eigenvalues lie. */
  constructor(problem: Problem, mesh: Float64Array, stages: number, shift: Complex, scale: number) {
    const { pencil, ends, work } = problem;
    const { layout } = pencil;
    const intervals = mesh.length - 1;
    this.problem = problem;
    this.mesh = mesh;
    this.shift = shift;
    this.scale = scale;
    this.isComplex = !pencil.isReal || shift.im !== 0;
    const parts = this.isComplex ? 2 : 1;
    const size = parts * (layout.functions * stages + 2 * layout.states);
    work.spend(2e5 + intervals * (1000 + size * size * (12 + size / 4)));
    work.meshes.push(intervals);

    const smoothness = ends.map(({ kind, derived }) => (kind === 'smooth' ? derived : 0));
    this.tableaus = new Tableaus(pencil, mesh, stages, parts, smoothness);
    smoothness.forEach((count, side) => {
      for (let r = 0; r < parts * count; r++)
        this.leftovers.push({ interval: side * (intervals - 1), row: parts * layout.states + r });
    });
    this.samples = this.sampleCoefficients();
    this.rows = rowsOf(problem, mesh, shift);
    this.inputs = Array.from({ length: parts }, () => new Piecewise(layout, mesh, stages));
    this.weights = this.weigh();
    this.dimension = pencil.degree * this.weights.length;
    this.right = new Float64Array(mesh.length * parts * layout.states);
    this.nodes = new Float64Array(this.right.length);
    this.correction = new Float64Array(this.right.length);
    const isCondensed = this.tableaus.factor(this.samples);
    this.blocks = this.assemble();
    this.isRegular = isCondensed && this.blocks.factor();
  }

  eigenvalueOf(inverse: Complex): Complex {
    return plus(this.shift, over(complex(1), inverse));
  }

  /** From a complex vector. */
  waveOf(vector: Float64Array): Wave {
    const { layout, terms } = this.inputs[0];
    const [re, im] = [0, this.dimension].map((start) =>
      this.unweigh(vector, start, new Piecewise(layout, this.mesh, terms)),
    );
    return { re, im };
  }

  apply(vector: Float64Array): Float64Array {
    const { tableaus, right, nodes, weights, dimension, scale } = this;
    const { parts, inner, states, rows, sides } = tableaus;
    const { work, pencil } = this.problem;
    const intervals = this.mesh.length - 1;
    work.spend(2e3 + intervals * (100 + 5 * rows * rows));
    work.iterations++;
    sides.fill(0);
    right.fill(0);
    for (let p = 1; p <= pencil.degree; p++) {
      this.inputs.forEach((input, part) => this.unweigh(vector, part * dimension + (p - 1) * weights.length, input));
      this.subtractPower(p, scale ** (p - 1));
    }
    tableaus.forward();
    for (let i = 0; i < intervals; i++) {
      for (let s = 0; s < states; s++) right[i * states + s] = sides[i * rows + inner + s];
    }
    this.leftovers.forEach(({ interval, row }, q) => {
      right[right.length - this.leftovers.length + q] = sides[interval * rows + inner + row];
    });
    this.solveBlocks();
    tableaus.backward(nodes);

    const image = new Float64Array(vector.length);
    for (let part = 0, start = 0; part < parts; part++, start += dimension) {
      let c = 0;
      for (let from = part; from < nodes.length; from += parts, c++) image[start + c] = weights[c] * nodes[from];
      for (let i = 0; i < intervals; i++) {
        for (let l = part; l < inner; l += parts, c++) image[start + c] = weights[c] * sides[i * rows + l];
      }
      for (; c < dimension; c++) image[start + c] = vector[start + c - weights.length] / scale;
    }
    return image;
  }

  /**
   * Pivoting mixes rows of different derivatives, which costs digits as a difference quotient does. One step of
   * iterative refinement wins them back.
   */
  private solveBlocks(): void {
    const { right, nodes, correction } = this;
    const { blocks, conditions, shape } = this.blocks;
    const { states, intervals } = shape;
    this.blocks.solve(right, nodes);
    for (let i = 0, row = 0, entry = 0; i < intervals; i++) {
      for (let s = 0; s < states; s++, row++) {
        let total = 0;
        for (let c = 0; c < 2 * states; c++) total += blocks[entry++] * nodes[i * states + c];
        right[row] -= total;
      }
    }
    for (let row = intervals * states, entry = 0; row < right.length; row++) {
      for (const node of shape.nodes) {
        for (let s = 0; s < states; s++) right[row] -= conditions[entry++] * nodes[node * states + s];
      }
    }
    this.blocks.solve(right, correction);
    for (let c = 0; c < nodes.length; c++) nodes[c] += correction[c];
  }

  private unweigh(vector: Float64Array, start: number, out: Piecewise): Piecewise {
    const { weights } = this;
    for (let c = 0; c < weights.length; c++) out.data[c] = vector[start + c] / weights[c];
    return out;
  }

  /** Takes factor T_p times the inputs from the right sides. */
  private subtractPower(p: number, factor: number): void {
    const { samples, inputs, right } = this;
    const { table, parts, rows, sides } = this.tableaus;
    const { terms, width, layout } = this.problem.pencil;
    const k = table.terms;
    const values = new Float64Array(2 * k);
    for (const { equation, index, order, offset, coefficient } of terms) {
      if (coefficient.length <= p) continue;
      for (let i = 0; i < this.mesh.length - 1; i++) {
        for (let part = 0; part < parts; part++) inputs[part].sample(table, i, index, order, values, part, 2);
        let from = i * k * width + offset + 2 * p;
        for (let r = 0, to = i * rows + parts * equation * k; r < 2 * k; r += 2, to += parts, from += width) {
          sides[to] -= factor * (samples[from] * values[r] - samples[from + 1] * values[r + 1]);
          if (parts === 2) sides[to + 1] -= factor * (samples[from] * values[r + 1] + samples[from + 1] * values[r]);
        }
      }
    }
    this.rows.forEach((row, q) => {
      const to = parts * ((this.mesh.length - 1) * layout.states + q);
      for (const { node, state, values: powers } of row) {
        if (powers.length <= 2 * p) continue;
        const [re, im = 0] = inputs.map(({ data }) => factor * data[node * layout.states + state]);
        right[to] -= powers[2 * p] * re - powers[2 * p + 1] * im;
        if (parts === 2) right[to + 1] -= powers[2 * p] * im + powers[2 * p + 1] * re;
      }
    });
  }

  private sampleCoefficients(): Float64Array {
    const { mesh } = this;
    const { pencil, coefficients } = this.problem;
    const { points, terms: k } = this.tableaus.table;
    const places = new Float64Array((mesh.length - 1) * k);
    for (let i = 0, c = 0; i < mesh.length - 1; i++) {
      for (let r = 0; r < k; r++) places[c++] = mesh[i] + points[r] * (mesh[i + 1] - mesh[i]);
    }
    const samples = coefficients.sample(places, this.shift, new Float64Array(places.length * pencil.width));
    for (let c = 0; c < samples.length; c++) {
      if (!Number.isFinite(samples[c])) throw undefinedAt(pencil, places[Math.floor(c / pencil.width)]);
    }
    return samples;
  }

  private weigh(): Float64Array {
    const { mesh } = this;
    const [shape] = this.inputs;
    const { orders, states } = shape.layout;
    const { terms: k, peaks } = this.tableaus.table;
    const weights = new Float64Array(shape.data.length);
    for (let i = 0; i < shape.intervals; i++) {
      const h = mesh[i + 1] - mesh[i];
      for (let j = 0, s = i * states; j < orders.length; j++) {
        let weight = Math.sqrt(h);
        for (let d = 0; d < orders[j]; d++, s++, weight *= h)
          weights[s + states] = weights[s] = weight / (1 + 2 * d * d);
        for (let l = 0; l < k; l++) weights[shape.termsOf(i, j) + l] = weight * peaks[orders[j] * k + l];
      }
    }
    return weights;
  }

  private assemble(): BlockSystem {
    const { tableaus, rows, leftovers } = this;
    const { parts, states } = tableaus;
    const intervals = this.mesh.length - 1;
    const used = [
      ...rows.flatMap((row) => Array.from({ length: parts }, () => [...new Set(row.map(({ node }) => node))])),
      ...leftovers.map(({ interval }) => [interval, interval + 1]),
    ];
    const nodes = [...new Set(used.flat())];
    const uses = used.map((list) => list.map((node) => nodes.indexOf(node)));
    const system = new BlockSystem({ intervals, states, constants: 0, nodes, uses });
    for (let i = 0; i < intervals; i++) {
      for (let s = 0; s < states; s++) system.blocks.set(tableaus.condensed(i, s), (i * states + s) * 2 * states);
    }
    const { conditions } = system;
    const length = nodes.length * states;
    rows.forEach((row, q) => {
      for (const { node, state, values } of row) {
        const place = parts * (q * length + state) + nodes.indexOf(node) * states;
        conditions[place] += values[0];
        if (parts === 1) continue;
        conditions[place + 1] -= values[1];
        conditions[place + length] += values[1];
        conditions[place + length + 1] += values[0];
      }
    });
    leftovers.forEach(({ interval, row }, q) => {
      const entries = tableaus.condensed(interval, row);
      for (const side of [0, 1]) {
        const place = (parts * rows.length + q) * length + nodes.indexOf(interval + side) * states;
        conditions.set(entries.subarray(side * states, (side + 1) * states), place);
      }
    });
    return system;
  }
}
