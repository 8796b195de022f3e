import { expect } from 'vitest';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { solve } from '../../solve.ts';

export const mixedError = (value, exact) => Math.abs(value - exact) / (1 + Math.abs(exact));
export const codesOf = (result) => result.toJSON({ at: [] }).diagnostics.map(({ code }) => code);

export function solved(text, settings = {}) {
  const result = solve(text, { settings });
  expect(result.status, JSON.stringify(result.diagnostics)).toBe('solved');
  return result;
}

/** Gauss points over [from, to], in panels that shrink towards both ends and do not straddle the mesh. */
function quadrature(from, to, mesh) {
  const graded = Array.from({ length: 40 }, (_, i) => 2 ** -(i + 7)).flatMap((share) => [share, 1 - share]);
  const shares = [...graded, ...Array.from({ length: 65 }, (_, i) => i / 64)];
  const inner = mesh.filter((x) => x > from && x < to);
  const knots = [...new Set([...shares.map((share) => from + share * (to - from)), ...inner])].toSorted(
    (a, b) => a - b,
  );
  const { points, weights } = gaussLegendre(8);
  return knots
    .slice(1)
    .flatMap((b, i) => Array.from(points, (s, j) => [knots[i] + s * (b - knots[i]), weights[j] * (b - knots[i])]));
}

/**
 * Solves, and checks each eigenvalue against `exact(index)`, each eigenfunction's zeros against its index and its
 * first sign, and that they are orthonormal for the weight on `over`, which is the interval or most of it.
 */
export function expectEigenpairs(text, { exact, weight = () => 1, over, settings, inCluster = false }) {
  const result = solved(text, settings);
  const pairs = result.eigenvalues;
  expect(pairs.length).toBeGreaterThan(0);
  for (const { index, value } of exact ? pairs : [])
    expect(mixedError(value, exact(index)), `eigenvalue ${index}`).toBeLessThanOrEqual(result.tolerance);
  const last = pairs.at(-1).eigenfunction();
  const rule = quadrature(...(over ?? last.window), last.mesh);
  const tables = pairs.map(({ index }) => rule.map(([x]) => result.evaluate('y', x, index)));
  tables.forEach((values, i) => {
    const signs = values.filter((y, n) => Math.abs(y) * Math.sqrt(weight(rule[n][0]) || 1) > 1e-7).map(Math.sign);
    if (!inCluster) {
      expect(signs[0]).toBe(1);
      expect(signs.filter((sign, n) => n > 0 && sign !== signs[n - 1]).length).toBe(pairs[i].index);
    }
    tables.slice(0, i + 1).forEach((others, j) => {
      const product = rule.reduce((total, [x, dx], n) => total + dx * weight(x) * values[n] * others[n], 0);
      expect(Math.abs(product - (i === j ? 1 : 0)), `product of ${i} and ${j}`).toBeLessThan(1e-7);
    });
  });
  return result;
}

/** The root of a function that changes sign once between the bounds. */
export function bisect(f, low, high) {
  for (let i = 0; i < 200; i++) {
    const middle = (low + high) / 2;
    if (f(middle) * f(low) > 0) low = middle;
    else high = middle;
  }
  return low;
}
