import { expect, test } from 'vitest';
import { compile } from '../../index.ts';
import { enclosureOf, WHOLE_PLANE } from './enclosure.ts';
import { pencilOf } from './pencil.ts';
import { createProblem } from './problem.ts';
import { expectSpectrum, type Known } from './spectra.testing.ts';
import { Work } from './work.ts';

const INTERVAL = 'x in [0, pi]';
const FREE = "u'(0) = u'(pi) = v'(0) = v'(pi) = 0";

function enclose(text) {
  const { model } = compile(`${text}; ${INTERVAL}`);
  return enclosureOf(createProblem(pencilOf(model, false), new Float64Array(0), 8, new Work({})));
}

// With constant coefficients and free ends, the eigenvalues of Q are eigenvalues, so these bounds are reached.
test.each([
  [`-u'' + 3u + 5v = lambda*u; -v'' + 3v + 5u = lambda*v; ${FREE}`, -2, 0],
  [`-u'' + 3u + 5v = lambda*u; -v'' + 3v - 5u = lambda*v; ${FREE}`, 3, 5],
  [`-v'' + 3v - 5i*u = lambda*v; 2u'' - 6u - 10i*v = -2lambda*u; ${FREE}`, -2, 0],
  ["-y'' + (8 - 6i)*y = 2lambda*y; y(pi) = exp(i)*y(0); y'(pi) = exp(i)*y'(0)", 4, 3],
  ["-y'' + (i*x - 2cos(x))*y = lambda*y; y(0) = y'(pi) = 0", -2, Math.PI],
])('the enclosure of %s', (text, left, across) => {
  expect(enclose(text)).toEqual({ left: expect.closeTo(left, 12), across: expect.closeTo(across, 12) });
});

test.each([
  "-y'' + i*y = lambda*y; y'(0) = -50y(0); y(pi) = 0",
  "-y'' + i*y = lambda*y; y(0) = -1e-9y'(0); y(pi) = 0",
  "-y'' = lambda*y; y(pi) = 2y(0); y'(pi) = 2y'(0)",
  "-y'' + i*y = lambda*y; y'(0) = lambda*y(0); y(pi) = 0",
  "-y'' = lambda*y; y(0) = y(1); y(pi) = 0",
  "-y'' + (i - 9delta(x - 1))*y = lambda*y; y(0) = y(pi) = 0",
  "-y'' + i*y' = lambda*y; y(0) = y(pi) = 0",
  "-i*y'' = lambda*y; y(0) = y(pi) = 0",
  "-y'' = lambda*(x - 1)*y; y(0) = y(pi) = 0",
  "y'' + i*y = lambda*y; y(0) = y(pi) = 0",
  "-y'' = lambda^2*y; y(0) = y(pi) = 0",
  `-u'' = lambda*(u + 2v); -v'' = lambda*(v + 2u); ${FREE}`,
])('nothing is claimed for %s', (text) => {
  expect(enclose(text)).toEqual(WHOLE_PLANE);
});

test('eigenvalues on the edge of the enclosure are found, however far from the others', () => {
  const channels = (potential) =>
    `-u'' = lambda*u; -v'' + (${potential})*v = lambda*v; ${FREE}; ${INTERVAL}; find 0..3`;
  expectSpectrum(channels('-5000'), [-5000, -4999, -4996, -4991]);
  const corner: Known[] = [[-0.5, 300], 0, [0.5, 300], 1];
  expectSpectrum(channels('300i - 0.5'), corner);
});

test.each([1e-3, 1, 1e3])('the one eigenvalue nearest to itself is found, on the length %s', (length) => {
  const text = `-y'' = lambda*y; x in [0, L]; L = ${length}; y(0) = y(L); y'(0) = y'(L)`;
  const double = ((2 * Math.PI) / length) ** 2;
  expectSpectrum(`${text}; find 1 near 0`, [0]);
  expectSpectrum(`${text}; find 2 near ${double}`, [double, double]);
});
