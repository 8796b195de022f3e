// The modes at a finite singular end. At a distance d from it, with the states scaled as d^k y^(k), the equations read
// d ζ' = M ζ. The solutions behave like d^r v for the eigenvalues r of M, the indicial roots, and their eigenvectors v;
// where eigenvectors are lacking, the others hold a logarithm  (Cash and others, 2009).
import {
  complex,
  distance,
  entryOf,
  minus,
  modulus,
  plus,
  scaled,
  type Complex,
  type ComplexMatrix,
} from '../../numerics/complex.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { balance, complexEigenvalues } from '../../numerics/schur.ts';
import { annihilator, contraction, extension, normOf, unitVector, type Vector } from '../../numerics/subspace.ts';
import { GENERIC, type Coefficients } from './coefficients.ts';

export interface Mode {
  readonly root: Complex;
  readonly vector: Vector;
}

export interface Indicial {
  /** By rising real part, and without those that hold a logarithm. */
  readonly modes: readonly Mode[];
  /** The power of d that scales each state. */
  readonly powers: readonly number[];
  /** How far off a mode may be that only a logarithm sets apart from another; 0 where there is none. */
  readonly blur: number;
}

/** Roots closer than this count as equal; multiple roots are found only roughly. */
export const ROOT_GAP = 0.005;
/** Entries of M this close to a fraction with this denominator are that fraction. */
const DENOMINATOR = 144;
const SNAP = 2e-5;

export const sizeOf = (matrix: ComplexMatrix | undefined): number =>
  matrix ? largestMagnitude(matrix.re) + largestMagnitude(matrix.im) : Infinity;

function matrixAt(
  coefficients: Coefficients,
  end: number,
  offset: number,
  powers: readonly number[],
): ComplexMatrix | undefined {
  const x = end + offset;
  const matrix = coefficients.companion(x, GENERIC);
  for (let r = 0; matrix && r < matrix.n; r++) {
    for (let c = 0, place = r * matrix.n; c < matrix.n; c++, place++) {
      const factor = Math.sign(offset) * Math.abs(x - end) ** (1 + powers[r] - powers[c]);
      matrix.re[place] = matrix.re[place] * factor + (r === c ? powers[r] : 0);
      matrix.im[place] *= factor;
    }
  }
  return matrix;
}

/** M in the limit, from the offsets `far` and `near`. A first-order system may need other powers than a derivative's. */
function limitOf(
  coefficients: Coefficients,
  end: number,
  far: number,
  near: number,
): { matrix: ComplexMatrix; powers: readonly number[] } | undefined {
  let powers = coefficients.pencil.depths;
  for (let tries = 0; tries < 2; tries++) {
    const [first, second] = [far, near].map((offset) => matrixAt(coefficients, end, offset, powers));
    if (!first || !second) return undefined;
    if (sizeOf(second) < 3 * sizeOf(first) + 3) {
      const nearest = end === 0 ? matrixAt(coefficients, end, 1e-7 * near, powers) : undefined;
      const agrees = nearest?.re.every((entry, c) => Math.abs(entry - second.re[c]) < 1e-2 * (1 + Math.abs(entry)));
      return { matrix: nearest && agrees ? nearest : second, powers };
    }
    const [before, after] = [first, second].map(balance);
    const slopes = Array.from(after, (scale, s) => Math.log(scale / before[s]) / Math.log(far / near));
    powers = powers.map((power, s) => power + Math.round(2 * (slopes[s] - slopes[0])) / 2);
  }
  return undefined;
}

/** Nothing where M has no limit: the end is singular of the second kind. `length` has the sign of the way inward. */
export function indicialOf(coefficients: Coefficients, end: number, length: number): Indicial | undefined {
  const near = Math.sign(length) * 1e-10 * Math.max(Math.abs(length), Math.abs(end));
  const limit = limitOf(coefficients, end, 1e5 * near, near);
  if (!limit) return undefined;
  const { matrix, powers } = limit;
  const { n } = matrix;
  let isExact = true;
  for (const parts of [matrix.re, matrix.im]) {
    parts.forEach((entry, c) => {
      const fraction = Math.round(entry * DENOMINATOR) / DENOMINATOR;
      if (Math.abs(entry - fraction) < (end === 0 ? 1e-4 * SNAP : SNAP)) parts[c] = fraction;
      else isExact = false;
    });
  }
  const rows = powers.map((_, r) => powers.map((__, c) => entryOf(matrix, r, c)));
  const groups: Complex[][] = [];
  for (const root of complexEigenvalues(matrix)) {
    const group = groups.find((others) => others.some((other) => distance(root, other) < ROOT_GAP));
    if (group) group.push(root);
    else groups.push([root]);
  }
  const modes = groups.flatMap((group) => {
    const root = scaled(group.reduce(plus), 1 / group.length);
    const shifted = rows.map((row, r) => row.map((entry, c) => (r === c ? minus(entry, root) : entry)));
    const rank = Math.max(extension([], shifted, 2 * ROOT_GAP, n - 1).length, n - group.length);
    return annihilator(shifted, n, 0, rank).map((vector) => ({ root, vector }));
  });
  return {
    modes: modes.toSorted((a, b) => a.root.re - b.root.re),
    powers,
    blur: modes.length === n || isExact ? 0 : end === 0 ? 1e-10 : 1e-5,
  };
}

/** A condition at the end, as its coefficients of the states, on the modes that leave a trace in it there. */
function traceOf({ powers }: Indicial, modes: readonly Mode[], condition: Vector): Vector {
  const depth = Math.max(...powers.filter((_, s) => modulus(condition[s]) > 0));
  const leading = condition.map((entry, s) => (powers[s] === depth ? entry : complex(0)));
  return modes.map(({ root, vector }) =>
    root.re < depth + ROOT_GAP ? scaled(contraction(leading, vector), 1 / normOf(leading)) : complex(0),
  );
}

export interface Choice {
  readonly kept: readonly Mode[];
  /** Which of the stated conditions choose among the kept modes. */
  readonly telling: readonly boolean[];
  /** Whether only unbounded modes and logarithms were left out. */
  readonly isForced: boolean;
}

/**
 * Spends `needed` conditions: against unbounded modes and logarithms, then on the stated conditions as far as they say
 * more, and then against the largest modes that are left, which gives the principal solutions.
 */
export function chooseModes(indicial: Indicial, needed: number, stated: readonly Vector[]): Choice {
  const { modes, powers } = indicial;
  const count = powers.length - needed;
  const bounded = modes.filter(({ root }, j) => root.re > -ROOT_GAP || j >= modes.length - count);
  const principal = bounded.slice(Math.max(bounded.length - count, 0));
  const isForced = principal.length === bounded.length;
  if (stated.every((condition) => normOf(traceOf(indicial, principal, condition)) < 1e-3))
    return { kept: principal, telling: stated.map(() => false), isForced };
  const basis: Vector[] = [];
  const excludes = (row: Vector): boolean => {
    const added = extension(basis, [row], 1e-3, Math.min(bounded.length - count - basis.length, 1));
    basis.push(...added);
    return added.length > 0;
  };
  const telling = stated.map((condition) => excludes(traceOf(indicial, bounded, condition)));
  return { kept: bounded.filter((_, j) => !excludes(unitVector(bounded.length, j))), telling, isForced };
}
