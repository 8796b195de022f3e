// Recognises a Sturm-Liouville problem in any arrangement, from the text alone. The equation is brought to
//
//   -(p y')' - g p y' + q y = E w y,    E = orientation * lambda,
//
// whose integrating factor exp(∫g) is left to the propagators. p y' is what stays continuous at a breakpoint.
// Where lambda enters nonlinearly, q and w are those of the tangent problem at the symbol `lambda`.
import type { Model, Span } from '../../../language/problem.ts';
import { EIGENVALUE, expandPrimes, IMAGINARY_UNIT, isState, stateSymbol } from '../../../language/symbols.ts';
import { totalDerivative, VARIABLE } from '../../../language/symbols.ts';
import { degreeIn, partial } from '../../../symbolic/derivative.ts';
import { add, div, isZero, mul, neg, ONE, sub, sum, sym, ZERO, type Expr } from '../../../symbolic/expression.ts';
import { dependsOn, nodesOf, postOrder, rewrite, substitute, symbolsOf } from '../../../symbolic/traverse.ts';
import { cancel } from './factors.ts';

/** Run-time inputs, each 1 or -1: they make p and w positive. */
export const SIGN = 'sign';
export const ORIENTATION = 'orientation';

const [VALUE, SLOPE, CURVATURE] = [0, 1, 2].map((order) => stateSymbol(0, order));
const SWITCHES: ReadonlySet<string> = new Set(['if', 'sign', 'step', 'floor', 'lt', 'le']);

/** `(q - E w) delta(argument)`. */
export interface PointTerm {
  readonly argument: Expr;
  readonly q: Expr;
  readonly w: Expr;
}

/** `value * y + slope * y' = 0` at the positions, which must all be one end. */
export interface Condition {
  readonly positions: readonly Expr[];
  readonly value: Expr;
  readonly slope: Expr;
  readonly span: Span;
}

export interface Form {
  readonly p: Expr;
  readonly drift: Expr;
  readonly q: Expr;
  readonly w: Expr;
  /** ∫g, where the text itself fixes its constant. */
  readonly logFactor?: Expr;
  readonly linear: boolean;
  readonly pointTerms: readonly PointTerm[];
  readonly conditions: readonly Condition[];
}

/** `(flux y')' + slope y' + value y`. */
interface Terms {
  readonly flux: Expr;
  readonly slope: Expr;
  readonly value: Expr;
  readonly logFactor?: Expr;
}

const holds = (root: Expr, symbol: string): boolean => dependsOn(root, (name) => name === symbol);
const mayJump = (root: Expr): boolean =>
  postOrder([root]).some((node) => SWITCHES.has(node.op) && holds(node, VARIABLE));
const degreeInEigenvalue = (root: Expr): number => degreeIn(root, (name) => name === EIGENVALUE);

/** Whether the eigenvalue stands where it can make a pole, across which nothing is monotone. */
function hasPoles(root: Expr): boolean {
  return postOrder([root]).some(({ op, args }) => {
    if (op === 'div') return holds(args[1], EIGENVALUE);
    return (op === 'tan' || op === 'gamma' || (op === 'pow' && !(args[1].value > 0))) && holds(args[0], EIGENVALUE);
  });
}

function collectTerms(residual: Expr): Terms | string {
  const brackets: Expr[] = [];
  let hiddenJump = false;
  const [flat] = rewrite([residual], (node) => {
    if (node.op !== 'prime') return undefined;
    const [body] = node.args;
    if (holds(body, SLOPE)) return sym(`bracket${brackets.push(body) - 1}`);
    hiddenJump ||= dependsOn(body, isState) && mayJump(body);
    return totalDerivative(body);
  });
  // Each part is outer * (inner y' + shift y)'.
  const parts = [
    { outer: partial(flat, CURVATURE), inner: ONE, shift: ZERO },
    ...brackets.map((body, i) => ({
      outer: partial(flat, `bracket${i}`),
      inner: partial(body, SLOPE),
      shift: partial(body, VALUE),
    })),
  ].filter(({ outer }) => !isZero(outer));
  if (parts.length === 0) return 'it has no second derivative';
  if (hiddenJump || parts.some(({ shift }) => mayJump(shift))) return 'a factor of y jumps inside a derivative';
  const slope = sum([partial(flat, SLOPE), ...parts.map(({ outer, shift }) => mul(outer, shift))]);
  const value = sum([partial(flat, VALUE), ...parts.map(({ outer, shift }) => mul(outer, partial(shift, VARIABLE)))]);
  const [{ outer, inner }] = parts;
  if (parts.length === 1 && holds(outer, VARIABLE) && (isZero(slope) || mayJump(outer)))
    return { flux: inner, slope: div(slope, outer), value: div(value, outer) };
  return {
    flux: sum(parts.map((part) => mul(part.outer, part.inner))),
    slope: sub(slope, sum(parts.map((part) => mul(partial(part.outer, VARIABLE), part.inner)))),
    value,
  };
}

/** Moves an exponential that all terms share into the integrating factor, where it cannot underflow. */
function withoutCommonExponential(terms: Terms): Terms {
  for (const factor of isZero(terms.slope) ? nodesOf('exp', terms.flux) : []) {
    const [flux, value] = [cancel(terms.flux, factor), cancel(terms.value, factor)];
    const [logFactor] = factor.args;
    if (flux && value && holds(logFactor, VARIABLE) && !mayJump(logFactor))
      return { flux, value, slope: mul(flux, partial(logFactor, VARIABLE)), logFactor };
  }
  return terms;
}

function readCondition(residual: Expr, span: Span): Condition | string {
  if (nodesOf('integral', residual).length > 0) return 'a condition holds an integral';
  const [body] = rewrite([residual], (node) => (node.op === 'at' ? expandPrimes(node.args[0]) : undefined));
  if (holds(body, CURVATURE)) return 'a condition holds a second derivative';
  const [value, slope] = [partial(body, VALUE), partial(body, SLOPE)];
  if (hasPoles(value) || degreeInEigenvalue(slope) > 1) return 'a condition is not monotone in the eigenvalue';
  return { positions: nodesOf('at', residual).map(({ args }) => args[1]), value, slope, span };
}

function recognise(model: Model): Form | string {
  if (model.functions.length !== 1) return 'it is a system';
  if (model.functions[0].order !== 2) return `it has the order ${model.functions[0].order}`;
  if (model.constants.length > 0) return 'it has unknown constants';
  const { residual } = model.equations[0];
  if (symbolsOf(residual, ...model.conditions.map((condition) => condition.residual)).has(IMAGINARY_UNIT))
    return 'it is complex';
  if (nodesOf('at', residual).length + nodesOf('integral', residual).length > 0) return 'the equation is not local';
  if (nodesOf('delta', ...nodesOf('prime', residual)).length > 0) return 'a delta is differentiated';

  const deltas: Expr[] = [];
  const isDelta = (name: string): boolean => name.startsWith('delta');
  const [smooth] = rewrite([residual], (node) =>
    node.op === 'delta' ? sym(`delta${deltas.push(node.args[0]) - 1}`) : undefined,
  );
  const collected = collectTerms(smooth);
  if (typeof collected === 'string') return collected;
  const { flux, slope, value, logFactor } = withoutCommonExponential(collected);
  if ([flux, slope, ...deltas].some((term) => holds(term, EIGENVALUE))) return 'the eigenvalue multiplies a derivative';
  if ([flux, slope].some((term) => dependsOn(term, isDelta)) || degreeIn(value, isDelta) > 1)
    return 'a delta multiplies a derivative or another delta';
  if (hasPoles(value)) return 'it is not monotone in the eigenvalue';

  const conditions: Condition[] = [];
  for (const relation of model.conditions) {
    const condition = readCondition(relation.residual, relation.span);
    if (typeof condition === 'string') return condition;
    conditions.push(condition);
  }
  const linear = degreeInEigenvalue(value) <= 1;
  const split = (term: Expr): { q: Expr; w: Expr } => {
    const rate = partial(term, EIGENVALUE);
    const atZero = linear
      ? substitute(term, (name) => (name === EIGENVALUE ? ZERO : undefined))
      : add(term, neg(mul(sym(EIGENVALUE), rate)));
    return { q: neg(mul(sym(SIGN), atZero)), w: mul(mul(sym(SIGN), sym(ORIENTATION)), rate) };
  };
  return {
    p: mul(sym(SIGN), flux),
    drift: logFactor ? partial(logFactor, VARIABLE) : div(slope, flux),
    ...split(substitute(value, (name) => (isDelta(name) ? ZERO : undefined))),
    logFactor,
    linear,
    pointTerms: deltas.map((argument, i) => ({ argument, ...split(partial(value, `delta${i}`)) })),
    conditions,
  };
}

const forms = new WeakMap<Model, Form | string>();

/** The form, or why there is none, as a clause. Runs no generated code. */
export function sturmLiouvilleForm(model: Model): Form | string {
  let form = forms.get(model);
  if (form === undefined) forms.set(model, (form = recognise(model)));
  return form;
}
