// The equations and their exact, sparse Jacobian as kernels.
import { indexOfSymbol, isConstant, isState, orderOfState, VARIABLE } from '../../language/symbols.ts';
import { partial } from '../../symbolic/derivative.ts';
import { isZero, type Expr, type Op } from '../../symbolic/expression.ts';
import { compileKernel, type Kernel, type KernelSymbols } from '../../symbolic/kernel.ts';
import { postOrder, symbolsOf } from '../../symbolic/traverse.ts';
import type { Layout } from '../layout.ts';

const BRANCHING: ReadonlySet<Op> = new Set([
  'sqrt',
  'cbrt',
  'log',
  'log1p',
  'besselj',
  'bessely',
  'asin',
  'acos',
  'acosh',
  'atanh',
]);

/** An entry of the Jacobian that is not always zero. */
export interface Entry {
  readonly equation: number;
  /** The function's index, or the constant's. */
  readonly index: number;
  /** The derivative's order, or -1 for a constant. */
  readonly order: number;
}

/** The entries of one equation for one function: `places[q]` in a point's output is that of the derivative q below the highest. */
export interface Coupling {
  readonly equation: number;
  readonly index: number;
  /** At least three; -1 where there is no entry. */
  readonly places: readonly number[];
}

export class EquationKernels {
  /** Equation by equation. */
  readonly entries: readonly Entry[];
  readonly couplings: readonly Coupling[];
  /** For a single equation: the places of its coupling, down to the function itself, and then those of the constants. */
  readonly singlePlaces: Int32Array;
  /** Writes `[point][equation]`. */
  readonly residuals: Kernel;
  /** Writes `[point][residuals, entries]`. */
  readonly linearise: Kernel;
  /** The length of one point's output of `linearise`. */
  readonly width: number;
  readonly holdsVariable: boolean;
  /** Whether they hold a root, a logarithm or the like, which can be finite at an end without being smooth there. */
  readonly hasBranchPoints: boolean;
  /** Operations for one point. */
  readonly size: number;

  constructor(residuals: readonly Expr[], layout: Layout, symbols: KernelSymbols) {
    const entries: Entry[] = [];
    const outputs = [...residuals];
    residuals.forEach((residual, equation) => {
      for (const name of symbolsOf(residual)) {
        if (!isState(name) && !isConstant(name)) continue;
        const derivative = partial(residual, name);
        if (isZero(derivative)) continue;
        entries.push({ equation, index: indexOfSymbol(name), order: isState(name) ? orderOfState(name) : -1 });
        outputs.push(derivative);
      }
    });
    this.entries = entries;
    const couplings = new Map<number, Coupling & { places: number[] }>();
    entries.forEach(({ equation, index, order }, e) => {
      if (order < 0) return;
      const key = equation * layout.functions + index;
      const coupling = couplings.get(key) ?? {
        equation,
        index,
        places: Array.from({ length: Math.max(layout.orders[index] + 1, 3) }, () => -1),
      };
      coupling.places[layout.orders[index] - order] = layout.functions + e;
      couplings.set(key, coupling);
    });
    this.couplings = [...couplings.values()];
    const placeOf = (index: number, order: number): number => {
      const e = entries.findIndex((entry) => entry.index === index && entry.order === order);
      return e < 0 ? -1 : layout.functions + e;
    };
    const [highest] = layout.orders;
    this.singlePlaces = Int32Array.from({ length: highest + 1 + layout.constants }, (_, q) =>
      q <= highest ? placeOf(0, highest - q) : placeOf(q - highest - 1, -1),
    );
    this.width = layout.functions + entries.length;
    this.holdsVariable = symbolsOf(...residuals).has(VARIABLE);
    this.hasBranchPoints = postOrder(residuals).some(
      ({ op, args }) =>
        BRANCHING.has(op) || (op === 'pow' && !(args[1].op === 'num' && Number.isInteger(args[1].value))),
    );
    this.size = postOrder(outputs).length;
    this.residuals = compileKernel(residuals, symbols);
    this.linearise = compileKernel(outputs, symbols);
  }
}
