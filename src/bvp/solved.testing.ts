import { expect } from 'vitest';
import { solve } from '../index.ts';

/** The largest true error, by the `exact` lines, at eleven points of each interval and beyond any cut-off. */
export function trueError({ solution, components }) {
  const { mesh } = solution;
  const points = mesh
    .slice(1)
    .flatMap((right, i) => Array.from({ length: 11 }, (_, r) => right + (r / 10.7) * (mesh[i] - right)));
  const far = components.infinity ? [3, 1e3].map((factor) => factor * mesh.at(-1)) : [];
  return [mesh[0], ...points, ...far].reduce(
    (worst, x) => Math.max(worst, solution.trueErrorAt(x) || 0),
    solution.trueErrorAt(points[5]),
  );
}

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

export function expectSolved(text, options) {
  const result = solve(text, options);
  expect(result.status, `${text}: ${codesOf(result)}`).toBe('solved');
  expect(trueError(result), text).toBeLessThanOrEqual(result.tolerance);
  return result;
}
