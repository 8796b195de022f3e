// Infinite intervals. `truncate` moves the conditions at infinity to a cut-off, and moves that outward until the
// solution no longer changes anywhere, beyond the cut-off too; the last change stands for the cut-off's error. The
// meshes grow geometrically, so even algebraic decay costs few intervals. `map` solves on the whole interval in a
// variable t in which infinity is a singular end (Kitzhofer and others, 2010).
import type { Model } from '../language/problem.ts';
import { isParameter, VARIABLE } from '../language/symbols.ts';
import type { Functions } from '../outcome.ts';
import { FeatureScanner } from '../symbolic/features.ts';
import { Axis } from './axis.ts';
import { difference } from './compare.ts';
import { isInterrupted, isUsable } from './continuation.ts';
import type { Run } from './driver.ts';
import { formOf } from './form/form.ts';
import { note, rationed, type Job } from './job.ts';
import { solveFinite, solveWarm } from './ladder.ts';
import { growthOf, present } from './present.ts';
import { short } from './refusal.ts';

/** Without a guess a nonlinear problem starts short, where it is nearly linear and has only its principal solution. */
const [SHORT_START, LONG_START] = [3, 10];
const LONGEST = 1e30;
const ROUGH = 1e-3;

export interface InfiniteRun {
  readonly run: Run;
  readonly way: 'map' | 'truncate';
  /** The estimate of the cut-off's error, and whether it is within its part of the tolerance. */
  readonly limitError: number;
  readonly settled: boolean;
}

const guessScanners = new WeakMap<Model, FeatureScanner>();

/** Where the interval starts, and a length that holds the conditions' points and all jumps and bumps, the guess's too. */
function extentOf({ model, formOptions, parameters }: Job): {
  origin: number;
  length: number;
  infinite: readonly [boolean, boolean];
} {
  const form = formOf(model, formOptions);
  const axis = new Axis(form, parameters);
  const origin = [axis.left, axis.right].find(Number.isFinite) ?? 0;
  const [from, to] = [Math.max(axis.left, origin - 1e9), Math.min(axis.right, origin + 1e9)];
  const guesses = model.functions.flatMap(({ guess }) => guess ?? []);
  if (!guessScanners.has(model))
    guessScanners.set(model, new FeatureScanner(form.change ? [] : guesses, VARIABLE, isParameter));
  const jumps = form.breakpoints.find(axis.parameter, from, to).points;
  const bumps = [form.features, guessScanners.get(model)]
    .flatMap((scanner) => scanner?.scan(axis.parameter, from, to) ?? [])
    .filter(({ singular, height }) => !singular && height < 1e50);
  const points = form.conditionKernel(form.conditions).positions.map((position) => axis.toT(axis.valueOf(position)));
  // Endless jumps or bumps are a periodic coefficient's, and mark no place.
  const marks = [
    ...points,
    ...(jumps.length < 200 ? jumps : []),
    ...(bumps.length < 200 ? bumps.map(({ position }) => position) : []),
  ];
  const farthest = Math.max(0, ...marks.filter(Number.isFinite).map((t) => Math.abs(t - origin)));
  const least = form.linear || guesses.length > 0 ? LONG_START : SHORT_START;
  return { origin, length: Math.max(least, 2 * farthest, Math.abs(origin)), infinite: axis.infinite };
}

/** The job on the mapped interval. A solution with a cut-off, where there is one, gives the scale and the growth. */
export function mapped(job: Job, pilot?: Run): Job {
  const functions = pilot && present(pilot.system, pilot.solution);
  const width = functions ? functions.window[1] - functions.window[0] : extentOf(job).length;
  const mapScale = 2 ** Math.round(Math.log2(Math.min(width, 100 * extentOf(job).length) / 3));
  if (!pilot) return { ...job, formOptions: { firstOrder: true, mapScale } };
  if (pilot.system.form.options.mapScale) return { ...job, formOptions: pilot.system.form.options };
  const { system, solution } = pilot;
  let allowance = 1;
  const growth = job.model.functions.map((_, j): [number, number] => {
    const { index } = system.form.slot(j, 0);
    const [left, right] = ([0, 1] as const).map((side) => {
      const power = system.axis.infinite[side] ? growthOf(solution, index, side) : 0;
      // The bounded function's error counts against its limit, which may be small, and not against 1.
      if (power > 0)
        allowance = Math.min(
          allowance,
          0.1,
          0.1 * Math.abs(solution.value(index, power, side === 0 ? system.left : system.right)) * mapScale ** power,
        );
      return power;
    });
    return [left, right];
  });
  return { ...job, allowance, formOptions: { firstOrder: true, mapScale, growth } };
}

/** `leave` is called once where the changes fall like a power of the length, and may end the search with its own answer. */
function truncate(
  job: Job,
  earlier: Functions | undefined,
  leave?: (run: Run) => InfiniteRun | undefined,
): InfiniteRun {
  const { origin, length: first, infinite } = extentOf(job);
  const cutAt = (length: number): Job => ({
    ...job,
    allowance: 0.25,
    cutOff: [infinite[0] ? origin - length : origin, infinite[1] ? origin + length : origin],
  });
  let length = earlier ? Math.max(first, (earlier.window[1] - earlier.window[0]) * 1.5) : first;
  let run = solveFinite(cutAt(length), earlier);
  // The solution may need more room, or less, than the first guess at its scale.
  for (const other of [4 * first, 20 * first, ...(first === LONG_START ? [SHORT_START] : [])]) {
    if (isUsable(run) || isInterrupted(run) || run.system.linear) break;
    const again = solveFinite(cutAt(other));
    if (isUsable(again)) [run, length] = [again, other];
  }
  let last = { error: Infinity, excess: Infinity };
  const unsettled = (): InfiniteRun => ({ run, way: 'truncate', limitError: last.error, settled: false });
  for (let [factor, idle, slow, failures] = [run.system.linear ? 3 : 1.7, 0, 0, 0]; isUsable(run);) {
    if (length > LONGEST || failures > 12 || idle >= 12 || (idle >= 2 && run.solution.intervals > 1000)) break;
    const shorter = present(run.system, run.solution);
    const longer = solveWarm(cutAt(length * factor), shorter);
    if (isInterrupted(longer)) return { ...unsettled(), run: { ...run, verdict: longer.verdict } };
    if (!isUsable(longer)) {
      [factor, failures] = [Math.max(Math.sqrt(factor), 1.1), failures + 1];
      continue;
    }
    const change = difference(shorter, longer);
    const ratio = change.excess / last.excess;
    [run, length, last, idle] = [longer, length * factor, change, ratio > 0.7 ? idle + 1 : 0];
    // If the changes go on falling at this ratio, those still to come add up to no more than this.
    const remaining = Math.max(1, 2 / (factor - 1), ratio < 1 ? ratio / (1 - ratio) : 10);
    if (change.excess * remaining <= 2) return { run, way: 'truncate', limitError: change.error, settled: true };
    const isSlow = ratio > factor ** -6 && ratio < 0.7 && change.error < 1e-2 && change.excess > 100;
    const answer = isSlow && ++slow === 2 ? leave?.(run) : undefined;
    if (answer) return answer;
    const calm = run.system.linear || change.error < 1e-2 || idle > 2;
    factor = isSlow ? Math.min(factor * 2, 20) : Math.min(factor * 1.4, Math.max(factor, calm ? 3 : 1.7));
  }
  return unsettled();
}

export function solveInfinite(job: Job, earlier: Functions | undefined): InfiniteRun {
  const { infinity, points } = job.task.settings;
  const byMap = (run: Run): InfiniteRun => ({ run, way: 'map', limitError: 0, settled: true });
  if (infinity === 'map') {
    const pilot = truncate({ ...job, roughly: ROUGH }, earlier);
    return byMap(
      pilot.settled
        ? solveFinite(mapped(job, pilot.run), present(pilot.run.system, pilot.run.solution))
        : solveFinite(mapped(job), earlier),
    );
  }
  // Only Gauss collocation is sure to keep off the singular end that the map makes.
  const mayMap = !infinity && !points && job.method.discretization.name === 'collocation';
  const tryMap = (pilot: Run): InfiniteRun | undefined => {
    const run = solveWarm(rationed(mapped(job, pilot), 2e8), present(pilot.system, pilot.solution));
    return run.verdict === 'met' ? byMap(run) : undefined;
  };
  const found = truncate(job, earlier, mayMap ? tryMap : undefined);
  if (found.way === 'truncate' && found.settled) {
    const { axis, left, right } = found.run.system;
    const place = axis.toX(axis.infinite[1] ? right : left, found.run.solution.constants);
    note(
      job,
      'cut-off',
      `The interval was cut off at ${axis.infinite[0] && axis.infinite[1] ? '±' : ''}${short(place)}, where the solution had stopped changing.`,
    );
  }
  return found;
}
