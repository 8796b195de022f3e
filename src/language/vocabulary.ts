// The words of the language, with their help. The parser, the editor and the option fields all read these tables.
import { call, choose, delta, div, integral, num, ONE, type Expr } from '../symbolic/expression.ts';
import type { FunctionName } from '../symbolic/functions.ts';
import { LIMITS } from './limits.ts';
import { DEFAULT_TOLERANCE, type ComponentKind } from './settings.ts';

export interface Word {
  readonly example: string;
  readonly help: string;
}

const word = (example: string, help: string): Word => ({ example, help });

/** The words that begin a statement. */
export const KEYWORDS = {
  unknown: word(
    'unknown T = 6.5',
    'An unknown constant with its guess; unknown w(x) is a function without a derivative.',
  ),
  guess: word('guess y = x*(1 - x)', 'Where the iteration starts.'),
  exact: word('exact y = sin(x)', 'A known answer, used only to show the true error. For eigenvalues k is the index.'),
  break: word('break at 0.3, 0.7', 'Points that stay in every mesh.'),
  eigenvalue: word('eigenvalue E', 'Names the eigenvalue, where it is not lambda.'),
  find: word('find 0..9, 100', 'Which eigenvalues: by index, find in [a, b], or find 6 near 1 + 2i.'),
  density: word('density at 0, 0.5, 10', 'The spectral function at points, or as a curve with density in [0, 10].'),
  continue: word('continue eps from 0.1', "Solve at that value first, then walk to the parameter's own value."),
  follow: word('follow c in [0.5, 4]', 'Trace the branch of solutions, round its folds, over this range.'),
  set: word('set tolerance = 1e-10', 'A setting of the solver.'),
} as const;
export type Keyword = keyof typeof KEYWORDS;

/** The words inside a statement. */
export const CONNECTIVES: Readonly<Record<string, Word>> = {
  in: word('x in [0, 1]', "The interval, or the range of a parameter's slider."),
  at: word("p*y' = 0 at 1", 'Makes a condition of an equation, at one point.'),
  from: word('continue eps from 0.1', 'The value at which a continuation starts.'),
  near: word('find 6 near 1 + 2i', 'The eigenvalues closest to a point of the complex plane.'),
  and: word('if(x > 0 and x < 1, a, b)', 'Both tests hold.'),
  or: word('if(x < 0 or x > 1, a, b)', 'At least one test holds.'),
};

export const CONSTANTS: Readonly<Record<string, Word & { readonly value?: number }>> = {
  pi: { ...word('pi', '3.14159…'), value: Math.PI },
  e: { ...word('e^x', '2.71828…'), value: Math.E },
  inf: { ...word('x in [0, inf)', 'Infinity, as an end of the interval.'), value: Infinity },
  i: word('1 + 2i', 'The imaginary unit, in eigenvalue problems.'),
  lambda: word("-y'' = lambda*y", 'The eigenvalue, wherever it has no value.'),
};

export interface BuiltinFunction extends Word {
  readonly name: string;
  readonly arity: number;
  /** Whether more arguments may follow. */
  readonly variadic?: boolean;
  build(args: readonly Expr[]): Expr;
}

function define(example: string, help: string, build: (...args: Expr[]) => Expr): BuiltinFunction {
  const name = example.slice(0, example.indexOf('('));
  return { name, example, help, arity: example.split(',').length, build: (args) => build(...args) };
}

const direct = (name: FunctionName, help: string, formals: string = 'x'): BuiltinFunction =>
  define(`${name}(${formals})`, help, (...args) => call(name, ...args));
const reciprocal = (name: string, of: FunctionName): BuiltinFunction =>
  define(`${name}(x)`, `1/${of}(x).`, (a) => div(ONE, call(of, a)));
const ofReciprocal = (name: string, of: FunctionName): BuiltinFunction =>
  define(`${name}(x)`, `The inverse of ${name.slice(1)}: ${of}(1/x).`, (a) => call(of, div(ONE, a)));
const extremum = (name: 'min' | 'max', help: string): BuiltinFunction => ({
  ...direct(name, help, 'a, b'),
  variadic: true,
  build: (args) => args.reduce((a, b) => call(name, a, b)),
});

export const BUILTIN_FUNCTIONS: readonly BuiltinFunction[] = [
  direct('sin', 'The sine; angles are in radians.'),
  direct('cos', 'The cosine; angles are in radians.'),
  direct('tan', 'The tangent; angles are in radians.'),
  reciprocal('sec', 'cos'),
  reciprocal('csc', 'sin'),
  reciprocal('cot', 'tan'),
  direct('asin', 'The inverse of sin; also arcsin.'),
  direct('acos', 'The inverse of cos; also arccos.'),
  direct('atan', 'The inverse of tan; also arctan.'),
  ofReciprocal('asec', 'acos'),
  ofReciprocal('acsc', 'asin'),
  ofReciprocal('acot', 'atan'),
  direct('atan2', 'The angle of the point (x, y), in (-pi, pi].', 'y, x'),
  direct('sinh', 'The hyperbolic sine.'),
  direct('cosh', 'The hyperbolic cosine.'),
  direct('tanh', 'The hyperbolic tangent.'),
  direct('sech', '1/cosh(x).'),
  reciprocal('csch', 'sinh'),
  reciprocal('coth', 'tanh'),
  direct('asinh', 'The inverse of sinh.'),
  direct('acosh', 'The inverse of cosh.'),
  direct('atanh', 'The inverse of tanh.'),
  ofReciprocal('asech', 'acosh'),
  ofReciprocal('acsch', 'asinh'),
  ofReciprocal('acoth', 'atanh'),
  direct('exp', 'The exponential function.'),
  direct('log', 'The natural logarithm; also ln.'),
  define('log10(x)', 'The logarithm to the base 10.', (a) => div(call('log', a), num(Math.LN10))),
  direct('sqrt', 'The square root.'),
  direct('cbrt', 'The real cube root, of negative numbers too.'),
  direct('abs', 'The absolute value.'),
  direct('sign', '-1, 0 or 1.'),
  direct('step', '0 for x < 0, and 1 from there on.'),
  direct('floor', 'The largest whole number that is not above x.'),
  extremum('min', 'The smallest of its arguments.'),
  extremum('max', 'The largest of its arguments.'),
  direct('erf', 'The error function.'),
  direct('erfc', '1 - erf(x), accurate for large x.'),
  direct('gamma', 'The gamma function.'),
  define('delta(x - a)', "Dirac's delta: a point source or a point interaction.", delta),
  define('if(test, a, b)', 'a where the test holds, and b elsewhere.', choose),
  define('integral(y^2)', 'The integral over the whole interval, in a condition.', integral),
];

const FUNCTIONS_BY_NAME = new Map(BUILTIN_FUNCTIONS.map((entry) => [entry.name, entry]));

/** Under any of its spellings. */
export function builtinFunction(name: string): BuiltinFunction | undefined {
  const plain = name
    .toLowerCase()
    .replace(/^arc?(?=sin|cos|tan|sec|csc|cot)/, 'a')
    .replace('cosec', 'csc');
  return FUNCTIONS_BY_NAME.get(plain === 'ln' ? 'log' : plain);
}

/** The value of `pi`, `e` or `inf`. */
export function builtinConstant(name: string): number | undefined {
  const plain = name.length > 1 ? name.toLowerCase().replace(/^infinity$/, 'inf') : name;
  return Object.hasOwn(CONSTANTS, plain) ? CONSTANTS[plain].value : undefined;
}

/** Every setting also takes `auto`. */
export interface SettingSpec {
  readonly key: string;
  readonly help: string;
  /** The kind of component whose names it takes. */
  readonly component?: ComponentKind;
  readonly choices?: readonly string[];
  /** A single number. */
  readonly number?: { readonly min: number; readonly max: number; readonly integer?: boolean; readonly usual?: number };
  /** Ascending numbers. */
  readonly list?: { readonly min: number; readonly max: number; readonly shortest: number; readonly longest: number };
}

const whole = (min: number, max: number): SettingSpec['number'] => ({ min, max, integer: true });
const END_CLASSES = ['regular', 'limit-circle', 'limit-point'];

export const SETTINGS: readonly SettingSpec[] = [
  {
    key: 'tolerance',
    help: "The bound on |error| / (1 + |value|); tolerance(y') sets one component or derivative.",
    number: { min: Number.MIN_VALUE, max: 1, usual: DEFAULT_TOLERANCE },
  },
  { key: 'discretization', help: 'The method that turns the problem into a finite one.', component: 'discretization' },
  { key: 'mesh', help: 'How the next mesh is chosen.', component: 'mesh' },
  { key: 'estimator', help: 'How the error is estimated.', component: 'estimator' },
  { key: 'control', help: 'What is held below the tolerance.', component: 'control' },
  { key: 'newton', help: "The variant of Newton's method.", component: 'newton' },
  { key: 'stages', help: 'Collocation points in each interval.', number: whole(1, 12) },
  {
    key: 'points',
    help: 'Where the collocation points lie in an interval.',
    choices: ['gauss', 'lobatto', 'radau', 'equidistant'],
    list: { min: 0, max: 1, shortest: 1, longest: 12 },
  },
  { key: 'order', help: 'The order of the MIRK formula: 2, 4, 6 or 8.', number: whole(2, 8) },
  { key: 'degree', help: 'The degree of the Chebyshev series.', number: whole(1, 4096) },
  {
    key: 'samples',
    help: 'Chebyshev collocation points; more than needed gives least squares.',
    number: whole(1, 16_384),
  },
  { key: 'intervals', help: 'The number of intervals of the first mesh.', number: whole(1, LIMITS.intervals) },
  {
    key: 'initial_mesh',
    help: 'The points of the first mesh.',
    list: { min: -Infinity, max: Infinity, shortest: 2, longest: LIMITS.intervals + 1 },
  },
  { key: 'max_intervals', help: 'The most intervals that a mesh may have.', number: whole(1, LIMITS.intervals) },
  { key: 'max_iterations', help: 'The most Newton steps on one mesh.', number: whole(1, 10_000) },
  { key: 'stretch', help: 'The power in x = t^stretch at a singular end.', number: { min: 1, max: 100 } },
  { key: 'infinity', help: 'How an infinite interval is made finite.', choices: ['map', 'truncate'] },
  { key: 'match', help: 'Where the shots from the two ends meet.', number: { min: -Infinity, max: Infinity } },
  { key: 'max_steps', help: 'The most steps along a branch.', number: whole(1, 100_000) },
  { key: 'left_end', help: 'Overrides the class of the left end of a Sturm-Liouville problem.', choices: END_CLASSES },
  {
    key: 'right_end',
    help: 'Overrides the class of the right end of a Sturm-Liouville problem.',
    choices: END_CLASSES,
  },
  { key: 'conditioning', help: 'Whether to compute the conditioning constants in any case.', choices: ['on', 'off'] },
];

export function settingNamed(key: string): SettingSpec | undefined {
  const plain = key.toLowerCase().replace('discretisation', 'discretization');
  return SETTINGS.find((spec) => spec.key === plain);
}
