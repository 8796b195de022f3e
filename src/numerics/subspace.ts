// Subspaces spanned by a few short complex vectors.
import { complex, conjugate, hypot, minus, modulus, plus, scaled, times, type Complex } from './complex.ts';

export type Vector = readonly Complex[];

export const unitVector = (n: number, j: number): Vector => Array.from({ length: n }, (_, c) => complex(+(c === j)));
export const normOf = (a: Vector): number => a.reduce((total, entry) => hypot(total, modulus(entry)), 0);
/** Σ a b, with neither conjugated. */
export const contraction = (a: Vector, b: Vector): Complex =>
  a.reduce((total, entry, c) => plus(total, times(entry, b[c])), complex(0));

function without(vector: Vector, unit: Vector): Vector {
  const part = contraction(unit.map(conjugate), vector);
  return vector.map((entry, c) => minus(entry, times(part, unit[c])));
}

/**
 * What the candidates add to an orthonormal basis: at most `most` vectors, each from the candidate of which most is
 * left, as long as that is more than `least`.
 */
export function extension(
  basis: readonly Vector[],
  candidates: readonly Vector[],
  least: number,
  most: number,
): Vector[] {
  const added: Vector[] = [];
  let rests = candidates.map((candidate) => basis.reduce(without, candidate));
  while (added.length < most) {
    const norms = rests.map(normOf);
    const largest = Math.max(...norms);
    if (!(largest > least)) break;
    const unit = rests[norms.indexOf(largest)].map((entry) => scaled(entry, 1 / largest));
    added.push(unit);
    rests = rests.map((rest) => without(rest, unit));
  }
  return added;
}

/**
 * The vectors of length n whose contraction with each row is 0, as an orthonormal basis that is real where the rows'
 * span is. `least` and `most` decide the rows' rank, as in `extension`.
 */
export function annihilator(
  rows: readonly Vector[],
  n: number,
  least: number = 0,
  most: number = rows.length,
): Vector[] {
  const basis = extension(
    [],
    rows.map((row) => row.map(conjugate)),
    least,
    most,
  );
  return extension(
    basis,
    Array.from({ length: n }, (_, j) => unitVector(n, j)),
    0,
    n - basis.length,
  );
}
