// The result that the library returns: a solver's outcome under the user's names.
import { Curves, type CurveContext } from './curves.ts';
import { toJson, type JsonOptions, type ResultJson } from './json.ts';
import type { Model } from './language/problem.ts';
import { INDEX, indexOfSymbol } from './language/symbols.ts';
import type { Conditioning, Eigenpair, Functions, Outcome, Progress } from './outcome.ts';
import { evaluate } from './symbolic/evaluate.ts';

export interface NamedEigenpair extends Eigenpair<Curves> {
  /** From an `exact` line. */
  readonly exact?: number;
}

export interface Result extends Omit<Outcome<Curves>, 'conditioning'> {
  /** Computed on first use. */
  readonly conditioning?: Conditioning;
  /** Absent where the text is invalid. */
  readonly model?: Model;
  /** The values that were used, by name. */
  readonly parameters: Readonly<Record<string, number>>;
  readonly tolerance: number;
  readonly milliseconds: number;
  readonly constants: Readonly<Record<string, number>>;
  readonly eigenvalues?: readonly NamedEigenpair[];
  /** An unknown function, a derivative or a definition at x. For an eigenfunction give its index; the default is the first. */
  evaluate(name: string, x: number, index?: number): number;
  toJSON(options?: JsonOptions): ResultJson;
}

export interface Circumstances {
  readonly model?: Model;
  readonly parameters: ArrayLike<number>;
  readonly tolerance: number;
  readonly milliseconds: number;
}

function lazyCurves(functions: () => Functions, context: CurveContext): () => Curves {
  let curves: Curves | undefined;
  return () => (curves ??= new Curves(functions(), context));
}

export function nameProgress(event: Progress, context: CurveContext): Progress<Curves> {
  if (event.type === 'newton') return { ...event, solution: lazyCurves(() => event.solution(), context) };
  if (event.type !== 'mesh') return event;
  return { ...event, solution: event.solution && lazyCurves(event.solution.bind(event), context) };
}

function nameEigenpair(pair: Eigenpair, { model, parameters }: CurveContext): NamedEigenpair {
  const exact = model.eigen?.exact;
  return {
    ...pair,
    exact: exact && evaluate(exact, (name) => (name === INDEX ? pair.index : parameters[indexOfSymbol(name)])),
    eigenfunction: lazyCurves(() => pair.eigenfunction(), { model, parameters, eigenpair: pair }),
  };
}

/** The conditioning constants cost several solves, so they are computed when they are first read. */
class WithConditioning {
  #compute: Outcome['conditioning'];
  #known: Conditioning | undefined;

  constructor(compute: Outcome['conditioning']) {
    this.#compute = compute;
  }

  get conditioning(): Conditioning | undefined {
    this.#known ??= this.#compute?.();
    this.#compute = undefined;
    return this.#known;
  }
}

export function createResult(outcome: Outcome, { model, parameters, tolerance, milliseconds }: Circumstances): Result {
  const context = model && { model, parameters };

  const { branch } = outcome;
  const solution = context && outcome.solution && new Curves(outcome.solution, context);
  const eigenvalues = context && outcome.eigenvalues?.map((pair) => nameEigenpair(pair, context));
  // Field by field, because spreading outcomes of many shapes costs as much as a tenth of a small solve.
  const fields = {
    status: outcome.status,
    diagnostics: outcome.diagnostics,
    kind: outcome.kind,
    components: outcome.components,
    mesh: outcome.mesh,
    errorEstimate: outcome.errorEstimate,
    defect: outcome.defect,
    derivedConditions: outcome.derivedConditions,
    coefficients: outcome.coefficients,
    endpoints: outcome.endpoints,
    spectrum: outcome.spectrum,
    density: outcome.density,
    potential: outcome.potential,
    missDistance: outcome.missDistance,
    stats: outcome.stats,
    model,
    tolerance,
    milliseconds,
    solution,
    eigenvalues,
    parameters: Object.fromEntries(model?.parameters.map(({ name }, i) => [name, parameters[i]]) ?? []),
    constants: solution?.constants ?? {},
    branch: context &&
      branch && {
        ...branch,
        points: branch.points.map((point) => ({ ...point, solution: lazyCurves(() => point.solution(), context) })),
      },
    evaluate(name, x, index) {
      const pair = index === undefined ? eigenvalues?.[0] : eigenvalues?.find((candidate) => candidate.index === index);
      const curves = solution ?? pair?.eigenfunction();
      if (curves) return curves.evaluate(name, x);
      const missing = index === undefined ? 'nothing to evaluate' : `no eigenfunction with the index ${index}`;
      throw new RangeError(`The result has ${missing}; its status is "${outcome.status}".`);
    },
    // JSON.stringify passes a key, which is no options object.
    toJSON: (options) => toJson(result, typeof options === 'object' ? options : {}),
  } satisfies Omit<Result, 'conditioning'> & Record<Exclude<keyof Result, 'conditioning'>, unknown>;
  const result: Result = Object.assign(new WithConditioning(outcome.conditioning), fields);
  return result;
}
