// A solution, an iterate or an eigenfunction under the user's names.
import type { Diagnostic, Model } from './language/problem.ts';
import { plainName } from './language/spelling.ts';
import {
  EIGENVALUE,
  expandPrimes,
  INDEX,
  indexOfSymbol,
  isConstant,
  isParameter,
  isState,
} from './language/symbols.ts';
import { orderOfState, totalDerivative, VARIABLE } from './language/symbols.ts';
import type { Functions } from './outcome.ts';
import { evaluate } from './symbolic/evaluate.ts';
import type { Expr } from './symbolic/expression.ts';

export interface CurveContext {
  readonly model: Model;
  readonly parameters: ArrayLike<number>;
  /** Of an eigenfunction. */
  readonly eigenpair?: { readonly index: number; readonly value: number };
}

export class Curves {
  readonly #functions: Functions;
  readonly #context: CurveContext;
  readonly #readers = new Map<string, (x: number) => number>();

  constructor(functions: Functions, context: CurveContext) {
    this.#functions = functions;
    this.#context = context;
  }

  /** The unknown functions, each followed by its derivatives below its order, and then the definitions. */
  get names(): string[] {
    const { functions, definitions } = this.#context.model;
    const states = functions.flatMap(({ name, order }) =>
      Array.from({ length: Math.max(order, 1) }, (_, k) => name + "'".repeat(k)),
    );
    return this.isComplex ? states : [...states, ...definitions.map(({ name }) => name)];
  }

  get mesh(): number[] {
    return Array.from(this.#functions.mesh);
  }

  /** The finite part of the interval that is worth plotting. */
  get window(): readonly [number, number] {
    return this.#functions.window;
  }

  get isComplex(): boolean {
    return this.#functions.imag !== undefined;
  }

  get constants(): Record<string, number> {
    return Object.fromEntries(
      this.#context.model.constants.map(({ name }, i) => [name, this.#functions.constants?.[i] ?? NaN]),
    );
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.#functions.diagnostics ?? [];
  }

  /** What `solve` takes as a warm start. */
  get functions(): Functions {
    return this.#functions;
  }

  /** An unknown function or a definition, with any number of primes; the real part where it is complex. */
  evaluate(name: string, x: number): number {
    let reader = this.#readers.get(name);
    if (!reader) this.#readers.set(name, (reader = this.#reader(name)));
    return reader(x);
  }

  evaluateImag(name: string, x: number): number {
    const { index, order } = this.#parse(name);
    return index < 0 ? 0 : (this.#functions.imag?.(index, order, x) ?? 0);
  }

  /** The estimate of |error| / (1 + |value|); NaN where there is none. */
  errorAt(x: number): number {
    return this.#functions.errorAt?.(x) ?? NaN;
  }

  defectAt(x: number): number {
    return this.#functions.defectAt?.(x) ?? NaN;
  }

  /** |error| / (1 + |value|) against the `exact` lines; NaN where there are none. */
  trueErrorAt(x: number): number {
    const errors = this.#context.model.functions.flatMap(({ exact }, index) => {
      if (!exact) return [];
      const value = this.#valueOf(exact, x);
      return [Math.abs(this.#functions.value(index, 0, x) - value) / (1 + Math.abs(value))];
    });
    return errors.length > 0 ? Math.max(...errors) : NaN;
  }

  /** About `count` ascending points in [from, to]: half of them spread evenly, and half as the mesh is. */
  samplePoints(count: number = 400, from: number = this.window[0], to: number = this.window[1]): number[] {
    const knots = [from, ...this.mesh.filter((x) => x > from && x < to), to];
    const cells = knots.length - 1;
    const even = Math.ceil(count / 2);
    const adapted = cells > count ? count : cells * Math.ceil(even / cells);
    const points = new Set<number>([to]);
    for (let i = 0; i < even; i++) points.add(from + ((to - from) * i) / even);
    for (let i = 0; i < adapted; i++) {
      const place = (i * cells) / adapted;
      const cell = Math.floor(place);
      points.add(knots[cell] + (place - cell) * (knots[cell + 1] - knots[cell]));
    }
    return [...points].toSorted((a, b) => a - b);
  }

  #parse(name: string): { base: string; index: number; order: number } {
    const plain = plainName(name);
    const base = plain.replace(/'+$/, '');
    const index = this.#context.model.functions.findIndex((unknown) => plainName(unknown.name) === base);
    return { base, index, order: plain.length - base.length };
  }

  #reader(name: string): (x: number) => number {
    const { base, index, order } = this.#parse(name);
    if (index >= 0) return (x) => this.#functions.value(index, order, x);
    const definition = this.#context.model.definitions.find((candidate) => plainName(candidate.name) === base);
    if (!definition) throw new RangeError(`There is no function "${name}". There are: ${this.names.join(', ')}.`);
    let value = expandPrimes(definition.value);
    for (let k = 0; k < order; k++) value = totalDerivative(value);
    return (x) => this.#valueOf(value, x);
  }

  #valueOf(expression: Expr, x: number): number {
    const { parameters, eigenpair } = this.#context;
    return evaluate(expression, (symbol) => {
      if (symbol === VARIABLE) return x;
      if (symbol === INDEX) return eigenpair?.index ?? NaN;
      if (symbol === EIGENVALUE) return eigenpair?.value ?? NaN;
      const index = indexOfSymbol(symbol);
      if (isState(symbol)) return this.#functions.value(index, orderOfState(symbol), x);
      if (isConstant(symbol)) return this.#functions.constants?.[index] ?? NaN;
      return isParameter(symbol) ? (this.#functions.parameters ?? parameters)[index] : NaN;
    });
  }
}
