// Conditions and their exact Jacobian as one kernel.
import type { Relation } from '../../language/problem.ts';
import { indexOfSymbol, isConstant, isState, stateSymbol, VARIABLE } from '../../language/symbols.ts';
import { doubles } from '../../numerics/buffers.ts';
import { degreeIn, partial } from '../../symbolic/derivative.ts';
import { same, sym, type Expr } from '../../symbolic/expression.ts';
import { compileKernel, type Kernel } from '../../symbolic/kernel.ts';
import { substitute, symbolsOf } from '../../symbolic/traverse.ts';
import type { Layout } from '../layout.ts';
import { mapRelations, residualsOf } from './draft.ts';

/** As many conditions as there are states and constants, at points in t. */
export interface Conditions {
  readonly points: readonly number[];
  /** For each condition, the points that it uses. */
  readonly uses: readonly (readonly number[])[];
  /** `states` is `[point][state]`, and `jacobian`, which starts as zeros, `[condition][points' states, constants]`. */
  evaluate(states: Float64Array, constants: Float64Array, residuals: Float64Array, jacobian?: Float64Array): void;
}

const pointSymbol = (point: number, name: string): string => `q${point}_${name}`;
const isPointState = (name: string): boolean => name[0] === 'q' && !name.endsWith(VARIABLE);

export class ConditionKernel {
  readonly relations: readonly Relation[];
  /** In x. */
  readonly positions: Expr[] = [];
  readonly uses: readonly (readonly number[])[];
  /** Whether each condition is linear in the states. */
  readonly linear: readonly boolean[];
  /** For each entry of the Jacobian after the residuals: its condition and its column. */
  private readonly entries: { condition: number; column: number }[] = [];
  private readonly kernel: Kernel;
  private readonly layout: Layout;

  constructor(relations: readonly Relation[], layout: Layout, fixed: readonly string[]) {
    this.relations = relations;
    this.layout = layout;
    const { positions } = this;
    const residuals = residualsOf(
      mapRelations(relations, ({ op, args: [body, position] }) => {
        if (op !== 'at') return undefined;
        const known = positions.findIndex((other) => same(other, position));
        const point = known >= 0 ? known : positions.push(position) - 1;
        return substitute(body, (name) =>
          name === VARIABLE || isState(name) ? sym(pointSymbol(point, name)) : undefined,
        );
      }),
    );
    const stateNames = layout.orders.flatMap((order, j) => Array.from({ length: order }, (_, d) => stateSymbol(j, d)));
    const unknowns = positions.flatMap((_, point) => stateNames.map((name) => pointSymbol(point, name)));
    const outputs = [...residuals];
    this.uses = residuals.map((residual, condition) => {
      const names = [...symbolsOf(residual)];
      for (const name of names.filter((candidate) => isPointState(candidate) || isConstant(candidate))) {
        this.entries.push({
          condition,
          column: isConstant(name) ? unknowns.length + indexOfSymbol(name) : unknowns.indexOf(name),
        });
        outputs.push(partial(residual, name));
      }
      return [...new Set(names.filter(isPointState).map(indexOfSymbol))];
    });
    this.linear = residuals.map((residual) => degreeIn(residual, isPointState) === 1);
    this.kernel = compileKernel(outputs, {
      varying: [...unknowns, ...positions.map((_, p) => pointSymbol(p, VARIABLE))],
      fixed,
    });
  }

  /** `arguments_` are the values that the variable takes at the points: the points, or their neighbours at a singular end. */
  bind(parameters: Float64Array, points: readonly number[], arguments_: readonly number[] = points): Conditions {
    const { entries, kernel, layout, uses } = this;
    const unknowns = points.length * layout.states;
    const input = doubles(unknowns + points.length);
    const fixed = doubles(parameters.length + layout.constants);
    const output = doubles(uses.length + entries.length);
    input.set(arguments_, unknowns);
    fixed.set(parameters);
    return {
      points,
      uses,
      evaluate(states, constants, residuals, jacobian) {
        for (let c = 0; c < unknowns; c++) input[c] = states[c];
        for (let c = 0; c < layout.constants; c++) fixed[parameters.length + c] = constants[c];
        kernel(1, input, fixed, output);
        for (let q = 0; q < uses.length; q++) residuals[q] = output[q];
        for (let e = 0; jacobian && e < entries.length; e++) {
          jacobian[entries[e].condition * (unknowns + layout.constants) + entries[e].column] = output[uses.length + e];
        }
      },
    };
  }
}
