import { describe, expect, test } from 'vitest';
import { at, num, sub, sym } from '../symbolic/expression.ts';
import { meaningOf, modelOf, REST, valueOf } from './compile.testing.ts';
import { compileText } from './compile.ts';

const [x, y, dy] = [0.3, 0.7, 1.1];
const ordersOf = (text) => modelOf(text).functions.map(({ name, order }) => `${name}${order}`);

describe('expressions', () => {
  test.each([
    ['-x^2', -(x * x)],
    ['2^-1', 0.5],
    ['2^3^2', 512],
    ['e^-x', Math.exp(-x)],
    ['1 - 2 - 3 + 8/4/2', -3],
    ["y'^2", dy * dy],
    ['2x y', 2 * x * y],
    ['(1 - x)(1 + x)', 1 - x * x],
    ['y(1 - y)^2', y * (1 - y) ** 2],
    ['x^2(1 - x)', x * x * (1 - x)],
    ['e^x(1 + x)', Math.exp(x) * (1 + x)],
    ['3/(4x^2) y', (3 / (4 * x * x)) * y],
    ['y^2(x) + y(x)', y * y + y],
    ['sin^2(x)', Math.sin(x) ** 2],
    ["sin'(2x)", Math.cos(2 * x)],
    ["(x^3)''", 6 * x],
    ["(x*y)'", y + x * dy],
    ['d/dx(x y) + dy/dx', y + x * dy + dy],
    ['[1 + {x}]^{2}', (1 + x) ** 2],
    ['1.0D-3 + 2.*x.^2./4', 1e-3 + (x * x) / 2],
    ['x⁻² + x³', x ** -2 + x ** 3],
    ['if(0 < x <= 0.3 and y > 1 or x == 0.3, 5, 6)', 5],
    ['if(x != 0.3, 5, 6)', 6],
    ['max(x, y, -1) + min(x, y)', y + x],
    ['LN(x) + log10(1000) + ArcTan(x)', Math.log(x) + 3 + Math.atan(x)],
    [
      'sec(x) + csc(x) + cot(x) + csch(x) + coth(x)',
      (1 + 1 / Math.tan(x) + Math.cos(x) / Math.tan(x)) / Math.cos(x) + 1 / Math.tanh(x / 2),
    ],
    ['cos(asec(4)) + sin(acsc(4)) + tan(acot(4)) + cosh(asech(1/4)) + sinh(acsch(4)) + tanh(acoth(4))', 5.25],
    ['besselj(1/2, x)', Math.sqrt(2 / Math.PI / x) * Math.sin(x)],
    ["airyai(x)*airybi'(x) - airyai'(x)*airybi(x)", 1 / Math.PI],
  ])('%s', (expression, value) => {
    expect(valueOf(expression)).toBeCloseTo(value, 12);
  });

  test.each([
    ['a(1 + x)^2', 'a = 3', 3 * (1 + x) ** 2],
    ["V + V' + V(2) + V'(2)", 'V(r) = r^3', x ** 3 + 3 * x * x + 8 + 12],
    ['q(0) + q(y)', 'q(x) = T + x\nT(x) = 1 + x', 1 + 1 + 2 * y],
    ["f(y) + f'(y)", 'f(y) = y^2', y * y + 2 * y],
    ['g(x, 2)', 'g(a, b) = a - b\na = 9', x - 2],
    ["u'", 'u = y^2', 2 * y * dy],
    ['e + gamma + Gamma(4)', 'e = 1; gamma = 2', 9],
    ['θ*ω₀ + λy', 'theta = 2, omega0 = 3, Lambda = 10', 13],
    ['density*At + dp/dx', 'density = 2; At = 3; dp = 1; dx = 4', 6.25],
    ['a + b', 'a = b = 2', 4],
    ['np.e**x + math.gamma(4)', 'e = 1; gamma = 2', Math.exp(x) + 6],
    ['f(3) + a', 'f(a) = a^2; a = 1', 10],
  ])('%s with %s', (expression, lines, value) => {
    expect(valueOf(expression, lines)).toBeCloseTo(value, 12);
  });
});

describe('spellings', () => {
  const clean = "y'' + (lambda - 2*q*cos(2*x))*y = 0\nx in [0, pi]\ny'(0) = 0\ny'(pi) = 0\nq = 5";
  test.each([
    "\x1b[1;32my''\x1b[0m + (lambda - 2q cos(2x)) y = 0; x in (0, pi); y'(0) = y'(pi) = 0; q = 5",
    "q = 5;\r\ny\" + (LAMBDA - 2.*q.*COS(2.*x)).*y == 0; % remark\rx IN [0 Pi]\r\n0 = y'(0) = y'(math.pi)",
    'y″ + (λ − 2·q·cos(2𝑥))\u00a0y = 0,\n0 ≤ x ≤ π\ny′(0) = 0, y’(π) = 0.\nq = 5 // five',
    "y''(x) + (lambda -\n  2*q*np.cos(2*x)\n)*y(x) =\n 0\npi >= x >= 0\ndy/dx = 0 at x = 0\ny' = 0 at pi\nq = 5",
    "d²y/dx² + (lambda - 2 q cos(2 x)) y = 0, x ∈ [0, π], y'(0) = 0 and y'(pi) = 0, q = 5",
  ])('%s', (text) => {
    expect(meaningOf(text)).toBe(meaningOf(clean));
  });

  test('spaces separate the ends of an interval as in MATLAB', () => {
    const { left, right } = modelOf("y' = y\nx in [-2*pi -1]\ny(-1) = 1").interval;
    expect([left.value, right.value]).toEqual([-2 * Math.PI, -1]);
  });
});

describe('statements', () => {
  test('the title is the first comment line, and the description follows it directly', () => {
    const problem = compileText(`y'' = y # no title\n% Title\n// One\n# two.\n\n# Apart${REST}`);
    expect([problem.title, problem.description]).toEqual(['Title', 'One two.']);
  });

  test('plain numbers are parameters, and wide positive ranges are logarithmic', () => {
    const { parameters } = modelOf(
      `y'' = a + b + c + d\na = 1e-3 in [1e-8, 1]\nb = pi/2 in [1, 100]\nc = -1\nd = 2a${REST}`,
    );
    expect(parameters.map(({ name, value, range }) => [name, value, range?.logarithmic])).toEqual([
      ['a', 1e-3, true],
      ['b', Math.PI / 2, false],
      ['c', -1, undefined],
    ]);
  });

  test('unknown functions and their orders', () => {
    expect(ordersOf(`(x*y)'' = 1${REST}`)).toEqual(['y2']);
    expect(ordersOf(`y = y'' + 1${REST}`)).toEqual(['y2']);
    expect(ordersOf(`y = (e^x*y)''${REST}`)).toEqual(['y2']);
    expect(ordersOf("F = 2y'\ny'' = 1\nx in [0, 1]\ny(0) = 0\nF(a) = a\na = 1")).toEqual(['y2']);
    expect(ordersOf(`v = y'\nv' = y${REST}`)).toEqual(['y2']);
    expect(ordersOf(`unknown w(x)\ny'' = w\nw = x${REST}`)).toEqual(['y2', 'w0']);
    expect(ordersOf(`y' = lambda\nlambda' = y${REST}`)).toEqual(['y1', 'lambda1']);
  });

  test('a differentiated bracket stays whole', () => {
    expect(modelOf(`(if(x < 0.5, 1, 2)*y')' = 0${REST}`).equations[0].residual.op).toBe('prime');
  });

  test('conditions', () => {
    const { conditions, constants, interval } = modelOf(
      "unknown L = 2, c\ny'' = c\nx in [0, L]\ny(L) = 0\ny' = y(0) at L\nintegral(y) = 2\nc = y(1)",
    );
    const [value, slope, end] = [sym('u0_0'), sym('u0_1'), sym('c0')];
    expect(conditions[0].residual).toEqual(at(value, end));
    expect(conditions[1].residual).toEqual(sub(at(slope, end), at(value, num(0))));
    expect(conditions[2].residual.args[0].op).toBe('integral');
    expect(constants.map(({ guess }) => guess.value)).toEqual([2, 1]);
    expect(interval.right).toEqual(end);
  });

  test.each([
    ["y'' + 2/x*y' = 1\nx in [0, 1]\ny(1) = 0"],
    ["(sin(x)*y')' = y\nx in [1, pi]\ny(1) = 1"],
    ["y'' = y\nx in [0, inf)\ny(0) = 1"],
    ["y' = y/(2t)\nt in [0, 1]\ny(0) = 0\ny(1) = 1"],
    ["u' + v' = 1\nu' + v' = u\nx in [0, 1]\nu(0) = 0"],
  ])('where an end may be singular, the count of conditions is left to the solver: %s', (text) => {
    expect(compileText(text).diagnostics).toEqual([]);
  });

  test('which eigenvalues', () => {
    const request = (line) => modelOf(`eigenvalue E\n-y'' = E*y\nx in [0, inf)\ny(0) = 0\n${line}`).eigen;
    expect(request('').find.indices).toEqual([0, 1, 2, 3, 4, 5]);
    expect(request('find 100, 0..2, 1').find.indices).toEqual([0, 1, 2, 100]);
    expect(request('find in [-1, 0]').find).toEqual({ kind: 'range', from: num(-1), to: num(0) });
    expect(request('find 6 near 1 - 2i').find).toEqual({ kind: 'near', count: 6, real: num(1), imag: num(-2) });
    expect(request('density at 0, 1\ndensity in [0, 9]')).toMatchObject({
      find: { indices: [] },
      density: { points: [num(0), num(1)], range: [num(0), num(9)] },
    });
    expect(request('exact E = k').exact).toEqual(sym('k'));
  });

  test('guesses, breaks and paths', () => {
    const model = modelOf(
      `y' = v\nv' = a*b\na = 1; b = 2\nguess y = 3x, v = y'\nbreak at 0.3, 0.7\ncontinue b from 5\nfollow a in [0, 4]${REST}`,
    );
    expect(model.functions[1].guess).toEqual(num(3));
    expect(model.breaks).toEqual([num(0.3), num(0.7)]);
    expect(model).toMatchObject({
      continuations: [{ parameter: 1, from: num(5) }],
      follow: { parameter: 0, to: num(4) },
    });
  });

  test('settings', () => {
    const lines =
      'SET Tolerance = 10^-6, stages = 4\nset tolerance(y′) = 1e-3\nset estimator = Higher–Order\nset mesh = auto\nset points = [0 1/2 1]';
    expect(compileText(`y'' = y${REST}\n${lines}`).settings).toEqual({
      tolerance: expect.closeTo(1e-6, 20),
      stages: 4,
      "tolerance(y')": 1e-3,
      estimator: 'higher-order',
      points: [0, 0.5, 1],
    });
  });

  test('parameters and settings survive a mistake elsewhere', () => {
    expect(compileText("y'' = (\na = 2\nset stages = 3")).toMatchObject({
      parameters: [{ value: 2 }],
      settings: { stages: 3 },
    });
  });
});
