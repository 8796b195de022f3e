// An eigenfunction in the user's terms, and the check of the conditions that the solver did not impose.
import { Refusal } from '../../bvp/refusal.ts';
import type { Functions } from '../../outcome.ts';
import { complex, modulus, plus, times, type Complex } from '../../numerics/complex.ts';
import { locate } from '../../numerics/search.ts';
import type { Pair } from './cluster.ts';
import { shiftPolynomial } from './coefficients.ts';
import { conditionValues, type Problem } from './problem.ts';
import { isRealWave, valueOf } from './wave.ts';

/** On an infinite interval: as far out as the eigenfunction is visible. */
function windowOf(problem: Problem, { wave }: Pair): [number, number] {
  const { ends, pencil } = problem;
  const { mesh } = wave.re;
  const points = Array.from(mesh).flatMap((x, i) => (i === 0 ? [x] : [(x + mesh[i - 1]) / 2, x]));
  const sizes = points.map((x) =>
    Math.max(...pencil.model.functions.map((_, j) => modulus(valueOf(problem, wave, pencil.slot(j, 0), x)))),
  );
  const visible =
    0.003 *
    Math.min(
      sizes.reduce((a, b) => Math.max(a, b)),
      10,
    );
  const first = Math.max(sizes.findIndex((size) => size >= visible) - 1, 0);
  const last = Math.min(sizes.findLastIndex((size) => size >= visible) + 1, points.length - 1);
  const [from, to] = [first, last].map((p, side) =>
    Number.isFinite(ends[side].position) ? ends[side].position : points[p],
  );
  return [from, to];
}

export function functionsOf(problem: Problem, pair: Pair): Functions {
  const { ends, pencil } = problem;
  const { wave, points, errors } = pair;
  const [left, right] = ends.map(({ position }) => position);
  const slack = (end: number): number => 1e-14 * (Math.abs(end) + Math.min(right - left, 1));
  const at = (index: number, order: number, x: number): Complex =>
    x >= left - slack(left) && x <= right + slack(right)
      ? valueOf(problem, wave, pencil.slot(index, order), Math.min(Math.max(x, left), right))
      : complex(NaN, NaN);
  let window: [number, number] | undefined;
  return {
    value: (index, order, x) => at(index, order, x).re,
    imag: isRealWave(wave) ? undefined : (index, order, x) => at(index, order, x).im,
    mesh: wave.re.mesh,
    get window() {
      return (window ??= right - left < Infinity ? [left, right] : windowOf(problem, pair));
    },
    errorAt: (x) => {
      const p = locate(points, x);
      return Math.max(errors[p], errors[p + 1]);
    },
  };
}

/** Throws where the eigenfunction plainly does not meet a condition that was stated at a finite singular end. */
export function refuseUnmetCondition(problem: Problem, { wave, value }: Pair): void {
  const { layout } = problem.pencil;
  const { mesh } = wave.re;
  const unmet = problem.implied.find((condition) => {
    const [x] = condition.places;
    if (!Number.isFinite(x)) return false;
    let [total, scale] = [complex(0), 0];
    conditionValues(problem.coefficients, condition, x, x).forEach((values, t) => {
      const { state } = condition.terms[t];
      const index = layout.stateStart.findLastIndex((start) => start <= state);
      const slot = { index, order: state - layout.stateStart[index] };
      shiftPolynomial(values, 0, values.length / 2, value);
      const factor = complex(values[0], values[1]);
      if (modulus(factor) === 0) return;
      total = plus(total, times(factor, valueOf(problem, wave, slot, x)));
      scale +=
        modulus(factor) * mesh.reduce((most, node) => Math.max(most, modulus(valueOf(problem, wave, slot, node))), 0);
    });
    return !(modulus(total) <= 1e-3 * scale);
  });
  const message =
    'This condition stands at a singular end, and the bounded solutions do not meet it. Leave it out, or move the end inward.';
  if (unmet) throw new Refusal('failed', 'unmet-condition', message, unmet.span);
}
