// An infinite end at which the coefficients keep oscillating. Where they become periodic, the continuous spectrum starts
// at the lowest energy with a periodic solution (Floquet). That is computed for three periods far apart, and extrapolated.
import { VARIABLE } from '../../../language/symbols.ts';
import { partial } from '../../../symbolic/derivative.ts';
import { postOrder } from '../../../symbolic/traverse.ts';
import { Layout } from '../mesh/layout.ts';
import { Mesh, type MeshRequest } from '../mesh/mesh.ts';
import type { Coefficients } from '../problem/coefficients.ts';
import { Ray } from '../propagators/cell.ts';
import { attempt, Failure } from '../work.ts';
import { UNKNOWN, type EndBehaviour } from './classify.ts';

const TURNS: Readonly<Record<string, number>> = { sin: 2 * Math.PI, cos: 2 * Math.PI, tan: Math.PI, floor: 1 };
const MAX_MULTIPLE = 48;

/** A common period of all that oscillates near x; where there is none, a length that is long for all of it. */
function periodNear(coefficients: Coefficients, x: number): { period: number; isExact: boolean } {
  const { p, q, w, drift, pointTerms } = coefficients.form;
  let isExact = true;
  const periods = postOrder([p, q, w, drift, ...pointTerms.map(({ argument }) => argument)]).flatMap(({ op, args }) => {
    if (!(op in TURNS)) return [];
    const [near, far] = [x, 2.37 * x].map((at) => Math.abs(coefficients.evaluate(partial(args[0], VARIABLE), at)));
    if (!(near * Math.abs(x) > 1)) return [];
    isExact &&= Math.abs(far / near - 1) < 1e-9;
    return [TURNS[op] / near];
  });
  if (periods.length === 0) return { period: Math.abs(x) / 4, isExact: false };
  const longest = Math.max(...periods);
  for (let n = 1; n <= MAX_MULTIPLE; n++) {
    const fits = (period: number): boolean =>
      Math.abs((n * longest) / period - Math.round((n * longest) / period)) < 1e-9;
    if (periods.every(fits)) return { period: n * longest, isExact };
  }
  return { period: MAX_MULTIPLE * longest, isExact: false };
}

export function periodMesh(coefficients: Coefficients, middle: number, period: number, request: MeshRequest): Mesh {
  const layout = new Layout(coefficients, { left: middle - period / 2, right: middle + period / 2, knots: [] });
  return new Mesh(layout, { ...request, tolerance: Math.min(request.tolerance, 1e-11), conditions: [] });
}

/** Below it the solution that starts at zero has no other zero, and the transfer matrix has a trace above 2. */
function lowestPeriodicEnergy(mesh: Mesh): number {
  const isBelow = (energy: number): boolean => {
    const [even, odd] = [Object.assign(new Ray(), { y: 1, z: 0 }), new Ray()];
    mesh.traverse(energy, 1, (cell) => {
      mesh.request.work.spend(2);
      cell.advance(even, energy, true);
      cell.advance(odd, energy, true);
      return odd.zeros > 0;
    });
    const log = Math.max(even.log, odd.log);
    const trace = (even.zeros > 0 ? -1 : 1) * even.y * Math.exp(even.log - log) + odd.z * Math.exp(odd.log - log);
    return odd.zeros === 0 && trace > 2 * Math.exp(-log);
  };
  const { bottom, length } = mesh.survey;
  let [low, high] = [bottom, bottom];
  for (let step = 1 / length ** 2; step < 1e100 && !isBelow(low); step *= 4) low -= step;
  for (let step = 1 / length ** 2; step < 1e100 && isBelow(high); step *= 4) high += step;
  for (let i = 0; i < 54; i++) {
    const middle = (low + high) / 2;
    if (isBelow(middle)) low = middle;
    else high = middle;
  }
  return low;
}

export function classifyFarAway(
  coefficients: Coefficients,
  side: number,
  extent: number,
  request: MeshRequest,
): EndBehaviour {
  const { period, isExact } = periodNear(coefficients, side * 512 * extent);
  // The odd fraction keeps jumps and deltas off the windows' ends.
  const first = isExact ? Math.ceil(512 * Math.max(1, extent / period)) : Math.ceil((16 * extent) / period);
  const middles = [1, 2, 4].map((n) => side * (n * first + 0.2371) * period);
  const energies = attempt(() =>
    middles.map((middle) => lowestPeriodicEnergy(periodMesh(coefficients, middle, period, request))),
  );
  if (energies instanceof Failure) {
    if (energies.diagnostic.code === 'mesh-limit') return UNKNOWN;
    throw energies;
  }
  const [a, b, c] = energies;
  const noise = 1e-10 * (Math.abs(c) + 1 / period ** 2);
  const size = Math.abs(c) + 1 / period ** 2;
  if ((c - b) / (b - a) > 0.95 && Math.abs(c - b) > (isExact ? 1e-6 : 0.1) * size)
    return { ...UNKNOWN, oscillatory: c > b ? 'never' : 'always', wavy: true };
  // Neville's scheme in 1/x.
  const towards = (i: number, j: number, near: number, far: number): number =>
    far + (far - near) / (middles[j] / middles[i] - 1);
  const isFlat = Math.abs(c - b) < noise;
  const rough = towards(1, 2, b, c);
  const threshold = !isExact ? Math.min(a, b, c) : isFlat ? c : towards(0, 2, towards(0, 1, a, b), rough);
  return {
    type: 'limit-point',
    oscillatory: 'above-threshold',
    threshold: Math.abs(threshold) < 1e-10 * size ? 0 : threshold,
    // An attractive tail that falls off more slowly than 1/x² binds without end.
    accumulates: isExact && c - b > noise && b - a < 3.5 * (c - b) ? true : undefined,
    wavy: true,
    ...(isExact && { period }),
    ...(!(isExact && Math.abs(threshold - rough) < 1e-6 * size) && { uncertain: true }),
  };
}
