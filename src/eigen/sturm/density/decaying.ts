// Estimates of the solution that decays towards a singular end, at a complex energy and at the far edge of a cell.
import {
  complex,
  minus,
  modulus,
  ONE,
  over,
  plus,
  scaled,
  squareRoot,
  times,
  ZERO,
  type Complex,
} from '../../../numerics/complex.ts';
import { periodMesh } from '../ends/periodic.ts';
import type { End } from '../mesh/layout.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Cell } from '../propagators/cell.ts';
import { LiouvilleCell } from '../propagators/liouville-cell.ts';
import { Pair, type State } from './pair.ts';

/** Riccati's equation r' + r² = V - E, iterated twice from r = -√(V - E); nothing near a turning point. */
function byWkb(cell: LiouvilleCell, side: number, energy: Complex): State | undefined {
  const { m, kappa, potential } = cell.edge(side);
  const square = minus(complex(potential[0]), energy);
  const k = squareRoot(square);
  const inverse = over(ONE, square);
  const first = scaled(inverse, potential[1] / 4);
  // 1/k is k / square.
  const second = times(minus(scaled(inverse, potential[2] / 8), scaled(times(first, first), 2.5)), times(k, inverse));
  if (!(modulus(first) + modulus(second) < 0.05 * modulus(k))) return undefined;
  return [ONE, complex(-m * m * (k.re + first.re + second.re + kappa), -m * m * (k.im + first.im + second.im))];
}

/** As for the starts of real shots. */
function byEuler({ node }: Cell, { side, position }: End, energy: Complex): State {
  const { s, x, barrier, weight, pRate, inverseP } = side < 0 ? node.left : node.right;
  const d = Number.isFinite(position) ? node.chart.distance(s, position) : Math.abs(x);
  const square = minus(complex(barrier * d * d + 0.25), scaled(energy, weight * d * d));
  const shift = (Number.isFinite(position) ? 0.5 : -0.5) + (side * pRate * d) / 2;
  return [ONE, scaled(plus(modulus(square) < 1e-14 ? ZERO : squareRoot(square), complex(shift)), -1 / (d * inverseP))];
}

/** The eigenvector of the next period's transfer matrix that shrinks. */
function byFloquet(period: Mesh, side: number, energy: Complex): State {
  const pair = new Pair([ONE, ZERO], [ZERO, ONE]);
  period.traverse(modulus(energy), side, (cell) => {
    pair.advance(cell, energy, side);
    return false;
  });
  const [[a, c], [b, d]] = [pair.state(0), pair.state(1)];
  const spread = squareRoot(plus(times(minus(a, d), minus(a, d)), scaled(times(b, c), 4)));
  const [first, second] = [1, -1].map((sign) => {
    const multiplier = scaled(plus(plus(a, d), scaled(spread, sign)), 0.5);
    const [upper, lower] = [minus(multiplier, a), minus(multiplier, d)];
    const state: State = modulus(upper) > modulus(lower) ? [b, upper] : [lower, c];
    return { state, size: modulus(multiplier) };
  });
  // Just above a band the two are of one size, and the one that decays carries energy outwards.
  const isFirst =
    Math.abs(first.size / second.size - 1) > 1e-7
      ? first.size < second.size
      : over(first.state[1], first.state[0]).im > 0;
  return isFirst ? first.state : second.state;
}

export class DecayingSolution {
  private readonly mesh: Mesh;
  private readonly end: End;
  /** The period that begins at each x. */
  private readonly periods = new Map<number, Mesh>();

  constructor(mesh: Mesh, end: End) {
    this.mesh = mesh;
    this.end = end;
  }

  /** Nothing where this cell is no place to estimate it. */
  after(cell: Cell, energy: Complex): State | undefined {
    const { end, periods } = this;
    const { side, period } = end;
    const { node } = cell;
    if (end.type === 'regular' || node.point || node.chart.approach?.position !== end.position) return undefined;
    if (period === undefined) {
      const wkb = cell instanceof LiouvilleCell && !node.chart.logarithmic && byWkb(cell, side, energy);
      return wkb || byEuler(cell, end, energy);
    }
    const { x } = side < 0 ? node.left : node.right;
    const { coefficients } = node.chart;
    if (!periods.has(x)) {
      if (coefficients.pointTermsAt(x, 1)) return undefined;
      periods.set(x, periodMesh(coefficients, x + (side * period) / 2, period, this.mesh.request));
    }
    return byFloquet(periods.get(x) as Mesh, side, energy);
  }
}
