// One Chebyshev series on the whole interval. To the driver a degree n is a mesh of n intervals, so that a finer mesh is
// a higher degree.
import type { Model } from '../../language/problem.ts';
import type { Settings } from '../../language/settings.ts';
import type { Discretization, MeshStart, MeshStep } from '../interfaces.ts';
import { resolveModes } from '../meshes/modes.ts';
import { StepSizes } from '../meshes/sizes.ts';
import { firstBreak, ignoresOwnMesh } from '../needs.ts';
import { Refusal, short } from '../refusal.ts';
import type { System } from '../system.ts';
import { chebyshevMesh, Series, SERIES_TERMS } from './series.ts';

const FIRST_DEGREE = 16;
const MOST_FIRST_DEGREE = 100;
/** The matrix is dense, and its cost grows like the cube of these. */
const MOST_UNKNOWNS = 1200;
const MOST_EQUATIONS = 2500;

function sizeRefusal(functions: number, order: number, { degree, samples }: Settings): string | undefined {
  const most = Math.floor(MOST_UNKNOWNS / functions);
  const needed = (degree ?? order) + 1 - order;
  if (needed < 1) return `The degree must be at least ${order}, the order of the equations.`;
  if ((degree ?? 2 * order) > most) return `Its matrix is dense, which limits the degree to ${most} for this problem.`;
  if (samples === undefined) return undefined;
  if (samples < needed) return `The degree ${degree} needs at least ${needed} samples.`;
  return samples * functions > MOST_EQUATIONS
    ? `Its matrix is dense, which limits the samples to ${Math.floor(MOST_EQUATIONS / functions)} for this problem.`
    : undefined;
}

function refusal(model: Model, settings: Settings): string | undefined {
  const place = settings.degree === undefined && firstBreak(model);
  if (place)
    return `A coefficient jumps or kinks at ${place}, where one series cannot converge fast. Set a degree to see that.`;
  return sizeRefusal(model.functions.length, Math.max(...model.functions.map(({ order }) => order)), settings);
}

/** Enough for a few points in each interval of the mesh that the fast modes and narrow features ask for. */
function firstDegree(start: MeshStart): number {
  const { left, right } = start.system;
  const angles = resolveModes(start, new StepSizes(start.system))
    .mesh(MOST_FIRST_DEGREE)
    .map((t) => 2 * Math.asin(Math.sqrt((t - left) / (right - left))));
  const narrowest = angles.reduce(
    (least, angle, i) => (i > 0 ? Math.min(least, angle - angles[i - 1]) : least),
    Math.PI,
  );
  const wanted = Math.min((3 * Math.PI) / narrowest, MOST_FIRST_DEGREE);
  return Math.ceil(Math.max(FIRST_DEGREE, wanted, 0.8 * (start.guess?.intervals ?? 0)));
}

function raiseDegree({ system, problem, estimate }: MeshStep, most: number): Float64Array | undefined {
  const series = problem as Series;
  const { degree } = series;
  if (degree < most)
    return chebyshevMesh(system, Math.min(Math.ceil(degree * (estimate.excess < 100 ? 1.25 : 1.6)), most));
  series.limit = {
    code: 'degree-limit',
    message: `A Chebyshev series of degree ${degree} does not meet the tolerance, or cannot be shown to; its error is estimated at ${short(estimate.largest, 2)}. Smooth solutions need a higher degree or a looser tolerance; for thin layers and singularities take collocation.`,
  };
  return undefined;
}

export const chebyshev: Discretization = {
  name: 'chebyshev',
  description: 'One Chebyshev series on the whole interval, with exact conditions and least-squares collocation.',
  source: 'The NAG Library routine D02JBF',
  options: ['degree', 'samples'],
  needs: 'Smooth coefficients.',
  refusal: (model, settings) => ignoresOwnMesh(model, settings) ?? refusal(model, settings),
  prepare(system: System, settings) {
    const { functions, highestOrder } = system.layout;
    const reason = sizeRefusal(functions, highestOrder, settings);
    if (reason) {
      const message = `discretization = chebyshev cannot work here. ${reason}`;
      throw new Refusal('invalid', 'incompatible-components', message, system.settingSpans.discretization);
    }
    const most = settings.degree ?? Math.floor(MOST_UNKNOWNS / functions);
    const pinned = (settings.degree ?? settings.mesh) !== undefined;
    return {
      order: SERIES_TERMS,
      defectOrder: SERIES_TERMS,
      terms: SERIES_TERMS,
      choices: {},
      discretize: ({ length }) =>
        new Series(system, settings.degree ?? Math.min(Math.max(length - 1, highestOrder), most), settings.samples),
      adaptation: {
        name: pinned ? 'fixed' : 'degree',
        first: (start) => chebyshevMesh(system, Math.min(settings.degree ?? firstDegree(start), most)),
        next: (step) => raiseDegree(step, pinned ? 0 : most),
      },
    };
  },
};
