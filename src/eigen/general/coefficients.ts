// The pencil's coefficients as numbers, and its local modes: with the coefficients frozen at x the states obey
// z' = C z, and the solutions behave like exp(μ x) for the eigenvalues μ of C, the roots.
import { indexOfSymbol, isParameter } from '../../language/symbols.ts';
import { complex, zeroMatrix, type Complex, type ComplexMatrix } from '../../numerics/complex.ts';
import { factorDense, solveDense } from '../../numerics/dense.ts';
import { complexEigenvalues } from '../../numerics/schur.ts';
import { evaluate } from '../../symbolic/evaluate.ts';
import type { Expr } from '../../symbolic/expression.ts';
import type { Pencil } from './pencil.ts';
import type { Work } from './work.ts';

/** No problem is likely to be special at this eigenvalue. */
export const GENERIC: Complex = complex(-0.3719, 0.6127);

/** Overwrites a polynomial, `count` pairs of parts from `start` on, with its Taylor coefficients at z. */
export function shiftPolynomial(values: Float64Array, start: number, count: number, z: Complex): void {
  for (let low = 0; low < count - 1; low++) {
    for (let p = start + 2 * (count - 2); p >= start + 2 * low; p -= 2) {
      values[p] += z.re * values[p + 2] - z.im * values[p + 3];
      values[p + 1] += z.re * values[p + 3] + z.im * values[p + 2];
    }
  }
}

export class Coefficients {
  readonly pencil: Pencil;
  readonly work: Work;
  private readonly parameters: Float64Array;
  private readonly point = new Float64Array(1);
  private readonly here: Float64Array;
  /** The coefficients of the highest derivatives, each complex entry as a real 2 by 2 block. */
  private readonly lead: Float64Array;
  private readonly pivots: Int32Array;
  private readonly rates: Float64Array[];

  constructor(pencil: Pencil, parameters: Float64Array, work: Work) {
    const { functions, states } = pencil.layout;
    this.pencil = pencil;
    this.parameters = parameters;
    this.work = work;
    this.here = new Float64Array(pencil.width);

    this.lead = new Float64Array(4 * functions * functions);
    this.pivots = new Int32Array(2 * functions);
    this.rates = Array.from({ length: states }, () => new Float64Array(2 * functions));
  }

  readonly parameter = (name: string): number => this.parameters[indexOfSymbol(name)];

  /** Of an expression in the parameters and the places of a condition. */
  valueOf(expression: Expr, places: readonly number[] = []): number {
    return evaluate(expression, (name) => (isParameter(name) ? this.parameters : places)[indexOfSymbol(name)]);
  }

  /** Writes `[point][width]`: the coefficients of the powers of lambda - shift. */
  sample(points: Float64Array, shift: Complex, out: Float64Array): Float64Array {
    const { terms, width, kernel } = this.pencil;
    this.work.evaluations += points.length;
    kernel(points.length, points, this.parameters, out);
    for (const { offset, coefficient } of terms) {
      if (coefficient.length === 1) continue;
      for (let start = offset; start < out.length; start += width)
        shiftPolynomial(out, start, coefficient.length, shift);
    }
    return out;
  }

  /** The sample at one point, in a buffer that the next call overwrites. */
  at(x: number, shift: Complex = complex(0)): Float64Array {
    this.point[0] = x;
    return this.sample(this.point, shift, this.here);
  }

  roots(x: number, lambda: Complex): Complex[] {
    this.work.spend(1000 + 30 * this.pencil.layout.states ** 3);
    const matrix = this.companion(x, lambda);
    return matrix ? complexEigenvalues(matrix) : [];
  }

  /** Nothing where a coefficient has no value, or the equations cannot be solved for the highest derivatives. */
  companion(x: number, lambda: Complex): ComplexMatrix | undefined {
    const sample = this.at(x, lambda);
    const { lead, rates, pivots } = this;
    const { functions, states, orders, stateStart } = this.pencil.layout;
    const size = 2 * functions;
    lead.fill(0);
    for (const column of rates) column.fill(0);
    for (const { equation, index, order, offset } of this.pencil.terms) {
      if (order < orders[index]) {
        rates[stateStart[index] + order][2 * equation] = -sample[offset];
        rates[stateStart[index] + order][2 * equation + 1] = -sample[offset + 1];
        continue;
      }
      const place = 2 * (equation * size + index);
      lead[place] = lead[place + size + 1] = sample[offset];
      lead[place + 1] = -(lead[place + size] = sample[offset + 1]);
    }
    if (!factorDense(lead, size, pivots)) return undefined;
    const matrix = zeroMatrix(states);
    let total = 0;
    for (let c = 0; c < states; c++) {
      solveDense(lead, size, pivots, rates[c]);
      for (let j = 0; j < functions; j++) {
        const row = stateStart[j] + orders[j] - 1;
        if (orders[j] === 0) continue;
        if (c > stateStart[j] && c <= row) matrix.re[(c - 1) * states + c] = 1;
        total += Math.abs((matrix.re[row * states + c] = rates[c][2 * j]));
        total += Math.abs((matrix.im[row * states + c] = rates[c][2 * j + 1]));
      }
    }
    return total < 1e150 ? matrix : undefined;
  }
}
