// The shape of the mesh first, and its size afterwards. On a control grid of a fixed size the density is moved towards
// equal integrals of the defect, which is local where the error is not. Each shape predicts, from the error estimate,
// how many intervals the tolerance needs; once a new shape saves less than a tenth of them, that many are taken.
import { measureDefect } from '../defect.ts';
import type { MeshStep, MeshStrategy } from '../interfaces.ts';
import { needsMesh } from '../needs.ts';
import { coarseMesh, StepSizes } from './sizes.ts';

const CONTROL_INTERVALS = 50;
/** The excess at which the prediction aims. */
const AIM = 0.15;
/** In one round, for a step and for the size. */
const MOST_CHANGE = 8;

/** Into how many parts each interval should be cut for all to be alike, as logarithms about their mean. */
function shapeOf({ system, scheme, solution, mesh }: MeshStep): Float64Array {
  const { shares } = measureDefect(system, solution, scheme.defectOrder);
  const residuals = shares.map((share, i) => share * (mesh[i + 1] - mesh[i]));
  const floor = 1e-12 * residuals.reduce((a, b) => Math.max(a, b), 1e-200);
  const raw = residuals.map((residual) => Math.log(residual + floor) / (scheme.defectOrder + 1));
  // A low-pass filter fills the dips where the defect happens to change sign, and keeps the peaks.
  const filtered = raw.map((here, i) => Math.max(here, ((raw[i - 1] ?? here) + 2 * here + (raw[i + 1] ?? here)) / 4));
  const mean = Math.log(filtered.reduce((total, value) => total + Math.exp(value), 0) / filtered.length);
  return filtered.map((value) => value - mean);
}

function sizeOf({ history, estimate }: MeshStep): number {
  const predicted = history.map(({ intervals, excess }) => intervals * (excess / AIM) ** (1 / estimate.order));
  const { intervals } = history[history.length - 1];
  const shaping = predicted.every((size, round) => round === 0 || size < 0.9 * predicted[round - 1]);
  if (shaping) return intervals;
  // An estimate this large is not yet asymptotic.
  const most = (estimate.largest > 0.01 ? 2 : MOST_CHANGE) * intervals;
  return Math.ceil(Math.min(Math.max(predicted[predicted.length - 1], 1.2 * intervals), most));
}

export const density: MeshStrategy = {
  name: 'density',
  description: 'Shapes a density by the defect on a coarse control grid, and then chooses the size by the error.',
  source: 'Kitzhofer, Koch, Pulverer, Simon and Weinmüller (2010), bvpsuite',
  options: ['intervals', 'initial_mesh', 'max_intervals'],
  refusal: needsMesh,
  first: ({ system }) => coarseMesh(system, CONTROL_INTERVALS),
  next(step) {
    const { system, mesh, maxIntervals } = step;
    const size = Math.min(sizeOf(step), maxIntervals);
    const scale = size / (mesh.length - 1);
    const sizes = new StepSizes(system);
    shapeOf(step).forEach((logarithm, i) => {
      const parts = Math.min(Math.max(Math.exp(logarithm), 1 / MOST_CHANGE), MOST_CHANGE);
      sizes.limit(mesh[i], mesh[i + 1], (mesh[i + 1] - mesh[i]) / (parts * scale));
    });
    return sizes.mesh(size + system.fixedPoints.length);
  },
};
