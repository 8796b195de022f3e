// The words of the language, with their help. The parser, the editor and the option fields all read these tables.
// The functions are in builtins.ts.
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
