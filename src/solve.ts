// The library's two verbs.
import type { Control, Discretization, Estimator, MeshStrategy, NewtonVariant } from './bvp/interfaces.ts';
import { solveBoundaryValue } from './bvp/solve.ts';
import { COMPONENT_NAMES } from './components.ts';
import type { Curves } from './curves.ts';
import type { EigenMethod } from './eigen/method.ts';
import { solveEigenproblem } from './eigen/solve.ts';
import { compileText, refused } from './language/compile.ts';
import type { Diagnostic, Model, Problem } from './language/problem.ts';
import { DEFAULT_TOLERANCE, type Settings } from './language/settings.ts';
import { excerpt } from './language/spelling.ts';
import type { Functions, Outcome, Progress, Task } from './outcome.ts';
import { mergedSettings, parameterValues } from './overrides.ts';
import { NamedResult, nameProgress, type Result } from './result.ts';

/** What may stand in the place of a component's name. */
interface OwnComponents {
  readonly discretization: Discretization | EigenMethod;
  readonly mesh: MeshStrategy;
  readonly estimator: Estimator;
  readonly control: Control;
  readonly newton: NewtonVariant;
}

export interface SolveOptions {
  /** Values that replace those in the text, by name. */
  readonly parameters?: Readonly<Record<string, number>>;
  /** Settings that replace those in the text; `auto` takes one back. */
  readonly settings?: {
    readonly [Key in keyof Settings]?: Key extends keyof OwnComponents
      ? string | OwnComponents[Key]
      : Settings[Key] | 'auto';
  };
  /** An earlier result to start from. It is ignored where its unknowns are not this problem's. */
  readonly from?: Result;
  readonly onProgress?: (event: Progress<Curves>) => void;
  /** Polled during long work; once it is true the solver returns what it has. */
  readonly shouldStop?: () => boolean;
}

/** Never throws: mistakes are in `diagnostics`. */
export function compile(text: string): Problem {
  if (typeof text !== 'string') return refused('', 'not-text', 'A problem is given as a string.');
  return compileText(text, COMPONENT_NAMES);
}

function warmStart(model: Model, from: Result | undefined): Functions | undefined {
  const earlier = from?.model;
  const fits =
    earlier === model ||
    (earlier?.functions.length === model.functions.length &&
      earlier.constants.length === model.constants.length &&
      earlier.functions.every(
        ({ name, order }, i) => name === model.functions[i].name && order === model.functions[i].order,
      ) &&
      earlier.constants.every(({ name }, i) => name === model.constants[i].name));
  return fits ? from?.solution?.functions : undefined;
}

/** A fault of ours becomes a failed outcome; what a caller's callback throws is theirs to catch. */
function run(task: Omit<Task, 'onProgress'>, { onProgress, shouldStop }: SolveOptions): Outcome {
  const { model, parameters, settings, settingSpans, tolerance, from } = task;
  let isInCallback = false;
  const callBack = <T>(callback: () => T): T => {
    isInCallback = true;
    const value = callback();
    isInCallback = false;
    return value;
  };
  try {
    return (task.model.eigen ? solveEigenproblem : solveBoundaryValue)({
      model,
      parameters,
      settings,
      settingSpans,
      tolerance,
      from,
      onProgress: onProgress && ((event) => callBack(() => onProgress(nameProgress(event, task)))),
      shouldStop: shouldStop && (() => callBack(shouldStop)),
    });
  } catch (error) {
    if (isInCallback) throw error;
    const cause = excerpt(error instanceof Error ? error.message : String(error));
    const own = Object.values(task.settings).find((value) => typeof value === 'object' && 'name' in value);
    const culprit = own ? `the component ${excerpt(own.name)} or in Twopoint` : 'Twopoint';
    const message = `The solver broke off (${cause}). This is a fault in ${culprit}, not in the problem; another discretization may work.`;
    return { status: 'failed', diagnostics: [{ severity: 'error', code: 'internal', message }] };
  }
}

export function solve(given: Problem | string, options: SolveOptions = {}): Result {
  const start = performance.now();
  const problem = typeof given === 'object' && Array.isArray(given?.diagnostics) ? given : compile(given as string);
  const { model } = problem;
  const errors: Diagnostic[] = [];
  const parameters = model ? parameterValues(model, options.parameters, errors) : new Float64Array();
  const { settings, settingSpans } = mergedSettings(problem, options.settings, errors);
  const tolerance = settings.tolerance ?? DEFAULT_TOLERANCE;
  const outcome: Outcome =
    model && errors.length === 0
      ? run({ model, parameters, settings, settingSpans, tolerance, from: warmStart(model, options.from) }, options)
      : { status: 'invalid', diagnostics: errors };
  const whole =
    problem.diagnostics.length > 0
      ? { ...outcome, diagnostics: [...problem.diagnostics, ...outcome.diagnostics] }
      : outcome;
  return new NamedResult(whole, { model, parameters, tolerance, milliseconds: performance.now() - start });
}
