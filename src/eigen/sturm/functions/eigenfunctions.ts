// Computes eigenfunctions on first use, each until two meshes agree on it to the tolerance.
import type { Diagnostic } from '../../../language/problem.ts';
import type { Functions } from '../../../outcome.ts';
import type { Place } from '../mesh/chart.ts';
import type { Root } from '../roots.ts';
import { missOf } from '../shot.ts';
import type { SturmProblem } from '../sturm-problem.ts';
import { attempt, Failure, shown, warning } from '../work.ts';
import { plain } from './branch.ts';
import { orthonormalModes } from './cluster.ts';
import { discrepancy, Eigenfunction, trackAt, type Computed } from './eigenfunction.ts';
import { Joinery, type Mode } from './mode.ts';

const MAX_LEVEL = 3;
const MAX_CLUSTER = 64;
const CHECKED_FRACTIONS = [0.13, 0.41, 0.62, 0.94];
const FINE = { level: 1, reach: 1 };

export const clusterWarning = (first: number, last: number): Diagnostic =>
  warning(
    'cluster',
    `The eigenvalues ${first} to ${last} are too close to separate their eigenfunctions. These are orthonormal, but only their span is accurate.`,
  );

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
  private readonly computed = new Map<number, Computed | Failure>();

  constructor(problem: SturmProblem, announced: ReadonlySet<number>) {
    this.problem = problem;
    this.announced = announced;
  }

  functions(index: number, energy: number): Functions {
    const computed = this.get(index, energy);
    const functions = computed instanceof Failure ? computed : attempt(() => new Eigenfunction(this.problem, computed));
    return functions instanceof Failure ? missing(this.problem, index, functions) : functions;
  }

  /** dλ/dα for the condition y cos α = p y' sin α at each end: ∓(y² + (p y')²), and 0 where no condition counts. */
  sensitivity(index: number, energy: number): readonly [number, number] {
    const computed = this.get(index, energy);
    if (computed instanceof Failure) return [NaN, NaN];
    const { track } = computed.mode;
    const ends = [-1, 1].map((side, i) => {
      if (track.route.stops[i] !== 'end') return { square: 0, norm: 0 };
      const point = computed.mode.at(track.limit(side));
      const square = plain(point, point.y) ** 2 + plain({ ...point, logFactor: -point.logFactor }, point.z) ** 2;
      const { norm, y, z } = track.route.starts[i];
      return {
        square: this.problem.orientation * side * square,
        norm: (norm * (point.y ** 2 + point.z ** 2) * Math.exp(2 * point.log)) / (y * y + z * z),
      };
    });
    const norm = 1 + ends[0].norm + ends[1].norm;
    return [ends[0].square / norm, ends[1].square / norm];
  }

  private get(index: number, energy: number): Computed | Failure {
    if (!this.computed.has(index)) {
      this.problem.work.renew();
      const computed = attempt(() => this.compute(index, energy));
      this.computed.set(index, computed);
    }
    return this.computed.get(index) as Computed | Failure;
  }

  private compute(index: number, guess: number): Computed {
    const { problem } = this;
    const root = problem.polish(problem.shooter(FINE), index, guess);
    const members = this.clusterOf(index, root);
    return members.size > 1 ? this.inCluster(index, members, root.shot.rounding) : this.alone(index, root.energy);
  }

  private alone(index: number, guess: number): Computed {
    const { problem } = this;
    const { tolerance } = problem.task;
    const modeAt = (level: number, reach: number): { energy: number; mode: Mode } => {
      const { energy } = problem.polish(problem.shooter({ level, reach }), index, guess);
      return { energy, mode: new Joinery(trackAt(problem, energy, level, reach), energy).best() };
    };
    const places = trackAt(problem, guess, 0, 0).nodes.flatMap(({ chart, from, to }) =>
      CHECKED_FRACTIONS.map((fraction): Place => ({ chart, s: from + fraction * (to - from) })),
    );
    let coarser = modeAt(0, 1).mode;
    for (let level = 1, previous = Infinity; ; level++) {
      const { energy, mode } = modeAt(level, 1);
      const error = places.reduce(
        (most, place) => Math.max(most, discrepancy(mode, coarser, place)),
        Number.EPSILON * (index + 1),
      );
      if (error <= tolerance) return { energy, mode, reach: 1, coarser, diagnostics: [] };
      if (level === MAX_LEVEL || !(error < previous / 8)) {
        const message = `The eigenfunction ${index} is accurate only to about ${shown(error, 1)}: rounding errors move it by that much.`;
        return { energy, mode, reach: 1, coarser, diagnostics: [warning('eigenfunction-accuracy', message)] };
      }
      [coarser, previous] = [mode, error];
    }
  }

  /** The energies, by index, of the chain of close neighbours that the eigenvalue is in. */
  private clusterOf(index: number, root: Root): Map<number, number> {
    const { problem } = this;
    const shooter = problem.shooter(FINE);
    const radius = clusterRadius(problem, index, root.energy, root.shot.rounding);
    const members = new Map([[index, root.energy]]);
    for (const side of [-1, 1]) {
      for (let next = index + side, energy = root.energy; next >= 0 && members.size <= MAX_CLUSTER; next += side) {
        if (energy + radius >= problem.ceiling || side * missOf(shooter(energy + side * radius), next) <= 0) break;
        members.set(next, (energy = problem.polish(shooter, next, energy).energy));
      }
    }
    return members;
  }

  private inCluster(index: number, members: ReadonlyMap<number, number>, rounding: number): Computed {
    const { problem } = this;
    const indices = [...members.keys()].toSorted((a, b) => a - b);
    const energies = indices.map((member) => members.get(member) as number);
    if (indices.length > MAX_CLUSTER)
      throw new Failure('cluster', `It lies in a cluster of more than ${MAX_CLUSTER} eigenvalues.`);
    const modes = orthonormalModes((energy) => trackAt(problem, energy, 1, 1), energies, rounding);
    const isAnnounced = indices.every((member) => this.announced.has(member));
    const diagnostics = isAnnounced ? [] : [clusterWarning(indices[0], indices[indices.length - 1])];
    const unseparated = new Failure('cluster', 'It cannot be told from the others of its cluster.');
    indices.forEach((member, i) =>
      this.computed.set(
        member,
        modes[i] ? { energy: energies[i], mode: modes[i], reach: 1, diagnostics } : unseparated,
      ),
    );
    if (!modes[indices.indexOf(index)]) throw unseparated;
    return this.computed.get(index) as Computed;
  }
}
