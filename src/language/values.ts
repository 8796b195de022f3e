// The checks that depend on the parameters' values. They run again when a caller overrides one.
import { evaluate } from '../symbolic/evaluate.ts';
import type { Expr } from '../symbolic/expression.ts';
import { nodesOf } from '../symbolic/traverse.ts';
import { LIMITS } from './limits.ts';
import type { Diagnostic, Model, Span } from './problem.ts';
import { indexOfSymbol, isConstant } from './symbols.ts';
import { has, HAS } from './traits.ts';

const shown = (value: number): string => String(Number(value.toPrecision(12))).replace('Infinity', 'inf');

type Points = readonly { readonly position: Expr; readonly span: Span }[];
const conditionPoints = new WeakMap<Model, Points>();

function pointsOf(model: Model): Points {
  const points =
    conditionPoints.get(model) ??
    model.conditions.flatMap(({ residual, span }) =>
      nodesOf('at', residual).map(({ args }) => ({ position: args[1], span })),
    );
  conditionPoints.set(model, points);
  return points;
}

export function checkValues(model: Model, parameters: ArrayLike<number>): Diagnostic[] {
  const found: Diagnostic[] = [];
  const fail = (code: string, span: Span | undefined, message: string): void => {
    if (found.length < LIMITS.diagnostics) found.push({ severity: 'error', code, message, ...span });
  };
  const valueOf = (value: Expr): number =>
    evaluate(value, (name) =>
      isConstant(name) ? valueOf(model.constants[indexOfSymbol(name)].guess) : (parameters[indexOfSymbol(name)] ?? NaN),
    );
  const checkRange = (from: Expr, to: Expr, span: Span | undefined, finite: boolean): void => {
    const [a, b] = [valueOf(from), valueOf(to)];
    if (!(a < b && (!finite || Number.isFinite(b - a))) && !has(from, HAS.gap) && !has(to, HAS.gap))
      fail(
        'bad-range',
        span,
        `[${shown(a)}, ${shown(b)}] needs two ${finite ? 'finite ' : ''}ends, the smaller one first.`,
      );
  };

  const { interval, follow, eigen } = model;
  checkRange(interval.left, interval.right, interval.span, false);
  const [left, right] = [valueOf(interval.left), valueOf(interval.right)];
  const isFixed = !has(interval.left, HAS.constant) && !has(interval.right, HAS.constant);
  for (const { position, span } of isFixed && left < right ? pointsOf(model) : []) {
    const x = valueOf(position);
    const slack = Number.isFinite(x) ? 4 * Number.EPSILON * Math.abs(x) : 0;
    if (!(x >= left - slack && x <= right + slack) && !has(position, HAS.gap | HAS.constant))
      fail('point-outside', span, `The point ${shown(x)} lies outside the interval [${shown(left)}, ${shown(right)}].`);
  }
  for (const { from, span } of model.continuations) {
    if (!Number.isFinite(valueOf(from)) && !has(from, HAS.gap))
      fail('not-finite', span, 'A continuation must start at a finite value.');
  }
  for (const { name, guess } of model.constants) {
    if (!Number.isFinite(valueOf(guess)) && !has(guess, HAS.gap))
      fail('not-finite', undefined, `The guess for ${name} is not finite.`);
  }
  if (follow) checkRange(follow.from, follow.to, follow.span, true);
  if (eigen?.find.kind === 'range') checkRange(eigen.find.from, eigen.find.to, eigen.findSpan, false);
  if (eigen?.density?.range) checkRange(...eigen.density.range, eigen.density.span, true);
  const finitePoints = [
    ...(eigen?.density?.points ?? []),
    ...(eigen?.find.kind === 'near' ? [eigen.find.real, eigen.find.imag] : []),
  ];
  if (finitePoints.some((point) => !Number.isFinite(valueOf(point)) && !has(point, HAS.gap)))
    fail('not-finite', eigen?.density?.span ?? eigen?.findSpan, 'The points of "density" and "near" must be finite.');
  return found;
}
