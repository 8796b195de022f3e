import { describe, expect, test } from 'vitest';
import { solve } from '../../solve.ts';
import { bisect, codesOf, collocate, expectSpectrum, range } from './spectra.testing.ts';

const { PI, sqrt, sin, cos, cosh, tan, abs } = Math;
const HINGED = "y'''' = lambda*y; x in [0, pi]; y(0) = y''(0) = y(pi) = y''(pi) = 0";
const RING = "-y'' = lambda*y; x in [0, 2pi]; y(0) = y(2pi); y'(0) = y'(2pi)";
const clampedRoot = (k: number) => bisect((m) => cos(m) * cosh(m) - 1, (k + 1.2) * PI, (k + 1.8) * PI);

describe('higher orders', () => {
  test('a free beam has two rigid modes, and then those of a clamped one', () => {
    const text =
      "y'''' = lambda*y; x in [0, 1]; y''(0) = y'''(0) = y''(1) = y'''(1) = 0; find 0..4; set tolerance = 1e-11";
    expectSpectrum(text, [0, 0, ...range(3, (k) => clampedRoot(k) ** 4)]);
  });

  test('the sixth order keeps twelve digits', () => {
    const text =
      "-y'''''' = lambda*y; x in [0, pi]; y(0) = y''(0) = y''''(0) = y(pi) = y''(pi) = y''''(pi) = 0; set tolerance = 1e-12";
    expectSpectrum(
      text,
      range(6, (k) => (k + 1) ** 6),
    );
  });

  test('higher indices, and their eigenfunctions', () => {
    const result = expectSpectrum(
      `${HINGED}; find 20..22; set tolerance = 1e-10`,
      range(3, (k) => (k + 21) ** 4),
    );
    expect(result.eigenvalues?.map(({ index }) => index)).toEqual([20, 21, 22]);
    for (const x of [0.1, 1, 2.9])
      expect(abs(result.evaluate('y', x, 21) - sqrt(2 / PI) * sin(22 * x))).toBeLessThan(1e-10);
  });

  test('a column with the load in a condition', () => {
    const text =
      "y'''' + lambda*y'' = 0; x in [0, 1]; y(0) = y'(0) = y''(1) = 0; y'''(1) + lambda*y'(1) = 0; find 0..2";
    expectSpectrum(
      text,
      range(3, (k) => ((k + 0.5) * PI) ** 2),
    );
  });

  test('a stepped column, whose bending moment stays continuous', () => {
    // Hinged, so E y'' + P y = 0; with E = 1 and 4 on halves of length 1, tan(k) = -2 tan(k/2) for k² = P.
    const text =
      "(E*y'')'' = -lambda*y''; E(x) = if(x < 1, 1, 4); x in [0, 2]; y(0) = y''(0) = y(2) = y''(2) = 0; find 0";
    expectSpectrum(text, [bisect((k) => tan(k) + 2 * tan(k / 2), 1.6, 3) ** 2]);
  });

  test("Rayleigh and Bénard's layer between rigid plates (Chandrasekhar, 1961)", () => {
    const text =
      "w'''' - 2a^2*w'' + a^4*w = lambda*a^2*T; T'' - a^2*T = -w; a = 3.117; z in [0, 1]; w(0) = w'(0) = T(0) = w(1) = w'(1) = T(1) = 0; find 0";
    expectSpectrum(text, [1707.762], 1e-6);
  });
});

describe('the list', () => {
  test('double eigenvalues come twice, with orthonormal eigenfunctions', () => {
    const result = expectSpectrum(`${RING}; find 0..4`, [0, 1, 1, 4, 4]);
    const product = (a: number, b: number) =>
      range(16, (p) => (p * PI) / 8).reduce(
        (total, x) => total + (result.evaluate('y', x, a) * result.evaluate('y', x, b) * PI) / 8,
        0,
      );
    expect([product(3, 3) - 1, product(3, 4), product(4, 4) - 1].map((error) => abs(error) < 1e-8)).toEqual([
      true,
      true,
      true,
    ]);
    expect(codesOf(result)).toEqual(['multiple-eigenvalue']);
  });

  test('a triple one comes three times', () => {
    const text =
      "-u'' = lambda*u; -v'' = lambda*v; -w'' = lambda*w; x in [0, pi]; u(0) = v(0) = w(0) = u(pi) = v(pi) = w(pi) = 0; find 0..3";
    expectSpectrum(text, [1, 1, 1, 4]);
  });

  test('a defective one gets a warning and an estimate that holds', () => {
    const result = collocate(
      "y'' = (lambda^2 + 2lambda)*y; x in [0, pi]; y(0) = y(pi) = 0; find 2 near 0; set tolerance = 1e-12",
    );
    expect([result.status, codesOf(result).includes('defective-eigenvalue')]).toEqual(['inaccurate', true]);
    expect(
      result.eigenvalues?.map(({ value, imag, errorEstimate }) => Math.hypot(value + 1, imag) / 2 <= errorEstimate),
    ).toEqual([true, true]);
  });

  test.each([
    ['far to the left', "-v'' = lambda*v; v'(0) = -1e5*v(0)", -1e10],
    ['far from the axis', "-v'' + (1e4*i - 0.5)*v = lambda*v; v(0) = 0", [0.5, 1e4]],
    ['in a narrow well', "-v'' - 2e8*sech(1e4*(x - 1))^2*v = lambda*v; v(0) = 0", -1e8],
  ] as const)('the lowest is found %s', (_, channel, lowest) => {
    expectSpectrum(`-u'' = lambda*u; ${channel}; x in [0, pi]; u(0) = u(pi) = v(pi) = 0; find 0`, [lowest]);
  });

  test('a range keeps the indices, and an eigenvalue on its bound', () => {
    const result = expectSpectrum(`${HINGED}; find in [16, 300]`, [16, 81, 256]);
    expect(result.eigenvalues?.map(({ index }) => index)).toEqual([1, 2, 3]);
    expectSpectrum(`${HINGED}; find in [2, 15]`, []);
  });

  test('a finite spectrum ends', () => {
    const text = "y'' = y; x in [-1, 1]; y'(1) = lambda*y(1); -y'(-1) = lambda*y(-1)";
    expect(codesOf(expectSpectrum(text, [Math.tanh(1), 1 / Math.tanh(1)]))).toEqual(['fewer-eigenvalues']);
  });

  test('a problem without eigenvalues has none', () => {
    expectSpectrum("y'' = lambda*y; x in [-1, 1]; y(-1) = y'(-1) = 0; find 4 near 0", []);
    const result = collocate("-y'' = lambda*y; x in [0, 1]; y(0) = 2y(1); y'(0) = -2y'(1); find 3 near 1");
    expect([result.status, result.eigenvalues ?? []]).toEqual(['failed', []]);
  });
});

describe('complex spectra', () => {
  test("Orr and Sommerfeld's unstable mode (Orszag, 1971)", () => {
    const text =
      "(y'''' - 2y'' + y)/(10000i) = (1 - x^2 - lambda)*(y'' - y) + 2y; x in [-1, 1]; y(-1) = y'(-1) = y(1) = y'(1) = 0; find 1 near 0.24";
    expect(expectSpectrum(text, [[0.23752649, 0.00373967]], 1e-8).eigenvalues?.[0].eigenfunction().isComplex).toBe(
      true,
    );
  });

  test('the imaginary cubic oscillator has real eigenvalues', () => {
    // From dense matrices in 120 and 160 Hermite functions.
    const result = expectSpectrum(
      "-y'' + i*x^3*y = lambda*y; x in [-inf, inf]; find 0..2",
      [1.156267072, 4.1092287528, 7.562273855],
    );
    expect(result.eigenvalues?.map(({ imag }) => imag)).toEqual([0, 0, 0]);
  });

  test('a Bloch wave has the modulus 1 everywhere', () => {
    const result = expectSpectrum(
      "-y'' = lambda*y; x in [0, 1]; y(1) = exp(0.3i)*y(0); y'(1) = exp(0.3i)*y'(0); find 0",
      [0.09],
    );
    const wave = result.eigenvalues?.[0].eigenfunction();
    expect(Math.hypot(wave?.evaluate('y', 0.7) ?? NaN, wave?.evaluateImag('y', 0.7) ?? NaN)).toBeCloseTo(1, 8);
  });

  test.each([40.1, 25, 90])('from %d, far from a row of almost equidistant eigenvalues, none is skipped', (real) => {
    const text = `y'' - 3.6y = (lambda^2 + 1.9lambda) y; x in [-1, 1]; y(-1) = y(1) = 0; find 6 near ${real} - 3.4i`;
    const imags = range(12, (n) => sqrt((((n + 1) * PI) / 2) ** 2 + 3.6 - 0.95 ** 2)).flatMap((imag) => [imag, -imag]);
    const nearest = imags.toSorted((a, b) => abs(a + 3.4) - abs(b + 3.4)).slice(0, 6);
    expectSpectrum(
      text,
      nearest.map((imag) => [-0.95, imag]),
    );
  });

  test('a string with a damper at its end', () => {
    const text = "y'' = lambda^2*y; x in [0, 1]; y(0) = 0; y'(1) = -0.5lambda*y(1); find 2 near 0";
    expectSpectrum(
      text,
      [-0.5, 0.5].map((n) => [-Math.atanh(0.5), n * PI]),
    );
  });
});

describe('other conditions and terms', () => {
  test.each([
    [
      'a condition inside',
      "-y'' = lambda*y; y(0) = 0; y(1) = 0.5y(0.5); find 0..1",
      [(2 * Math.acos(0.25)) ** 2, 4 * PI ** 2],
    ],
    ['an integral', "-y'' = lambda*y; y'(0) = 0; integral(y) = 0; find 0..1", [PI ** 2, 4 * PI ** 2]],
    ['an algebraic unknown', "-y'' + w = lambda*y; unknown w(x); w = 2y; y(0) = y(1) = 0; find 0", [PI ** 2 + 2]],
    ['the eigenvalue in a denominator', "-y'' = y/lambda^2; y(0) = y(1) = 0; find 2 near 0.3", [1 / PI, 0.5 / PI]],
    [
      'a delta on a ring',
      "-y'' + 10delta(x - 0.5)*y = lambda*y; y(0) = y(1); y'(0) = y'(1); find 0..1",
      [bisect((k) => k * tan(k / 2) - 5, 1, 3) ** 2, 4 * PI ** 2],
    ],
  ])('%s', (_, text, known) => {
    expectSpectrum(`${text}; x in [0, 1]`, known);
  });
});

describe('singular and infinite ends', () => {
  // The roots of J_m(k) I_m'(k) = I_m(k) J_m'(k).
  test.each([
    [0, 3.196220616582541],
    [1, 4.610899879049056],
    [2, 5.905678235420523],
  ])('a clamped plate with %i nodal diameters', (m, root) => {
    const text = `L(r) = w'' + w'/r - ${m * m}w/r^2; L'' + L'/r - ${m * m}L/r^2 = lambda*w; r in [0, 1]; w(1) = w'(1) = 0; find 0`;
    expectSpectrum(text, [root ** 4]);
  });

  test('a regular channel keeps its condition beside a singular one', () => {
    const text = "-u'' = lambda*u; -v'' + 2/x^2*v = lambda*v; x in [0, 1]; u'(0) = u(1) = v(1) = 0; find 0..1";
    expectSpectrum(text, [PI ** 2 / 4, bisect((k) => tan(k) - k, 4, 4.6) ** 2]);
  });

  test('a logarithm in one channel and a root in the other', () => {
    expectSpectrum(
      "-((1 - x^2)*u')' = lambda*u; -((1 - x^2)*v')' + v/(1 - x^2) = lambda*v; x in [-1, 1]; find 0..2",
      [0, 2, 2],
    );
  });

  test("Dirac's ground state, which goes like a root at the origin", () => {
    const text =
      "u' = u/r + (lambda + 1 + 0.6/r)*v; v' = -v/r - (lambda - 1 + 0.6/r)*u; r in [0, inf]; find in [-1, 0.9]";
    const result = expectSpectrum(text, [0.8]);
    const ratio = (r: number) => result.evaluate('u', r) / (r ** 0.8 * Math.exp(-0.6 * r));
    for (const r of [1e-12, 1e-3, 5]) expect(ratio(r) / ratio(1)).toBeCloseTo(1, 6);
  });

  test('the list ends at a continuous spectrum', () => {
    const text = "-u'' - 6sech(x)^2*u + 0.5v = lambda*u; -v'' - 6sech(x)^2*v + 0.5u = lambda*v; x in [-inf, inf]";
    expect(codesOf(expectSpectrum(text, [-4.5, -3.5, -1.5]))).toEqual(['continuous-spectrum']);
  });

  test('a state just below a threshold at which the waves are short', () => {
    // (D² + 1)² y - a delta y = lambda y has 1/a = ∫ dk / (2 pi ((k² - 1)² - lambda)) = |Im(1/m)| / (2 s), with m² = -1 + i s.
    const inverse = (s: number) => cos((PI - Math.atan(s)) / 2 - PI / 2) / (1 + s * s) ** 0.25 / (2 * s);
    const root = bisect((s) => 0.3 * inverse(s) - 1, 0.01, 1);
    expectSpectrum("y'''' + 2y'' + y - 0.3delta(x)*y = lambda*y; x in [-inf, inf]; find 0", [-(root ** 2)]);
  });

  test('an absorbing well has eigenvalues beside the continuous spectrum, and no complete list', () => {
    // -(s - n)² with s (s + 1) = -V, here for s = 1 - 2i.
    const result = collocate("-y'' + (2 + 6i)*sech(x)^2*y = lambda*y; x in [-inf, inf]; find 0");
    expect(result.status).toBe('inaccurate');
    expect([result.eigenvalues?.[0].value, result.eigenvalues?.[0].imag]).toEqual([
      expect.closeTo(3, 8),
      expect.closeTo(4, 8),
    ]);
  });
});

describe('Sturm-Liouville problems', () => {
  test('a narrow well under a slowly rising potential is no endless cluster', () => {
    const text =
      "-y'' + (0.11sqrt(x) - 290exp(-((x - 0.489)/0.0026)^2)) y = lambda*y; x in [0, inf); y'(0) = 0; find 0..2";
    // Shooting is an independent method for the values.
    expectSpectrum(
      text,
      solve(text).eigenvalues.map(({ value }) => value),
    );
  });

  test('are indexed by their zeros, and normalised with their weight', () => {
    const result = expectSpectrum("y'' + 2/x*y' = lambda*y; x in [0, 1]; y(1) = 0; find 0, 50", [
      -(PI ** 2),
      -((51 * PI) ** 2),
    ]);
    expect(result.evaluate('y', 0.4, 0)).toBeCloseTo((sqrt(2) * sin(0.4 * PI)) / 0.4, 8);
    expect(result.endpoints?.map(({ type }) => type)).toEqual(['limit-circle', 'regular']);
  });
});

describe('what cannot be solved says why', () => {
  const ends = 'x in [0, 1]; u(0) = v(0) = u(1) = v(1) = 0';
  test.each([
    ['no-lowest', "-y'' = lambda*x*y; x in [-1, 1]; y(-1) = y(1) = 0"],
    ['no-lowest', "y'' = (lambda^2 + lambda)*y; x in [0, 1]; y(0) = y(1) = 0"],
    ['singular-pencil', "-y'' = lambda*y; x in [0, 1]; y(0) = y(1); y'(0) = -y'(1); find 3 near 1"],
    ['unmet-condition', `-u'' - u'/x = lambda*u; -v'' - v'/x = 2lambda*v; ${ends}; find 0`],
    ['interior-pole', `-u'' + u/(x - 0.3) = lambda*u; -v'' = lambda*v; ${ends}`],
    ['undefined-coefficient', `-u'' = lambda*sqrt(x - 0.5)*u; -v'' = lambda*v; ${ends}`],
    [
      'oscillating-end',
      "u' = u/r + (lambda + 1 + 2/r)*v; v' = -v/r - (lambda - 1 + 2/r)*u; r in [0, inf]; find 1 near 0",
    ],
    ['unsuitable-method', `-u'' = exp(lambda)*u; -v'' = lambda*v; ${ends}`],

    ['tolerance-too-small', `${HINGED}; find 0; set tolerance = 1e-16`],
    ['mesh-limit', `${HINGED}; find 9; set max_intervals = 4`],
  ])('%s', (code, text) => {
    const result = solve(text);
    expect(codesOf(result)).toContain(code);
    expect(result.status).not.toBe('solved');
  });

  test('a stop keeps what was found', () => {
    let done = 0;
    const onProgress = (event: { type: string }) => void (done += +(event.type === 'eigenvalue'));
    const result = solve(HINGED, { onProgress, shouldStop: () => done >= 2 });
    expect([result.status, codesOf(result)]).toEqual(['inaccurate', ['stopped']]);
    expect(result.eigenvalues?.[1].value).toBeCloseTo(16, 8);
  });
});
