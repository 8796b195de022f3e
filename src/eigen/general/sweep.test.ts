import { expect, test } from 'vitest';
import { seededRandom } from '../../numerics/random.ts';
import { collocate, errorOf, partsOf, range, type Known } from './spectra.testing.ts';

const { PI, sqrt } = Math;
const ROUNDS = import.meta.env.MODE === 'long' ? 60 : 2;

interface Draw {
  readonly between: (low: number, high: number) => number;
  /** 10 to a power between these. */
  readonly magnitude: (low: number, high: number) => number;
  readonly whole: (low: number, high: number) => number;
}

/** A text without its `find` line, and more of its eigenvalues than are asked for. */
type Family = (draw: Draw) => { text: string; spectrum: Known[]; near?: Known; most?: number };

const FAMILIES: Record<string, Family> = {
  'a hinged beam under load on an elastic bed'({ between, magnitude }) {
    const [length, load, bed] = [magnitude(-1, 1), between(-300, 100), between(-50, 50)];
    return {
      text: `y'''' - (${load / length ** 2})*y'' + (${bed})*y = lambda*y; x in [0, L]; L = ${length}; y(0) = y''(0) = y(L) = y''(L) = 0`,
      spectrum: range(60, (k) => (((k + 1) * PI) ** 4 + load * ((k + 1) * PI) ** 2) / length ** 4 + bed),
    };
  },
  'two channels, coupled symmetrically or skew'({ between, magnitude, whole }) {
    const [split, coupling, sign] = [between(0, 1) * magnitude(-7, 2), magnitude(-7, 2), 2 * whole(0, 1) - 1];
    const square = split ** 2 + sign * coupling ** 2;
    const [re, im] = square > 0 ? [sqrt(square), 0] : [0, sqrt(-square)];
    return {
      text: `-u'' + ${split}*u + ${coupling}*v = lambda*u; -v'' - ${split}*v + (${sign * coupling})*u = lambda*v; x in [0, pi]; u(0) = v(0) = u(pi) = v(pi) = 0`,
      spectrum: range(60, (k) => [-1, 1].map((side): Known => [(k + 1) ** 2 + side * re, side * im])).flat(),
    };
  },
  'Floquet conditions'({ magnitude, whole }) {
    const phase = whole(0, 1) * PI + magnitude(-9, 0);
    return {
      text: `-y'' = lambda*y; x in [0, 1]; y(1) = exp(${phase}*i)*y(0); y'(1) = exp(${phase}*i)*y'(0)`,
      spectrum: range(80, (k) => (phase + 2 * PI * (k - 40)) ** 2),
    };
  },
  'a damped string'({ between }) {
    const damping = between(0, 5);
    const roots = (n: number) =>
      [-1, 1].map((side): Known =>
        n > damping ? [-damping, side * sqrt(n * n - damping ** 2)] : -damping + side * sqrt(damping ** 2 - n * n),
      );
    return {
      text: `y'' = (lambda^2 + ${2 * damping}*lambda)*y; x in [0, pi]; y(0) = y(pi) = 0`,
      spectrum: range(80, (k) => roots(k + 1)).flat(),
      near: [between(-10, 3), between(-20, 20)],
    };
  },
  "Dirac's hydrogen"({ between, whole }) {
    const [charge, kappa] = [between(0.05, 0.95), whole(1, 3) * (2 * whole(0, 1) - 1)];
    const level = (n: number) => 1 / sqrt(1 + (charge / (n + sqrt(kappa ** 2 - charge ** 2))) ** 2);
    return {
      text: `u' = -k*u/r + (lambda + 1 + g/r)*v; v' = k*v/r - (lambda - 1 + g/r)*u; r in [0, inf]; k = ${kappa}; g = ${charge}`,
      spectrum: range(60, (n) => level(n + +(kappa > 0))),
      near: between(0.2, 0.3),
      most: 6,
    };
  },
  'two oscillators, far apart and one of them complex'({ between, magnitude }) {
    const [place, rate, angle] = [between(-30, 30), magnitude(-1, 1), between(-0.6, 0.6)];
    return {
      text: `-u'' + ${rate ** 2}*(x - (${place}))^2*u = lambda*u; -v'' + exp((${2 * angle})*i)*x^2*v = lambda*v; x in [-inf, inf]`,
      spectrum: range(60, (k): Known[] => [
        rate * (2 * k + 1),
        [(2 * k + 1) * Math.cos(angle), (2 * k + 1) * Math.sin(angle)],
      ]).flat(),
      most: 6,
    };
  },
  'two wells below a continuum'({ between, magnitude }) {
    const [first, second, rate] = [between(0.05, 4), between(0.05, 4), magnitude(-1, 1)];
    const well = (depth: number) => `${rate ** 2 * depth * (depth + 1)}*sech(${rate}*x)^2`;
    const levels = (depth: number) => range(Math.ceil(depth), (n) => -((rate * (depth - n)) ** 2));
    return {
      text: `-u'' - ${well(first)}*u = lambda*u; -v'' - ${well(second)}*v = lambda*v; x in [-inf, inf]`,
      spectrum: [...levels(first), ...levels(second)],
    };
  },
  'two Coulomb channels with any centrifugal terms'({ between, magnitude, whole }) {
    const [first, second, charge] = [between(-0.4, 3), whole(0, 3), magnitude(-1, 2)];
    const channel = (name: string, l: number) =>
      `-${name}'' + ((${l * (l + 1)})/x^2 - ${2 * charge}/x)*${name} = lambda*${name}`;
    return {
      text: `${channel('u', first)}; ${channel('v', second)}; x in [0, inf]`,
      spectrum: range(60, (n) => [first, second].map((l) => -((charge / (n + l + 1)) ** 2))).flat(),
    };
  },
};

test.each(Object.entries(FAMILIES))(
  '%s: nothing is solved and wrong, and most is solved',
  { timeout: 600_000 },
  (name, family) => {
    const random = seededRandom(name.length);
    const between = (low: number, high: number) => low + random() * (high - low);
    const draw: Draw = {
      between,
      magnitude: (low, high) => 10 ** between(low, high),
      whole: (low, high) => Math.floor(between(low, high + 1)),
    };
    let solved = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const { text, spectrum, near, most = 12 } = family(draw);
      const [count, tolerance] = [draw.whole(1, most), 10 ** -draw.whole(3, 11)];
      const [re, im] = partsOf(near ?? 0);
      const key = ([a, b]: readonly [number, number]) => (near === undefined ? a : Math.hypot(a - re, b - im));
      const known = spectrum.map(partsOf).toSorted((a, b) => key(a) - key(b) || a[1] - b[1]);
      const whole = `${text}; find ${near === undefined ? `0..${count - 1}` : `${count} near ${re} + (${im})*i`}`;
      const result = collocate(whole, { tolerance });
      if (result.status !== 'solved' && ROUNDS > 3) console.log(whole, tolerance, result.diagnostics[0].message);
      if (result.status !== 'solved') continue;
      solved++;
      expect
        .soft(errorOf(result, known.slice(0, count)), `${whole}; set tolerance = ${tolerance}`)
        .toBeLessThanOrEqual(tolerance);
    }
    expect(solved).toBeGreaterThanOrEqual(0.6 * ROUNDS);
  },
);
