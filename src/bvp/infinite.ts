// Infinite intervals. `truncate` moves the conditions at infinity to a cut-off, and moves that outward until the
// solution no longer changes anywhere, beyond the cut-off too; the last change stands for the cut-off's error. The
// meshes grow geometrically, so even algebraic decay costs few intervals. `map` solves on the whole interval in a
// variable t in which infinity is a singular end (Kitzhofer and others, 2010).
import type { Functions } from '../outcome.ts';
import { Axis } from './axis.ts';
import { isInterrupted, isUsable } from './continuation.ts';
import type { Run } from './driver.ts';
import { formOf } from './form/form.ts';
import { note, type Job } from './job.ts';
import { solveFinite, solveWarm } from './ladder.ts';
import { present } from './present.ts';
import { short } from './refusal.ts';

const FIRST_LENGTH = 10;
const LONGEST = 1e30;

export interface InfiniteRun {
  readonly run: Run;
  readonly way: 'map' | 'truncate';
  /** The estimate of the cut-off's error, and whether it is within its part of the tolerance. */
  readonly cutOffError: number;
  readonly settled: boolean;
}

/** Where the interval starts, and a length that holds the conditions' points and the coefficients' jumps and bumps. */
function extentOf(job: Job): { origin: number; length: number; infinite: readonly [boolean, boolean] } {
  const form = formOf(job.model, job.formOptions);
  const axis = new Axis(form, job.parameters);
  const origin = [axis.left, axis.right].find(Number.isFinite) ?? 0;
  const [from, to] = [Math.max(axis.left, origin - 1e9), Math.min(axis.right, origin + 1e9)];
  const jumps = form.breakpoints.find(axis.parameter, from, to).points;
  const bumps = form.features
    .scan(axis.parameter, from, to)
    .filter(({ singular, height }) => !singular && height < 1e50);
  const points = form.conditionKernel(form.conditions).positions.map((position) => axis.toT(axis.valueOf(position)));
  // Endless jumps or bumps are a periodic coefficient's, and mark no place.
  const marks = [
    ...points,
    ...(jumps.length < 200 ? jumps : []),
    ...(bumps.length < 200 ? bumps.map(({ position }) => position) : []),
  ];
  const farthest = Math.max(0, ...marks.filter(Number.isFinite).map((t) => Math.abs(t - origin)));
  return { origin, length: Math.max(FIRST_LENGTH, 2 * farthest, Math.abs(origin)), infinite: axis.infinite };
}

export function mapped(job: Job): Job {
  const mapScale = 2 ** Math.round(Math.log2(extentOf(job).length / 3));
  return { ...job, formOptions: { firstOrder: true, mapScale } };
}

/** The largest difference between two solutions on the longer one's mesh, as a mixed error and against the tolerances. */
function change(shorter: Functions, longer: Run): { error: number; excess: number } {
  const { system, solution } = longer;
  const functions = present(system, solution);
  const { mesh } = functions;
  let [error, excess] = [0, 0];
  const compare = (a: number, b: number, tolerance: number): void => {
    const mixed = Math.abs(a - b) / (1 + Math.abs(b));
    [error, excess] = [Math.max(error, mixed), Math.max(excess, mixed / tolerance)];
  };
  system.form.model.functions.forEach((_, j) => {
    for (let i = 0; i <= 3 * solution.intervals; i++) {
      const node = Math.floor(i / 3);
      const x = i % 3 === 0 ? mesh[node] : mesh[node] + ((i % 3) / 3) * (mesh[node + 1] - mesh[node]);
      compare(shorter.value(j, 0, x), functions.value(j, 0, x), system.controlled[j].tolerance);
    }
  });
  system.constantTolerances.forEach((tolerance, c) =>
    compare(shorter.constants?.[c] ?? NaN, solution.constants[c], tolerance),
  );
  return { error, excess };
}

function truncate(job: Job, earlier: Functions | undefined): InfiniteRun {
  const { origin, length: first, infinite } = extentOf(job);
  const cutAt = (length: number): Job => ({
    ...job,
    allowance: 0.25,
    cutOff: [infinite[0] ? origin - length : origin, infinite[1] ? origin + length : origin],
  });
  let length = first;
  let run = solveFinite(cutAt(length), earlier);
  // The solution may need more room, or less, than the first guess at its scale.
  for (const factor of [5, 0.4]) {
    if (isUsable(run) || isInterrupted(run) || (factor < 1 && first > FIRST_LENGTH)) break;
    const other = solveFinite(cutAt(first * factor));
    if (isUsable(other)) [run, length] = [other, first * factor];
  }
  let last = { error: Infinity, excess: Infinity };
  for (let [factor, idle] = [3, 0]; isUsable(run) && length < LONGEST && factor > 1.1 && idle < 8;) {
    const shorter = present(run.system, run.solution);
    const longer = solveWarm(cutAt(length * factor), shorter);
    if (isInterrupted(longer))
      return { run: { ...run, verdict: longer.verdict }, way: 'truncate', cutOffError: last.error, settled: false };
    if (!isUsable(longer)) {
      factor = Math.sqrt(factor);
      continue;
    }
    const difference = change(shorter, longer);
    const ratio = difference.excess / last.excess;
    [run, length, last, idle] = [longer, length * factor, difference, ratio > 0.7 ? idle + 1 : 0];
    // If the changes go on falling at this ratio, those still to come add up to no more than this.
    const remaining = Math.max(1, 2 / (factor - 1), ratio < 1 ? ratio / (1 - ratio) : 10);
    if (difference.excess * remaining <= 2) {
      note(
        job,
        'cut-off',
        `The interval was cut off at a distance of ${short(length)}, where the solution had stopped changing.`,
      );
      return { run, way: 'truncate', cutOffError: difference.error, settled: true };
    }
    factor =
      ratio > 1e-3 && ratio < 0.7 && difference.excess > 10
        ? Math.min(factor * 2, 20)
        : Math.min(factor * 1.3, Math.max(factor, 3));
  }
  return { run, way: 'truncate', cutOffError: last.error, settled: false };
}

export function solveInfinite(job: Job, earlier: Functions | undefined): InfiniteRun {
  const { infinity } = job.task.settings;
  const byMap = (): InfiniteRun => ({
    run: solveFinite(mapped(job), earlier),
    way: 'map',
    cutOffError: 0,
    settled: true,
  });
  if (infinity === 'map') return byMap();
  const truncated = truncate(job, earlier);
  if (
    infinity ||
    truncated.settled ||
    isInterrupted(truncated.run) ||
    job.method.discretization.name !== 'collocation' ||
    job.task.settings.points
  )
    return truncated;
  const second = byMap();
  return second.run.verdict === 'met' ? second : truncated;
}
