// Pruess's method, as in SLEDGE: the coefficients are replaced by their values at the middle of each step, and that
// problem is solved exactly, with the exponential growth divided out. Its eigenvalues have an error in even powers of
// the step, which Richardson's extrapolation removes as the steps are halved.
import type { EigenMethod } from '../method.ts';
import { solveSturmLiouville, type Estimate, type Scheme } from './driver.ts';
import { onFixedMesh, startsAtEnds } from './fixed-mesh.ts';
import { checkSteps, KNOTS, refineThrough, type Level } from './levels.ts';
import type { Segment } from './mesh/chart.ts';
import type { Route } from './mesh/route.ts';
import { DRIFT, INVERSE_P, Q, W } from './problem/coefficients.ts';
import type { Cell, Ray } from './propagators/cell.ts';
import { eta, fillEta, zerosAcross } from './propagators/eta.ts';
import type { Root } from './roots.ts';
import { Search } from './search.ts';
import { isMeshFixed, STURM_OPTIONS } from './settings.ts';
import { impedanceAt, matchOf, meet, rayFrom, type Shooter } from './shot.ts';
import { sturmLiouvilleRefusal, type SturmProblem } from './sturm-problem.ts';

const MAX_LEVEL = 10;
const MAX_COLUMNS = 6;

/** `[step][1/p, q, w, exp(g/4)]`, each integrated over the step by the midpoint rule. */
function tabulate({ chart, from, to }: Segment, steps: number): Float64Array {
  const table = new Float64Array(4 * steps);
  for (let i = 0; i < steps; i++) {
    const s = from + ((i + 0.5) * (to - from)) / steps;
    const [sample, h] = [chart.at(s), (chart.stretch(s) * (to - from)) / steps];
    table[4 * i] = h * sample[INVERSE_P];
    table[4 * i + 1] = h * sample[Q];
    table[4 * i + 2] = h * sample[W];
    table[4 * i + 3] = Math.exp((h * sample[DRIFT]) / 4);
  }
  return table;
}

function cross(ray: Ray, table: Float64Array, energy: number, forward: boolean): void {
  for (let n = 0; n < table.length; n += 4) {
    const at = forward ? n : table.length - 4 - n;
    const resistance = table[at];
    const mass = table[at + 2];
    const stiffness = table[at + 1] - energy * mass;
    // The integrating factor changes in two half steps, which keeps the step symmetric.
    const factor = forward ? table[at + 3] : 1 / table[at + 3];
    const y = ray.y * factor;
    const v = (ray.z / factor) * resistance;
    const z = resistance * stiffness;
    const growth = fillEta(z, 1);
    const y1 = eta[0] * y + eta[1] * v;
    const v1 = z * eta[1] * y + eta[0] * v;
    const norm = (mass / 2) * (y1 * ((eta[0] + eta[1]) * y + eta[1] * v) - v1 * (eta[1] * y + eta[2] * v));
    const crossed = ray.arrive(
      y1 * factor,
      v1 / resistance / factor,
      growth,
      norm,
      mass > 0 ? Math.abs(table[at + 1]) / mass : 0,
    );
    ray.zeros += zerosAcross(z, y, v, y1, v1, crossed);
  }
}

/** The step problem with `stepsIn(cell)` equal steps in each cell of a route. */
class StepProblem {
  private readonly problem: SturmProblem;
  private readonly stepsIn: (cell: Cell) => number;
  private readonly tables = new WeakMap<Segment, Float64Array>();

  constructor(problem: SturmProblem, stepsIn: (cell: Cell) => number) {
    this.problem = problem;
    this.stepsIn = stepsIn;
  }

  readonly shooter: Shooter = (energy) => {
    const { problem, tables } = this;
    const route = problem.routeAt(energy, KNOTS);
    const steps = this.count(route);
    const match = matchOf(route, energy, problem.task.settings.match);
    const rays = route.starts.map(rayFrom);
    const advance = (cell: Cell, forward: boolean): void => {
      if (cell.node.point) return cell.advance(rays[forward ? 0 : 1], energy, forward);
      const table = tables.get(cell.node) ?? tabulate(cell.node, this.stepsIn(cell));
      tables.set(cell.node, table);
      cross(rays[forward ? 0 : 1], table, energy, forward);
    };
    for (let i = 0; i < match; i++) advance(route.cells[i], true);
    for (let i = route.cells.length - 1; i >= match; i--) advance(route.cells[i], false);
    return meet(rays[0], rays[1], impedanceAt(route, match, energy), energy, steps, route);
  };

  points(energy: number): number[] {
    const points = this.problem.routeAt(energy, KNOTS).cells.flatMap((cell) => {
      const [{ chart, from, to }, steps] = [cell.node, this.stepsIn(cell)];
      return Array.from({ length: steps + 1 }, (_, i) => chart.x(i === steps ? to : from + (i * (to - from)) / steps));
    });
    return [...new Set(points)];
  }

  private count({ cells }: Route): number {
    const steps = cells.reduce((total, cell) => total + this.stepsIn(cell), 0);
    checkSteps(this.problem, steps);
    this.problem.work.spend(steps / 2);
    return steps;
  }
}

/** Enough steps that each is short for the solution at this energy; only then do the even powers hold. */
function stepsFor({ node, level }: Cell, energy: number): number {
  const phase = energy > level ? Math.sqrt(energy - level) * node.length : 0;
  return Math.max(1, Math.ceil(phase / 2), node.chart.logarithmic ? Math.ceil(node.to - node.from) : 1);
}

function* levels(problem: SturmProblem, index: number, first: Root): Generator<Level> {
  let [row, energy]: [number[], number] = [[], first.energy];
  for (let level = 0; level <= MAX_LEVEL; level++) {
    const steps = new StepProblem(problem, (cell) => stepsFor(cell, first.energy) * 2 ** level);
    const root = problem.polish(steps.shooter, index, row[0] ?? energy);
    const next = [root.energy];
    row.slice(0, MAX_COLUMNS - 1).forEach((above, j) => next.push(next[j] + (next[j] - above) / (4 ** (j + 1) - 1)));
    const error = level < 2 ? Infinity : Math.abs(next[next.length - 1] - energy);
    [row, energy] = [next, next[next.length - 1]];
    yield { root, energy, error, mesh: () => steps.points(root.energy) };
  }
}

function byExtrapolation(problem: SturmProblem): (index: number) => Estimate | undefined {
  const search = new Search(problem, new StepProblem(problem, (cell) => 2 * stepsFor(cell, -Infinity)).shooter, 1e-4);
  return (index) => {
    const first = search.find(index);
    return first && refineThrough(problem, index, first, levels(problem, index, first));
  };
}

/** One step to each segment of the layout. */
function fixedShooter(problem: SturmProblem): Shooter {
  return (energy) => {
    const { layout, survey } = problem.meshAt(energy);
    const [left, right] = startsAtEnds(problem, energy).map(rayFrom);
    const match = problem.task.settings.match ?? survey.anchor;
    const advance = (ray: Ray, segment: Segment): void => {
      const { point } = segment;
      if (point) ray.arrive(ray.y, ray.z + (point.q - energy * point.w) * ray.y, 0, point.w * ray.y ** 2, 0);
      else cross(ray, tabulate(segment, 1), energy, ray === left);
    };
    const isLeft = ({ chart, to }: Segment): boolean => chart.x(to) <= match;
    for (const segment of layout.segments) if (isLeft(segment)) advance(left, segment);
    for (const segment of layout.segments.toReversed()) if (!isLeft(segment)) advance(right, segment);
    problem.work.spend(4 * layout.segments.length);
    const impedance = (1 + Math.sqrt(Math.abs(energy - survey.bottom)) * survey.length) / survey.resistance;
    return meet(left, right, impedance, energy, layout.segments.length, { stops: [] });
  };
}

const SCHEME: Scheme = {
  name: 'pruess',
  mesh: 'halving',
  estimator: 'richardson',
  prepare: (problem) =>
    isMeshFixed(problem.task.settings) ? onFixedMesh(problem, fixedShooter(problem)) : byExtrapolation(problem),
};

export const pruess: EigenMethod = {
  name: SCHEME.name,
  description: 'Piecewise constant coefficients, stabilised shooting and Richardson extrapolation.',
  source: 'Pruess and Fulton (1993), SLEDGE',
  options: STURM_OPTIONS,
  needs: 'A Sturm-Liouville problem.',
  refusal: sturmLiouvilleRefusal,
  solve: (task) => solveSturmLiouville(task, SCHEME),
};
