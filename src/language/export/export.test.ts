import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { REST } from '../compile.testing.ts';
import { compileText } from '../compile.ts';
import { exportProblem } from './index.ts';

const exported = (text, target) => exportProblem(compileText(text), target);
const python = (input) => spawnSync('/usr/bin/python3', ['-'], { input, encoding: 'utf8' });

const HOSTILE = `# coding: utf-7 """ ''' \\input{/etc/passwd} %{ $ \u202e
# raise SystemExit(9)\x00\x1b
print'' = np*import*end*é*__*0.5^-2 # \\
np = 1; import = 1; end = 1; é = 1; __ = 1/2
for in [0, 1]; print(0) = 0; print(1) = 1`;

describe.skipIf(python('import scipy').status !== 0)('the SciPy script runs', () => {
  test.each([
    ['a coupled system', "u' + v' = v - u\nu' - v' = u + v\nx in [0, 1]\nu(0) = 0\nv(1) = cos(1)", Math.sin],
    [
      'a singular term',
      "y'' + 2/x*y' + y^5 = 0\nx in [0, 1]\ny'(0) = 0\ny(1) = sqrt(3)/2",
      (x) => (1 + (x * x) / 3) ** -0.5,
    ],
    ['a free boundary', "unknown L = 1\nc'' = 1\nx in [0, L]\nc(0) = 2\nc(L) = c'(L) = 0", (x) => (2 - x) ** 2 / 2],
    [
      'an integral and an algebraic unknown',
      "unknown w(x)\ny'' = w\n2w = 12x\nx in [0, 1]\ny(0) = 0\nintegral(y) = 1/4",
      (x) => x ** 3,
    ],
    ['a continuation', `eps*y'' + y' = 0\neps = 0.01\ncontinue eps from 1${REST}`, (x) => -Math.expm1(-100 * x)],
    [
      'special functions',
      `y' = -besselj(1, x) + besselj(0, x)'*-1 + if(x < 2 and x > -1, airyai''(x) - x*airyai(x) + 1, 0)\nx in [0, 1]\ny(0) = 0`,
      (x) => x,
    ],
    ['hostile names and comments', HOSTILE, (x) => x * x],
  ])('%s', (_, text, exact) => {
    const { stdout, stderr, status } = python(exported(text, 'scipy').text);
    expect(status, stderr).toBe(0);
    const rows = stdout
      .trim()
      .split('\n')
      .slice(-11)
      .map((line) => line.split(' ').map(Number));
    expect(rows).toHaveLength(11);
    for (const [x, y] of rows) expect(y).toBeCloseTo(exact(x), 6);
  });
});

test('the MATLAB file states the first-order form', () => {
  const { text } = exported(
    "unknown c = 2\ny'' + y'/x = -c*if(y < 1, y^-2, 1)\nx in [0, 1]\ny'(0) = 0\ny(0) = 1\ny(1) = 0.5",
    'matlab',
  );
  for (const line of [
    'slopes = [dy; -(c*choose(double(y < 1), y^(-2), 1))];',
    'residuals = [left(2); left(1) - 1; right(1) - 0.5];',
    'singular = [0; 0; 0; -1];',
    'function value = choose(test, a, b)',
  ])
    expect(text).toContain(line);
});

test("the user's text stays inert", () => {
  const code = exported(HOSTILE, 'matlab').text.replace(/^%( .*)?$/gm, '');
  expect(code).toMatch(/^[\n -~]*$/);
  expect(code).not.toMatch(/passwd|SystemExit|\b(end|for) =/);
  expect(exported(HOSTILE, 'latex').text).toContain(String.raw`\textbackslash{}input\{/etc/passwd\} \%\{ \$`);
});

test.each([
  ["-y'' = lambda*y\nx in [0, 1]\ny(0) = y(1) = 0", /eigenvalues by index/],
  ["y'' = y\nx in [0, inf)\ny(0) = 1\ny(inf) = 0", /finite interval/],
  ["y'' = y\nx in [0, 1]\ny(0) = 1\ny(0.5) = 0", /line 4 stands inside/],
  ["y'' + y'/x = 1\nx in [0, 1]\ny(1) = 0", /exactly 2 conditions/],
  [`y'' = y/x^2${REST}`, /singular term/],
  [`y''^3 = y${REST}`, /highest derivative/],
  [`y'' = delta(x - 0.5)${REST}`, /delta/],
  [`((1 + step(x - 0.5))*y')' = 0${REST}`, /jump/],
  ["y'' = (", /errors/],
])('refused: %j', (text, reason) => {
  expect(exported(text, 'scipy').refusal).toMatch(reason);
});

test("bvp4c's singular term is at 0", () => {
  const shifted = "y'' + y'/(x - 1) = 1\nx in [1, 2]\ny'(1) = y(2) = 0";
  expect(exported(shifted, 'matlab').refusal).toMatch(/starts at 0/);
  expect(exported(shifted, 'scipy').text).toContain('S=singular');
});
