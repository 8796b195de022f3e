// Weyl's function m(λ) in the upper half plane. Two solutions are carried outwards from the regular end: φ, which meets
// the condition, and θ with the Wronskian 1. Then θ + m φ is the solution that decays at the other end. The walk stops
// where Weyl's circle has shrunk to the accuracy, or where m has stayed the same while the distance doubled.
import { complex, distance as apart, modulus, ONE, scaled, ZERO, type Complex } from '../../../numerics/complex.ts';
import type { End } from '../mesh/layout.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Line } from '../problem/boundary.ts';
import { DecayingSolution } from './decaying.ts';
import { Pair, type State } from './pair.ts';

export interface WeylValue {
  readonly m: Complex;
  readonly error: number;
}

/** The error is below `accuracy`, unless the walk grew too long. */
export type Weyl = (energy: Complex, accuracy: number) => WeylValue;

export const DIRICHLET_LINE: Line = { constant: [0, 1], rate: [0, 0] };

const MAX_CELLS = 20_000;
/** How often m is looked at while the distance doubles. */
const LOOKS = 4;
const STRIDE = 2 ** (1 / LOOKS);

function stateOn({ constant, rate }: Line, energy: Complex): State {
  const part = (i: number): Complex => complex(constant[i] + rate[i] * energy.re, rate[i] * energy.im);
  return [part(0), part(1)];
}

/** `line` is φ at the regular end. */
export function weylFunction(mesh: Mesh, far: End, line: Line): Weyl {
  const { side } = far;
  const { constant, rate } = line;
  const { extent } = mesh.layout;
  const norm = constant[1] * rate[0] - constant[0] * rate[1];
  const square = constant[0] ** 2 + constant[1] ** 2;
  const [y, z] = norm > 0 ? [rate[0] / norm, rate[1] / norm] : [constant[1] / square, -constant[0] / square];
  const decaying = new DecayingSolution(mesh, far);
  return (energy, accuracy) => {
    const pair = new Pair(stateOn(line, energy), [complex(y), complex(z)]);
    const looks: Complex[] = [];
    let result: WeylValue = { m: complex(NaN, NaN), error: Infinity };
    let [count, nextLook] = [0, 2 * extent];
    const isDone = mesh.traverse(modulus(energy), side, (cell) => {
      pair.advance(cell, energy, side);
      const diameter = pair.diameter();
      if (diameter < accuracy || ++count >= MAX_CELLS) {
        if (diameter < result.error) result = { m: pair.matching([ZERO, ONE]), error: diameter };
        return true;
      }
      const { chart, left, right } = cell.node;
      const edge = side < 0 ? left : right;
      const distance = chart.logarithmic ? extent * Math.exp(Math.abs(edge.s) / 8) : side * edge.x;
      const state = distance >= nextLook && decaying.after(cell, energy);
      if (!state) return false;
      const m = pair.matching(state);
      let drift = looks.length < LOOKS ? Infinity : 0;
      for (let i = Math.max(looks.length - LOOKS, 0); i < looks.length; i++)
        drift = Math.max(drift, apart(looks[i], m));
      looks.push(m);
      nextLook = distance * STRIDE;
      result = { m, error: Math.min(diameter, drift) };
      // A small m that is still growing has not settled, however small its changes are.
      return drift < Math.min(accuracy, 0.05 * modulus(m)) + 1e-14 * modulus(m);
    });
    mesh.request.work.spend(4 * count);
    if (isDone || far.type !== 'regular') return result;
    const [endY, endZ] = stateOn(mesh.boundaries[(side + 1) / 2]?.line ?? DIRICHLET_LINE, energy);
    return { m: pair.matching([endY, scaled(endZ, -1)]), error: 0 };
  };
}
