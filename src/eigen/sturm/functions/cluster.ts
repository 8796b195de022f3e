// Eigenvalues so close that rounding mixes their eigenfunctions. Joining the two shots at a point gives Green's function
// for that point, which near a cluster lies in its span. Joins in different wells give independent functions, and
// Gram-Schmidt makes them orthonormal.
import type { Place } from '../mesh/chart.ts';
import { W } from '../problem/coefficients.ts';
import { NODES, POINTS, WEIGHTS } from '../propagators/nodal.ts';
import type { Point, Track } from './branch.ts';
import { Joinery, type Mode } from './mode.ts';

/** A join is a candidate where the score is within this of the best. */
const SCORE_RANGE = 16;

interface Quadrature {
  readonly places: Place[];
  /** The roots of the weights of ∫ w f g. */
  readonly roots: number[];
}

function quadratureOn({ route }: Track, energy: number): Quadrature {
  const quadrature: Quadrature = { places: [], roots: [] };
  const add = (place: Place, weight: number): void => {
    quadrature.places.push(place);
    quadrature.roots.push(Math.sqrt(weight));
  };
  for (const { node, level } of route.cells) {
    const { chart, from, to, point } = node;
    if (point) add({ chart, s: from }, point.w);
    const panels =
      node.mass > 0 ? Math.min(Math.ceil((Math.sqrt(Math.abs(energy - level)) * node.length) / 5) || 1, 400) : 0;
    for (let i = 0; i < panels * NODES; i++) {
      const s = from + ((Math.floor(i / NODES) + POINTS[i % NODES]) * (to - from)) / panels;
      add({ chart, s }, (WEIGHTS[i % NODES] * (to - from) * chart.stretch(s) * chart.at(s)[W]) / panels);
    }
  }
  return quadrature;
}

/** The best join in each stretch of good ones, the best first. */
function joinsOf({ scores }: Joinery): number[] {
  const top = scores.reduce((a, b) => Math.max(a, b));
  const joins: number[] = [];
  let [best, valley] = [-1, Infinity];
  scores.forEach((score, i) => {
    if (best < 0 ? score > valley + 2 || i === 0 : score > scores[best]) best = i;
    valley = Math.min(valley, score);
    if (best >= 0 && (score < scores[best] - 4 || i === scores.length - 1)) {
      joins.push(best);
      [best, valley] = [-1, score];
    }
  });
  return joins.filter((i) => scores[i] > top - SCORE_RANGE).toSorted((a, b) => scores[b] - scores[a]);
}

function combination(track: Track, modes: readonly Mode[], factors: readonly number[]): Mode {
  return {
    track,
    at(place): Point {
      const points = factors.map((_, i) => modes[i].at(place));
      const log = Math.max(...points.map((point) => point.log));
      const total = (part: 'y' | 'z'): number =>
        points.reduce((sum, point, i) => sum + factors[i] * point[part] * Math.exp(point.log - log), 0);
      return { y: total('y'), z: total('z'), log, logFactor: points[0].logFactor };
    },
  };
}

const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((total, value, i) => total + value * b[i], 0);

/** One function for each energy, as far as independent ones are found. `rounding` is the energies' uncertainty. */
export function orthonormalModes(
  trackAt: (energy: number) => Track,
  energies: readonly number[],
  rounding: number,
): Mode[] {
  const track = trackAt(energies[energies.length - 1]);
  const { places, roots } = quadratureOn(track, energies[0]);
  const chosen: Mode[] = [];
  /** Orthonormal: its values at the quadrature points, and its factors of the chosen functions. */
  const basis: { values: number[]; factors: number[] }[] = [];
  const tried = new Map<number, number>();
  const orthogonalise = (mode: Mode): { mode: Mode; values: number[]; factors: number[]; size: number } => {
    const values = places.map((place, i) => {
      const { y, log } = mode.at(place);
      return roots[i] * y * Math.exp(log);
    });
    const factors = [...chosen.map(() => 0), 1];
    for (const earlier of [...basis, ...basis]) {
      const overlap = dot(values, earlier.values);
      earlier.values.forEach((value, i) => (values[i] -= overlap * value));
      earlier.factors.forEach((factor, i) => (factors[i] -= overlap * factor));
    }
    return { mode, values, factors, size: Math.sqrt(dot(values, values)) };
  };
  const bestFor = (energy: number): ReturnType<typeof orthogonalise> | undefined => {
    let best: ReturnType<typeof orthogonalise> | undefined;
    // An energy that happens to hit one member exactly shows that member at every join; a step aside shows them all.
    for (const shifted of [energy, energy + 2 * rounding, energy - 16 * rounding]) {
      const joinery = new Joinery(trackAt(shifted), shifted);
      for (const join of joinsOf(joinery).toSorted((a, b) => (tried.get(a) ?? 0) - (tried.get(b) ?? 0))) {
        const candidate = orthogonalise(joinery.joinedAt(join));
        tried.set(join, (tried.get(join) ?? 0) + 1);
        if (candidate.size > (best?.size ?? 1e-4)) best = candidate;
        if (candidate.size > 0.3) return best;
      }
    }
    return best;
  };
  for (const energy of energies) {
    const best = bestFor(energy);
    if (!best) break;
    chosen.push(best.mode);
    basis.push({
      values: best.values.map((value) => value / best.size),
      factors: best.factors.map((factor) => factor / best.size),
    });
  }
  return basis.map(({ factors }) => {
    const sign = Math.sign(combination(track, chosen, factors).at(places[0]).y) || 1;
    return combination(
      track,
      chosen,
      factors.map((factor) => sign * factor),
    );
  });
}
