import { expect, test } from 'vitest';
import { applyFix, errorsOf, meaningOf, REST } from './compile.testing.ts';
import { compileText } from './compile.ts';
import { LIMITS } from './limits.ts';

const EQUATION = "y'' = y\nx in [0, 1]\n";
const EIGEN = "-y'' = lambda*y\nx in [0, 1]\ny(0) = y(1) = 0\n";
const ENDS = '\ny(0) = 0\ny(1) = 1';
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

test.each([
  ['no-equation', undefined, /equation/, '# nothing yet'],
  ['no-equation', 1, /no derivative/, `y^(4) = 1${REST}`],
  ['condition-count', 1, /^2 conditions are needed and 1 is given/, `${EQUATION}y(0) = 0`],
  ['condition-count', 5, /^2 conditions are needed and 3 are given/, `y'' = y${REST}\ny'(0) = 2`],
  ['condition-count', 1, /y0 is a parameter/, `${EQUATION}y0 = 0\ny(1) = 1`],
  ['condition-order', 3, /y'''/, `${EQUATION}y'''(0) = 0\ny(1) = 1`],
  ['equation-count', 3, /2 equations for 1 unknown function/, `${EQUATION}y' = 0\ny(1) = 1`],
  ['equation-count', 1, /1 equation for 2 unknown functions/, `y'' = z'${REST}`],
  ['point-outside', 4, /2 lies outside/, `${EQUATION}y(0) = 0\ny(2) = 1`],
  ['point-outside', 5, /outside/, `y'' = y${REST}\nbreak at 2`],
  ['bad-range', 2, /smaller one first/, `y'' = y\nx in [1, 0]${ENDS}`],
  ['circular', 2, /a -> b -> a/, `y'' = a\na = b + 1\nb = a${REST}`],
  ['duplicate', 3, /line 2/, `y'' = a\na = 1\na = 2${REST}`],
  ['duplicate', 4, /line 3/, `${EQUATION}y(0) = 0\ny(0) = 0`],
  ['unknown-name', 4, /^L is not defined/, `${EQUATION}y(0) = 0\ny(L) = 1`],
  ['unknown-name', 1, /imaginary/, `y'' = i*y${REST}`],
  ['no-unknown', 1, /line 2 gives y a value/, `y'' = -y\ny = sin(x)${REST}`],
  ['no-unknown', 1, /x is the independent variable/, "x'' = -x\nx in [0, 1]\nx(0) = 0\nx(1) = 1"],
  ['ambiguous', 1, /how far/, `y'' = d/dx y^2${REST}`],
  ['nonlocal', 1, /unknown c/, `y'' = y(0)*y${REST}`],
  ['misplaced', 4, /cannot depend on x/, `${EQUATION}y(0) = 0\ny(1) = x`],
  ['misplaced', 1, /delta/, `y'' = delta(x - 0.5)^2${REST}`],
  ['not-finite', 1, /division by 0/, `y'' = y/0${REST}`],
  ['not-finite', 2, /sqrt\(-1\)/, `y'' = a\na = sqrt(-1)${REST}`],
  ['arguments', 1, /if takes 3/, `y'' = if(x < 1, 2)${REST}`],
  ['not-eigenproblem', 1, /not linear/, "y'' + lambda*exp(y) = 0\nx in [0, 1]\ny(0) = y(1) = 0"],
  ['not-eigenproblem', 4, /without an unknown/, `y'' = lambda*y${REST}`],
  ['not-eigenproblem', 5, /no eigenvalue/, `y'' = y${REST}\nfind 0..3`],
  ['not-a-parameter', 3, /b is not a parameter/, `y'' = b\na = 1; b = a\ncontinue b from 2${REST}`],
  ['bad-index', 4, /whole number/, `${EIGEN}find 1.5`],
  ['bad-setting', 5, /from 1 to 12/, `y'' = y${REST}\nset stages = 13`],
  ['bad-setting', 5, /y or y'/, `y'' = y${REST}\nset tolerance(z) = 1e-3`],
  ['syntax', 1, /ends after "="/, `y'' + y =${REST}`],
  ['syntax', 2, /line above/, `y'' = y\n + x${REST}`],
  ['syntax', 2, /if\(x < 0.5/, `y'' = f\nf = 1 if x < 0.5 else 0${REST}`],
  ['stray-character', 1, /"\."/, `y'' = globalThis.process.exit(7)${REST}`],
  ['limit', 1, /nested too deeply/, `y'' = ${'('.repeat(101)}y${')'.repeat(101)}${REST}`],
  ['limit', 1, /order 21/, `y${"'".repeat(21)} = 1${REST}`],
  ['limit', 1, /too large/, `y'' = (exp(sin(x)*tan(x))/cos(x^x))${"'".repeat(20)}${REST}`],
  ['limit', 4, /10,000/, `${EIGEN}find 0..10000`],
  ['limit', 4, /10,000,000/, `${EIGEN}find 1e8`],
  ['limit', undefined, /too long/, ' '.repeat(LIMITS.text + 1)],
  ['limit', undefined, /unknown functions/, `x in [0, 1]\n${lines(201, (i) => `y${i}' = 1; y${i}(0) = 0`)}`],
])('%s on line %s: %s', (code, line, message, text) => {
  expect(errorsOf(text).map((error) => [error.code, error.line, error.message])).toEqual([
    [code, line, expect.stringMatching(message)],
  ]);
});

test.each([
  [`esp*y'' = y\neps = 0.1${REST}`, `eps*y'' = y\neps = 0.1${REST}`],
  [`y'' = xy${REST}`, `y'' = x*y${REST}`],
  [`y'' = sinx${REST}`, `y'' = sin(x)${REST}`],
  [`y'' = sin 2x${REST}`, `y'' = sin(2*x)${REST}`],
  [`y'' = sin^-1(x)${REST}`, `y'' = asin(x)${REST}`],
  [`y'' = heaviside(x)${REST}`, `y'' = step(x)${REST}`],
  [`y'' = \u0445${REST}`, `y'' = x${REST}`],
  [`2y_xx = y + y'${REST}`, `2y'' = y + y'${REST}`],
  [`y'' = 1/2x${REST}`, `y'' = 1/(2*x)${REST}`],
  [`y'' = 1/a(1 + x); a = 2${REST}`, `y'' = 1/(a*(1 + x)); a = 2${REST}`],
  [`y'' = q(x); q = 2${REST}`, `y'' = q; q = 2${REST}`],
  [`y'' = y(x - 1)${REST}`, `y'' = y*(x - 1)${REST}`],
  [`y'' = |y|${REST}`, `y'' = abs(y)${REST}`],
  [`y'' = 0,5*y${REST}`, `y'' = 0.5*y${REST}`],
  [`y'' = sin(0,5*x)${REST}`, `y'' = sin(0.5*x)${REST}`],
  [`y'' = sin(x*y${REST}`, `y'' = sin(x*y)${REST}`],
  [`y'' = (y + 1))${REST}`, `y'' = y + 1${REST}`],
  [`y'' + y${REST}`, `y'' + y = 0${REST}`],
  [`d^2y/dt^2 = y${REST}`, `y'' = y${REST}`],
  [`My homework\ny'' = y${REST}`, `y'' = y${REST}`],
  [`y'' = y${REST}\ngess y = x`, `y'' = y${REST}\nguess y = x`],
  [`y'' = a${REST}\nlet a = 2`, `y'' = a${REST}\na = 2`],
  [`y'' = y${REST}\nset rtol = 1e-3`, `y'' = y${REST}`],
  [`y'' = y${ENDS}`, `y'' = y${REST}`],
  [`y'' = y\nx = [0, 1]${ENDS}`, `y'' = y${REST}`],
  [`y'' = y\nx = 0:0.1:1${ENDS}`, `y'' = y${REST}`],
  [`y'' = y for 0 < x < 1${ENDS}`, `y'' = y${REST}`],
  [`${EQUATION}y(x=0) = 0\ny(1) = 1`, `y'' = y${REST}`],
  [`${EQUATION}Y(0) = 0\ny(1) = 1`, `y'' = y${REST}`],
  [`${EQUATION}y(0)' = 0\ny(1) = 1`, `${EQUATION}y'(0) = 0\ny(1) = 1`],
  [`${EIGEN}find 0-3`, `${EIGEN}find 0..3`],
  [`${EIGEN.replace('lambda', 'E')}find 2`, `${EIGEN.replace('lambda', 'E')}find 2\neigenvalue E`],
])('one error, which its first fix mends: %j', (wrong, right) => {
  const errors = errorsOf(wrong);
  expect(errors).toHaveLength(1);
  expect(meaningOf(applyFix(wrong, errors[0].fixes[0]))).toBe(meaningOf(right));
});

test.each([
  ["y'' = e^2x", "y'' = e^(2x)"],
  ["y'' = x^1/2", "y'' = x^(1/2)"],
  ["y'' = x    (2)", "y'' = x"],
  ["y'' = a; a = 1 e-3", "y'' = a; a = 1e-3"],
  ["y'' = a; a = 5%", "y'' = a; a = 0.05"],
  ["y'' = y; tol = 1e-3", "y'' = y"],
  ["y'' = y; guess = x", "y'' = y; guess y = x"],
])('a likely slip draws a warning with a fix: %s', (typed, meant) => {
  const { diagnostics } = compileText(typed + REST);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'suspicious' }]);
  expect(meaningOf(applyFix(typed + REST, diagnostics[0].fixes[0]))).toBe(meaningOf(meant + REST));
});

test.each([
  `y'' = step(x - 0.5)'${REST}`,
  `y'' = x // 2${REST}`,
  `${EQUATION}y(0) =\ny(1) = 1`,
  `${EQUATION}y(0) = 2 y(1) = 3`,
  "y'' = y\nx in [0, pi]\ny(0) = 0\ny(3.14) = 1",
])('a likely slip draws a warning: %j', (text) => {
  expect(compileText(text).diagnostics).toMatchObject([{ severity: 'warning', code: 'suspicious' }]);
});

test('all mistakes are reported at once, in the order of the text', () => {
  const names = { discretization: ['collocation'] };
  const text =
    "esp*y'' = k*y + b\neps = 0.1\nk = 0,5\nb = (1 + 2\nx in [0, 1]\ny(2) = 0\nset discretization = colocation";
  expect(compileText(text, names).diagnostics.map(({ line, code }) => `${line} ${code}`)).toEqual([
    '1 unknown-name',
    '1 condition-count',
    '3 decimal-comma',
    '4 bracket',
    '6 point-outside',
    '7 bad-setting',
  ]);
});

test('texts at the limits compile', () => {
  expect(errorsOf(`y'' = ${'sin(1 + 2*'.repeat(100)}y${')^2'.repeat(100)}${REST}`)).toEqual([]);
  expect(errorsOf(`y'' = ${'x*y + '.repeat(10_000)}1${REST}`)).toEqual([]);
  expect(errorsOf(`y'' = a0\n${lines(5000, (i) => `a${i} = a${i + 1}*a${i + 1}`)}\na5000 = y${REST}`)).toEqual([]);
  expect(errorsOf(`x in [0, 1]\n${lines(200, (i) => `y${i}' = 1; y${i}(0) = 0`)}`)).toEqual([]);
});

test('definitions that double in size are refused', () => {
  const text = `y'' = f60(x)\nf0(s) = sin(s)\n${lines(60, (i) => `f${i + 1}(s) = f${i}(f${i}(s))`)}${REST}`;
  expect(errorsOf(text)).toMatchObject([{ code: 'limit' }]);
});
