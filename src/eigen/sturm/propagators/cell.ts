// What carries a solution across one interval of the mesh.
//
// Solutions are kept as (y, z) = √μ (y, p y'), with μ the integrating factor, so that every transfer matrix has the
// determinant 1 and nothing overflows with μ. A shot from the right sees the mirror image: its z is -√μ p y'.
import type { MeshNode } from '../mesh/node.ts';

/** A solution on its way, divided by exp(log) and with its sign flipped at each zero, so that y >= 0. */
export class Ray {
  y = 0;
  z = 1;
  log = 0;
  zeros = 0;
  /** ∫ w y² so far, in the same scale. */
  norm = 0;
  /** ∫ |potential| w y², the size of the terms whose rounding errors reach the eigenvalue. */
  moment = 0;

  /** Takes the values after a step, which are short of a factor exp(growth); returns 1 where y changed sign. */
  arrive(y: number, z: number, growth: number, norm: number, magnitude: number): number {
    // The decaying solution to the last bit leaves nothing. One rounding error further it is the growing one.
    if (y === 0 && z === 0 && this.y > 0)
      return this.arrive(Number.EPSILON * this.y, -Number.EPSILON * this.z, growth, norm, magnitude);
    const crossed = y < 0 || (y === 0 && z < 0) ? 1 : 0;
    const size = Math.abs(y) + Math.abs(z);
    const isOutOfRange = size > 1e8 || size < 1e-8;
    const factor = isOutOfRange ? 1 / size : 1;
    const shrink = growth > 0 ? Math.exp(-2 * growth) : 1;
    const added = norm > 0 ? norm : 0;
    this.y = Math.abs(y) * factor;
    this.z = (crossed ? -z : z) * factor;
    this.log += isOutOfRange ? growth + Math.log(size) : growth;
    this.norm = (this.norm * shrink + added) * factor * factor;
    this.moment = (this.moment * shrink + added * magnitude) * factor * factor;
    return crossed;
  }
}

/** exp(log) (y, z). */
export interface Scaled {
  y: number;
  z: number;
  log: number;
}

/** The solution at a fraction of the interval, counted from its left end in the chart's coordinate. */
export type Profile = (fraction: number) => Scaled;

/** All that a shot needs. */
export interface Step {
  readonly node: MeshNode;
  /** The mean potential: above this energy solutions oscillate. */
  readonly level: number;
  advance(ray: Ray, energy: number, forward: boolean): void;
  /** The size of z/y at the end on that side, where the node's mean is too rough for it. */
  impedanceAt?(side: number): number;
}

export interface Cell extends Step {
  /** For the solution that enters with (y, z); z is mirrored, on the way in and out, unless `forward`. */
  profile(energy: number, y: number, z: number, forward: boolean): Profile;
  /** Writes a multiple of the forward matrix at a complex energy: [a, b, c, d], each as its two parts. */
  complexMatrix(real: number, imag: number, out: Float64Array): void;
}
