// An eigenfunction as the shot from the left, joined to the one from the right where both are largest. Each is then
// used only on the stretch where it grows, as in the twisted factorisations of tridiagonal matrices.
import type { Place } from '../mesh/chart.ts';
import { impedanceAt } from '../shot.ts';
import { Branch, rescaled, type Point, type Track } from './branch.ts';

/** Normalised, and positive near the left end. */
export interface Mode {
  readonly track: Track;
  at(place: Place): Point;
}

/** Next to a singular point an amplitude says little; no join is made this much deeper in |s| than the anchor. */
const DEEPEST_JOIN = 8;

export class Joinery {
  readonly track: Track;
  /** For each end of a cell, the log of the product of the two shots' amplitudes. */
  readonly scores: readonly number[];
  private readonly energy: number;
  private readonly left: Branch;
  private readonly right: Branch;

  constructor(track: Track, energy: number) {
    const { nodes } = track;
    const anchor = nodes[Math.min(track.route.anchor, nodes.length - 1)];
    this.track = track;
    this.energy = energy;
    this.left = new Branch(track, energy, true);
    this.right = new Branch(track, energy, false);
    this.scores = this.left.states.map((left, i) => {
      const { chart, from } = nodes[Math.min(i, nodes.length - 1)];
      if (chart.logarithmic && Math.abs(from) > DEEPEST_JOIN + (chart === anchor.chart ? Math.abs(anchor.from) : 0))
        return -Infinity;
      const root = Math.sqrt(impedanceAt(track.route, i, energy));
      const right = this.right.states[i];
      return (
        left.log +
        right.log +
        Math.log(Math.hypot(root * left.y, left.z / root) * Math.hypot(root * right.y, right.z / root))
      );
    });
  }

  best(): Mode {
    return this.joinedAt(this.scores.reduce((best, score, i) => (score > this.scores[best] ? i : best), 0));
  }

  joinedAt(join: number): Mode {
    const { track, left, right } = this;
    const [a, b] = [left.states[join], right.states[join]];
    const root = Math.sqrt(impedanceAt(track.route, join, this.energy));
    const size = Math.hypot(root * b.y, b.z / root);
    const ratio = (root * a.y * ((root * b.y) / size) - (a.z / root) * (b.z / root / size)) / size;
    const factor = 1 / Math.sqrt(a.norm + ratio * ratio * b.norm);
    return {
      track,
      at(place) {
        const [index, fraction] = track.locate(place);
        return index < join
          ? rescaled(left.inCell(index, fraction), factor, -a.log)
          : rescaled(right.inCell(index, fraction), factor * ratio, -b.log);
      },
    };
  }
}
