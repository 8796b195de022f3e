// A delta: y is continuous, and z jumps by (q - E w) y.
import type { MeshNode } from '../mesh/node.ts';
import type { Cell, Profile, Ray } from './cell.ts';

export class PointCell implements Cell {
  readonly node: MeshNode;
  readonly level = Infinity;
  private readonly q: number;
  private readonly w: number;

  constructor(node: MeshNode, q: number, w: number) {
    this.node = node;
    this.q = q;
    this.w = w;
  }

  advance(ray: Ray, energy: number): void {
    const { y, z } = ray;
    ray.arrive(y, z + (this.q - energy * this.w) * y, 0, this.w * y * y, 0);
  }

  profile(_energy: number, y: number, z: number): Profile {
    return () => ({ y, z, log: 0 });
  }

  complexMatrix(real: number, imag: number, out: Float64Array): void {
    out.set([1, 0, 0, 0, this.q - real * this.w, -imag * this.w, 1, 0]);
  }
}
