// The integrating factor μ = exp(∫g) of an equation that is not written in self-adjoint form. Its constant decides the
// eigenfunctions' scale. It is 1 at x = 0, or else at x = 1, or else at an end, whichever is first a regular point of
// the interval: that gives the usual weights, such as x² for a radial equation and exp(-x²) for Hermite's.
import type { Layout } from '../mesh/layout.ts';
import { DRIFT } from '../problem/coefficients.ts';
import { NODES, POINTS, WEIGHTS } from '../propagators/nodal.ts';

function integrateDrift(layout: Layout, from: number, to: number): number {
  const rule = (a: number, b: number): number => {
    let total = 0;
    for (let j = 0; j < NODES; j++) total += WEIGHTS[j] * layout.at(a + POINTS[j] * (b - a))[DRIFT];
    return total * (b - a);
  };
  let budget = 200;
  const refine = (a: number, b: number, whole: number): number => {
    const middle = (a + b) / 2;
    const [first, second] = [rule(a, middle), rule(middle, b)];
    const isDone = !(Math.abs(first + second - whole) > 1e-14 * (1 + Math.abs(whole))) || --budget < 0;
    return isDone ? first + second : refine(a, middle, first) + refine(middle, b, second);
  };
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const inner = layout.segments.map(({ chart, to: s }) => chart.x(s)).filter((x) => x > low && x < high);
  const knots = [low, ...inner, high];
  return (
    Math.sign(to - from) *
    inner.concat(high).reduce((total, knot, i) => total + refine(knots[i], knot, rule(knots[i], knot)), 0)
  );
}

/** log μ. */
export function logFactorAt(layout: Layout, x: number): number {
  const { coefficients, ends, core } = layout;
  if (!coefficients.hasDrift) return 0;
  if (coefficients.form.logFactor) return coefficients.evaluate(coefficients.form.logFactor, x);
  const [left, right] = ends.map(({ position }) => position);
  const isRegular = (at: number): boolean => {
    const nearby = at + (at < right ? 1 : -1) * 1e-9 * Math.min(right - left, 1);
    return (
      at >= left && at <= right && Number.isFinite(at) && Math.abs(layout.at(nearby)[DRIFT] * (nearby - at)) < 1e-4
    );
  };
  return integrateDrift(layout, [0, 1, left, right].find(isRegular) ?? (core[0] + core[1]) / 2, x);
}
