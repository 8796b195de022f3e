// A half strip that holds the whole spectrum, for systems -u'' + Q(x) u = lambda W(x) u with a positive diagonal W and
// conditions under which the boundary terms vanish. There lambda ∫u*W u = ∫|u'|² + ∫u*Q u, so that Gershgorin's discs
// of Q's Hermitian and skew parts bound lambda's real and imaginary part. Interval arithmetic bounds them over all x.
import { isParameter, VARIABLE } from '../../language/symbols.ts';
import { complex, conjugate, modulus, plus, scaled, times } from '../../numerics/complex.ts';
import { annihilator, normOf, type Vector } from '../../numerics/subspace.ts';
import { add, call, div, isZero, neg, sub, sum, TWO, ZERO, type Expr } from '../../symbolic/expression.ts';
import { Tape } from '../../symbolic/ranges.ts';
import { symbolsOf } from '../../symbolic/traverse.ts';
import type { Pencil } from './pencil.ts';
import type { Parts } from './polynomial.ts';
import { conditionValues, type Problem } from './problem.ts';

/** Every eigenvalue has a real part of at least `left`, and an imaginary part of at most `across` in size. */
export interface Enclosure {
  readonly left: number;
  readonly across: number;
}

export const WHOLE_PLANE: Enclosure = { left: -Infinity, across: Infinity };

/** Of the interval: on shorter ones the bounds are tighter. */
const PIECES = 8;

/** For each equation: its weight, and its bounds at one x. */
interface Bounds {
  readonly tape: Tape;
  readonly rows: readonly { readonly weight: Expr; readonly left: Expr; readonly across: Expr }[];
}

const NOTHING: Parts = { re: ZERO, im: ZERO };
const absolute = (a: Expr): Expr => (isZero(a) ? a : call('abs', a));

/** Q and the diagonal of W; nothing where the equations have another form. */
function matricesOf({ layout, terms }: Pencil): { q: Parts[][]; weights: Expr[] } | undefined {
  const { functions, orders } = layout;
  const q = Array.from({ length: functions }, () => Array<Parts>(functions).fill(NOTHING));
  const weights = Array<Expr>(functions).fill(ZERO);
  for (let e = 0; e < functions; e++) {
    const row = terms.filter(({ equation }) => equation === e);
    const [top, ...others] = row.filter(({ order }) => order > 0);
    if (top?.order !== 2 || orders[top.index] !== 2 || others.length > 0) return undefined;
    const [lead] = top.coefficient;
    if (top.coefficient.length > 1 || !isZero(lead.im) || symbolsOf(lead.re).has(VARIABLE)) return undefined;
    for (const { index, coefficient } of row.filter(({ order }) => order === 0)) {
      const [{ re, im }, weight = NOTHING] = coefficient;
      if (coefficient.length > (index === top.index ? 2 : 1) || !isZero(weight.im)) return undefined;
      q[top.index][index] = { re: neg(div(re, lead.re)), im: neg(div(im, lead.re)) };
      if (index === top.index) weights[index] = div(weight.re, lead.re);
    }
  }
  return weights.some(isZero) ? undefined : { q, weights };
}

function compileBounds(pencil: Pencil): Bounds | undefined {
  const matrices = matricesOf(pencil);
  if (!matrices) return undefined;
  const { q, weights } = matrices;
  const rows = weights.map((weight, j) => {
    // Over the other columns, at least |Q + Q*| / 2 or |Q - Q*| / 2.
    const radius = (ofReal: typeof add, ofImaginary: typeof add): Expr =>
      div(
        sum(
          q[j].flatMap(({ re, im }, l) =>
            l === j ? [] : [absolute(ofReal(re, q[l][j].re)), absolute(ofImaginary(im, q[l][j].im))],
          ),
        ),
        TWO,
      );
    return {
      weight,
      left: div(sub(q[j][j].re, radius(add, sub)), weight),
      across: div(add(absolute(q[j][j].im), radius(sub, add)), weight),
    };
  });
  const roots = rows.flatMap(({ weight, left, across }) => [weight, left, across]);
  return { rows, tape: new Tape(roots, VARIABLE, isParameter) };
}

const known = new WeakMap<Pencil, Bounds | undefined>();

/** Whether Σ u' conj v has the same value at both ends for all u and v that meet the conditions. */
function losesNothingAtEnds({ imposed, coefficients, pencil, ends }: Problem): boolean {
  const { states, stateStart } = pencil.layout;
  const [from, to] = ends.map(({ position }) => position);
  const rows: Vector[] = [];
  for (const condition of imposed) {
    const { places, terms } = condition;
    if (places.some((x) => x !== from && x !== to) || terms.some(({ coefficient }) => coefficient.length > 1))
      return false;
    const row = Array.from({ length: 2 * states }, () => complex(0));
    conditionValues(coefficients, condition, from, to).forEach(([re, im], t) => {
      const place = terms[t].state + (places[terms[t].point] === to ? states : 0);
      row[place] = plus(row[place], complex(re, im));
    });
    const norm = normOf(row);
    rows.push(row.map((entry) => scaled(entry, 1 / norm)));
  }
  const allowed = annihilator(rows, 2 * states, 1e-6);
  const flux = (u: Vector, v: Vector): number => {
    let total = complex(0);
    for (let j = 0; j < pencil.layout.functions; j++) {
      for (const s of [stateStart[j], stateStart[j] + states])
        total = plus(total, scaled(times(u[s + 1], conjugate(v[s])), s < states ? 1 : -1));
    }
    return modulus(total);
  };
  // The terms are measured against 1/length, as a condition y' = h y is.
  const rounding = 1e-14 * Math.min(to - from, 1 / (to - from));
  return allowed.length === states && allowed.every((u) => allowed.every((v) => flux(u, v) <= rounding));
}

export function enclosureOf(problem: Problem): Enclosure {
  const { pencil, ends, coefficients } = problem;
  if (ends.some(({ kind }) => kind !== 'regular')) return WHOLE_PLANE;
  if (!known.has(pencil)) known.set(pencil, compileBounds(pencil));
  const bounds = known.get(pencil);
  if (!bounds || !losesNothingAtEnds(problem)) return WHOLE_PLANE;
  const { tape, rows } = bounds;
  const [from, to] = ends.map(({ position }) => position);
  let [left, across] = [Infinity, 0];
  tape.bind(coefficients.parameter);
  for (let piece = 0; piece < PIECES; piece++) {
    tape.enclose(from + (piece / PIECES) * (to - from), to - (1 - (piece + 1) / PIECES) * (to - from));
    for (const row of rows) {
      if (!(tape.lows[tape.position(row.weight)] > 0)) return WHOLE_PLANE;
      left = Math.min(left, tape.lows[tape.position(row.left)]);
      across = Math.max(across, tape.highs[tape.position(row.across)]);
    }
  }
  return Number.isFinite(left + across) ? { left, across } : WHOLE_PLANE;
}
