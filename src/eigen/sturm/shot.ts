// Shooting from both ends. Prüfer's angles at the match point add up to (k + 1)π exactly at the eigenvalue with k zeros,
// and their sum rises with the energy, so that no index can be missed or found twice.
import type { Route } from './mesh/route.ts';
import type { Start } from './problem/boundary.ts';
import { Ray, type Step } from './propagators/cell.ts';

export interface Shot {
  /** The miss-distance is `zeros + fraction`; apart, the fraction keeps its digits at any index. */
  readonly zeros: number;
  readonly fraction: number;
  /** Its derivative by the energy. */
  readonly slope: number;
  /** How far rounding errors may move the energy at which it has this value. */
  readonly rounding: number;
  readonly intervals: number;
  /** Whether its route stopped before an end had ceased to matter. */
  readonly isExhausted: boolean;
}

export type Shooter = (energy: number) => Shot;

export const missOf = ({ zeros, fraction }: Shot, index: number = 0): number => zeros - index + fraction;

export function rayFrom({ y, z, zeros, norm }: Start): Ray {
  const ray = new Ray();
  ray.y = y;
  ray.z = z;
  ray.zeros = zeros;
  ray.norm = norm;
  return ray;
}

/** The number of cells left of the middle of the longest stretch in which solutions oscillate, or else of `match`. */
export function matchOf({ cells, anchor }: Route<Step>, energy: number, match?: number): number {
  if (match !== undefined) return cells.filter(({ node }) => node.right.x <= match).length;
  let [best, bestStart] = [0, anchor];
  for (let i = 0, start = 0, length = 0; i < cells.length; i++) {
    const { level, node } = cells[i];
    if (level < energy) length += node.length;
    else if (!node.point) [start, length] = [i + 1, 0];
    if (length > best) [best, bestStart] = [length, start];
  }
  let index = bestStart;
  for (let rest = best / 2; best > 0 && rest > cells[index].node.length / 2; index++) rest -= cells[index].node.length;
  return index;
}

/** The size of z/y by which the angles are scaled, after that many cells. */
export function impedanceAt({ cells }: Route<Step>, index: number, energy: number): number {
  const exact = cells[index - 1]?.impedanceAt?.(1) ?? cells[index]?.impedanceAt?.(-1);
  if (exact !== undefined) return exact;
  const before = cells[Math.max(index - 1, 0)].node;
  const after = cells[Math.min(index, cells.length - 1)].node;
  if (before.point || after.point) return (before.point ? after : before).impedance(energy);
  return Math.sqrt(before.impedance(energy)) * Math.sqrt(after.impedance(energy));
}

export function meet(
  left: Ray,
  right: Ray,
  impedance: number,
  energy: number,
  intervals: number,
  { stops }: Pick<Route, 'stops'>,
): Shot {
  const root = Math.sqrt(impedance);
  const leftSquare = (root * left.y) ** 2 + (left.z / root) ** 2;
  const rightSquare = (root * right.y) ** 2 + (right.z / root) ** 2;
  const rate = left.norm / leftSquare + right.norm / rightSquare;
  const moment = left.moment / leftSquare + right.moment / rightSquare;
  return {
    zeros: left.zeros + right.zeros,
    fraction: (Math.atan2(impedance * left.y, left.z) - Math.atan2(impedance * right.y, -right.z)) / Math.PI,
    slope: rate / Math.PI,
    rounding: Number.EPSILON * (2 * Math.abs(energy) + (rate > 0 ? (moment + 2 + Math.sqrt(intervals)) / rate : 0)),
    intervals,
    isExhausted: stops.includes('exhausted'),
  };
}

export function shoot(
  route: Route<Step>,
  energy: number,
  match: number,
  impedance: number = impedanceAt(route, match, energy),
): Shot {
  const { cells, starts } = route;
  const left = rayFrom(starts[0]);
  const right = rayFrom(starts[1]);
  for (let i = 0; i < match; i++) cells[i].advance(left, energy, true);
  for (let i = cells.length - 1; i >= match; i--) cells[i].advance(right, energy, false);
  return meet(left, right, impedance, energy, cells.length, route);
}
