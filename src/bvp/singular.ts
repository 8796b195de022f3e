// Conditions at singular ends (Cash, Kitzhofer, Koch, Moore and Weinmüller, 2009). A continuous solution has no part in
// the modes whose indicial roots make them unbounded, and for it the singular terms of each equation must cancel in the
// limit. Of these limiting equations we add as many as it takes to exclude the unbounded modes, and then, while
// conditions are still lacking, the modes whose derivatives are unbounded. At infinity the growing modes are excluded.
import type { Relation } from '../language/problem.ts';
import { indexOfSymbol, isState, orderOfState } from '../language/symbols.ts';
import { largestMagnitude } from '../numerics/dense.ts';
import { eigenvaluesOf, multiplyDense, type Eigenvalues } from '../numerics/spectrum.ts';
import { at, mul, num, sum, ZERO, type Expr } from '../symbolic/expression.ts';
import { substitute } from '../symbolic/traverse.ts';
import type { Axis } from './axis.ts';
import type { PointView } from './equations.ts';
import { state } from './form/draft.ts';
import type { Form } from './form/form.ts';
import { indicialMatrix } from './indicial.ts';
import { Refusal } from './refusal.ts';
import { bindConditions } from './system.ts';

interface Setting {
  readonly form: Form;
  readonly parameters: Float64Array;
  readonly axis: Axis;
  readonly singularEnds: readonly [boolean, boolean];
  readonly view: PointView | undefined;
}

/** A condition at the end with its gradient in the scaled states, of unit length. */
interface Row {
  readonly relation: Relation;
  readonly gradient: Float64Array;
}

interface End {
  readonly matrix: Float64Array;
  readonly roots: Eigenvalues;
  readonly powers: readonly number[];
  /** Rising bounds on the real part of the roots to exclude. The first is compulsory. */
  readonly bounds: number[];
  /** The user's conditions that stand at this end alone, those to keep first. */
  readonly stated: Row[];
  readonly candidates: Row[];
  readonly derived: Row[];
}

/** Roots closer than this count as equal; multiple roots are found only roughly. */
const ROOT_GAP = 0.02;

/** The nearest point to a singular end at which the equations are evaluated. */
export function insideEnd({ left, right }: Axis, side: 0 | 1): number {
  const end = side === 0 ? left : right;
  const inset = 2 ** Math.ceil(Math.log2(Math.max(2 ** -60 * (right - left), 2 ** -48 * Math.abs(end))));
  return side === 0 ? end + inset : end - inset;
}

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((total, value, i) => total + value * b[i], 0);
const normalised = (vector: Float64Array): Float64Array => {
  const length = Math.hypot(...vector) || 1;
  return vector.map((value) => value / length);
};

/** The equations solved for the highest derivative of function j, with all highest derivatives left out. */
function limitingEquation({ equations, layout }: Form, view: PointView, j: number): Expr {
  const weights = equations.map((_, i) => {
    const column = Float64Array.from(equations, (_, r) => +(r === i));
    view.solveLead(column);
    return column[j];
  });
  const largest = largestMagnitude(weights);
  const combined = sum(
    equations.map(({ residual }, i) => mul(num(Number((weights[i] / largest).toPrecision(14))), residual)),
  );
  return substitute(combined, (name) =>
    isState(name) && orderOfState(name) === layout.orders[indexOfSymbol(name)] ? ZERO : undefined,
  );
}

/** The user's conditions that stand at that end alone, with their gradients in the states. */
function statedAt(setting: Setting, view: PointView, end: number): Row[] {
  const { form } = setting;
  const { states, constants } = form.layout;
  const conditions = bindConditions(setting, form.conditions);
  const length = conditions.points.length * states + constants;
  const jacobian = new Float64Array(form.conditions.length * length);
  conditions.evaluate(
    new Float64Array(length).fill(view.input[1] || 0.37),
    view.constants,
    new Float64Array(form.conditions.length),
    jacobian,
  );
  return form.conditions.slice(0, form.model.conditions.length).flatMap((relation, q) => {
    const [point, ...others] = conditions.uses[q];
    const start = q * length + point * states;
    return others.length === 0 && conditions.points[point] === end
      ? [{ relation, gradient: jacobian.slice(start, start + states) }]
      : [];
  });
}

function analyseEnd(setting: Setting, view: PointView, side: 0 | 1): End | undefined {
  const { form, axis } = setting;
  const { states, orders, stateStart } = form.layout;
  const { depths } = form;
  const infinite = axis.infinite[side];
  const end = side === 0 ? axis.left : axis.right;
  const indicial = indicialMatrix(view, axis, side, depths);
  if (!indicial) return undefined;
  const { matrix, powers, distance, share } = indicial;
  const roots = eigenvaluesOf(matrix, states);
  const scaled = ({ relation, gradient }: Row): Row => ({
    relation,
    gradient: normalised(gradient.map((entry, s) => entry / distance ** powers[s])),
  });
  const { span } = form.model.interval;
  const position = side === 0 ? form.model.interval.left : form.model.interval.right;
  const row = (body: Expr, gradient: Float64Array): Row =>
    scaled({ relation: { residual: at(body, position), span }, gradient });
  const limits: Row[] = [];
  const vanishing: Row[] = [];
  orders.forEach((order, j) => {
    const rates = view.rates.slice(j * states, (j + 1) * states);
    if (order === 0) return;
    const strongest = largestMagnitude(rates);
    // In the limit only the most singular terms are left.
    const leading = infinite ? rates : rates.map((rate) => (Math.abs(rate) > 1e3 * share * strongest ? rate : 0));
    if (infinite || strongest * Math.abs(distance) > 1e-2) limits.push(row(limitingEquation(form, view, j), leading));
    for (let d = 0, s = stateStart[j]; d < order; d++, s++) {
      // A power d^k that is no mode of its own cannot be part of a continuous solution.
      const isMode = !infinite && roots.real.some((root) => Math.abs(root - depths[s]) < ROOT_GAP);
      if (depths[s] > 0 && !isMode)
        vanishing.push(
          row(
            state(j, d),
            Float64Array.from(depths, (_, c) => +(c === s)),
          ),
        );
    }
  });
  const depthOf = ({ gradient }: Row): number => Math.max(...depths.filter((_, s) => gradient[s] !== 0));
  const weaker = roots.real.filter((root) => root > ROOT_GAP && root < Math.max(...powers) + ROOT_GAP);
  return {
    matrix,
    roots,
    powers,
    bounds: infinite
      ? [-1e-6 * largestMagnitude(matrix)]
      : [ROOT_GAP, ...weaker.map((root) => root + ROOT_GAP).toSorted((a, b) => a - b)],
    stated: statedAt(setting, view, end)
      .toSorted((a, b) => (infinite ? 1 : -1) * (depthOf(a) - depthOf(b)))
      .map(scaled),
    candidates: infinite ? [...vanishing, ...limits] : [...limits, ...vanishing],
    derived: [],
  };
}

/** Adds candidates, at most `most`, that say something new about the modes below the bound. */
function derive(end: End, bound: number, most: number): number {
  const { matrix, roots } = end;
  const n = roots.real.length;
  if (roots.real.every((root) => root >= bound)) return 0;
  // The product of M - λ over the other roots has those modes as its range.
  let range: Float64Array = matrix.map((_, place) => +(place % (n + 1) === 0));
  roots.real.forEach((real, r) => {
    if (real < bound || roots.imag[r] < 0) return;
    const shifted = matrix.map((entry, place) => entry - (place % (n + 1) === 0 ? real : 0));
    const factor =
      roots.imag[r] === 0
        ? shifted
        : multiplyDense(shifted, shifted, n).map(
            (entry, place) => entry + (place % (n + 1) === 0 ? roots.imag[r] ** 2 : 0),
          );
    range = normalised(multiplyDense(range, factor, n));
  });
  const basis: Float64Array[] = [];
  const isNew = ({ gradient }: Row): boolean => {
    let rest = multiplyDense(gradient, range, n);
    for (const known of basis) {
      const part = dot(rest, known);
      rest = rest.map((value, s) => value - part * known[s]);
    }
    return Math.hypot(...rest) > 1e-4 && basis.push(normalised(rest)) > 0;
  };
  [...end.derived, ...end.stated].forEach(isNew);
  const added = end.candidates.filter(isNew).slice(0, most);
  end.derived.push(...added);
  return added.length;
}

/** A mode that vanishes at the end with all its states, as sqrt(t) does for y' = y/(2t), cannot be fixed there. */
function refuseEmptyCondition(setting: Setting, view: PointView, side: 0 | 1): void {
  const { form } = setting;
  const end = form.linear && !form.change ? analyseEnd(setting, view, side) : undefined;
  if (!end || (form.layout.states > 1 && largestMagnitude(end.matrix) > 1e4)) return;
  if (end.stated.length <= end.roots.real.filter((root) => root < Math.max(...end.powers) + ROOT_GAP).length) return;
  const message =
    'This condition does not single out a solution: at this singular end a whole family of them meets it. State one elsewhere in its place.';
  throw new Refusal('failed', 'not-isolated', message, end.stated[0].relation.span);
}

/** The conditions to solve with: the user's, with what is missing at singular ends and without what is surplus there. */
export function settleConditions(setting: Setting): {
  relations: readonly Relation[];
  derived: Relation[];
  surplus: Relation[];
} {
  const { form, axis, singularEnds, view } = setting;
  let missing = form.layout.states + form.layout.constants - form.conditions.length;
  if (missing === 0) {
    for (const side of [0, 1] as const)
      if (view && singularEnds[side] && !axis.infinite[side]) refuseEmptyCondition(setting, view, side);
    return { relations: form.conditions, derived: [], surplus: [] };
  }
  const ends = ([0, 1] as const).flatMap((side) => {
    if (!view || !(singularEnds[side] || axis.infinite[side])) return [];
    // Far out, the unknowns are more likely near zero than anywhere else.
    const generic = view.input.slice();
    if (axis.infinite[side]) view.input.fill(0);
    let end = analyseEnd(setting, view, side);
    view.input.set(generic);
    end ??= analyseEnd(setting, view, side);
    return end ? [{ ...end, infinite: axis.infinite[side] }] : [];
  });
  for (const end of ends) if (missing > 0 || !end.infinite) missing -= derive(end, end.bounds[0], Infinity);
  for (const end of ends)
    for (const bound of end.bounds.slice(1)) if (missing > 0) missing -= derive(end, bound, missing);
  const surplus: Relation[] = [];
  for (const { stated } of ends.toSorted((a, b) => b.stated.length - a.stated.length)) {
    for (; missing < 0 && stated.length > 0; missing++)
      surplus.push(...stated.splice(-1).map(({ relation }) => relation));
  }
  const derived = ends.flatMap((end) => end.derived.map(({ relation }) => relation));
  if (missing !== 0) {
    const given = form.model.conditions.length;
    const count = (n: number): string => `${n} ${n === 1 ? 'condition is' : 'conditions are'}`;
    const implied = derived.length > 0 ? `, besides ${derived.length} that continuity at a singular end implies,` : '';
    const message = `${count(given + missing)} needed${implied} and ${given} ${given === 1 ? 'is' : 'are'} given.`;
    throw new Refusal(
      'invalid',
      'condition-count',
      message,
      form.model.conditions.at(-1)?.span ?? form.model.interval.span,
    );
  }
  return {
    relations: [...form.conditions.filter((relation) => !surplus.includes(relation)), ...derived],
    derived,
    surplus,
  };
}
