// Two kinds of equation defeat Newton's method as they stand, and are solved through a neighbour instead:
// roots of a quantity that comes down to zero, and jumps that the solution itself sets off.
import type { Model } from '../language/problem.ts';
import {
  expandPrimes,
  indexOfSymbol,
  isConstant,
  isState,
  isUnknown,
  orderOfState,
  VARIABLE,
} from '../language/symbols.ts';
import { evaluate } from '../symbolic/evaluate.ts';
import { add, call, choose, div, mul, num, ONE, pow, sub, test, TWO, ZERO, type Expr } from '../symbolic/expression.ts';
import { dependsOn, postOrder } from '../symbolic/traverse.ts';
import { difference } from './compare.ts';
import { isUsable, ROUGH_TOLERANCE, solveFrom, walk } from './continuation.ts';
import type { Run } from './driver.ts';
import { mapRelations, residualsOf } from './form/draft.ts';
import { variantOf, withNewParameter } from './homotopies.ts';
import { note, withParameter, type Job } from './job.ts';
import { solveFinite } from './ladder.ts';
import { present } from './present.ts';
import { short } from './refusal.ts';

const isRoot = ({ op, args }: Expr): boolean =>
  (op === 'sqrt' || (op === 'pow' && !Number.isInteger(args[1].value) && !(args[1].value < 0))) &&
  dependsOn(args[0], isState);

const rootsOf = (model: Model): Expr[] => postOrder(residualsOf(model.equations)).filter(isRoot);

/** The job in which a root of a negative number is 0, so that iterates may overshoot; nothing where there is no root. */
export function withGuardedRoots(job: Job): Job | undefined {
  const { model } = job;
  if (rootsOf(model).length === 0) return undefined;
  const guard = (node: Expr): Expr | undefined =>
    isRoot(node) ? choose(test('lt', ZERO, node.args[0]), node, ZERO) : undefined;
  return {
    ...job,
    model: variantOf(model, 'guarded', () => ({ ...model, equations: mapRelations(model.equations, guard) })),
  };
}

/** Whether no root's argument is negative by more than the tolerance, so that the guard made no difference. */
export function staysUnderRoots({ model, parameters }: Job, { system, solution }: Run): boolean {
  const functions = present(system, solution);
  const valueAt =
    (x: number) =>
    (name: string): number => {
      if (isState(name)) return functions.value(indexOfSymbol(name), orderOfState(name), x);
      return name === VARIABLE ? x : (isConstant(name) ? solution.constants : parameters)[indexOfSymbol(name)];
    };
  const points = Array.from(functions.mesh).flatMap((x, i, mesh) =>
    i === 0 ? [] : [0.1, 0.3, 0.5, 0.7, 0.9].map((s) => x + s * (mesh[i - 1] - x)),
  );
  return rootsOf(model).every((root) => {
    const argument = expandPrimes(root.args[0]);
    return points.every((x) => evaluate(argument, valueAt(x)) > -4 * system.tolerance);
  });
}

const isSwitch = ({ op, args }: Expr): boolean =>
  ['sign', 'step', 'lt', 'le'].includes(op) && args.some((arg) => dependsOn(arg, isUnknown));

/** Roots below the first power have an infinite slope at 0. */
const isSteepRoot = (node: Expr): boolean => isRoot(node) && !(node.args[1]?.value > 1);

/** sign(g) as g / sqrt(g² + w²), g^p as g (g² + w²)^((p - 1)/2), and tests as shares between 0 and 1 that mix the branches of `if`. */
function smoothed(model: Model, width: Expr): Model['equations'] {
  const sign = (g: Expr): Expr => div(g, call('sqrt', add(pow(g, TWO), pow(width, TWO))));
  const step = (g: Expr): Expr => mul(num(0.5), add(ONE, sign(g)));
  return mapRelations(model.equations, (node) => {
    const { op, args } = node;
    const [a, b, c] = args;
    if (isSteepRoot(node)) return mul(a, pow(add(pow(a, TWO), pow(width, TWO)), div(sub(b ?? num(0.5), ONE), TWO)));
    if (isSwitch(node)) return op === 'sign' ? sign(a) : op === 'step' ? step(a) : step(sub(b, a));
    if (op === 'if' && dependsOn(a, isUnknown)) return add(mul(a, b), mul(sub(ONE, a), c));
    if ((op !== 'and' && op !== 'or') || !dependsOn(node, isUnknown)) return undefined;
    return op === 'and' ? mul(a, b) : sub(add(a, b), mul(a, b));
  });
}

/** The limit of smoothed problems, on a finite interval, with the last change as the error of the smoothing. */
export function solveSmoothed(job: Job): { run: Run; error: number } | undefined {
  if (!postOrder(residualsOf(job.model.equations)).some((node) => isSwitch(node) || isSteepRoot(node)))
    return undefined;
  const index = job.parameters.length;
  const name = 'the width of the smoothing';
  const smooth = { ...withNewParameter(job, 'width', 1, (width) => smoothed(job.model, width)), allowance: 0.25 };
  let run = solveFinite({ ...smooth, roughly: ROUGH_TOLERANCE });
  for (let [width, last] = [1, Infinity]; isUsable(run) && width > 1e-13; width /= 10) {
    const sharper = withParameter(smooth, index, width / 10);
    const before = present(run.system, run.solution);
    const wasExact = last < 1e-3;
    run = walk(sharper, index, width, run, name);
    if (run.reached) break;
    if (last < 1e-2) run = solveFrom(sharper, run);
    const { error, excess } = difference(before, run);
    if (wasExact && run.verdict === 'met' && excess < 2 && error < 0.5 * last + 0.5 * run.system.tolerance) {
      if (!staysUnderRoots(job, run)) break;
      note(
        job,
        'smoothed',
        `A jump or root that depends on the solution was smoothed, and sharpened to a width of ${short(width / 10)}, where the solution had stopped changing.`,
      );
      return { run, error };
    }
    last = error;
  }
  return undefined;
}
