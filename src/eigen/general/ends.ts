// What kind each end is, and which conditions hold there.
//
// At a distance d from a finite singular end, with the states scaled as d^k y^(k), the equations read d ζ' = M ζ, and
// the solutions behave like d^r for the eigenvalues r of M, the indicial roots. As many modes as conditions are
// lacking are excluded, those that are largest near the end. At infinity the modes that grow are excluded.
import { Refusal, short } from '../../bvp/refusal.ts';
import {
  complex,
  conjugate,
  entryOf,
  minus,
  modulus,
  over,
  scaled,
  times,
  type Complex,
} from '../../numerics/complex.ts';
import type { ComplexMatrix } from '../../numerics/complex.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { balance, complexEigenvalues, schurOf } from '../../numerics/schur.ts';
import type { Coefficients } from './coefficients.ts';

/**
 * - `smooth`: the modes to keep are whole powers. The mesh reaches the end, where polynomials can follow no others.
 * - `power`: they are other powers. The mesh stops very close to the end.
 * - `decaying`: they vanish faster than any power, or the end is infinite. The mesh stops where they are negligible.
 */
export type EndKind = 'regular' | 'smooth' | 'power' | 'decaying';

/** An end, before it is known what holds there. */
export interface Border {
  readonly position: number;
  /** -1 at the left end, 1 at the right. */
  readonly outward: number;
  /** Where the interval's middle part ends. */
  readonly start: number;
}

export interface End extends Border {
  readonly kind: EndKind;
  /** Conditions that the solver adds. */
  readonly derived: number;
  /** Whether the text's conditions at this end are imposed; if not, they are only checked. */
  readonly imposes: boolean;
  /** The lowest indicial root that is kept, and the largest modulus of any. */
  readonly exponent: number;
  readonly largestRoot: number;
}

/** No problem is likely to be special at this eigenvalue. */
export const GENERIC: Complex = complex(-0.3719, 0.6127);
const FARTHEST = 1e12;
/** Roots closer than this count as equal; multiple roots are found only roughly. */
const ROOT_GAP = 0.02;

export const isCut = ({ kind }: End): boolean => kind === 'power' || kind === 'decaying';

/** How close to a finite end doubles still tell the distance. */
export const closest = ({ position, start }: Border): number =>
  Math.max(2e-13 * Math.abs(position), 1e-40 * Math.abs(start - position));

const strength = (matrix: ComplexMatrix | undefined): number =>
  matrix ? largestMagnitude(matrix.re) + largestMagnitude(matrix.im) : Infinity;

function isSingular(coefficients: Coefficients, { position, start }: Border): boolean {
  if (!Number.isFinite(position)) return true;
  // An end such as pi is singular although sin(pi) is not quite 0.
  const inside = strength(coefficients.companion(position + 1e-7 * (start - position), GENERIC));
  return !(strength(coefficients.companion(position, GENERIC)) < 1e3 * inside + 1e-300);
}

/** M at x, whose distance from the end has a sign. */
function indicialMatrix(
  coefficients: Coefficients,
  { position }: Border,
  x: number,
  lambda: Complex,
): ComplexMatrix | undefined {
  const { depths } = coefficients.pencil;
  const matrix = coefficients.companion(x, lambda);
  for (let r = 0; matrix && r < matrix.n; r++) {
    for (let c = 0, place = r * matrix.n; c < matrix.n; c++, place++) {
      const factor = (x - position) ** (1 + depths[r] - depths[c]);
      matrix.re[place] = matrix.re[place] * factor + (r === c ? depths[r] : 0);
      matrix.im[place] *= factor;
    }
  }
  return matrix;
}

/** By rising real part; nothing where they have no limit. */
function indicialRoots(coefficients: Coefficients, border: Border): Complex[] | undefined {
  const [near, nearer] = [1e-7, 1e-10].map((share) => {
    const offset = Math.max(share * Math.abs(border.start - border.position), closest(border));
    const matrix = indicialMatrix(coefficients, border, border.position - border.outward * offset, GENERIC);
    return matrix && complexEigenvalues(matrix).toSorted((a, b) => a.re - b.re);
  });
  const largest = (roots: Complex[]): number => Math.max(...roots.map(modulus));
  return near && nearer && largest(nearer) < 2 * largest(near) + 2 ? nearer : undefined;
}

/** The farthest point towards an infinite end at which the coefficients have values. */
export function farPoint(coefficients: Coefficients, { start, outward }: Border): number {
  let reach = FARTHEST;
  while (reach > 1 && !coefficients.companion(start + outward * reach, GENERIC)) reach /= 2;
  return start + outward * reach * (reach < FARTHEST ? 0.7 : 1);
}

/** Far out: how many modes grow, and how many neither grow nor decay. */
function countModes(coefficients: Coefficients, border: Border): { growing: number; neutral: number } {
  // Not so far that one root drowns another, as x does 1/x.
  const far = Math.min(Math.abs(farPoint(coefficients, border) - border.start), 1e4);
  const roots = coefficients.roots(border.start + border.outward * far, GENERIC);
  const noise = 1e-13 * Math.max(...roots.map(modulus));
  const rates = roots.map((root) => (Math.abs(root.re) > noise + 1e-6 * modulus(root) ? border.outward * root.re : 0));
  return { growing: rates.filter((rate) => rate > 0).length, neutral: rates.filter((rate) => rate === 0).length };
}

/** The conditions that exclude modes at the cut x, each as its coefficients of the states. */
export function modalRows(coefficients: Coefficients, end: End, x: number, lambda: Complex): Complex[][] | undefined {
  const { depths, isReal } = coefficients.pencil;
  const isPower = end.kind === 'power';
  const matrix = isPower ? indicialMatrix(coefficients, end, x, lambda) : coefficients.companion(x, lambda);
  if (!matrix) return undefined;
  const scales = balance(matrix).map((scale, s) => (isPower ? (x - end.position) ** depths[s] : 1) / scale);
  // The first Schur vectors span the modes to keep, and the last ones are orthogonal to them.
  const { q } = schurOf(matrix, ({ re }) => (isPower ? -re : end.outward * re));
  const rows = Array.from({ length: end.derived }, (_, r) =>
    depths.map((_, s) => conjugate(entryOf(q, s, q.n - 1 - r))),
  );
  // In echelon form the rows of a real subspace are real.
  rows.forEach((row, r) => {
    const pivot = row.reduce((best, entry, s) => (modulus(entry) > modulus(row[best]) ? s : best), 0);
    const unit = (rows[r] = row.map((entry) => over(entry, row[pivot])));
    rows.forEach((other, o) => {
      if (o !== r) rows[o] = other.map((entry, s) => minus(entry, times(other[pivot], unit[s])));
    });
  });
  return rows.map((row) =>
    row.map((entry, s) => scaled(isReal && lambda.im === 0 ? complex(entry.re) : entry, scales[s])),
  );
}

function finiteEnd(coefficients: Coefficients, border: Border, needed: number, stated: number): End {
  const { depths, model } = coefficients.pencil;
  const roots = indicialRoots(coefficients, border);
  const cut = { ...border, derived: needed, imposes: false, exponent: 0, largestRoot: 0 };
  const endless = (roots ?? []).some(({ im }) => Math.abs(im) > ROOT_GAP) && needed > 0 && needed < depths.length;
  if (!roots) return { ...cut, kind: 'decaying' };
  if (endless && roots[needed].re - roots[needed - 1].re < ROOT_GAP) {
    const message = `The solutions oscillate without end towards ${model.variable} = ${short(border.position)}, so no condition there singles out eigenvalues. Move that end inward and give a condition at it.`;
    throw new Refusal('failed', 'oscillating-end', message, model.interval.span);
  }
  const kept = roots.slice(needed);
  const measures = { exponent: kept[0]?.re ?? 0, largestRoot: Math.max(...roots.map(modulus)) };
  const isNear = (root: Complex, whole: number): boolean => Math.hypot(root.re - whole, root.im) < ROOT_GAP;
  // Polynomials exclude no mode that is a whole power itself: none of a regular end's, and no simple root's.
  const isWhole = (root: Complex): boolean => isNear(root, Math.max(Math.round(root.re), 0));
  const isWeak =
    depths.toSorted((a, b) => a - b).every((depth, s) => isNear(roots[s], depth)) ||
    roots
      .slice(0, needed)
      .some((root) => isWhole(root) && roots.filter((other) => isNear(other, root.re)).length === 1);

  if (!kept.every(isWhole) || (isWeak && stated !== needed)) return { ...cut, ...measures, kind: 'power' };
  const imposes = stated === needed;
  return { ...border, ...measures, kind: 'smooth', imposes, derived: imposes ? 0 : needed };
}

/** `stated` counts the conditions that stand at each end alone, and `total` all of them. */
export function settleEnds(
  coefficients: Coefficients,
  borders: readonly Border[],
  stated: readonly number[],
  total: number,
): End[] {
  const { layout, model } = coefficients.pencil;
  const singular = borders.map((border) => isSingular(coefficients, border));
  const finite = [0, 1].filter((side) => singular[side] && Number.isFinite(borders[side].position));
  let lacking = layout.states - total + (singular[0] ? stated[0] : 0) + (singular[1] ? stated[1] : 0);
  const ends = borders.map((border, side): End => {
    const plain = { ...border, derived: 0, imposes: true, exponent: 0, largestRoot: 0 };
    if (Number.isFinite(border.position)) return { ...plain, kind: 'regular' };
    const { growing, neutral } = countModes(coefficients, border);
    const imposes = stated[side] > growing && stated[side] <= growing + neutral && total === layout.states;
    lacking -= imposes ? stated[side] : growing;
    return { ...plain, kind: 'decaying', imposes, derived: imposes ? 0 : growing };
  });
  const room = finite.length === 0 ? 0 : finite.length * layout.states - (total === layout.states ? 0 : 1);
  if (lacking < 0 || lacking > room) {
    const excess = lacking < 0 ? lacking : lacking - (finite.length * layout.states) / 2;
    const message = `The conditions are too ${excess < 0 ? 'many' : 'few'}: with those that a singular or infinite end implies, there must be ${layout.states}. At infinity, eigenfunctions decay; solutions that oscillate there for every ${model.eigen?.name} have no eigenvalues.`;
    throw new Refusal('invalid', 'condition-count', message, model.conditions.at(-1)?.span ?? model.interval.span);
  }
  const first =
    finite.length === 1
      ? lacking
      : total === layout.states && Math.abs(stated[0] - stated[1]) < lacking
        ? stated[0]
        : Math.round(lacking / 2);
  finite.forEach(
    (side, n) => (ends[side] = finiteEnd(coefficients, borders[side], n === 0 ? first : lacking - first, stated[side])),
  );
  return ends;
}
