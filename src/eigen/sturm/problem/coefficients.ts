// The coefficients as numbers: one kernel for each form, bound to the parameters of a solve.
import { EIGENVALUE, indexOfSymbol, parameterSymbol, VARIABLE } from '../../../language/symbols.ts';
import { BreakpointFinder, type Breakpoints } from '../../../symbolic/breakpoints.ts';
import { partial } from '../../../symbolic/derivative.ts';
import { evaluate } from '../../../symbolic/evaluate.ts';
import { add, delta, div, isZero, mul, num, ONE, sub, sum, type Expr } from '../../../symbolic/expression.ts';
import { FeatureScanner, type Feature } from '../../../symbolic/features.ts';
import { compileKernel, type Kernel } from '../../../symbolic/kernel.ts';
import { Tape } from '../../../symbolic/ranges.ts';
import type { Work } from '../work.ts';
import { logDerivative } from './factors.ts';
import { ORIENTATION, SIGN, type Form } from './form.ts';

// The fields of a sample. "True" coefficients include the integrating factor.
export const INVERSE_P = 0;
export const Q = 1;
export const W = 2;
export const DRIFT = 3;
/** p'/p of the true p. */
export const P_RATE = 4;
/** q/p + (√p)''/√p: u = √p y solves u'' = (barrier - E w/p) u. */
export const BARRIER = 5;
/** m'/m for the true m = (p w)^(1/4) of Liouville's transformation. */
export const M_RATE = 6;
/** The potential after Liouville's transformation. */
export const POTENTIAL = 7;
export const FIELDS = 8;

interface Compiled {
  readonly fields: readonly Expr[];
  readonly kernel: Kernel;
  readonly breakpoints: BreakpointFinder;
  readonly features: FeatureScanner;
  /** q/p, the barrier and w/p, and the tape that bounds them. */
  readonly bounded: readonly Expr[];
  readonly tape: Tape;
}

function compile({ p, q, w, drift, pointTerms }: Form, parameters: number): Compiled {
  const times = (factor: number, term: Expr): Expr => mul(num(factor), term);
  const [pRate, wRate] = [logDerivative(p), logDerivative(w)];
  const rate = add(pRate, drift);
  const mRate = add(times(0.25, add(pRate, wRate)), times(0.5, drift));
  const curvature = add(mul(mRate, add(mRate, times(0.5, sub(pRate, wRate)))), partial(mRate, VARIABLE));
  const barrier = sum([div(q, p), times(0.25, mul(rate, rate)), times(0.5, partial(rate, VARIABLE))]);
  const fields = [div(ONE, p), q, w, drift, rate, barrier, mRate, add(div(q, w), mul(div(p, w), curvature))];
  const fixed = [SIGN, ORIENTATION, EIGENVALUE, ...Array.from({ length: parameters }, (_, i) => parameterSymbol(i))];
  const isFixed = (name: string): boolean => name !== VARIABLE;
  const roots = [p, q, w, drift];
  const bounded = [div(q, p), barrier, div(w, p)];
  return {
    fields,
    bounded,
    tape: new Tape(bounded, VARIABLE, isFixed),
    kernel: compileKernel(fields, { varying: [VARIABLE], fixed }),
    breakpoints: new BreakpointFinder(
      [...roots, ...pointTerms.map(({ argument }) => delta(argument))],
      VARIABLE,
      isFixed,
    ),
    features: new FeatureScanner(roots, VARIABLE, isFixed),
  };
}

const compiled = new WeakMap<Form, Compiled>();
const point = new Float64Array(1);
const sample = new Float64Array(FIELDS);

/** The factors that make p and w positive. */
export interface Signs {
  readonly sign: number;
  readonly orientation: number;
}

export class Coefficients {
  readonly form: Form;
  readonly signs: Signs;
  readonly hasDrift: boolean;
  private readonly compiled: Compiled;
  private readonly parameters: ArrayLike<number>;
  private readonly fixed: Float64Array;
  private readonly work: Work;

  /** `energy` is where the tangent is taken, if the eigenvalue enters nonlinearly. */
  constructor(form: Form, parameters: ArrayLike<number>, signs: Signs, energy: number, work: Work) {
    const known = compiled.get(form) ?? compile(form, parameters.length);
    compiled.set(form, known);
    this.compiled = known;
    this.form = form;
    this.signs = signs;
    this.hasDrift = !isZero(form.drift);
    this.parameters = parameters;
    this.fixed = Float64Array.of(signs.sign, signs.orientation, signs.orientation * energy, ...Array.from(parameters));
    this.work = work;
  }

  with(signs: Signs, energy: number): Coefficients {
    return new Coefficients(this.form, this.parameters, signs, energy, this.work);
  }

  /** The expressions of the fields. */
  get fields(): readonly Expr[] {
    return this.compiled.fields;
  }

  /** Of every symbol but the variable. */
  readonly valueOf = (name: string): number =>
    this.fixed[name === SIGN ? 0 : name === ORIENTATION ? 1 : name === EIGENVALUE ? 2 : 3 + indexOfSymbol(name)];

  evaluate(root: Expr, x: number = NaN): number {
    return evaluate(root, (name) => (name === VARIABLE ? x : this.valueOf(name)));
  }

  /** `out` is `[point][field]`. */
  sample(count: number, points: Float64Array, out: Float64Array): void {
    this.work.evaluations += count;
    this.compiled.kernel(count, points, this.fixed, out);
  }

  /** The fields at one point, in a buffer that the next call overwrites. */
  at(x: number): Float64Array {
    point[0] = x;
    this.sample(1, point, sample);
    return sample;
  }

  breakpoints(from: number, to: number): Breakpoints {
    return this.compiled.breakpoints.find(this.valueOf, from, to);
  }

  features(from: number, to: number): Feature[] {
    return this.compiled.features.scan(this.valueOf, from, to);
  }

  /** A lower bound over an interval for (q - E w)/p, or for `barrier - E w/p` if that is allowed and higher. */
  barrierBounds(energy: number, withBarrier: boolean): (from: number, to: number) => number {
    const { tape, bounded } = this.compiled;
    const [plain, barrier, weight] = bounded.map((root) => tape.position(root));
    tape.bind(this.valueOf);
    return (from, to) => {
      tape.enclose(from, to);
      const lowest = Math.max(tape.lows[plain], withBarrier ? tape.lows[barrier] : -Infinity);
      return energy === 0
        ? lowest
        : lowest - energy * (energy > 0 ? tape.highs[weight] : Math.max(0, tape.lows[weight]));
    };
  }

  /** The strengths q and w of the deltas that sit at the breakpoint x; nothing where there is none. */
  pointTermsAt(x: number, length: number): { q: number; w: number } | undefined {
    let total: { q: number; w: number } | undefined;
    for (const { argument, q, w } of this.form.pointTerms) {
      const slope = Math.abs(this.evaluate(partial(argument, VARIABLE), x));
      if (!(Math.abs(this.evaluate(argument, x)) <= 1e-14 * slope * Math.max(Math.abs(x), 1e-3 * length))) continue;
      total = { q: (total?.q ?? 0) + this.evaluate(q, x) / slope, w: (total?.w ?? 0) + this.evaluate(w, x) / slope };
    }
    return total;
  }
}
