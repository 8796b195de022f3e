// Covers the part of the plane in which the wanted eigenvalues could lie with discs whose eigenvalues are all known.
// The frontier is the rim of the discs' union. The next disc goes to its most promising point, and the list is complete
// once no point of it can hold an eigenvalue that comes before the last wanted one. An eigenvalue belongs to the first
// disc that holds it, so none is found twice.
import {
  complex,
  conjugate,
  distance,
  hypot,
  minus,
  modulus,
  plus,
  polar,
  scaled,
  times,
} from '../../numerics/complex.ts';
import type { Complex } from '../../numerics/complex.ts';
import { Continuum, isLossless, leverageOf, reachOf, rimOf } from './asymptotics.ts';
import { roughPlan, surveyDisc, type Disc, type Enough, type Seed } from './disc.ts';
import { enclosureOf, WHOLE_PLANE, type Enclosure } from './enclosure.ts';
import type { Problem } from './problem.ts';
import { CONJUGATE, mapWave } from './wave.ts';

/** The first `count` eigenvalues by distance from `target`, or else by real part, among those with real parts in [from, to]. */
export interface Goal {
  readonly count: number;
  readonly target?: Complex;
  readonly from: number;
  readonly to: number;
}

interface FrontierPoint {
  readonly at: Complex;
  readonly disc: Disc;
  tries: number;
}

/** In units of the size of what was found: how far the search goes along the real axis, and across it. */
const ALONG = 1e7;
const ACROSS = { real: 3, complex: 12 };
/** Once this many eigenvalues in a row were real, the search keeps to the real axis. */
const REAL_RUN = 10;
/** How close to a threshold of the continuous spectrum the search goes, as a share of 1 + |threshold|. */
const CLOSEST = { along: 1e-10, across: 1e-2 };
const MOST_IDLE_DISCS = 120;
const MOST_SURPLUS = 300;

export const keyOf = ({ target }: Goal, z: Complex): number => (target ? distance(z, target) : z.re);
/** Well above a seed's error. */
export const slackOf = ({ scale }: Seed): number => 1e-5 * scale;
const looksReal = ({ value, scale }: Seed): boolean => Math.abs(value.im) < 1e-6 * scale;
const holds = ({ centre, radius }: Disc, z: Complex): boolean => distance(z, centre) < radius * (1 - 1e-6);

function crossings(a: Disc, b: Disc): Complex[] {
  const apart = distance(a.centre, b.centre);
  const along = (apart + ((a.radius - b.radius) * (a.radius + b.radius)) / apart) / 2;
  const across = Math.sqrt((a.radius - along) * (a.radius + along));
  const direction = scaled(minus(b.centre, a.centre), 1 / apart);
  return across > 0 ? [across, -across].map((side) => plus(a.centre, times(direction, complex(along, side)))) : [];
}

export class Cover {
  /** By rising key; also those that are not wanted. */
  seeds: Seed[] = [];
  /** The point with the lowest key at which the search met the continuous spectrum. */
  continuumAt?: Complex;

  /** Where it could not go on. */
  stuckAt?: Complex;

  private readonly problem: Problem;
  private readonly goal: Goal;
  private readonly continuum: Continuum;

  private readonly discs: Disc[] = [];
  private frontier: FrontierPoint[] = [];
  private readonly reach: { left: number; across: number };
  private readonly along: number;
  /** No eigenvalue lies outside. It holds the first disc's centre too, so that the frontier leads from there to all. */
  private enclosure: Enclosure = WHOLE_PLANE;
  /** Whether the problem has gain or loss, or the search has passed over a continuous spectrum that is not real. */
  private mayHide: boolean;

  constructor(problem: Problem, goal: Goal) {
    this.problem = problem;
    this.goal = goal;

    this.continuum = new Continuum(problem);
    this.mayHide = this.continuum.isPossible && !isLossless(problem);
    this.reach = reachOf(problem);
    this.along = Math.max(ALONG, 100 * leverageOf(problem));
  }

  /** Whether the discs hold the whole plane. */
  get isExhaustive(): boolean {
    return this.discs.some(({ radius }) => radius === Infinity);
  }

  /** Whether eigenvalues keep coming to light that are lower than those found before. */
  get isRunaway(): boolean {
    return !this.goal.target && this.seeds.length > 3 * this.goal.count + MOST_SURPLUS;
  }

  /** Whether all signs are that no eigenvalue lies beside the continuous spectrum. */
  get isSelfAdjoint(): boolean {
    return this.isReal && !this.mayHide;
  }

  private get isReal(): boolean {
    return this.seeds.every(looksReal);
  }

  /** The wanted ones, and any that are too close to the last of them to say yet. */
  get wanted(): Seed[] {
    const { goal } = this;

    const inRange = this.seeds.filter(
      (seed) => seed.value.re > goal.from - slackOf(seed) && seed.value.re < goal.to + slackOf(seed),
    );
    const last = inRange[goal.count - 1];
    return last
      ? inRange.filter(({ value }) => keyOf(goal, value) <= keyOf(goal, last.value) + slackOf(last))
      : inRange;
  }

  /** The highest key that matters. */
  get bound(): number {
    const { goal, wanted } = this;
    return wanted.length < goal.count ? goal.to : keyOf(goal, wanted[wanted.length - 1].value);
  }

  search(): undefined {
    const { problem, continuum } = this;
    const start = this.start();
    if (!start) return;
    const { left, across } = enclosureOf(problem);
    this.enclosure = { left: Math.min(left, start.re), across: Math.max(across, Math.abs(start.im)) };
    this.add(surveyDisc(problem, continuum, start, 0, this.enoughAt(start)));
    for (let idle = 0, point = this.next(); point; point = this.next()) {
      const known = this.seeds.length;
      this.stuckAt = point.at;
      if (point.tries > 2 || idle > MOST_IDLE_DISCS || this.isRunaway) return;
      const { centre, hint } = this.placeFor(point);
      point.tries++;
      this.add(surveyDisc(problem, continuum, centre, hint));
      idle = this.seeds.length > known ? 0 : idle + 1;
    }
    this.stuckAt = undefined;
  }

  /** Where a small first disc may settle the search: a larger one needs a finer mesh, which its eigenvalues inherit. */
  private enoughAt(start: Complex): Enough | undefined {
    const { count, target } = this.goal;
    const { left, across } = this.enclosure;
    if (count === 0) return undefined;
    if (target) return { count, radiusFor: (last) => 1.1 * (last + 2 * distance(start, target)) };
    if (left === -Infinity) return undefined;
    return { count, radiusFor: (last) => 1.1 * hypot(Math.max(last, start.re - left), across + Math.abs(start.im)) };
  }

  /** A real point with few eigenvalues below it, as far as the local modes tell. */
  private lowPoint(): number {
    const { problem, goal } = this;
    // On an infinite interval, eigenvalues often crowd at 0.
    let point = Math.min(goal.to, problem.ends.every(({ position }) => Number.isFinite(position)) ? 0 : -1);
    while (point > -1e30 && roughPlan(problem, [complex(point)]).intervals > 12) point = point > 0 ? 0 : 4 * point - 1;
    return point;
  }

  /** A point near what is wanted, off round numbers and outside the continuous spectrum. */
  private start(): Complex | undefined {
    const { target, from, to } = this.goal;
    const aim = target ?? complex(from > -Infinity ? from + Math.min(to - from, Math.abs(from)) / 2 : this.lowPoint());
    const unit = 1.37e-3 * (modulus(aim) || 1);
    const isFree = (z: Complex): boolean => !this.continuum.bars(z);
    const first = complex(aim.re - Math.min(unit, (aim.re - from) / 2 || unit), aim.im);
    if (isFree(first)) return first;
    this.meetContinuum(first);
    const steps = Array.from({ length: 70 }, (_, step) => 1.5 ** step).flatMap((size) => [-size, size]);
    return [
      ...steps.map((size) => complex(aim.re + size * unit, aim.im)),
      ...steps.map((size) => complex(size * 1.37e-3)),
      ...steps.map((size) => complex(aim.re, aim.im + size * unit)),
    ].find(
      (z) =>
        z.re >= from && z.re <= to && (z.im === 0 || target !== undefined || !this.problem.pencil.isReal) && isFree(z),
    );
  }

  /** Notes a point that is too close to the continuous spectrum; by its foot, where that spectrum is real. */
  private meetContinuum(z: Complex): void {
    const { goal, continuum, continuumAt: known } = this;
    const foot = complex(z.re);
    const point = continuum.holds(foot) && continuum.isBeside(complex(z.re, z.im / 4)) ? foot : z;
    if (point.im !== 0) this.mayHide = true;
    if (!known || keyOf(goal, point) < keyOf(goal, known)) this.continuumAt = point;
  }

  private add(disc: Disc): void {
    this.addOne(disc);
    if (!this.problem.pencil.isReal || disc.centre.im === 0) return;
    const seeds = disc.seeds.map((seed) => ({
      ...seed,
      value: conjugate(seed.value),
      wave: mapWave(seed.wave, CONJUGATE),
    }));
    this.addOne({ ...disc, centre: conjugate(disc.centre), seeds });
  }

  private addOne(disc: Disc): void {
    const { discs, goal } = this;
    const { left, across } = this.enclosure;
    const { centre, radius } = disc;
    const isNew = (z: Complex): boolean => !discs.some((other) => holds(other, z));
    // An empty disc rests on Ritz values that had not converged, and so yields to one that has.
    const isOwned = ({ value }: Seed): boolean => discs.some((other) => other.seeds.length > 0 && holds(other, value));
    this.seeds = [...this.seeds, ...disc.seeds.filter((seed) => !isOwned(seed))].toSorted(
      (a, b) => keyOf(goal, a.value) - keyOf(goal, b.value),
    );
    // On an arc of the frontier the key is lowest at one of its ends, or where the whole circle has it lowest.
    const toTarget = goal.target ? Math.atan2(goal.target.im - centre.im, goal.target.re - centre.re) : 0;
    const points = [
      ...rimOf(centre, radius, 12),
      ...(goal.target && goal.target.im !== centre.im ? [plus(centre, polar(radius, toTarget))] : []),
      ...discs.flatMap((other) => (other.radius < radius ? crossings(other, disc) : crossings(disc, other))),
      ...[goal.from, goal.to, left].flatMap((re) =>
        [1, -1].map((side) => complex(re, centre.im + side * Math.sqrt(radius ** 2 - (re - centre.re) ** 2))),
      ),
      ...(across > 0 ? [across, -across] : []).flatMap((im) =>
        [1, -1].map((side) => complex(centre.re + side * Math.sqrt(radius ** 2 - (im - centre.im) ** 2), im)),
      ),
    ];
    this.frontier = [
      ...this.frontier.filter(({ at }) => !holds(disc, at)),
      ...points.filter((z) => Number.isFinite(modulus(z)) && isNew(z)).map((at) => ({ at, disc, tries: 0 })),
    ];
    discs.push(disc);
  }

  /** Which points of the frontier could hide a wanted eigenvalue. */
  private relevance(): (z: Complex) => boolean {
    const { goal, isReal, wanted, bound, problem, enclosure } = this;
    const [first] = this.discs;
    const middle = wanted[0]?.value ?? first.centre;
    const size = wanted.reduce(
      (most, { value }) => Math.max(most, distance(value, middle)),
      Math.min(first.radius, 1 + modulus(middle)),
    );
    const along = this.along * (wanted.length < goal.count ? Math.max(size, first.radius) : size) + 2 * this.reach.left;
    const across = Math.max(size * (isReal ? ACROSS.real : ACROSS.complex), 1.5 * this.reach.across);
    const realFrom = isReal && wanted.length > REAL_RUN ? keyOf(goal, wanted[REAL_RUN].value) : Infinity;

    const isMirrored = (z: Complex): boolean => problem.pencil.isReal && z.im * (goal.target?.im || 1) < 0;
    return (z) => {
      if (keyOf(goal, z) > bound || z.re < goal.from || isMirrored(z)) return false;
      if (z.re < enclosure.left || Math.abs(z.im) > enclosure.across) return false;
      if (goal.target)
        return distance(z, middle) < along && (z.im === 0 || goal.target.im !== 0 || keyOf(goal, z) < realFrom);
      if (z.im === 0) return distance(z, middle) < along || (goal.to < Infinity && z.re > middle.re);
      return keyOf(goal, z) < realFrom && Math.abs(z.im) < across && z.re > middle.re - across;
    };
  }

  private next(): FrontierPoint | undefined {
    const { goal, continuum } = this;
    for (;;) {
      const matters = this.relevance();
      const [point] = this.frontier
        .filter(({ at }) => matters(at))
        .toSorted((a, b) => keyOf(goal, a.at) - keyOf(goal, b.at));
      if (!point) return undefined;
      const { at, disc } = point;
      const finest = (at.im === 0 ? CLOSEST.along : CLOSEST.across) * (1 + modulus(at));
      const isAtTip = disc.radius < finest && continuum.clearRadius(at, 10 * disc.radius) < 10 * disc.radius;
      // Above a place at which the search along the axis is hard, a self-adjoint problem has nothing to hide.
      const foot = complex(at.re);
      const isAbove = at.im !== 0 && !goal.target?.im && this.isSelfAdjoint && continuum.isBeside(foot);
      if (!isAtTip && !(isAbove && !goal.target) && !continuum.bars(at)) return point;
      if (isAbove) {
        if (continuum.holds(foot)) this.meetContinuum(foot);
      } else if (!isAtTip || at.im === 0 || !this.isReal) this.meetContinuum(at);
      this.frontier = this.frontier.filter((other) => other !== point);
    }
  }

  /** Beyond the point: far beyond where nothing is expected, and at the point itself if that has failed. */
  private placeFor({ at, disc, tries }: FrontierPoint): { centre: Complex; hint: number } {
    const landmarks = this.seeds.length > 0 ? this.seeds.map(({ value }) => value) : [this.discs[0].centre];
    const nearest = landmarks.reduce((best, z) => (distance(z, at) < distance(best, at) ? z : best));
    const away = at.im === 0 ? complex(Math.sign(at.re - disc.centre.re) * distance(at, nearest)) : minus(at, nearest);
    const outward = at.im === 0 ? complex(at.re - disc.centre.re) : minus(at, disc.centre);
    const isOnward = this.goal.target !== undefined || (at.im === 0 ? outward.re > 0 : away.re > 0.5 * modulus(away));
    // An empty disc ends where eigenvalues begin.
    if (isOnward && disc.seeds.length === 0 && (at.im === 0 || this.seeds.length === 0)) return { centre: at, hint: 0 };
    const expectsMore = isOnward && disc.seeds.length > 0;
    const step = expectsMore ? scaled(outward, 0.6) : scaled(away, 4);
    const ahead = landmarks.reduce((least, z) => {
      const along = times(minus(z, at), conjugate(step));
      return along.re > 2 * Math.abs(along.im) ? Math.min(least, distance(z, at)) : least;
    }, Infinity);
    for (let share = tries === 0 ? 1 : 0; ; share = share > 0.1 ? share / 4 : 0) {
      const centre = plus(at, scaled(step, share));
      if (share > 0 && ahead < 1.3 * share * modulus(step)) continue;
      if (share > 0 && this.continuum.bars(centre)) continue;
      if (share > 0 && this.continuum.clearRadius(centre, share * modulus(step)) < share * modulus(step)) continue;
      return { centre, hint: expectsMore ? 1.5 * disc.radius : 0.93 * distance(centre, nearest) };
    }
  }
}
