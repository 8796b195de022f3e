// Lengths and angles near one point of a branch: in the parameter, relative to its range, and in the functions' values
// at a few nodes, relative to their size.
import { doubles } from '../numerics/buffers.ts';
import type { Piecewise } from './piecewise.ts';
import { distinctInside, type System } from './system.ts';

/** A solution with the direction in which the branch goes on, both on one mesh. */
export interface Heading {
  readonly solution: Piecewise;
  readonly tangent: Piecewise;
}

const NODES = 6;

export class Metric {
  private readonly points: number[];
  /** The functions that have states, each with its weight. */
  private readonly functions: { index: number; weight: number }[];
  private readonly constant: number;
  /** The change of the parameter that has the length 1. */
  readonly parameterScale: number;

  constructor({ solution, tangent }: Heading, constant: number, [low, high]: readonly [number, number]) {
    const { mesh, intervals, layout, data } = solution;
    const largestAt = (values: Float64Array, j: number): number =>
      mesh.reduce(
        (best, _, i) =>
          Math.abs(values[i * layout.states + layout.stateStart[j]]) >
          Math.abs(values[best * layout.states + layout.stateStart[j]])
            ? i
            : best,
        0,
      );
    const differential = layout.orders.flatMap((order, j) => (order > 0 ? [j] : []));
    const nodes = [
      ...Array.from({ length: NODES }, (_, p) => Math.round((p * intervals) / (NODES - 1))),
      ...differential.slice(0, 4).map((j) => largestAt(tangent.data, j)),
    ];
    this.points = [...new Set(nodes)].map((i) => mesh[i]);
    this.functions = differential.map((index) => {
      const size = 1 + Math.abs(data[largestAt(data, index) * layout.states + layout.stateStart[index]]);
      return { index, weight: 0.5 / (size * Math.sqrt(this.points.length * differential.length)) };
    });
    this.constant = constant;
    // Over a range of many decades, steps are relative.
    this.parameterScale = Math.min(
      high - low,
      low * high > 0 ? Math.abs(solution.constants[constant] * Math.log(high / low)) : Infinity,
    );
  }

  private coordinates(u: Piecewise): number[] {
    const values = this.points.flatMap((t) => this.functions.map(({ index, weight }) => weight * u.value(index, 0, t)));
    return [...values, u.constants[this.constant] / this.parameterScale];
  }

  product(a: Piecewise, b: Piecewise): number {
    const other = this.coordinates(b);
    return this.coordinates(a).reduce((total, value, i) => total + value * other[i], 0);
  }

  length(a: Piecewise): number {
    return Math.hypot(...this.coordinates(a));
  }

  distance(a: Piecewise, b: Piecewise): number {
    const other = this.coordinates(b);
    return Math.hypot(...this.coordinates(a).map((value, i) => value - other[i]));
  }

  angle(a: Piecewise, b: Piecewise): number {
    return Math.acos(Math.min(this.product(a, b) / (this.length(a) * this.length(b)), 1));
  }

  /** The system with one condition replaced: the step from `from` along its tangent has that length. */
  constrain(system: System, condition: number, from: Heading, length: number): System {
    const { conditions: base, layout, left, right } = system;
    const { states, stateStart, constants } = layout;
    const first = base.points.length;
    const [baseWidth, width] = [first * states + constants, (first + this.points.length) * states + constants];
    const direction = this.coordinates(from.tangent).map((value) => value / this.length(from.tangent));
    const offset = length + this.product(from.solution, from.tangent) / this.length(from.tangent);
    const row = doubles(width);
    this.points.forEach((_, p) =>
      this.functions.forEach(
        ({ index, weight }, f) =>
          (row[(first + p) * states + stateStart[index]] = weight * direction[p * this.functions.length + f]),
      ),
    );
    row[width - constants + this.constant] = direction[direction.length - 1] / this.parameterScale;
    const baseJacobian = doubles(base.uses.length * baseWidth);
    return {
      ...system,
      linear: false,
      fixedPoints: distinctInside([...system.fixedPoints, ...this.points], left, right),
      conditions: {
        points: [...base.points, ...this.points],
        uses: base.uses.map((used, q) => (q === condition ? this.points.map((_, p) => first + p) : used)),
        evaluate(values, constantValues, residuals, jacobian) {
          base.evaluate(values, constantValues, residuals, baseJacobian);
          residuals[condition] = row.reduce(
            (total, entry, c) =>
              total + entry * (c < width - constants ? values[c] : constantValues[c - width + constants]),
            -offset,
          );
          for (let q = 0; jacobian && q < base.uses.length; q++) {
            jacobian.set(baseJacobian.subarray(q * baseWidth, (q + 1) * baseWidth - constants), q * width);
            jacobian.set(
              baseJacobian.subarray((q + 1) * baseWidth - constants, (q + 1) * baseWidth),
              (q + 1) * width - constants,
            );
          }
          jacobian?.set(row, condition * width);
        },
      },
    };
  }
}
