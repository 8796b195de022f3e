// Computes eigenfunctions on first use, each until two meshes agree on it to the tolerance.
import type { Diagnostic } from '../../../language/problem.ts';
import type { Functions } from '../../../outcome.ts';
import type { Place } from '../mesh/chart.ts';
import { Search } from '../search.ts';
import { missOf } from '../shot.ts';
import type { SturmProblem } from '../sturm-problem.ts';
import { attempt, Failure, shown, warning } from '../work.ts';
import type { Track } from './branch.ts';
import { orthonormalModes } from './cluster.ts';
import { discrepancy, Eigenfunction, trackAt, type Computed } from './eigenfunction.ts';
import { Joinery, type Mode } from './mode.ts';

const MAX_LEVEL = 3;
const MAX_CLUSTER = 64;
/** How many are kept. The others are computed again when they are used again, so that thousands fit into memory. */
const KEPT = 32;
const CHECKED_FRACTIONS = [0.13, 0.41, 0.62, 0.94];
const FINE = { level: 1, reach: 1 };

export function clusterWarning(first: number, last: number): Diagnostic {
  const message =
    last - first < MAX_CLUSTER
      ? `The eigenvalues ${first} to ${last} are too close to separate their eigenfunctions. These are orthonormal, but only their span is accurate.`
      : `More than ${MAX_CLUSTER} eigenvalues in a row are too close to separate their eigenfunctions. These lie in the right span, but need not be orthogonal.`;
  return warning('cluster', message);
}

/** Neighbours closer than this mix by more than the tolerance. */
export function clusterRadius(problem: SturmProblem, index: number, energy: number, rounding: number): number {
  const mixing = rounding / Math.min(problem.task.tolerance, 1e-6);
  return Math.min(mixing, 1e-4 * problem.spacingAt(index, energy));
}

/** Stands in where an eigenfunction cannot be computed. */
function missing(problem: SturmProblem, index: number, { message }: Failure): Functions {
  const diagnostics = [
    warning('eigenfunction-accuracy', `The eigenfunction ${index} could not be computed. ${message}`),
  ];
  const { core } = problem.mesh.layout;
  return { value: () => NaN, mesh: core, window: core, diagnostics };
}

export class Eigenfunctions {
  private readonly problem: SturmProblem;
  /** The indices whose cluster the outcome warns of already. */
  private readonly announced: ReadonlySet<number>;
  private readonly recent = new Map<number, Eigenfunction | Failure>();
  /** These are always kept: another basis of the span would not be orthogonal to this one. */
  private readonly inClusters = new Map<number, Computed | Failure>();

  constructor(problem: SturmProblem, announced: ReadonlySet<number>) {
    this.problem = problem;
    this.announced = announced;
  }

  functions(index: number, energy: number): Functions {
    const first = this.get(index, energy);
    if (first instanceof Failure) return missing(this.problem, index, first);
    const current = (): Eigenfunction | undefined => {
      const eigenfunction = this.get(index, energy);
      return eigenfunction instanceof Failure ? undefined : eigenfunction;
    };
    return {
      value: (_, order, x) => current()?.value(order, x) ?? NaN,
      errorAt: (x) => current()?.errorAt(x) ?? NaN,
      get mesh() {
        return current()?.mesh ?? [];
      },
      window: first.window,
      diagnostics: first.diagnostics,
    };
  }

  sensitivity(index: number, energy: number): readonly [number, number] {
    const eigenfunction = this.get(index, energy);
    return eigenfunction instanceof Failure ? [NaN, NaN] : eigenfunction.sensitivity();
  }

  private get(index: number, energy: number): Eigenfunction | Failure {
    const { problem, recent } = this;
    let eigenfunction = recent.get(index);
    if (eigenfunction) return eigenfunction;
    problem.work.renew();
    eigenfunction = attempt(() => {
      const computed = this.inClusters.get(index) ?? this.compute(index, energy);
      return computed instanceof Failure ? computed : new Eigenfunction(problem, computed);
    });
    if (recent.size === KEPT) recent.delete([...recent.keys()][0]);
    recent.set(index, eigenfunction);
    return eigenfunction;
  }

  private compute(index: number, guess: number): Computed | Failure {
    const { problem } = this;
    const shooter = problem.shooter(FINE, 'full');
    const { energy, shot } = problem.polish(shooter, index, guess);
    const radius = clusterRadius(problem, index, energy, shot.rounding);
    const [first, last] = [-1, 1].map((side) => this.farthestNeighbour(index, energy, side * radius));
    if (first === last) return this.alone(index, energy, shot.slope);
    const indices = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    const diagnostics = indices.every((member) => this.announced.has(member)) ? [] : [clusterWarning(first, last)];
    const track = (at: number): Track => trackAt(problem, at, 1, 1);
    if (indices.length > MAX_CLUSTER) return { energy, mode: new Joinery(track(energy), energy).best(), diagnostics };
    const search = new Search(problem, shooter);
    const energies = indices.map((member) => search.find(member)?.energy ?? energy);
    const modes = orthonormalModes(track, energies, shot.rounding);
    const unseparated = new Failure('cluster', 'It cannot be told from the others of its cluster.');
    indices.forEach((member, i) =>
      this.inClusters.set(member, modes[i] ? { energy: energies[i], mode: modes[i], diagnostics } : unseparated),
    );
    return this.inClusters.get(index) ?? unseparated;
  }

  /** The last index that is reached in steps of the energy, of which each passes another eigenvalue. */
  private farthestNeighbour(index: number, energy: number, step: number): number {
    const shooter = this.problem.shooter(FINE, 'full');
    let farthest = index;
    for (let at = energy + step; at < this.problem.ceiling && Math.abs(farthest - index) < MAX_CLUSTER; at += step) {
      const miss = missOf(shooter(at));
      const reached = step > 0 ? Math.floor(miss) : Math.max(0, Math.ceil(miss));
      if ((reached - farthest) * step <= 0) break;
      farthest = reached;
    }
    return farthest;
  }

  private alone(index: number, guess: number, slope: number): Computed {
    const { problem } = this;
    const { tolerance } = problem.task;
    const modeAt = (level: number): { energy: number; mode: Mode } => {
      const energy =
        level === FINE.level
          ? guess
          : problem.polish(problem.shooter({ level, reach: 1 }, 'full'), index, guess, slope).energy;
      return { energy, mode: new Joinery(trackAt(problem, energy, level, 1), energy).best() };
    };
    const places = trackAt(problem, guess, 0, 0).nodes.flatMap(({ chart, from, to }) =>
      CHECKED_FRACTIONS.map((fraction): Place => ({ chart, s: from + fraction * (to - from) })),
    );
    let coarser = modeAt(0).mode;
    for (let level = 1, previous = Infinity; ; level++) {
      const { energy, mode } = modeAt(level);
      const error = places.reduce(
        (most, place) => Math.max(most, discrepancy(mode, coarser, place)),
        Number.EPSILON * (index + 1),
      );
      if (error <= tolerance) return { energy, mode, coarser, diagnostics: [] };
      if (level === MAX_LEVEL || !(error < previous / 8)) {
        const message = `The eigenfunction ${index} is accurate only to about ${shown(error, 1)}: rounding errors move it by that much.`;
        return { energy, mode, coarser, diagnostics: [warning('eigenfunction-accuracy', message)] };
      }
      [coarser, previous] = [mode, error];
    }
  }
}
