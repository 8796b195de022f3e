// All eigenvalues in a disc, roughly. Shift and invert finds those nearest to the centre first, so the disc reaches as
// far as the Ritz values have converged. Its mesh is planned for the whole disc, and refined until it resolves every
// eigenfunction in it: a spurious eigenvalue belongs to its mesh, and leaves the disc when that is refined.
import { Refusal } from '../../bvp/refusal.ts';
import { complex, distance, modulus, type Complex } from '../../numerics/complex.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { Krylov, type Ritz } from '../../numerics/krylov.ts';
import { triangularEigenvector } from '../../numerics/schur.ts';
import { rimOf, type Continuum } from './asymptotics.ts';
import { conform, deeperNodes, gradedNodes, mostIntervals, subdivided, withNodes } from './meshes.ts';
import { planFor, type Plan } from './plan.ts';
import type { Problem } from './problem.ts';
import { resolutionOf } from './resolution.ts';
import { Shifted } from './shifted.ts';
import type { Wave } from './wave.ts';
import { Interruption } from './work.ts';

/** A rough eigenpair. `radius` is that of its disc, and its error is a small share of `scale`. */
export interface Seed {
  readonly value: Complex;
  readonly wave: Wave;
  readonly radius: number;
  readonly scale: number;
}

export interface Disc {
  readonly centre: Complex;
  readonly radius: number;
  readonly seeds: readonly Seed[];
}

/** What a disc need not exceed: this many eigenvalues, and the radius for the distance of the last of them. */
export interface Enough {
  readonly count: number;
  radiusFor(distance: number): number;
}

const UNLIMITED: Enough = { count: Infinity, radiusFor: () => Infinity };

export const SURVEY_STAGES = 8;
/** Radians of a wave to an interval, and e-foldings to a cut. */
const STEP = 4.5;
const DEPTH = 14;
const RESOLVED = 2e-5;
const CONVERGED = 1e-8;
const MOST_ROUNDS = 10;
const LARGEST_BLOCK = 32;

export const roughPlan = (problem: Problem, lambdas: readonly Complex[]): Plan =>
  planFor(problem, lambdas, STEP, DEPTH);

interface Look {
  readonly operator: Shifted;
  readonly ritz: Ritz;
  /** The leading Ritz values that have converged, and a distance within which there are no others. */
  readonly count: number;
  readonly radius: number;
}

function measure({ pencil, ends }: Problem, operator: Shifted, krylov: Krylov): Look {
  const ritz = krylov.ritz();
  const sizes = ritz.values.map(modulus);
  const count = ritz.residuals.findIndex((residual, j) => !(residual < CONVERGED && sizes[j] > 1e-9 * sizes[0]));
  const next = count < 0 ? sizes.length - 1 : count;
  // With the eigenvalue in the conditions alone, the operator has a finite rank.
  if (pencil.innerDegree === 0 && !(sizes[next] > 1e-7 * sizes[0]))
    return { operator, ritz, count: next, radius: Infinity };
  // Where none has converged, the nearest eigenvalue may be nearer than its Ritz value by several times the residual.
  // On an infinite interval such Ritz values belong to the continuous spectrum, which limits the radius by itself.
  const isBlind = next === 0 && ends.every(({ position }) => Number.isFinite(position));
  const doubt = Math.min((isBlind ? 3 : 1) * ritz.residuals[next], 0.3);
  return { operator, ritz, count: next, radius: 0.96 / (sizes[next] * (1 + doubt)) };
}

/** The most Ritz values that are too close for the iteration to tell apart. */
function multiplicityOf({ ritz, count }: Look): number {
  const values = ritz.values.slice(0, count);
  return Math.max(0, ...values.map((a) => values.filter((b) => distance(a, b) < 1e-5 * modulus(a)).length));
}

/** Never tiny beside the spacing: a seed's error and its gap to the others are measured by its disc. */
function neededRadius({ ritz, count, radius }: Look, enough: Enough): number {
  if (count < enough.count) return Infinity;
  return Math.max(enough.radiusFor(1 / modulus(ritz.values[enough.count - 1])), 0.03 * radius);
}

function iterate(problem: Problem, operator: Shifted, block: number, enough: Enough): Look {
  const krylov = new Krylov(operator, block);
  const run = (steps: number): Look => {
    problem.work.spend(steps * steps * (operator.dimension * (operator.isComplex ? 14 : 4) + 150 * steps));
    krylov.extendTo(steps);
    return measure(problem, operator, krylov);
  };
  const first = run(8 + 6 * block);
  // Far from all eigenvalues, more steps would gain little.
  const isBarren = first.count === 0 && first.ritz.residuals[0] > 1e-3;
  if (isBarren || first.radius === Infinity) return first;
  const most = Math.min(24 + 12 * block, 140);
  const steps = 10 + 6 * block + 2 * enough.count;
  const second = steps < 0.8 * most ? run(steps) : undefined;
  return second && neededRadius(second, enough) < second.radius ? second : run(most);
}

/** With the centre moved off any eigenvalue, and with a block larger than any multiplicity. */
function look(
  problem: Problem,
  mesh: Float64Array,
  start: Complex,
  scale: number,
  least: number,
  enough: Enough,
): Look & { block: number } {
  for (let centre = start, block = least, moves = 0; moves < 6;) {
    const operator = new Shifted(problem, mesh, SURVEY_STAGES, centre, scale);
    let away = 1e-3 * (modulus(centre) + scale);
    while (operator.isRegular) {
      const found = iterate(problem, operator, block, enough);
      const [first, later] = [0, 2 * block].map((j) => modulus(found.ritz.values[j]));
      if (!(first < 1e6 * later) && found.radius < Infinity) {
        away = Math.min(0.05 / later || away, 1e9 / first || away);
        break;
      }
      const multiplicity = multiplicityOf(found);
      if (multiplicity < block) return { ...found, block };
      if (block === LARGEST_BLOCK) throw new Interruption('work-limit');
      block = Math.min(block < 4 ? multiplicity + 1 : 2 * block, LARGEST_BLOCK);
    }
    centre = complex(centre.re - away, centre.im);
    moves++;
  }
  const { eigen, conditions, equations } = problem.pencil.model;
  const message = `The problem has no isolated eigenvalues that double precision can tell: it seems to have a solution for every ${eigen?.name}, or for none. Check whether a condition or an equation follows from the others.`;
  throw new Refusal('failed', 'singular-pencil', message, (conditions.at(-1) ?? equations[0]).span);
}

/** The largest radius up to this one, or a little less, whose circle keeps away from the eigenvalues. */
function radiusInGap({ ritz, count }: Look, most: number): number {
  let radius = most;
  for (const value of ritz.values.slice(0, count).toReversed()) {
    const away = 1 / modulus(value);
    if (Math.abs(away - radius) < 0.005 * radius) radius = away / 1.006;
  }
  return radius;
}

/** The mesh that these eigenfunctions need, and the first of them that the present one does not resolve. */
function resolve(
  { pencil, ends, fixedPoints }: Problem,
  mesh: Float64Array,
  waves: readonly Wave[],
): { next: Float64Array; first: number } {
  const slots = pencil.model.functions.map((_, index) => ({ index, order: 0 }));
  const excesses = new Float64Array(mesh.length - 1);
  const added: number[] = [];
  let first = waves.length;
  waves.forEach((wave, w) => {
    const { errors, sizes } = resolutionOf(wave, slots);
    // Taken where most of the norm lies, because an eigenfunction may be unbounded.
    const masses = sizes.map((size, i) => size * Math.sqrt(mesh[i + 1] - mesh[i]));
    const scale = sizes[masses.indexOf(largestMagnitude(masses))];
    errors.forEach((error, i) => {
      const excess = error / (RESOLVED * Math.max(scale, sizes[i]));
      excesses[i] = Math.max(excesses[i], excess);
      if (excess > 1) first = Math.min(first, w);
    });
    ends.forEach((end, side) => {
      if (end.kind !== 'decaying' || sizes[side * (sizes.length - 1)] < 1e-2 * scale) return;
      added.push(...deeperNodes(end, mesh, 3));
      first = Math.min(first, w);
    });
  });
  const corners = new Set([
    ...fixedPoints,
    ...ends.filter(({ kind }) => kind === 'smooth').map(({ position }) => position),
  ]);
  excesses.forEach((excess, i) => {
    if (excess > 1 && corners.has(mesh[i])) added.push(...gradedNodes(mesh[i], mesh[i + 1], 4).slice(1));
    if (excess > 1 && corners.has(mesh[i + 1])) added.push(...gradedNodes(mesh[i + 1], mesh[i], 4).slice(1));
  });
  const split = subdivided(mesh, (i) =>
    excesses[i] > 0.3 ? Math.min(Math.ceil((5 * excesses[i]) ** (1 / SURVEY_STAGES)), 4) : 1,
  );
  return { next: withNodes(split, added), first };
}

/** `hint` is a guess at the radius, or 0. */
export function surveyDisc(
  problem: Problem,
  continuum: Continuum,
  start: Complex,
  hint: number,
  enough: Enough = UNLIMITED,
): Disc {
  const { isReal } = problem.pencil;
  const limit = mostIntervals(problem, SURVEY_STAGES, 20_000);
  let centre = start;
  const plan = (radius: number): Plan => {
    const rim = radius > 0 ? rimOf(centre, radius, isReal && centre.im === 0 ? 2 : 4) : [centre];
    return roughPlan(problem, rim);
  };
  // Past a continuum or an unlucky guess, the mesh for a larger disc can be out of all proportion.
  let base: Plan | undefined;
  const affordable = (wanted: number): { radius: number; plan: Plan } => {
    for (let radius = wanted, tries = 0; ; radius *= 0.7, tries++) {
      const candidate = plan(tries < 20 ? radius : 0);
      if (candidate.intervals < 60 || tries === 20) return { radius, plan: candidate };
      if ((base ??= plan(0)).intervals > limit) throw new Interruption('work-limit');
      if (candidate.intervals < 3 * base.intervals + 60) return { radius, plan: candidate };
    }
  };
  let planned = affordable(hint && continuum.clearRadius(centre, hint));
  let mesh = conform(problem, planned.plan);
  for (let round = 0, block = 2; ; round++) {
    const found = look(problem, mesh, centre, planned.radius || Math.max(modulus(centre), 1), block, enough);
    const { operator, ritz } = found;
    [centre, block] = [operator.shift, found.block];
    const isAll = found.radius === Infinity;
    const clear = isAll ? Infinity : continuum.clearRadius(centre, Math.min(found.radius, neededRadius(found, enough)));
    if (!isAll && clear > planned.radius * (planned.radius > 0 && round > 0 ? 3 : 1.2) && round < MOST_ROUNDS / 2) {
      planned = affordable(clear);
      const next = conform(problem, planned.plan, mesh);
      if (next.length > mesh.length && next.length < limit) {
        mesh = next;
        continue;
      }
    }
    let radius = isAll ? Infinity : radiusInGap(found, Math.min(clear, planned.radius + distance(centre, start)));
    const inside = ritz.values.slice(0, found.count).filter((value) => modulus(value) * radius > 1);
    const waves = inside.map((value, j) =>
      operator.waveOf(ritz.combine(triangularEigenvector(ritz.t, j, 1e-7 * modulus(value)))),
    );
    const { next, first } = resolve(problem, mesh, waves);
    if (first < waves.length) {
      if (round < MOST_ROUNDS && next.length > mesh.length && next.length < limit) {
        mesh = next;
        continue;
      }
      radius = radiusInGap(found, 0.9 / modulus(inside[first]));
    }
    const farthest = isAll ? Math.max(...inside.map((value) => 1 / modulus(value))) : radius;
    const seeds = inside
      .filter((inverse) => modulus(inverse) * radius > 1)
      .map((inverse, j) => {
        const value = operator.eigenvalueOf(inverse);
        return { value, wave: waves[j], radius: farthest, scale: modulus(value) + 1 / modulus(inverse) };
      });
    return { centre, radius, seeds };
  }
}
