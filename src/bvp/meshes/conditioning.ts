// A mesh can be trusted once the discrete problem is conditioned as the continuous one is. Until κ1 and γ1 stop changing
// from one mesh to the next, points go where φ(t), the response to the conditions, varies: that is at the layers, even
// while the error estimate is still spoilt everywhere. From then on the error is equidistributed.
import { responsesOf, type Responses } from '../conditioning.ts';
import { PASS } from '../audit.ts';
import type { MeshStep, MeshStrategy } from '../interfaces.ts';
import { needsMesh } from '../needs.ts';
import { referenceOf } from '../reference.ts';
import { equidistribution } from './equidistribution.ts';
import { coarseMesh, StepSizes, subdivide } from './sizes.ts';

const FIRST_INTERVALS = 10;
/** The relative change below which a constant has settled. */
const STEADY = 0.05;
/** At a singular end or near a resonance the constants may never settle. */
const MOST_ROUNDS = 14;
const MOST_PARTS = 6;

/** For each adaptation, known by its history: the responses on each mesh up to the one on which they settled. */
const records = new WeakMap<object, { responses: Responses[]; settled: boolean }>();

/** The responses on this mesh, while they have not settled. */
function unsettledResponses(step: MeshStep): Responses | undefined {
  const { system, mesh, history, problem } = step;
  let record = records.get(history);
  if (!record) records.set(history, (record = { responses: [], settled: false }));
  const round = history.length - 1;
  const blocks = record.settled ? undefined : (problem.blocks ?? referenceOf(step).problem?.blocks);
  if (!blocks) return undefined;
  const now = (record.responses[round] ??= responsesOf(system, mesh, blocks));
  const before = record.responses[round - 1];
  const isSteady = (key: 'kappa1' | 'gamma1'): boolean => Math.abs(now[key] - before[key]) <= STEADY * now[key];
  record.settled =
    round >= MOST_ROUNDS || (before && isSteady('kappa1') && isSteady('gamma1') && step.estimate.largest < 0.1);
  return record.settled ? undefined : now;
}

export const conditioningMesh: MeshStrategy = {
  name: 'conditioning',
  description: 'Refines where the problem is sensitive until its conditioning constants settle, and then by the error.',
  source: 'TOM and twpbvpc (Mazzia and Settanni, 2021)',
  options: ['intervals', 'initial_mesh', 'max_intervals'],
  refusal: needsMesh,
  first: ({ system }) => coarseMesh(system, FIRST_INTERVALS),
  unsettled: (step) => 2 * step.mesh.length < step.maxIntervals && unsettledResponses(step) !== undefined,
  next(step) {
    const responses = unsettledResponses(step);
    if (!responses) return equidistribution.next(step);
    const { system, mesh, estimate } = step;
    const { phi, gamma1 } = responses;
    // The gap between the upper and the lower sum of ∫ φ on each interval: the doubt that it puts on γ1.
    const doubts = estimate.shares.map((_, i) => Math.abs(phi[i + 1] - phi[i]) * (mesh[i + 1] - mesh[i]));
    const bar = Math.max(
      0.25 * doubts.reduce((a, b) => Math.max(a, b)),
      (STEADY * gamma1 * (system.right - system.left)) / doubts.length,
    );
    const sizes = new StepSizes(system);
    const refined = subdivide(system, mesh, (i) =>
      doubts[i] >= bar ? MOST_PARTS : estimate.excess > PASS && estimate.shares[i] > 0.5 * estimate.excess ? 2 : 1,
    );
    for (let i = 1; i < refined.length; i++) sizes.limit(refined[i - 1], refined[i], refined[i] - refined[i - 1]);
    return sizes.mesh(step.maxIntervals);
  },
};
