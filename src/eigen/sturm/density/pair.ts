// Two complex solutions that are carried across cells together, up to a common factor.
import { doubles } from '../../../numerics/buffers.ts';
import { complex, over, scaled, type Complex } from '../../../numerics/complex.ts';
import type { Cell } from '../propagators/cell.ts';

/** (y, z), with z looking the way that the solution is carried. */
export type State = readonly [Complex, Complex];

const matrix = new Float64Array(8);

export class Pair {
  /** The first solution's y and z, then the second one's, each in two parts. */
  private readonly parts = doubles(8);

  constructor(first: State, second: State) {
    [first[0], first[1], second[0], second[1]].forEach(({ re, im }, i) => {
      this.parts[2 * i] = re;
      this.parts[2 * i + 1] = im;
    });
  }

  state(which: number): State {
    const [v, at] = [this.parts, 4 * which];
    return [complex(v[at], v[at + 1]), complex(v[at + 2], v[at + 3])];
  }

  advance(cell: Cell, energy: Complex, direction: number): void {
    const v = this.parts;
    const a = direction > 0 ? 0 : 6;
    const d = 6 - a;
    cell.complexMatrix(energy.re, energy.im, matrix);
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
  }

  /** The m for which the second solution plus m times the first is a multiple of the state. */
  matching(state: State): Complex {
    return scaled(over(this.wronskian(4, state), this.wronskian(0, state)), -1);
  }

  /** Of Weyl's circle, 2 |W(φ, θ)| / |W(φ, conj φ)|: no condition further out moves m by more. */
  diameter(): number {
    const v = this.parts;
    const real = v[2] * v[4] - v[3] * v[5] - v[0] * v[6] + v[1] * v[7];
    const imag = v[2] * v[5] + v[3] * v[4] - v[0] * v[7] - v[1] * v[6];
    return Math.sqrt(real * real + imag * imag) / Math.abs(v[0] * v[3] - v[1] * v[2]);
  }

  /** With the solution whose parts begin at `at`. */
  private wronskian(at: number, { 0: y, 1: z }: State): Complex {
    const v = this.parts;
    return complex(
      z.re * v[at] - z.im * v[at + 1] - (y.re * v[at + 2] - y.im * v[at + 3]),
      z.re * v[at + 1] + z.im * v[at] - (y.re * v[at + 3] + y.im * v[at + 2]),
    );
  }
}
