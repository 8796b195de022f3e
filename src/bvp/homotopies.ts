// Ways to make a problem easier by one number, in the order in which they are worth trying. Each is a job with a
// parameter to walk: the user's own, or one that stands in for a literal or scales the highest derivatives.
import type { Model } from '../language/problem.ts';
import {
  expandPrimes,
  indexOfSymbol,
  isParameter,
  isState,
  orderOfState,
  parameterSymbol,
} from '../language/symbols.ts';
import { mul, neg, sym, type Expr } from '../symbolic/expression.ts';
import { nodesOf, substitute, symbolsOf } from '../symbolic/traverse.ts';
import { hasJump, mapRelations, residualsOf } from './form/draft.ts';
import type { Job } from './job.ts';
import { short } from './refusal.ts';

export interface Homotopy {
  readonly job: Job;
  readonly parameter: number;
  /** Values at which the problem may be easy. */
  readonly starts: readonly number[];
  readonly name: string;
}

/** A number this many decades from 1 is suspected of making the problem hard. */
const EXTREME = 1.9;
const MOST_CANDIDATES = 3;

const decades = (value: number): number => Math.abs(Math.log10(Math.abs(value)));
const variants = new WeakMap<Model, Map<string, Model>>();

/** A model derived from another, kept so that its kernels are compiled once. */
export function variantOf(model: Model, key: string, derive: () => Model): Model {
  let known = variants.get(model);
  if (!known) variants.set(model, (known = new Map()));
  let variant = known.get(key);
  if (!variant) known.set(key, (variant = derive()));
  return variant;
}

/** The job with one more parameter, which `use` works into the equations. */
export function withNewParameter(
  job: Job,
  key: string,
  value: number,
  use: (parameter: Expr) => Model['equations'],
): Job {
  const { model } = job;
  const variant = variantOf(model, key, () => ({
    ...model,
    parameters: [...model.parameters, { name: key, value, span: model.interval.span }],
    equations: use(sym(parameterSymbol(model.parameters.length))),
  }));
  return { ...job, model: variant, parameters: Float64Array.of(...job.parameters, value) };
}

function startsFor(value: number): number[] {
  const small = Math.abs(value) < 1;
  const sizes =
    decades(value) > EXTREME
      ? small
        ? [0.1, 1, 10]
        : [10, 1, 0.1]
      : (small ? [4, 20, 0.2] : [0.25, 0.05, 5]).map((factor) => factor * Math.abs(value));
  return sizes.map((size) => size * Math.sign(value));
}

function literalHomotopy(job: Job, value: number): Homotopy {
  const lifted = withNewParameter(job, `literal ${value}`, value, (parameter) =>
    mapRelations(job.model.equations, (node) =>
      node.value === value ? parameter : node.value === -value ? neg(parameter) : undefined,
    ),
  );
  return {
    job: lifted,
    parameter: job.parameters.length,
    starts: startsFor(value),
    name: `the number ${short(value)}`,
  };
}

/** A large factor on the highest derivatives widens every layer, and weakens every nonlinearity in the rest. */
function scalingHomotopy(job: Job): Homotopy[] {
  const { equations, functions } = job.model;
  if (nodesOf('prime', ...residualsOf(equations)).some(hasJump)) return [];
  const isHighest = (name: string): boolean =>
    isState(name) && orderOfState(name) > 0 && orderOfState(name) === functions[indexOfSymbol(name)].order;
  const scaled = withNewParameter(job, 'scale', 1, (factor) =>
    equations.map(({ residual, span }) => ({
      residual: substitute(expandPrimes(residual), (name) => (isHighest(name) ? mul(factor, sym(name)) : undefined)),
      span,
    })),
  );
  return [
    {
      job: scaled,
      parameter: job.parameters.length,
      starts: [4, 30, 1e3, 1e5, 1e8, 1e12],
      name: 'a factor on the highest derivatives',
    },
  ];
}

export function homotopiesOf(job: Job): Homotopy[] {
  const { model, parameters } = job;
  const residuals = residualsOf(model.equations);
  const named = [
    ...symbolsOf(...residuals, ...residualsOf(model.conditions), model.interval.left, model.interval.right),
  ]
    .filter(isParameter)
    .map(indexOfSymbol)
    .filter((index) => parameters[index] !== 0)
    .map((index) => ({
      size: decades(parameters[index]),
      build: (): Homotopy => ({
        job,
        parameter: index,
        starts: startsFor(parameters[index]),
        name: model.parameters[index].name,
      }),
    }));
  const literals = [...new Set(nodesOf('num', ...residuals).map(({ value }) => Math.abs(value)))]
    .filter((value) => decades(value) > EXTREME && decades(value) < Infinity)
    // A name is a hint from the user, and so counts for more.
    .map((value) => ({ size: decades(value) - 0.01, build: (): Homotopy => literalHomotopy(job, value) }));
  const ranked = [...named, ...literals].toSorted((a, b) => b.size - a.size);
  const extreme = ranked.filter(({ size }) => size > EXTREME - 0.01).slice(0, MOST_CANDIDATES);
  const rest = ranked.filter(({ size }) => size <= EXTREME - 0.01).slice(0, MOST_CANDIDATES);
  return [...extreme.map(({ build }) => build()), ...scalingHomotopy(job), ...rest.map(({ build }) => build())];
}
