// The first stage: rough values of the eigenvalues that the `find` line asks for, in clusters, with none left out.
import { Refusal, short } from '../../bvp/refusal.ts';
import type { Diagnostic, EigenRequest } from '../../language/problem.ts';
import { complex, distance, modulus, type Complex } from '../../numerics/complex.ts';
import { escapeOf } from './asymptotics.ts';
import { EPSILON } from './cluster.ts';
import type { Weight } from './compare.ts';
import { Cover, keyOf, type Goal } from './cover.ts';
import type { Seed } from './disc.ts';
import { GENERIC } from './coefficients.ts';
import { shown } from './messages.ts';
import { planFor } from './plan.ts';
import type { Problem } from './problem.ts';
import type { Cluster } from './refine.ts';
import { Shifted } from './shifted.ts';
import { conform } from './meshes.ts';

/** An eigenvalue of the first stage or the second. */
export interface Located {
  readonly value: Complex;
  /** As |error| / (1 + |value|). */
  readonly error: number;
}

export interface Search {
  /** `seeds` are absent where the first stage has no eigenfunctions. */
  readonly clusters: readonly (Cluster & { readonly seeds?: readonly Seed[] })[];
  /** Picks and numbers the wanted ones, from each cluster's refined eigenvalues. */
  select<T extends Located>(refined: readonly (readonly T[])[]): { index: number; pair: T }[];
  readonly weight?: (value: Complex) => Weight;
  readonly diagnostics: readonly Diagnostic[];
  readonly isComplete: boolean;
}

/** Above this many intervals at its lower end, a range is not counted off from the lowest eigenvalue. */
const COUNTABLE = 60;

/** With every condition at one regular point, and no eigenvalue in them, only 0 solves the problem. */
function isInitialValueProblem(problem: Problem): boolean {
  const { imposed, ends, pencil } = problem;
  const isFixed = ({ coefficient }: { coefficient: { length: number } }): boolean => coefficient.length === 1;
  return (
    ends.every(({ kind }) => kind === 'regular') &&
    new Set(imposed.flatMap(({ places }) => places)).size === 1 &&
    imposed.every(({ terms }) => terms.every(isFixed)) &&
    pencil.terms.every((term) => term.order < pencil.layout.orders[term.index] || isFixed(term)) &&
    new Shifted(problem, conform(problem, planFor(problem, [GENERIC], 4, 1)), 4, GENERIC, 1).isRegular
  );
}

function goalOf(problem: Problem, { find, findSpan, name }: EigenRequest): Goal {
  const valueOf = problem.coefficients.valueOf.bind(problem.coefficients);
  const all = { count: Infinity, from: -Infinity, to: Infinity };
  const refuse = (code: string, message: string): Refusal =>
    new Refusal('invalid', code, message, findSpan ?? problem.pencil.model.equations[0].span);
  if (find.kind === 'near') {
    const target = complex(valueOf(find.real), valueOf(find.imag));
    if (!Number.isFinite(modulus(target)))
      throw refuse('bad-target', 'The point after "near" must be a finite number.');
    return { ...all, count: find.count, target };
  }
  const [from, to] = find.kind === 'range' ? [valueOf(find.from), valueOf(find.to)] : [-Infinity, Infinity];
  if (!(from <= to))
    throw refuse('bad-target', `The range runs from ${short(from)} to ${short(to)}; its left end must be the smaller.`);
  const escape = escapeOf(problem);
  if (escape && (from === -Infinity || to === Infinity)) {
    const how =
      escape === 'left'
        ? 'to ever lower real parts, so none is the lowest'
        : 'along the imaginary axis, so their real parts do not order them';
    throw refuse('no-lowest', `The values of ${name} run off ${how}. Ask for those near a point, as in: find 6 near 0`);
  }
  if (find.kind === 'indices') return { ...all, count: (find.indices.at(-1) ?? -1) + 1 };
  const isCountable =
    !escape && (from === -Infinity || planFor(problem, [complex(from)], 4.5, 14).intervals < COUNTABLE);
  return { ...all, from: isCountable ? -Infinity : from, to };
}

/** Below this relative distance, rounding errors mix eigenfunctions by more than the tolerance. */
export const closenessFor = (tolerance: number): number => Math.max(1e-4, (300 * EPSILON) / tolerance);

/** Groups the eigenvalues that are too close for one to be refined without the other. */
function clustersOf(seeds: readonly Seed[], wanted: readonly Seed[], tolerance: number): Search['clusters'] {
  const closeness = closenessFor(tolerance);
  const isClose = (a: Seed, b: Seed): boolean =>
    distance(a.value, b.value) < Math.min(closeness * a.scale, 0.004 * a.radius, closeness * b.scale, 0.004 * b.radius);
  const taken = new Set<Seed>();
  return wanted.flatMap((first) => {
    if (taken.has(first)) return [];
    const members = new Set([first]);
    for (const member of members) for (const seed of seeds) if (isClose(member, seed)) members.add(seed);
    for (const member of members) taken.add(member);
    const gap = seeds.reduce(
      (least, seed) =>
        members.has(seed) ? least : Math.min(least, ...[...members].map(({ value }) => distance(value, seed.value))),
      0.2 * first.radius,
    );
    return [{ guesses: [...members].map(({ value }) => value), gap, mesh: first.wave.re.mesh, seeds: [...members] }];
  });
}

/** By key; eigenvalues whose keys agree within their errors, as conjugates do, by imaginary and then real part. */
function ordered<T extends Located>(goal: Goal, items: readonly T[]): T[] {
  const sorted = items.toSorted((a, b) => keyOf(goal, a.value) - keyOf(goal, b.value));
  const doubt = ({ value, error }: T): number => (Math.min(error, 1e-6) + 1e-13) * (1 + modulus(value));
  const runs: T[][] = [];
  sorted.forEach((item, n) => {
    const before = sorted[n - 1];
    if (before && keyOf(goal, item.value) - keyOf(goal, before.value) <= doubt(item) + doubt(before))
      runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs.flatMap((run) => run.toSorted((a, b) => a.value.im - b.value.im || a.value.re - b.value.re));
}

export function searchSpectrum(problem: Problem, request: EigenRequest, tolerance: number): Search {
  const { find, findSpan, name } = request;
  const diagnostics: Diagnostic[] = [];
  const say = (severity: Diagnostic['severity'], code: string, message: string): void =>
    void diagnostics.push({ severity, code, message, ...findSpan });
  if (isInitialValueProblem(problem)) {
    say(
      'warning',
      'no-eigenvalues',
      `All conditions stand at one point, so for every ${name} only 0 solves the problem: it has no eigenvalues.`,
    );
    return { clusters: [], select: () => [], diagnostics, isComplete: true };
  }
  const goal = goalOf(problem, request);
  const cover = new Cover(problem, goal);
  const interruption = problem.work.within(0.6, () => cover.search());
  const { wanted, continuumAt, stuckAt, seeds } = cover;
  const [from, to] =
    find.kind === 'range'
      ? [find.from, find.to].map((end) => problem.coefficients.valueOf(end))
      : [-Infinity, Infinity];

  let isComplete = !interruption && !stuckAt;
  const isShort = wanted.length < goal.count && goal.to === Infinity;
  const found = `${wanted.length === 0 ? 'No' : wanted.length} ${wanted.length === 1 ? 'eigenvalue was' : 'eigenvalues were'} found`;
  if (interruption === 'stopped') say('warning', 'stopped', 'The search was stopped; eigenvalues may be missing.');
  else if (!isComplete) {
    const where = stuckAt ? ` near ${name} = ${shown(stuckAt)}` : '';
    say(
      'warning',
      'incomplete-list',
      `The search could not go on${where}, so eigenvalues may be missing and the indices may be wrong. Ask for fewer, or for those near a point.`,
    );
  } else if (continuumAt && keyOf(goal, continuumAt) <= cover.bound) {
    isComplete = problem.pencil.isReal && cover.isReal;
    const doubt = isComplete ? 'Eigenvalues inside it are not looked for.' : 'Eigenvalues close to it may be missing.';
    say(
      'warning',
      'continuous-spectrum',
      `${found} outside the continuous spectrum, which the search met near ${name} = ${shown(continuumAt)}. ${doubt}`,
    );
  } else if (isShort) {
    isComplete = cover.isExhaustive;
    say(
      'warning',
      isComplete ? 'no-eigenvalues' : 'incomplete-list',
      `${found}, and ${isComplete ? 'the problem has no more' : 'the search met no more as far as it went'}.`,
    );
  }
  for (const { position, derived, stated } of problem.ends) {
    if (Number.isFinite(position) && derived > stated.length)
      diagnostics.push({
        severity: 'info',
        code: 'derived-condition',
        message: `The end ${short(position, 6)} is singular: the eigenfunctions are made of the solutions that are smallest there.`,
      });
  }
  if (goal.from > -Infinity) say('info', 'local-indices', 'The eigenvalues are numbered from 0 within the range.');

  // Those below the wanted ones need only be counted, but for any that could change places with them.
  const indices = new Set(find.kind === 'indices' ? find.indices : wanted.keys());
  const chosen = wanted.filter(({ value, scale }, n) => indices.has(n) && value.re > from - 1e-5 * scale);
  const isTied = (a: Seed, b: Seed): boolean =>
    Math.abs(keyOf(goal, a.value) - keyOf(goal, b.value)) <= 1e-5 * Math.min(a.scale, b.scale);
  const clusters = clustersOf(
    seeds,
    wanted.filter((seed) => chosen.some((other) => isTied(seed, other))),
    tolerance,
  );
  const inClusters = new Set(clusters.flatMap((cluster) => cluster.seeds));
  const counted = wanted.filter((seed) => !inClusters.has(seed));
  const select = <T extends Located>(refined: readonly (readonly T[])[]): { index: number; pair: T }[] => {
    const isAbove = (bound: number, { value, error }: Located): boolean =>
      value.re >= bound - Math.min(error, tolerance) * (1 + modulus(value));
    const items = [
      ...refined.flat().map((pair) => ({ value: pair.value, error: pair.error, pair })),
      ...counted.map(({ value }) => ({ value, error: 0, pair: undefined })),
    ];
    return ordered(
      goal,
      items.filter((item) => isAbove(goal.from, item)),
    ).flatMap(({ pair }, index) => {
      if (!pair) return [];
      const isWanted =
        find.kind === 'range'
          ? isAbove(from, pair) && isAbove(-to, { ...pair, value: complex(-pair.value.re, pair.value.im) })
          : find.kind === 'near'
            ? index < find.count
            : indices.has(index);
      return isWanted ? [{ index, pair }] : [];
    });
  };
  return { clusters, select, diagnostics, isComplete };
}
