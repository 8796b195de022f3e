// The second stage: refines the mesh of one cluster until its eigenvalues and eigenfunctions meet the tolerance, and
// checks that they are the ones that the first stage saw.
import type { Settings } from '../../language/settings.ts';
import { complex, distance, modulus, type Complex } from '../../numerics/complex.ts';
import type { Eigenpair, Task } from '../../outcome.ts';
import { compareMeshes, partnersOf, type Comparison, type Pair, type Scheme } from './cluster.ts';
import { Grid } from './compare.ts';
import type { Seed } from './disc.ts';
import type { Cluster } from './first-stage.ts';
import { mostIntervals, subdivided } from './meshes.ts';
import type { Problem } from './problem.ts';
import { firstMesh, nextMesh } from './remesh.ts';
import { FEWEST_TERMS } from './resolution.ts';
import { Work, type Interruption } from './work.ts';

/** Why an eigenpair does not count as solved. */
export type Shortfall = 'fixed-mesh' | 'mesh-limit' | 'stalled' | 'sensitive' | Interruption['code'];
/** Why a cluster gave no eigenpair. */
export type Loss = Shortfall | 'unconfirmed';

export interface Answer extends Pair {
  /** The form that the eigenfunction is in. */
  readonly problem: Problem;
  readonly shortfall?: Shortfall;
  readonly history: Eigenpair['history'];
}

/** Filled as the work goes on, so that an interruption loses nothing. */
interface Trail {
  best?: Comparison;
  readonly steps: { readonly values: readonly Complex[]; readonly intervals: number }[];
}

const PASS = 0.7;
const MOST_ROUNDS = 20;
const MODERATE_INTERVALS = 2000;
/** How far a rough eigenpair that could not be refined is trusted. */
const ROUGH_ERROR = 1e-3;

function adapt(scheme: Scheme, cluster: Cluster, settings: Settings, trail: Trail): Shortfall | undefined {
  const { problem, stages, isFixed } = scheme;
  // The mesh to compare with is twice as fine.
  const limit = Math.ceil(mostIntervals(problem, stages, settings.max_intervals) / 2);
  let mesh = firstMesh(scheme, cluster, settings, limit);
  for (let round = 0, idle = 0, previous = Infinity; ; round++) {
    if (!mesh || (mesh.length - 1 > limit && round > 0)) return 'mesh-limit';
    const comparison = compareMeshes(scheme, mesh, cluster.guesses, cluster.gap);
    if (!comparison) {
      if (isFixed || ++idle > 2) return isFixed ? 'fixed-mesh' : 'stalled';
      mesh = subdivided(mesh, () => 2);
      continue;
    }
    const { excess, pairs } = comparison;
    const best = trail.best?.excess ?? Infinity;
    trail.steps.push({ values: pairs.map(({ value }) => value), intervals: pairs[0].wave.re.intervals });
    if (!trail.best || excess < best) trail.best = comparison;
    if (excess <= PASS) return undefined;
    if (isFixed) return 'fixed-mesh';
    // At a low order the limit may be plainly out of reach; a moderate mesh then does as well as the largest.
    const intervals: number = mesh.length - 1;
    if (stages < FEWEST_TERMS && intervals * excess ** (1 / (stages + 1)) > 2 * limit) {
      if (2 * intervals > MODERATE_INTERVALS) return 'mesh-limit';
      mesh = subdivided(mesh, () => Math.floor(MODERATE_INTERVALS / intervals));
      continue;
    }
    const next = nextMesh(scheme, mesh, comparison, excess > 0.2 * previous);
    idle = excess < 0.5 * best ? 0 : idle + 1;
    if (idle >= (next.isResolved ? 2 : 3) || round >= MOST_ROUNDS) return next.isResolved ? 'sensitive' : 'stalled';
    [mesh, previous] = [next.mesh, excess];
  }
}

/** An eigenpair as the first stage has it. */
function roughAnswer(task: Task, rough: Problem, seed: Seed, shortfall: Shortfall): Answer {
  // What little is left to do must not be interrupted again.
  const problem = { ...rough, work: new Work({ ...task, shouldStop: undefined }) };
  const controlled = task.model.functions.map((_, index) => ({ index, order: 0, tolerance: ROUGH_ERROR }));
  const grid = new Grid(problem, seed.wave.re.mesh, seed.wave.re.terms, controlled);
  const { wave } = grid.oriented(grid.unit(grid.trace(seed.wave)));
  const value = Math.abs(seed.value.im) < 1e-12 * seed.scale ? complex(seed.value.re) : seed.value;
  const errors = grid.points.map(() => ROUGH_ERROR);
  return { problem, value, wave, error: ROUGH_ERROR, points: grid.points, errors, shortfall, history: [] };
}

/** `rough` is the first stage's form of the problem, and `share` that of the remaining work which may be used. */
export function refineCluster(
  task: Task,
  scheme: Scheme,
  rough: Problem,
  cluster: Cluster,
  share: number,
): Answer[] | Loss {
  const { problem, isFixed } = scheme;
  const { guesses, gap, seeds, doubt = Infinity } = cluster;
  const trail: Trail = { steps: [] };
  const shortfall = problem.work.within(share, () => adapt(scheme, cluster, task.settings, trail));
  const isCutShort = shortfall !== undefined && shortfall !== 'stalled' && shortfall !== 'sensitive';
  const fallBack = (): Answer[] | Loss =>
    isCutShort ? (seeds?.map((seed) => roughAnswer(task, rough, seed, shortfall)) ?? shortfall) : 'unconfirmed';
  if (!trail.best) return fallBack();
  const { pairs } = trail.best;
  const starts = partnersOf(
    pairs.map(({ value }) => value),
    guesses,
  ).map((partner) => guesses[partner]);
  const moves = pairs.map(({ value }, j) => distance(value, starts[j]) / (1 + modulus(value)));
  const isLost = pairs.some(
    ({ value, error }, j) => moves[j] > Math.min((0.2 * gap) / (1 + modulus(value)), doubt + 3 * error),
  );
  if (isLost && !isFixed) return fallBack();
  return pairs.map((pair, j) => ({
    ...pair,
    problem,
    error: isLost ? Math.max(pair.error, moves[j]) : pair.error,
    shortfall: isLost ? 'fixed-mesh' : shortfall,
    history: [
      { value: starts[j].re, intervals: seeds?.[0].wave.re.intervals },
      ...trail.steps.map(({ values, intervals }) => ({
        value: values[partnersOf([pair.value], values)[0]].re,
        intervals,
      })),
    ],
  }));
}
