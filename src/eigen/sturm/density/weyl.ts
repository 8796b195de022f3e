// Weyl's function m(λ) in the upper half plane. Two solutions are carried outwards from the regular end: φ, which meets
// the condition, and θ with the Wronskian 1. Then θ + m φ is the solution that decays at the other end. The walk stops
// where Weyl's circle has shrunk to the accuracy, or where the value from the WKB condition has settled.
import type { Mesh } from '../mesh/mesh.ts';
import type { Boundary } from '../problem/boundary.ts';
import type { Cell } from '../propagators/cell.ts';
import { LiouvilleCell } from '../propagators/liouville-cell.ts';
import { minus, over, plus, root, scale, size, times, type Complex } from './complex.ts';

export type Line = NonNullable<Boundary['line']>;

export interface WeylValue {
  readonly m: Complex;
  readonly error: number;
}

const MAX_CELLS = 20_000;
const matrix = new Float64Array(8);

const pointOn = ({ constant, rate }: Line, part: number, energy: Complex): Complex =>
  plus([constant[part], 0], scale(energy, rate[part]));

/** z/y of the decaying solution at the far edge of a cell, with z looking outwards. */
function decayingSlope(cell: Cell, side: number, energy: Complex, position: number): Complex {
  const { node } = cell;
  if (cell instanceof LiouvilleCell && !node.chart.logarithmic) {
    // Riccati's equation r' + r² = V - E, iterated twice from r = -k.
    const { m, kappa, potential } = cell.edge(side);
    const square = minus([potential[0], 0], energy);
    const k = root(square);
    const first = over([potential[1] / 4, 0], square);
    const second = over(minus(over([potential[2] / 8, 0], square), scale(times(first, first), 2.5)), k);
    if (size(first) + size(second) < 0.05 * size(k))
      return scale(plus(plus(k, first), plus(second, [kappa, 0])), -m * m);
  }
  // Euler's equation, as for the starts of real shots.
  const { s, x, barrier, weight, pRate, inverseP } = side < 0 ? node.left : node.right;
  const d = Number.isFinite(position) ? node.chart.distance(s, position) : Math.abs(x);
  const square = minus([barrier * d * d + 0.25, 0], scale(energy, weight * d * d));
  const exponent = plus(size(square) < 1e-14 ? [0, 0] : root(square), [
    (Number.isFinite(position) ? 0.5 : -0.5) + (side * pRate * d) / 2,
    0,
  ]);
  return scale(exponent, -1 / (d * inverseP));
}

/** `side` is that of the far end. The error is below `accuracy`, unless the mesh ran out. */
export function weylFunction(mesh: Mesh, side: number, line: Line, energy: Complex, accuracy: number): WeylValue {
  const { position, wavy, type } = mesh.layout.ends[(side + 1) / 2];
  const { constant, rate } = line;
  const norm = constant[1] * rate[0] - constant[0] * rate[1];
  const second =
    norm > 0
      ? rate.map((part) => part / norm)
      : [constant[1], -constant[0]].map((part) => part / (constant[0] ** 2 + constant[1] ** 2));
  // φ's y and z, then θ's, each in two parts.
  const v = Float64Array.of(...pointOn(line, 0, energy), ...pointOn(line, 1, energy), second[0], 0, second[1], 0);
  const valueFor = (y: Complex, z: Complex): Complex => {
    const wronskian = (at: number): Complex => minus(times(z, [v[at], v[at + 1]]), times(y, [v[at + 2], v[at + 3]]));
    return scale(over(wronskian(4), wronskian(0)), -1);
  };
  const [a, d] = side > 0 ? [0, 6] : [6, 0];
  let result: WeylValue = { m: [NaN, NaN], error: Infinity };
  let [count, checkpoint, since] = [0, 4 * mesh.layout.extent, [] as Complex[]];
  const isDone = mesh.traverse(size(energy), side, (cell) => {
    cell.complexMatrix(energy[0], energy[1], matrix);
    for (let at = 0; at < 8; at += 4) {
      const y0 = v[at];
      const y1 = v[at + 1];
      const z0 = v[at + 2];
      const z1 = v[at + 3];
      v[at] = matrix[a] * y0 - matrix[a + 1] * y1 + matrix[2] * z0 - matrix[3] * z1;
      v[at + 1] = matrix[a] * y1 + matrix[a + 1] * y0 + matrix[2] * z1 + matrix[3] * z0;
      v[at + 2] = matrix[4] * y0 - matrix[5] * y1 + matrix[d] * z0 - matrix[d + 1] * z1;
      v[at + 3] = matrix[4] * y1 + matrix[5] * y0 + matrix[d] * z1 + matrix[d + 1] * z0;
    }
    const unit = 1 / (Math.abs(v[0]) + Math.abs(v[1]) + Math.abs(v[2]) + Math.abs(v[3]));
    for (let i = 0; i < 8; i++) v[i] *= unit;
    const real = v[2] * v[4] - v[3] * v[5] - v[0] * v[6] + v[1] * v[7];
    const imag = v[2] * v[5] + v[3] * v[4] - v[0] * v[7] - v[1] * v[6];
    const diameter = Math.sqrt(real * real + imag * imag) / Math.abs(v[0] * v[3] - v[1] * v[2]);
    const { node } = cell;
    const isLast = diameter < accuracy || ++count >= MAX_CELLS;
    const edge = side < 0 ? node.left : node.right;
    const isInTail = type !== 'regular' && !node.point && node.chart.approach?.position === position;
    const progress = node.chart.logarithmic ? mesh.layout.extent * Math.exp(Math.abs(edge.s) / 8) : side * edge.x;
    if (!isLast && !(isInTail && progress >= checkpoint / 2 && (!wavy || count % 16 === 0 || progress >= checkpoint)))
      return false;
    const m = isInTail ? valueFor([1, 0], decayingSlope(cell, side, energy, position)) : valueFor([0, 0], [1, 0]);
    const drift = since.reduce(
      (most, earlier) => (isLast || progress >= checkpoint ? Math.max(most, size(minus(earlier, m))) : 0),
      0,
    );
    if (isLast || progress >= checkpoint) {
      result = { m, error: since.length > 0 ? Math.min(diameter, drift) : diameter };
      if (isLast || result.error < accuracy + 1e-14 * size(m)) return true;
      [checkpoint, since] = [2 * progress, []];
    }
    since.push(m);
    return false;
  });
  mesh.request.work.spend(4 * count);
  if (isDone || type !== 'regular') return result;
  const far = mesh.boundaries[(side + 1) / 2]?.line ?? { constant: [0, 1], rate: [0, 0] };
  return { m: valueFor(pointOn(far, 0, energy), scale(pointOn(far, 1, energy), -1)), error: 0 };
}
