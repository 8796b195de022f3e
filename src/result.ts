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

/** Filled field by field, because spreading outcomes of many shapes costs as much as a tenth of a small solve. */
export class NamedResult implements Result, Record<keyof Result, unknown> {
  readonly status: Result['status'];
  readonly diagnostics: Result['diagnostics'];
  readonly kind: Result['kind'];
  readonly components: Result['components'];
  readonly mesh: Result['mesh'];
  readonly errorEstimate: Result['errorEstimate'];
  readonly defect: Result['defect'];
  readonly derivedConditions: Result['derivedConditions'];
  readonly coefficients: Result['coefficients'];
  readonly endpoints: Result['endpoints'];
  readonly spectrum: Result['spectrum'];
  readonly density: Result['density'];
  readonly potential: Result['potential'];
  readonly missDistance: Result['missDistance'];
  readonly stats: Result['stats'];
  readonly model: Result['model'];
  readonly tolerance: number;
  readonly milliseconds: number;
  readonly solution: Result['solution'];
  readonly eigenvalues: Result['eigenvalues'];
  readonly parameters: Result['parameters'];
  readonly constants: Result['constants'];
  readonly branch: Result['branch'];
  #computeConditioning: Outcome['conditioning'];
  #conditioning: Conditioning | undefined;

  constructor(outcome: Outcome, { model, parameters, tolerance, milliseconds }: Circumstances) {
    const context = model && { model, parameters };
    const { branch } = outcome;
    this.status = outcome.status;
    this.diagnostics = outcome.diagnostics;
    this.kind = outcome.kind;
    this.components = outcome.components;
    this.mesh = outcome.mesh;
    this.errorEstimate = outcome.errorEstimate;
    this.defect = outcome.defect;
    this.derivedConditions = outcome.derivedConditions;
    this.coefficients = outcome.coefficients;
    this.endpoints = outcome.endpoints;
    this.spectrum = outcome.spectrum;
    this.density = outcome.density;
    this.potential = outcome.potential;
    this.missDistance = outcome.missDistance;
    this.stats = outcome.stats;
    this.model = model;
    this.tolerance = tolerance;
    this.milliseconds = milliseconds;
    this.solution = context && outcome.solution && new Curves(outcome.solution, context);
    this.eigenvalues = context && outcome.eigenvalues?.map((pair) => nameEigenpair(pair, context));
    this.parameters = Object.fromEntries(model?.parameters.map(({ name }, i) => [name, parameters[i]]) ?? []);
    this.constants = this.solution?.constants ?? {};
    this.branch = context &&
      branch && {
        ...branch,
        points: branch.points.map((point) => ({ ...point, solution: lazyCurves(() => point.solution(), context) })),
      };
    this.#computeConditioning = outcome.conditioning;
  }

  /** The constants cost several solves, so they are computed when they are first read. */
  get conditioning(): Conditioning | undefined {
    this.#conditioning ??= this.#computeConditioning?.();
    this.#computeConditioning = undefined;
    return this.#conditioning;
  }

  readonly evaluate: Result['evaluate'] = (name, x, index) => {
    const { eigenvalues, solution, status } = this;
    const pair = index === undefined ? eigenvalues?.[0] : eigenvalues?.find((candidate) => candidate.index === index);
    const curves = solution ?? pair?.eigenfunction();
    if (curves) return curves.evaluate(name, x);
    const missing = index === undefined ? 'nothing to evaluate' : `no eigenfunction with the index ${index}`;
    throw new RangeError(`The result has ${missing}; its status is "${status}".`);
  };

  // JSON.stringify passes a key, which is no options object.
  readonly toJSON: Result['toJSON'] = (options) => toJson(this, typeof options === 'object' ? options : {});
}
