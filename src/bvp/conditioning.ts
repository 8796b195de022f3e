// The conditioning constants of the problem linearised about its solution (Mazzia and Settanni, 2021, after Cash and
// Mazzia). As a first-order system with the fundamental solution Y, the conditions' matrix Q and Green's function G,
// and with φ(t) = ‖Y(t) Q⁻¹‖ in the maximum norm:
//
//   κ1 = max φ,   γ1 = mean φ,   κ2 = max ∫ ‖G(t, s)‖ ds,   κ = max (φ + ∫ ‖G‖),
//
// and σ is the largest ratio of maximum to mean among the responses to single conditions. The last two maxima are row
// sums of the inverse of a block system, found by a norm estimate.
import type { BlockSystem } from '../numerics/blocks.ts';
import { doubles } from '../numerics/buffers.ts';
import { largestMagnitude } from '../numerics/dense.ts';
import { inverseRow, largestRowSum } from '../numerics/inverse-norm.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { locate } from '../numerics/search.ts';
import type { Conditioning } from '../outcome.ts';
import { Collocated } from './discretizations/collocated.ts';
import { smallestStep, withFixedPoints } from './meshes/sizes.ts';
import { pointIn, type Piecewise } from './piecewise.ts';
import { short } from './refusal.ts';
import { Slopes } from './slopes.ts';
import type { System } from './system.ts';

const STAGES = 4;
/** Constants below this are moderate. */
const MODERATE = 1e3;
const STIFF = 1e2;
/** In units of the fastest mode: the step near a point at which G is taken, and the growth of the steps away from it. */
const FINEST = 0.2;
const GROWTH = 0.2;
const EVEN_STEPS = 64;
const PROBES = 4;

/** The largest system whose constants are computed unasked. */
export const MOST_JETS = 60;
/** Intervals times cubed jets, for refining the solution's mesh; and doubles in the factorisation. */
const MOST_EFFORT = 1e6;
const MOST_MEMORY = 6e7;

export interface Responses {
  /** At each node. */
  readonly phi: Float64Array;
  readonly kappa1: number;
  readonly gamma1: number;
  readonly sigma: number;
}

/** An upper sum, so that a layer that the mesh does not resolve shows in γ1. */
function meanOf(mesh: Float64Array, values: Float64Array): number {
  let total = 0;
  for (let i = 1; i < mesh.length; i++) total += (mesh[i] - mesh[i - 1]) * Math.max(values[i - 1], values[i]);
  return total / (mesh[mesh.length - 1] - mesh[0]);
}

/** Conditions at a singular end only select the bounded solutions: they are no data that could be disturbed. */
function dataConditions({ conditions: { uses, points }, singularEnds, left, right }: System): number[] {
  const isSingular = (p: number): boolean =>
    (singularEnds[0] && points[p] === left) || (singularEnds[1] && points[p] === right);
  return uses.flatMap((used, q) => (used.length > 0 && used.every(isSingular) ? [] : [q]));
}

/** How the states and constants answer to the conditions, by a factored block system on that mesh. */
export function responsesOf(system: System, mesh: Float64Array, blocks: BlockSystem): Responses {
  const { intervals, states, constants } = blocks.shape;
  const length = (intervals + 1) * states + constants;
  const [right, response, sums, sizes] = [doubles(length), doubles(length), doubles(length), doubles(mesh.length)];
  const normsOf = (values: Float64Array): Float64Array => {
    sizes.fill(largestMagnitude(values.subarray(length - constants)));
    for (let c = 0; c < length - constants; c++) {
      const i = Math.floor(c / states);
      sizes[i] = Math.max(sizes[i], Math.abs(values[c]));
    }
    return sizes;
  };
  let sigma = 1;
  for (const q of dataConditions(system)) {
    right.fill(0)[intervals * states + q] = 1;
    blocks.solve(right, response);
    for (let c = 0; c < length; c++) sums[c] += Math.abs(response[c]);
    sigma = Math.max(sigma, largestMagnitude(normsOf(response)) / meanOf(mesh, sizes));
  }
  const phi = normsOf(sums);
  return { phi, kappa1: largestMagnitude(phi), gamma1: meanOf(mesh, phi), sigma };
}

/**
 * The solution's mesh need not resolve G(t, s), which has layers on both sides of s = t. So it is refined, and graded
 * around some t: evenly spread ones, the conditions' points, and its own finest place.
 */
function resolvingMesh(system: System, solution: Piecewise, rateAt: (t: number) => number): Float64Array {
  const { left, right, conditions, layout, singularEnds } = system;
  const { mesh, intervals } = solution;
  const length = right - left;
  const most = Math.min(MOST_EFFORT / layout.jets ** 3 + 200, 4000);
  const points: number[] = [];
  const parts = Math.max(Math.min(Math.floor(most / intervals), solution.terms), 1);
  let finest = 0;
  for (let i = 0; i < intervals; i += Math.ceil(intervals / (10 * most))) {
    const h = mesh[i + 1] - mesh[i];
    const count = Math.max(parts, Math.ceil((EVEN_STEPS * h) / length));
    for (let p = 0; p < count; p++) points.push(mesh[i] + (h * p) / count);
    if (h < mesh[finest + 1] - mesh[finest]) finest = i;
  }
  const gaps = layout.jets > MOST_JETS / 3 ? 1 : PROBES;
  const probes = Array.from({ length: gaps + 1 }, (_, p) => (p < gaps ? left + (length * p) / gaps : right));
  for (const t of new Set([...probes, ...conditions.points, mesh[finest]])) {
    if ((t === left && singularEnds[0]) || (t === right && singularEnds[1])) continue;
    const unit = Math.max(FINEST / rateAt(t), smallestStep(system, t));
    points.push(t);
    for (let [d, step] = [0, unit]; step < length / EVEN_STEPS; step = Math.max(unit, GROWTH * d))
      points.push(t - (d += step), t + d);
  }
  return withFixedPoints(system, Float64Array.from(points).sort());
}

/** Of the exponential from a to b. */
const meanBetween = (a: number, b: number): number => (Math.abs(a - b) > 1e-6 * a ? (a - b) / Math.log(a / b) : a);

/** For one row of the inverse: the sum over the conditions, and ∫ |G| ds. */
function splitRow({ blocks, mesh, system }: Collocated, place: number): [number, number] {
  const { intervals, states, constants } = blocks.shape;
  const row = inverseRow(blocks, place);
  const width = 2 * states + constants;
  let integral = 0;
  for (let i = 0; i < intervals; i++) {
    // G is the row's entries at an interval's right end, and these times the interval's A at its left end.
    for (let c = 0; c < states; c++) {
      let atLeft = 0;
      for (let s = i * states; s < (i + 1) * states; s++) atLeft += row[s] * blocks.blocks[s * width + c];
      integral += (mesh[i + 1] - mesh[i]) * meanBetween(Math.abs(atLeft), Math.abs(row[i * states + c]));
    }
  }
  return [dataConditions(system).reduce((total, q) => total + Math.abs(row[intervals * states + q]), 0), integral];
}

function meaningOf({ kappa, kappa1, kappa2, gamma1, sigma }: Omit<Conditioning, 'meaning'>): string {
  const times = (factor: number): string => `${short(factor, 2)} times`;
  const stiffness = `its fastest scale is about ${times(sigma)} shorter than the interval`;
  if (kappa < MODERATE) {
    const bound = `a small change of the equations or conditions moves the solution at most about ${times(kappa)} as much`;
    return sigma < STIFF
      ? `The problem is well conditioned: ${bound}.`
      : `The problem is well conditioned but stiff: ${bound}, and ${stiffness}.`;
  }
  if (gamma1 >= MODERATE / 10)
    return `The problem is ill-conditioned: a small change of the conditions moves much of the solution, by up to ${times(kappa1)} as much.`;
  if (kappa2 > 10 * kappa1)
    return `The problem is sensitive to its equations: a small change of them moves the solution up to ${times(kappa2)} as much, so a small defect does not mean a small error.`;
  return `The problem is stiff: a small change moves the solution or a derivative up to ${times(kappa)} as much, but only locally, as ${stiffness}.`;
}

/** Nothing where the linearised problem is singular. */
export function conditioningOf(system: System, solution: Piecewise): Conditioning | undefined {
  const { functions, states } = system.layout;
  const slopes = new Slopes(system);
  const rates = doubles(solution.intervals);
  const rateAt = (t: number): number => {
    const i = locate(solution.mesh, t);
    const [from, h] = [solution.mesh[i], solution.mesh[i + 1] - solution.mesh[i]];
    return (rates[i] ||= Math.max(...[0.02, 0.98].map((s) => slopes.fastestRate(solution, pointIn(from, h, s)))));
  };
  const mesh = resolvingMesh(system, solution, rateAt);
  if (mesh.length * (functions * STAGES + 2 * states) ** 2 > MOST_MEMORY) return undefined;
  const problem = new Collocated(system, mesh, gaussLegendre(STAGES).points);
  const u = problem.start(solution);
  if (states === 0 || problem.linearise(u, doubles(u.length))) return undefined;
  const { phi, kappa1, gamma1, sigma } = responsesOf(system, mesh, problem.blocks);

  const steps = doubles(problem.right.length);
  const resolved = doubles(steps.length).fill(1);
  for (let i = 0; i < mesh.length - 1; i++) {
    const h = mesh[i + 1] - mesh[i];
    steps.fill(h, i * states, (i + 1) * states);
    if (h * rateAt(mesh[i] + h / 2) > 3 * FINEST) resolved.fill(0, i * states, (i + 2) * states);
  }
  const nodes = [0, mesh.length - 1, phi.indexOf(kappa1)];
  const places = new Set(nodes.flatMap((i) => Array.from({ length: states }, (_, s) => i * states + s)));
  places.add(largestRowSum(problem.blocks, resolved, steps).place);
  let [kappa, kappa2] = [kappa1, 0];
  for (const place of places) {
    const [conditions, integral] = resolved[place] ? splitRow(problem, place) : [0, 0];
    [kappa, kappa2] = [Math.max(kappa, conditions + integral), Math.max(kappa2, integral)];
  }
  const constants = { kappa, kappa1, kappa2, gamma1, sigma };
  return Number.isFinite(kappa + gamma1 + sigma) ? { ...constants, meaning: meaningOf(constants) } : undefined;
}
