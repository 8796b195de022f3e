// The scaled Prüfer method, as in NAG's D02KEF. With y = r sin θ / √S and z = r √S cos θ, the angle obeys
//
//   θ' = (S/p) cos²θ + ((E w - q)/S) sin²θ + g sin θ cos θ,
//
// which an adaptive Runge-Kutta pair integrates from both ends to the match point, together with ∂θ/∂E for Newton's
// method. The scale S is constant on each cell, and near the local size of z/y, so that θ' varies little.
import { ABSCISSAE, ERROR_WEIGHTS, TABLEAU } from '../../numerics/dormand-prince.ts';
import type { EigenMethod } from '../method.ts';
import { solveSturmLiouville, type Scheme } from './driver.ts';
import { checkSteps, KNOTS, refineThrough, type Level } from './levels.ts';
import type { MeshNode } from './mesh/node.ts';
import { DRIFT, INVERSE_P, Q, W } from './problem/coefficients.ts';
import type { Ray } from './propagators/cell.ts';
import type { Root } from './roots.ts';
import { Search } from './search.ts';
import { isMeshFixed, STURM_OPTIONS } from './settings.ts';
import { impedanceAt, matchOf, meet, rayFrom, type Shot } from './shot.ts';
import { sturmLiouvilleRefusal, type SturmProblem } from './sturm-problem.ts';

const TIGHTENING = 30;
const TIGHTEST = 1e-16;

const angleSlopes = new Float64Array(7);
const rateSlopes = new Float64Array(7);

class AngleShot {
  private readonly problem: SturmProblem;
  private readonly energy: number;
  /** The error that one step may make in θ. */
  private readonly tolerance: number;
  private readonly points: number[] | undefined;
  private steps = 0;

  /** `points` collects the ends of the steps. */
  constructor(problem: SturmProblem, energy: number, tolerance: number, points?: number[]) {
    this.problem = problem;
    this.energy = energy;
    this.tolerance = tolerance;
    this.points = points;
  }

  shoot(): Shot {
    const { problem, energy } = this;
    const route = problem.routeAt(energy, KNOTS);
    const match = matchOf(route, energy, problem.task.settings.match);
    const [left, right] = route.starts.map(rayFrom);
    for (const [ray, cells] of [
      [left, route.cells.slice(0, match)],
      [right, route.cells.slice(match).toReversed()],
    ] as const) {
      for (const cell of cells) {
        if (cell.node.point) cell.advance(ray, energy, ray === left);
        else this.cross(ray, cell.node, ray === left ? 1 : -1);
      }
    }
    return meet(left, right, impedanceAt(route, match, energy), energy, this.steps, route);
  }

  private cross(ray: Ray, node: MeshNode, direction: number): void {
    const { energy, tolerance, problem } = this;
    const { chart } = node;
    const [start, length] = [direction > 0 ? node.from : node.to, node.to - node.from];
    const scale = Math.max(node.impedance(energy), chart.logarithmic ? 1 / node.resistance : 0);
    const slopes = (stage: number, along: number, angle: number, rate: number): void => {
      const s = start + direction * along;
      const sample = chart.at(s);
      const stretch = chart.stretch(s);
      const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
      const a = scale * sample[INVERSE_P] * stretch;
      const b = ((energy * sample[W] - sample[Q]) / scale) * stretch;
      const g = direction * sample[DRIFT] * stretch;
      angleSlopes[stage] = a * cos * cos + b * sin * sin + g * sin * cos;
      rateSlopes[stage] =
        (sample[W] / scale) * stretch * sin * sin + rate * (2 * (b - a) * sin * cos + g * (cos * cos - sin * sin));
    };
    let angle = Math.atan2(scale * ray.y, ray.z);
    let rate = ray.norm / (scale * ray.y * ray.y + (ray.z / scale) * ray.z);
    slopes(0, 0, angle, rate);
    for (let along = 0, h = length; along < length;) {
      h = Math.min(h, length - along);
      let [nextAngle, nextRate] = [angle, rate];
      for (let i = 0; i < TABLEAU.length; i++) {
        nextAngle = angle;
        nextRate = rate;
        for (let j = 0; j <= i; j++) {
          nextAngle += h * TABLEAU[i][j] * angleSlopes[j];
          nextRate += h * TABLEAU[i][j] * rateSlopes[j];
        }
        slopes(i + 1, along + ABSCISSAE[i] * h, nextAngle, nextRate);
      }
      let [error, rateError] = [0, 0];
      for (let j = 0; j < ERROR_WEIGHTS.length; j++) {
        error += h * ERROR_WEIGHTS[j] * angleSlopes[j];
        rateError += h * ERROR_WEIGHTS[j] * rateSlopes[j];
      }
      // ∂θ/∂E needs few digits, but it must not be left to go unstable where θ rests.
      const excess = Math.max(
        Math.abs(error) / tolerance,
        Math.abs(rateError) / (1e-3 * (Math.abs(nextRate) + node.mass / scale)) || 0,
      );
      problem.work.spend(4);
      if (excess <= 1) {
        const turns = Math.max(0, Math.floor(nextAngle / Math.PI));
        ray.zeros += turns;
        [angle, rate, along] = [nextAngle - turns * Math.PI, nextRate, h === length - along ? length : along + h];
        angleSlopes[0] = angleSlopes[6];
        rateSlopes[0] = rateSlopes[6];
        this.points?.push(chart.x(start + direction * along));
        checkSteps(problem, ++this.steps);
      }
      h *= excess < 1e4 ? Math.min(5, 0.85 * excess ** -0.2) : 0.1;
    }
    ray.y = Math.max(0, Math.sin(angle)) / Math.sqrt(scale);
    ray.z = Math.cos(angle) * Math.sqrt(scale);
    ray.norm = rate;
  }
}

function* levels(problem: SturmProblem, index: number, first: Root, loosest: number): Generator<Level> {
  let { energy } = first;
  for (let tolerance = loosest / TIGHTENING; tolerance > TIGHTEST; tolerance /= TIGHTENING) {
    const root = problem.polish((trial) => new AngleShot(problem, trial, tolerance).shoot(), index, energy);
    const mesh = (): number[] => {
      const { cells } = problem.routeAt(root.energy, KNOTS);
      const points = [cells[0].node.left.x, cells[cells.length - 1].node.right.x];
      new AngleShot(problem, root.energy, tolerance, points).shoot();
      return [...new Set(points)].toSorted((a, b) => a - b);
    };
    yield { root, energy: root.energy, error: Math.abs(root.energy - energy), mesh };
    ({ energy } = root);
  }
}

const SCHEME: Scheme = {
  name: 'prufer',
  mesh: 'runge-kutta',
  estimator: 'tighter-steps',
  prepare(problem) {
    const tolerance = Math.min(Math.max(0.1 * problem.task.tolerance, 1e-13), 1e-5);
    const search = new Search(problem, (energy) => new AngleShot(problem, energy, tolerance).shoot());
    return (index) => {
      const first = search.find(index);
      return first && refineThrough(problem, index, first, levels(problem, index, first, tolerance));
    };
  },
};

export const prufer: EigenMethod = {
  name: SCHEME.name,
  description: 'The scaled Prüfer angle, integrated from both ends by an adaptive Runge-Kutta method.',
  source: 'NAG D02KEF',
  options: STURM_OPTIONS,
  needs: 'A Sturm-Liouville problem, and a mesh that is not fixed.',
  refusal: (model, settings) =>
    sturmLiouvilleRefusal(model, settings) ??
    (isMeshFixed(settings) ? 'prufer chooses its own steps, and cannot keep a fixed mesh.' : undefined),
  solve: (task) => solveSturmLiouville(task, SCHEME),
};
