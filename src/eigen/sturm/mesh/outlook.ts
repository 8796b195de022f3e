// Whether a well lies further out. A shot may start inside a barrier only if there is none: it would lose that well's
// eigenvalues, and with them the count. Samples can step over a well, so the answer comes from interval arithmetic.
import { BARRIER, INVERSE_P, Q, W } from '../problem/coefficients.ts';
import type { End, Layout } from './layout.ts';

const MAX_CELLS = 1500;
/** How close to a finite singular end the search goes, as a share of the distance. */
const CLOSEST = 1e-30;

/** By Langer's correction, (d × the local rate of decay)² at the distance d from a singular end. */
export function langerSquare(barrier: number, weight: number, energy: number, distance: number): number {
  const square = (barrier - energy * weight) * distance * distance + 0.25;
  return Math.abs(square) < 1e-14 ? 0 : square;
}

/** The power of d in the principal solution y = √(d/p) u, where u grows inwards like d^(±root). */
export const principalExponent = ({ position, side }: End, root: number, pRate: number, distance: number): number =>
  root + (Number.isFinite(position) ? 0.5 : -0.5) + (side * pRate * distance) / 2;

export class Outlook {
  private readonly layout: Layout;
  private readonly end: End;
  private readonly anchor: number;
  /** Points at which solutions oscillate for all energies above the one given. */
  private readonly wells: { x: number; energy: number }[];
  /** Points beyond which they do not, for all energies below the one given. */
  private readonly clearings: { x: number; energy: number }[] = [];

  constructor(layout: Layout, end: End, anchor: number) {
    const binding = layout.segments.filter(({ point }) => point && (point.q < 0 || point.w > 0));
    this.layout = layout;
    this.end = end;
    this.anchor = anchor;
    this.wells = binding.map(({ to }) => ({ x: to, energy: -Infinity }));
  }

  /** The d of Langer's correction. */
  distance(x: number): number {
    const { position } = this.end;
    return Number.isFinite(position) ? Math.abs(x - position) : Math.abs(x - this.anchor) + this.layout.extent;
  }

  /** `margin` is an energy above `energy` that is worth trying too, because the answer then serves later shots. */
  isClearBeyond(x: number, energy: number, margin: number): boolean {
    const { side } = this.end;
    if (this.clearings.some((known) => known.energy >= energy && side * (x - known.x) >= 0)) return true;
    for (const trial of [margin, energy]) {
      if (this.wells.some((known) => known.energy <= trial && side * (known.x - x) >= 0)) continue;
      const well = this.nextWell(x, trial);
      const list = well === undefined ? this.clearings : this.wells;
      list.unshift({ x: well ?? x, energy: trial });
      if (well === undefined) return true;
    }
    return false;
  }

  private oscillatesAt(x: number, energy: number): boolean {
    const sample = this.layout.at(x);
    if (!(sample[Q] < energy * sample[W])) return false;
    return (
      this.end.type === 'regular' ||
      langerSquare(sample[BARRIER], sample[W] * sample[INVERSE_P], energy, this.distance(x)) < 0
    );
  }

  private nextWell(from: number, energy: number): number | undefined {
    const { side, type, position, smooth } = this.end;
    const leastBarrier = this.layout.coefficients.barrierBounds(energy, type !== 'regular');
    const { segments } = this.layout;
    const gap = smooth ? 0 : Math.max(CLOSEST * this.distance(from), 1e-12 * Math.abs(position));
    const far = Number.isFinite(position)
      ? position - side * gap
      : side < 0
        ? segments[0].from
        : segments[segments.length - 1].to;
    if (side * (far - from) <= 0) return undefined;
    const cells = [[from, far]];
    for (let count = 0, cell = cells.pop(); cell; cell = cells.pop()) {
      const [inner, outer] = cell;
      // A dip that is too shallow for its width holds no wave.
      if (leastBarrier(Math.min(inner, outer), Math.max(inner, outer)) * (outer - inner) ** 2 > -0.5) continue;
      const ratio = this.distance(outer) / this.distance(inner);
      const share = !smooth && (ratio > 4 || ratio < 0.25) ? 1 / (1 + Math.sqrt(ratio)) : 0.5;
      const middle = inner + share * (outer - inner);
      if (this.oscillatesAt(middle, energy)) return middle;
      // Bounds that stay loose decide nothing. A regular end can simply be walked to.
      if (++count > MAX_CELLS) return type === 'regular' ? far : undefined;
      if (middle !== inner && middle !== outer) cells.push([middle, outer], [inner, middle]);
    }
    return undefined;
  }
}
