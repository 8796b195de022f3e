// The eigenpairs of one cluster on a mesh and on a finer one, and what the difference says about their errors.
// Inverse iteration is Newton's method for the system with the eigenvalue and a normalisation added. On the cluster's
// whole invariant subspace it stays regular where that system is singular: at a multiple eigenvalue.
import type { Controlled } from '../../bvp/system.ts';
import { complex, distance, modulus, type Complex } from '../../numerics/complex.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { Krylov } from '../../numerics/krylov.ts';
import { triangularEigenvector } from '../../numerics/schur.ts';
import { Grid, mapTrace, type Trace, type Weight } from './compare.ts';
import { finer } from './meshes.ts';
import type { Problem } from './problem.ts';
import { Shifted } from './shifted.ts';
import { IMAGINARY_PART, REAL_PART, type Wave } from './wave.ts';

export const EPSILON = 2.2e-16;
/** Eigenfunctions at a smaller angle than this all but coincide. */
const PARALLEL = 3e-4;

export interface Scheme {
  readonly problem: Problem;
  readonly stages: number;
  readonly tolerance: number;
  readonly controlled: readonly Controlled[];
  /** Whether the answer is that of the given mesh, and not of the finer one. */
  readonly isFixed: boolean;
  /** Of the norm, for an eigenvalue; 1 by default. */
  weight?(value: Complex): Weight;
}

export interface Pair {
  readonly value: Complex;
  readonly wave: Wave;
  /** Of the eigenvalue, and of the eigenfunction at some points, as |error| / (1 + |value|). */
  readonly error: number;
  readonly points: Float64Array;
  readonly errors: Float64Array;
  /** `mixed`: only the span of the cluster's eigenfunctions meets the estimate. */
  readonly flaw?: 'multiple' | 'mixed' | 'defective';
}

export interface Comparison {
  readonly pairs: readonly Pair[];
  /** The normalised eigenfunctions on the given mesh. */
  readonly coarse: readonly Wave[];
  /** The largest error over the tolerance. */
  readonly excess: number;
}

interface Solution {
  readonly value: Complex;
  readonly rounding: number;
  readonly wave: Wave;
}

/** The middle of the rectangle around the values. */
export function middleOf(values: readonly Complex[]): Complex {
  const [re, im] = [values.map((value) => value.re), values.map((value) => value.im)].map(
    (parts) => (Math.min(...parts) + Math.max(...parts)) / 2,
  );
  return complex(re, im);
}

/** Eigenvalues closer than this count as one. */
const sameWithin = ({ tolerance }: Scheme, value: Complex): number =>
  Math.max(0.01 * Math.min(tolerance, 1e-8), 50 * EPSILON) * (1 + modulus(value));

/** Nearer to all the guesses than to any other eigenvalue, and not much nearer to one of them than to the rest. */
function shiftFor({ problem, tolerance }: Scheme, guesses: readonly Complex[], gap: number): Complex {
  const centre = middleOf(guesses);
  const spread = Math.max(...guesses.map((guess) => distance(guess, centre)));
  // The offset's own rounding error counts where the eigenvalue is far smaller than the gap.
  const harmless = Math.max((1e-3 * tolerance * (1 + modulus(centre))) / EPSILON, 1e-7 * gap);
  const least = Math.min((guesses.length === 1 ? 1e-4 : 1e-2) * gap, harmless);
  const offsets =
    spread < 0.15 * gap ? [Math.max(least, 2 * spread)] : [0.3, -0.3, 0.1, -0.1].map((share) => share * gap);
  const isReal = problem.pencil.isReal && Math.abs(centre.im) < 1e-5 * gap;
  const room = (shift: Complex): number => Math.min(...guesses.map((guess) => distance(guess, shift)));
  return offsets
    .map((offset) => complex(centre.re - offset, isReal ? 0 : centre.im))
    .reduce((a, b) => (room(b) > room(a) ? b : a));
}

/** As many eigenpairs as there are guesses, nearest to them. `gap` is the distance to any other eigenvalue. */
function solveOn(scheme: Scheme, mesh: Float64Array, guesses: readonly Complex[], gap: number): Solution[] | undefined {
  const { problem, stages } = scheme;
  const count = guesses.length;
  const shift = shiftFor(scheme, guesses, gap);
  const operator = new Shifted(problem, mesh, stages, shift, gap);
  if (!operator.isRegular) return undefined;
  const krylov = new Krylov(operator, count);
  for (let steps = 4 * count; ; steps += Math.max(count, steps >> 2)) {
    problem.work.spend(steps * (steps - krylov.steps) * 14 * operator.dimension + 150 * steps ** 3);
    krylov.extendTo(steps);
    const ritz = krylov.ritz();
    const residual = largestMagnitude(ritz.residuals.slice(0, count));
    if (residual > 10 * EPSILON && steps < 20 + 12 * count) continue;
    if (!(residual < 1e-12) || ritz.values.length < count) return undefined;
    return ritz.values.slice(0, count).map((inverse, j) => {
      const value = operator.eigenvalueOf(inverse);
      const noise = Math.max(sameWithin(scheme, value), 1e3 * EPSILON * gap) * modulus(inverse) ** 2;
      const rounding = 2 * EPSILON * (modulus(value) + 1 / modulus(inverse));
      return { value, rounding, wave: operator.waveOf(ritz.combine(triangularEigenvector(ritz.t, j, noise))) };
    });
  }
}

/** For each value its partner among the others: the closest couples are matched first. */
export function partnersOf(values: readonly Complex[], others: readonly Complex[]): number[] {
  const couples = values.flatMap((value, j) => others.map((other, o) => ({ j, o, apart: distance(value, other) })));
  const partners = values.map(() => -1);
  for (const { j, o } of couples.toSorted((a, b) => a.apart - b.apart))
    if (partners[j] < 0 && !partners.includes(o)) partners[j] = o;
  return partners;
}

/** Real where the problem and the eigenvalue are, and orthonormal within a multiple eigenvalue. */
function tidy(scheme: Scheme, grid: Grid, values: readonly Complex[], traces: readonly Trace[], same: number): Trace[] {
  const result = [...traces];
  const done = new Set<number>();
  values.forEach((value, first) => {
    const group = values.flatMap((other, j) =>
      !done.has(j) && j >= first && distance(value, other) <= same ? [j] : [],
    );
    if (done.has(first)) return;
    const isReal = scheme.problem.pencil.isReal && value.im === 0;
    const members = group.map((j) => traces[j]);
    const candidates = isReal
      ? members.flatMap((trace) => [REAL_PART, IMAGINARY_PART].map((map) => mapTrace(trace, map)))
      : members;
    const basis = grid.basis(candidates, group.length, PARALLEL);
    group.forEach((j, n) => {
      result[j] = grid.oriented(basis[n] ?? basis[0] ?? traces[j]);
      done.add(j);
    });
  });
  return result;
}

/** Nothing where the iteration does not converge. */
export function compareMeshes(
  scheme: Scheme,
  mesh: Float64Array,
  guesses: readonly Complex[],
  gap: number,
): Comparison | undefined {
  const { problem, stages, tolerance, controlled, isFixed } = scheme;
  const fineMesh = finer(problem, mesh);
  const coarse = solveOn(scheme, mesh, guesses, gap);
  const fine = coarse && solveOn(scheme, fineMesh, isFixed ? guesses : coarse.map(({ value }) => value), gap);
  if (!coarse || !fine) return undefined;
  const [answers, others] = isFixed ? [coarse, fine] : [fine, coarse];
  // Richardson: at the order 2 the finer mesh has a quarter of the error. At high orders the difference is a bound.
  const factor = isFixed ? 1 / (1 - 2 ** -(stages + 1)) : stages === 1 ? 0.4 : 1;
  const partners = partnersOf(
    answers.map(({ value }) => value),
    others.map(({ value }) => value),
  );
  const changes = answers.map(({ value }, j) => factor * distance(value, others[partners[j]].value));
  const same = Math.min(Math.max(sameWithin(scheme, guesses[0]), ...changes), tolerance * (1 + modulus(guesses[0])));
  const values = answers.map(({ value }) => (Math.abs(value.im) <= same / 2 ? complex(value.re) : value));

  const grid = new Grid(problem, fineMesh, stages, controlled, scheme.weight?.(values[0]));
  const [raw, references] = [answers, others].map((list) => list.map(({ wave }) => grid.unit(grid.trace(wave))));
  const traces = tidy(scheme, grid, values, raw, same);
  const span = traces.length > 1 ? grid.basis(references, references.length, 1e-13) : references;
  const blur = Math.max(
    ...problem.ends.map(({ kind, indicial }) => (kind === 'power' && indicial ? indicial.blur : 0)),
  );
  const pairs = traces.map((trace, j): Pair => {
    const size = 1 + modulus(values[j]);
    const fellows = values.flatMap((_, o) => (o === j ? [] : [o]));
    const apart = Math.min(...fellows.map((o) => distance(values[j], values[o])));
    const angle = Math.min(1, ...fellows.map((o) => grid.norm(grid.rest(trace, [traces[o]]))));
    const errorsFrom = (basis: Trace[]): Float64Array =>
      grid.errors(trace, grid.rest(trace, basis), tolerance).map((error) => factor * error);
    const own = errorsFrom([references[partners[j]]]);
    // Rounding alone mixes the eigenfunctions of eigenvalues this close.
    const isMixed = largestMagnitude(own) > tolerance && apart * tolerance < 3e3 * EPSILON * (size + gap);
    const flaw = angle < PARALLEL ? 'defective' : apart <= same ? 'multiple' : isMixed ? 'mixed' : undefined;
    const dropped = Math.abs(answers[j].value.im - values[j].im);
    const error = Math.max(
      blur,
      (changes[j] + dropped + answers[j].rounding) / size,
      (2 * EPSILON) / Math.max(angle, Math.sqrt(EPSILON)),
    );
    return {
      value: values[j],
      wave: trace.wave,
      error,
      points: grid.points,
      errors: flaw ? errorsFrom(span) : own,
      flaw,
    };
  });
  const excess = Math.max(...pairs.map(({ error, errors }) => Math.max(error, largestMagnitude(errors)))) / tolerance;
  return { pairs, coarse: (isFixed ? traces : references).map(({ wave }) => wave), excess };
}
