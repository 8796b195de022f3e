// The conditions, sorted by end, and the start of a shot that meets one.
import { EIGENVALUE, VARIABLE } from '../../../language/symbols.ts';
import { partial } from '../../../symbolic/derivative.ts';
import { evaluate } from '../../../symbolic/evaluate.ts';
import type { Expr } from '../../../symbolic/expression.ts';
import { dependsOn } from '../../../symbolic/traverse.ts';
import { INVERSE_P, type Coefficients } from './coefficients.ts';
import type { Condition, Form } from './form.ts';
import { notSturmLiouville } from './signs.ts';

/** A `Ray` at an end, looking inwards. */
export interface Start {
  readonly y: number;
  readonly z: number;
  /** 1 where y has passed through zero as E rose from -inf. */
  readonly zeros: number;
  /** z dy/dE - y dz/dE: what the end adds to the norm. */
  readonly norm: number;
}

/** (y, z) = constant + E rate. */
export interface Line {
  readonly constant: readonly number[];
  readonly rate: readonly number[];
}

export const DIRICHLET: Start = { y: 0, z: 1, zeros: 0, norm: 0 };

/** The conditions at the left and at the right end, or why they are not separated. */
export function separate(form: Form, valueOf: (root: Expr) => number, ends: readonly number[]): Condition[][] | string {
  const sides: Condition[][] = [[], []];
  const slack = Number.isFinite(ends[1] - ends[0]) ? 1e-14 * (ends[1] - ends[0]) : 0;
  for (const condition of form.conditions) {
    const positions = condition.positions.map(valueOf);
    const isAt = (end: number): boolean =>
      positions.every((x) => x === end || Math.abs(x - end) <= slack + 1e-15 * Math.min(Math.abs(x), Math.abs(end)));
    const side = ends.findIndex(isAt);
    if (side < 0) return 'a condition couples the ends or stands inside the interval';
    sides[side].push(condition);
  }
  return sides;
}

/** `value(E) y + slope(E) z = 0` at a regular end, with z looking inwards and a slope that is linear in E. */
export class Boundary {
  /** Whether an eigenfunction can cling to this end, however high the potential is there. */
  readonly mayBind: boolean;
  /** Where the condition is linear in E. */
  readonly line: Line | undefined;
  private readonly fixed: Start | undefined;
  private readonly slope: readonly [number, number];
  private readonly value: (energy: number) => readonly [number, number];

  /** `resistance` is a typical y/z. */
  constructor(condition: Condition, coefficients: Coefficients, position: number, side: number, resistance: number) {
    const { orientation } = coefficients.signs;
    const x = position - side * Math.max(4 * Number.EPSILON * Math.abs(position), 1e-100);
    const valueAt = (root: Expr, energy: number): number =>
      evaluate(root, (name) =>
        name === VARIABLE ? x : name === EIGENVALUE ? orientation * energy : coefficients.valueOf(name),
      );
    const withRate = (root: Expr, factor: number): ((energy: number) => [number, number]) => {
      const rate = partial(root, EIGENVALUE);
      return (energy) => [factor * valueAt(root, energy), factor * orientation * valueAt(rate, energy)];
    };
    const slope = withRate(condition.slope, -side * coefficients.at(x)[INVERSE_P])(0);
    const general = withRate(condition.value, 1);
    const value = general(0);
    const isLinear = !dependsOn(partial(condition.value, EIGENVALUE), (name) => name === EIGENVALUE);
    this.slope = slope;
    this.value = isLinear ? (energy) => [value[0] + energy * value[1], value[1]] : general;

    const energies = isLinear ? [0] : [0, ...[1e-2, 0.1, 1, 10, 100, 1e4].flatMap((energy) => [energy, -energy])];
    const norms = energies.map((energy) => this.moving(energy).norm);
    if (norms.some((norm, i) => norm < 0 || (Number.isNaN(norm) && Math.abs(energies[i]) <= 10)))
      throw notSturmLiouville('a condition is not monotone in the eigenvalue');
    if (norms.every((norm) => norm === 0)) {
      const [y, z] = slope[0] === 0 && value[0] === 0 ? [slope[1], -value[1]] : [slope[0], -value[0]];
      if (y === 0 && z === 0) throw notSturmLiouville('a condition says nothing');
      // sin(pi) y' is meant to be nothing.
      const size = Math.sign(y) * Math.hypot(y, z);
      this.fixed =
        Math.abs(y) > 1e-14 * resistance * Math.abs(z) ? { ...DIRICHLET, y: y / size, z: z / size } : DIRICHLET;
    }
    this.mayBind = !this.fixed || this.fixed.z < 0;
    if (this.fixed) this.line = { constant: [this.fixed.y, this.fixed.z], rate: [0, 0] };
    else if (isLinear) this.line = { constant: [slope[0], -value[0]], rate: [slope[1], -value[1]] };
  }

  startAt(energy: number): Start {
    return this.fixed ?? this.moving(energy);
  }

  private moving(energy: number): Start {
    const [constant, rate] = this.slope;
    const [value, valueRate] = this.value(energy);
    const slope = constant + energy * rate;
    const firstSign = rate === 0 ? Math.sign(constant) : -Math.sign(rate);
    const zeros = rate !== 0 && firstSign * slope <= 0 ? 1 : 0;
    const sign = zeros ? -firstSign : firstSign;
    return { y: Math.abs(slope), z: -sign * value, zeros, norm: slope * valueRate - value * rate };
  }
}
