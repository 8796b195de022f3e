// What the text says about the coefficients before anything is solved: jumps, narrow features, poles, singular ends.
import { indexOfSymbol, isConstant, isParameter, isUnknown } from '../language/symbols.ts';
import { largestMagnitude } from '../numerics/dense.ts';
import { MAX_BREAKPOINTS } from '../symbolic/breakpoints.ts';
import { applyOp } from '../symbolic/evaluate.ts';
import type { Expr } from '../symbolic/expression.ts';
import type { Feature } from '../symbolic/features.ts';
import { dependsOn, fold } from '../symbolic/traverse.ts';
import type { Axis } from './axis.ts';
import { allFinite, PointView, type Equations } from './equations.ts';
import type { Form } from './form/form.ts';
import { Refusal, short } from './refusal.ts';
import { distinctInside } from './system.ts';

export interface Survey {
  readonly breakpoints: number[];
  readonly features: Feature[];
  readonly singularEnds: [boolean, boolean];
  /** Set to values of the unknowns at which the equations are regular, where any were found. */
  readonly view: PointView | undefined;
}

const OPERATIONS: Readonly<Record<string, string>> = {
  div: 'a division',
  pow: 'a power',
  log1p: 'log',
  expm1: 'exp',
  mul: 'a product',
  add: 'a sum',
  sub: 'a difference',
};

export const placeOf = (form: Form, x: number): string => `${form.model.variable} = ${short(x, 6)}`;

/** The innermost operation that has no finite value at `[t, jets]`, in words, and whether the unknowns have a part in it. */
export function findUndefined(
  form: Form,
  axis: Axis,
  input: ArrayLike<number>,
  constants: ArrayLike<number>,
): { what: string; equation: number; inUnknowns: boolean } | undefined {
  const valueOf = (name: string): number =>
    isParameter(name)
      ? axis.parameter(name)
      : isConstant(name)
        ? constants[indexOfSymbol(name)]
        : input[form.symbols.varying.indexOf(name)];
  type Traced = { value: number; culprit?: { node: Expr; args: number[] } };
  const traces = fold<Traced>(
    form.equations.map(({ residual }) => residual),
    (node, traced) => {
      if (node.op === 'num' || node.op === 'sym') return { value: node.op === 'num' ? node.value : valueOf(node.name) };
      if (node.op === 'if') return traced[traced[0].value ? 1 : 2];
      const args = traced.map(({ value }) => value);
      const value = applyOp(node.op, args[0], args[1], args[2]);
      return Number.isFinite(value)
        ? { value }
        : { value, culprit: traced.find(({ culprit }) => culprit)?.culprit ?? { node, args } };
    },
  );
  const equation = traces.findIndex(({ culprit }) => culprit);
  const culprit = traces[equation]?.culprit;
  if (!culprit) return undefined;
  const { node, args } = culprit;
  const what = `${OPERATIONS[node.op] ?? node.op} of ${args.map((value) => short(value)).join(node.op === 'div' ? ' by ' : ' and ')}`;
  return { what, equation, inUnknowns: dependsOn(node, isUnknown) };
}

/** Throws where a coefficient, which no guess can change, has no value at the input. */
export function refuseUndefinedCoefficient(
  form: Form,
  axis: Axis,
  input: ArrayLike<number>,
  constants: ArrayLike<number>,
): void {
  const found = findUndefined(form, axis, input, constants);
  if (!found || found.inUnknowns) return;
  const message = `The equation is undefined at ${placeOf(form, axis.toX(input[0]))}: ${found.what} is not a real number of finite size. Shrink the interval, or guard the term with abs, max or if.`;
  throw new Refusal('failed', 'undefined-coefficient', message, form.equations[found.equation].span);
}

/** Unremarkable values of the unknowns, at which only the equations' own singularities show. */
function genericView(form: Form, axis: Axis, equations: Equations): PointView | undefined {
  const view = new PointView(equations);
  let finite = false;
  for (const [base, share] of [
    [0.37, 0.4871],
    [1.71, 0.2113],
    [-0.37, 0.8317],
    [23.3, 0.0419],
    [1e-3, 0.6733],
  ]) {
    for (let c = 1; c < view.input.length; c++) view.input[c] = base * (1 + ((0.618 * c) % 1) / 3);
    for (let c = 0; c < view.constants.length; c++) view.constants[c] = axis.guesses[c] || base;
    if (view.update(axis.left + share * (axis.right - axis.left))) return view;
    finite ||= allFinite(view.output);
  }
  if (!finite || form.layout.functions === 1) return undefined;
  const message =
    'The equations cannot be solved for the highest derivatives and the algebraic unknowns: they are a differential-algebraic system of index 2 or higher. Differentiate the constraint until it holds one of those, and keep its first form as a condition. If only a sum of derivatives occurs, make that sum an unknown.';
  throw new Refusal('failed', 'higher-index', message, form.equations.at(-1)?.span);
}

/** How strongly the highest derivatives depend on the rest at t. */
const strength = (view: PointView, t: number): number =>
  view.update(t) ? largestMagnitude(view.rates) + largestMagnitude(view.lack) : Infinity;

function isSingularEnd(form: Form, axis: Axis, view: PointView, side: 0 | 1): boolean {
  if (axis.infinite[side]) return Number.isFinite(side === 0 ? form.change?.left : form.change?.right);
  const [end, inward] = side === 0 ? [axis.left, 1] : [axis.right, -1];
  const there = strength(view, end);
  // An end such as pi is singular although sin(pi) is not quite 0: then the next few doubles already look different.
  if (there < 1e10 || there < 3 * strength(view, end + inward * 4e-15 * Math.abs(end))) return false;
  const near = end + inward * 1e-13 * Math.max(axis.right - axis.left, Math.abs(end));
  if (!view.update(near) && view.output.some(Number.isNaN))
    refuseUndefinedCoefficient(form, axis, view.input, view.constants);
  return true;
}

/** A singularity inside the interval must be integrable: no solution crosses one like 1/x. */
function refusePole(form: Form, axis: Axis, view: PointView, t: number): void {
  const scale = Math.max(axis.right - axis.left, Math.abs(t));
  for (const side of [-scale, scale]) {
    if (t + 1e-8 * side <= axis.left || t + 1e-8 * side >= axis.right) continue;
    const near = strength(view, t + 1e-11 * side);
    if (near === Infinity) refuseUndefinedCoefficient(form, axis, view.input, view.constants);
    if (near > 1e6 && near > 300 * strength(view, t + 1e-8 * side)) {
      const message = `The equation has a pole at ${placeOf(form, axis.toX(t))}, inside the interval: a coefficient is infinite there, or that of the highest derivative is zero. Solve on one side of it; an end may be singular.`;
      throw new Refusal('failed', 'interior-pole', message, form.equations[0].span);
    }
  }
}

export function surveyCoefficients(form: Form, axis: Axis, equations: Equations): Survey {
  const { left, right } = axis;
  const switches = form.breakpoints.find(axis.parameter, left, right);
  if (!switches.complete) {
    throw new Refusal(
      'failed',
      'too-many-breakpoints',
      `The coefficients jump or kink at more than ${MAX_BREAKPOINTS} points, which is the limit.`,
      form.equations[0].span,
    );
  }
  const edges = [
    left,
    ...distinctInside([...switches.points, ...form.model.breaks.map((x) => axis.toT(axis.valueOf(x)))], left, right),
    right,
  ];
  const found = edges.slice(1).flatMap((edge, i) => form.features.scan(axis.parameter, edges[i], edge));
  // The scan stops a few bits from a singular point, which is most likely a round number.
  const rounded = ({ position, width }: Feature): number =>
    Math.abs(position) < 16 * width ? 0 : Number(position.toPrecision(13));
  const poles = found.filter(({ singular, height }) => singular && height < 1e250).map(rounded);
  const breakpoints = distinctInside([...edges, ...poles], left, right);
  const features = found.filter(
    ({ position, width, singular }) => !singular && poles.every((pole) => Math.abs(pole - position) > 6 * width),
  );
  const view = genericView(form, axis, equations);
  if (!view) return { breakpoints, features, singularEnds: [false, false], view };
  for (const t of breakpoints) refusePole(form, axis, view, t);
  return {
    breakpoints,
    features,
    singularEnds: [isSingularEnd(form, axis, view, 0), isSingularEnd(form, axis, view, 1)],
    view,
  };
}
