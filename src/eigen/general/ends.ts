// What kind each end is, and which conditions hold there. A singular or infinite end supplies the conditions that the
// text lacks: they exclude the modes that are largest near it.
import { Refusal, short } from '../../bvp/refusal.ts';
import { complex, distance, entryOf, modulus, scaled, type Complex } from '../../numerics/complex.ts';
import { balance, schurOf } from '../../numerics/schur.ts';
import { annihilator, type Vector } from '../../numerics/subspace.ts';
import { GENERIC, type Coefficients } from './coefficients.ts';
import { chooseModes, indicialOf, ROOT_GAP, sizeOf, type Indicial, type Mode } from './indicial.ts';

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
  /** The text's conditions that stand at this end alone, each as its coefficients of the states. */
  readonly stated: readonly Vector[];
}

export interface End extends Border {
  readonly kind: EndKind;
  /** Conditions that the solver adds. */
  readonly derived: number;
  /** For each stated condition: whether it is imposed, or only checked. */
  readonly imposes: readonly boolean[];
  /** At a `smooth` or `power` end. */
  readonly indicial?: Indicial;
  readonly kept: readonly Mode[];
}

const FARTHEST = 1e12;

export const isCut = ({ kind }: End): boolean => kind === 'power' || kind === 'decaying';

/** How close to a finite end doubles still tell the distance. */
export const closest = ({ position, start }: Border): number =>
  Math.max(2e-13 * Math.abs(position), 1e-40 * Math.abs(start - position));

function isSingular(coefficients: Coefficients, { position, start }: Border): boolean {
  if (!Number.isFinite(position)) return true;
  // An end such as pi is singular although sin(pi) is not quite 0.
  const inside = sizeOf(coefficients.companion(position + 1e-7 * (start - position), GENERIC));
  return !(sizeOf(coefficients.companion(position, GENERIC)) < 1e3 * inside + 1e-300);
}

/** The farthest point towards an infinite end at which the coefficients have values. */
export function farPoint(coefficients: Coefficients, { start, outward }: Pick<Border, 'start' | 'outward'>): number {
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
export function modalRows(coefficients: Coefficients, end: End, x: number, lambda: Complex): Vector[] | undefined {
  const { layout, isReal } = coefficients.pencil;
  const rowsFor = (kept: readonly Vector[], scales: ArrayLike<number>): Vector[] =>
    annihilator(kept, layout.states).map((row) =>
      // Rounding must not tie a large mode to one that is smaller by many orders.
      row.map((entry, s) =>
        scaled(isReal && lambda.im === 0 ? complex(entry.re) : entry, modulus(entry) < 1e-13 ? 0 : 1 / scales[s]),
      ),
    );
  if (end.indicial)
    return rowsFor(
      end.kept.map(({ vector }) => vector),
      end.indicial.powers.map((power) => Math.abs(x - end.position) ** -power),
    );
  const matrix = coefficients.companion(x, lambda);
  if (!matrix) return undefined;
  const scales = balance(matrix);
  // The first Schur vectors span the modes that decay outward.
  const { q } = schurOf(matrix, ({ re }) => end.outward * re);
  const kept = Array.from({ length: q.n - end.derived }, (_, c) => Array.from(scales, (__, s) => entryOf(q, s, c)));
  return rowsFor(kept, scales);
}

/** `isFine`: whether the discretization's polynomials are long enough to tell a smooth mode from others. */
function finiteEnd(coefficients: Coefficients, border: Border, needed: number, isFine: boolean): End {
  const { layout, model } = coefficients.pencil;
  const { position, start, stated } = border;
  const indicial = indicialOf(coefficients, position, start - position);
  if (!indicial) return { ...border, kind: 'decaying', derived: needed, imposes: stated.map(() => false), kept: [] };
  const { kept, telling, isForced } = chooseModes(indicial, needed, stated);
  const refuse = (code: string, reason: string): Refusal =>
    new Refusal('failed', code, `Towards ${model.variable} = ${short(position)} ${reason}`, model.interval.span);
  const isTwin = ({ root }: Mode): boolean =>
    kept.some((other) => Math.abs(root.re - other.root.re) < ROOT_GAP && Math.abs(root.im - other.root.im) > ROOT_GAP);
  if (indicial.modes.some((mode) => !kept.includes(mode) && isTwin(mode)))
    throw refuse(
      'oscillating-end',
      'the solutions oscillate without end, so no condition there singles out eigenvalues. Move that end inward and give a condition at it.',
    );
  const derived = layout.states - kept.length;
  if (derived > needed)
    throw refuse(
      'condition-count',
      'too few solutions are free of logarithms for the conditions that stand elsewhere. Leave one of those out.',
    );
  const end = { ...border, indicial, kept };
  const isWhole = kept.every(({ root }) => distance(root, complex(Math.max(Math.round(root.re), 0))) < ROOT_GAP);
  if (isWhole && isForced && isFine) return { ...end, kind: 'smooth', derived, imposes: telling };
  if (isWhole && stated.length === needed)
    return { ...end, kind: 'smooth', derived: 0, imposes: stated.map(() => true) };
  return { ...end, kind: 'power', derived, imposes: telling };
}

/** `total` counts all conditions of the text. */
export function settleEnds(
  coefficients: Coefficients,
  borders: readonly Border[],
  total: number,
  isFine: boolean,
): End[] {
  const { layout, model } = coefficients.pencil;
  const isFull = total === layout.states;
  const stated = borders.map((border) => border.stated.length);
  const singular = borders.map((border) => isSingular(coefficients, border));
  const finite = [0, 1].filter((side) => singular[side] && Number.isFinite(borders[side].position));
  let lacking = layout.states - total + (singular[0] ? stated[0] : 0) + (singular[1] ? stated[1] : 0);
  const ends = borders.map((border, side): End => {
    const settled = (kind: EndKind, derived: number, imposes: boolean): End => ({
      ...border,
      kind,
      derived,
      imposes: border.stated.map(() => imposes),
      kept: [],
    });
    if (Number.isFinite(border.position)) return settled('regular', 0, true);
    const { growing, neutral } = countModes(coefficients, border);
    // Modes that neither grow nor decay are for the text to choose among.
    const imposes = isFull && stated[side] > growing && stated[side] <= growing + neutral;
    lacking -= imposes ? stated[side] : growing;
    return settled('decaying', imposes ? 0 : growing, imposes);
  });
  if (lacking < 0 || lacking > finite.length * (layout.states - (isFull ? 0 : 1))) {
    const message = `The conditions are too ${lacking < 0 ? 'many' : 'few'}: with those that a singular or infinite end implies, there must be ${layout.states}. At infinity, eigenfunctions decay; solutions that oscillate there for every ${model.eigen?.name} have no eigenvalues.`;
    throw new Refusal('invalid', 'condition-count', message, model.conditions.at(-1)?.span ?? model.interval.span);
  }
  const isShared = isFull && Math.abs(stated[0] - stated[1]) < lacking;
  const first = finite.length === 1 ? lacking : isShared ? stated[0] : Math.round(lacking / 2);
  finite.forEach(
    (side, n) => (ends[side] = finiteEnd(coefficients, borders[side], n === 0 ? first : lacking - first, isFine)),
  );
  return ends;
}
