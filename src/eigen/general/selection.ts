// From the eigenvalues that the discs hold to those that the `find` line asks for, with their indices.
import { distance, modulus } from '../../numerics/complex.ts';
import { keyOf, slackOf, type Cover, type Goal } from './cover.ts';
import type { Seed } from './disc.ts';
import { closenessFor, type Cluster, type Located, type Search } from './first-stage.ts';

/** Of the goal's eigenvalues, those with these indices and with real parts from `from` on. */
export interface Wish {
  readonly hasIndex: (index: number) => boolean;
  readonly from: number;
}

function clustersOf(seeds: readonly Seed[], wanted: readonly Seed[], tolerance: number): Cluster[] {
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
    return [{ guesses: [...members].map(({ value }) => value), gap, seeds: [...members] }];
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

export function selectionOf(
  goal: Goal,
  { seeds, wanted }: Cover,
  wish: Wish,
  tolerance: number,
): Pick<Search, 'clusters' | 'select'> {
  // The others need only be counted, but for any that could change places with a chosen one.
  const chosen = wanted.filter((seed, index) => wish.hasIndex(index) && seed.value.re > wish.from - slackOf(seed));
  const isTied = (a: Seed, b: Seed): boolean =>
    Math.abs(keyOf(goal, a.value) - keyOf(goal, b.value)) <= Math.min(slackOf(a), slackOf(b));
  const clusters = clustersOf(
    seeds,
    wanted.filter((seed) => chosen.some((other) => isTied(seed, other))),
    tolerance,
  );
  const inClusters = new Set(clusters.flatMap((cluster) => cluster.seeds));
  const counted = wanted
    .filter((seed) => !inClusters.has(seed))
    .map(({ value }) => ({ value, error: 0, pair: undefined }));
  // An eigenvalue that is on a bound, within its error, is inside.
  const isWithin = ({ value, error }: Located, from: number): boolean =>
    Math.max(from - value.re, value.re - goal.to) <= Math.min(error + 1e-13, tolerance) * (1 + modulus(value));
  return {
    clusters,
    select(refined) {
      const all = [...refined.flat().map((pair) => ({ value: pair.value, error: pair.error, pair })), ...counted];
      return ordered(
        goal,
        all.filter((item) => isWithin(item, goal.from)),
      ).flatMap(({ pair }, index) =>
        pair && wish.hasIndex(index) && isWithin(pair, wish.from) ? [{ index, pair }] : [],
      );
    },
  };
}
