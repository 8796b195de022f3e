// Shooting: initial value problems from each node, joined by Newton's method. Nodes that the user chooses stay; without
// any, they are placed so that no shot magnifies errors by much. What adapts besides is the integrator's tolerance.
import type { Settings } from '../../language/settings.ts';
import type { Discretization, MeshStart, MeshStep } from '../interfaces.ts';
import { StepSizes, subdivide, withFixedPoints } from '../meshes/sizes.ts';
import { ignoresOwnMesh, needsRegularEnds, requireRegularEnds } from '../needs.ts';
import { pointIn } from '../piecewise.ts';
import { Refusal, short } from '../refusal.ts';
import { Slopes } from '../slopes.ts';
import { distinctInside, type System } from '../system.ts';
import { INTEGRATOR_ORDER } from './integrator.ts';
import { MODERATE_GROWTH, SHOT_TERMS, Shots } from './shots.ts';

const FEWEST_SHOTS = 16;
const MOST_FIRST_SHOTS = 5000;
/** The length of a shot, in units of the fastest mode's. */
const REACH = 2;
const TIGHTEST = 2e-16;

function firstNodes({ system, guess }: MeshStart): Float64Array {
  const slopes = new Slopes(system);
  const sizes = new StepSizes(system, false);
  const h = (system.right - system.left) / FEWEST_SHOTS;
  for (let i = 0; i < FEWEST_SHOTS; i++) {
    const from = system.left + i * h;
    const rate = Math.max(...[0, 1].map((s) => slopes.fastestRate(guess, pointIn(from, h, s))));
    sizes.limit(from, from + h, Math.min(h, REACH / rate));
  }
  return sizes.mesh(MOST_FIRST_SHOTS);
}

/** In t. Without one, all shots run to the right. */
function matchPoint({ axis, left, right, settingSpans }: System, { match }: Settings): number {
  if (match === undefined) return right;
  const t = axis.toT(match);
  if (t >= left && t <= right) return t;
  const message = `match = ${short(match, 6)} lies outside the interval from ${short(axis.toX(left), 6)} to ${short(axis.toX(right), 6)}.`;
  throw new Refusal('invalid', 'incompatible-components', message, settingSpans.match);
}

export const shooting: Discretization = {
  name: 'shooting',
  description: 'Integrates from each node and joins the pieces: simple shooting on one interval, multiple on several.',
  source: "The classical method, with Dormand and Prince's integrator",
  options: ['intervals', 'initial_mesh', 'match'],
  needs: 'Ends that are not singular, and equations that are not very stiff.',
  firstOrder: true,
  refusal: (model, settings) => ignoresOwnMesh(model, settings) ?? needsRegularEnds(model, settings),
  prepare(system, settings) {
    requireRegularEnds(system, ['discretization', 'shooting']);
    const { left, right } = system;
    const match = matchPoint(system, settings);
    const withMatch = { ...system, fixedPoints: distinctInside([...system.fixedPoints, match], left, right) };
    const pinned = (settings.intervals ?? settings.initial_mesh ?? settings.mesh) !== undefined;
    let tolerance = Math.max(0.5 * system.tolerance, TIGHTEST);
    const next = ({ problem, mesh, estimate }: MeshStep): Float64Array | undefined => {
      const shots = problem as Shots;
      const tighter = Math.max(tolerance * Math.min(Math.max(0.1 / estimate.excess, 1e-3), 0.3), TIGHTEST);
      const partsOf = (i: number): number => Math.ceil(Math.log(1 + shots.growth[i]) / Math.log(MODERATE_GROWTH));
      const nodes = pinned ? mesh : subdivide(system, shots.mesh, partsOf);
      if (nodes.length <= shots.mesh.length && tighter === tolerance) return undefined;
      // Rounding errors do not shrink with the steps.
      if (pinned && shots.growth.some((growth) => growth * Number.EPSILON > 100 * system.tolerance)) return undefined;
      if (pinned || nodes.length === shots.mesh.length) tolerance = tighter;
      return nodes;
    };
    return {
      order: INTEGRATOR_ORDER,
      defectOrder: INTEGRATOR_ORDER,
      terms: SHOT_TERMS,
      choices: {},
      discretize: (mesh) => new Shots(system, withFixedPoints(withMatch, mesh), tolerance, match),
      adaptation: { name: pinned ? 'fixed' : 'growth', first: firstNodes, next },
    };
  },
};
