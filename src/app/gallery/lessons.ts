// Guided lessons. Each step opens a problem and a view, and says what to look at.
import type { Status } from '../../outcome.ts';
import type { Look } from '../views.ts';

export interface Step {
  readonly say: string;
  readonly text: string;
  readonly look: Look;
  /** Where the step shows a method falling short. */
  readonly falls?: Exclude<Status, 'solved' | 'invalid'>;
}

export interface Lesson {
  readonly title: string;
  readonly summary: string;
  readonly steps: readonly Step[];
}

const lines = (...all: string[]): string => `${all.join('\n')}\n`;

const layer = (eps: string, ...more: string[]): string =>
  lines(
    '# A mesh in a layer',
    "eps*y'' + y' = 0",
    'x in [0, 1]',
    'y(0) = 0',
    'y(1) = 1',
    `eps = ${eps} in [1e-8, 1]`,
    'exact y = (1 - exp(-x/eps))/(1 - exp(-1/eps))',
    'set tolerance = 1e-4',
    ...more,
  );

const smooth = (...more: string[]): string =>
  lines(
    '# Order of convergence',
    "y'' = y - 10sin(3x)",
    'x in [0, 1]',
    'y(0) = 0',
    'y(1) = sin(3)',
    'exact y = sin(3x)',
    'set discretization = collocation',
    ...more,
  );

const shaken = (w: string, control: string): string =>
  lines(
    '# Defect against error',
    "y'' + w^2*y = 0",
    'x in [0, 1]',
    'y(0) = 0',
    'y(1) = sin(w)',
    `w = ${w} in [1, 3.14159]`,
    'exact y = sin(w*x)',
    'set discretization = mirk',
    'set order = 4',
    'set tolerance = 1e-4',
    `set control = ${control}`,
    'set conditioning = on',
  );

const growth = (m: number, ...more: string[]): string =>
  lines(
    '# Why shooting fails',
    "y'' = m^2*y",
    'x in [0, 1]',
    'y(0) = y(1) = 1',
    `m = ${m} in [1, 60]`,
    'exact y = cosh(m*(x - 1/2))/cosh(m/2)',
    'set tolerance = 1e-6',
    ...more,
  );

const SIMPLE_SHOOTING = ['set discretization = shooting', 'set intervals = 1', 'set mesh = fixed'];

const wells = (height: number, find: string): string =>
  lines(
    '# Oscillation and index',
    "-y'' + h*exp(-20x^2)*y = lambda*y",
    'x in [-1, 1]',
    'y(-1) = y(1) = 0',
    `h = ${height} in [0, 200]`,
    `find ${find}`,
  );

const slab = (c: number, ...more: string[]): string =>
  lines('# A fold', "u'' + c*exp(u) = 0", 'x in [0, 1]', 'u(0) = u(1) = 0', `c = ${c} in [0.5, 4]`, ...more);

const EVEN_MESH = ['set stages = 3', 'set mesh = fixed', 'set intervals = 10'];

export const LESSONS: readonly Lesson[] = [
  {
    title: 'What a mesh does in a layer',
    summary: 'An even mesh fails in a thin layer, and an adapted one hardly notices it.',
    steps: [
      {
        say: 'Ten equal intervals follow this gentle curve with ease: the error stays under the dashed tolerance. Now drag eps slowly to the left, and watch the error rise.',
        text: layer('0.3', ...EVEN_MESH),
        look: { view: 'solution' },
      },
      {
        say: 'The layer is now far thinner than one interval. The damage does not stay there: the curve wiggles everywhere, although the true solution is flat. The status says that it cannot be trusted.',
        text: layer('0.003', ...EVEN_MESH),
        look: { view: 'solution' },
        falls: 'inaccurate',
      },
      {
        say: 'With the mesh set free, the solver estimates the error, moves its points and tries again. Each row at the bottom is one attempt. The points gather where the curve bends.',
        text: layer('0.003', 'set stages = 3', 'set intervals = 10'),
        look: { view: 'mesh' },
      },
      {
        say: 'A layer 30,000 times thinner needs no great number of points, only well placed ones. Press "Finest part" to see that it has the same shape as before.',
        text: layer('1e-7', 'set stages = 3'),
        look: { view: 'solution' },
      },
    ],
  },
  {
    title: 'Order of convergence',
    summary: 'How fast the error falls as the mesh is refined, and where it falls faster.',
    steps: [
      {
        say: 'Collocation with two points in each of 8 intervals. Read off the largest true error, which is about to shrink.',
        text: smooth('set stages = 2', 'set mesh = fixed', 'set intervals = 8', 'set tolerance = 1e-3'),
        look: { view: 'error' },
      },
      {
        say: 'Twice the intervals give a sixteenth of the error. Since 16 is 2 to the power 4, the method has order 4.',
        text: smooth('set stages = 2', 'set mesh = fixed', 'set intervals = 16', 'set tolerance = 1e-3'),
        look: { view: 'error' },
      },
      {
        say: 'Press Run to solve on many even meshes. On logarithmic axes the errors lie on a line, whose slope is the order.',
        text: smooth('set stages = 2'),
        look: { view: 'convergence' },
      },
      {
        say: 'Run it again, now with four Gauss points. The order is 6 between the mesh points, and 8 on them: this is superconvergence. Both lines end where rounding takes over.',
        text: smooth('set stages = 4'),
        look: { view: 'convergence' },
      },
    ],
  },
  {
    title: 'Defect against error',
    summary: 'Nearly satisfying the equation is not the same as being near its solution.',
    steps: [
      {
        say: 'The defect is what is left when the computed curve is put into the equation. Here the solver holds it under the tolerance, and the error is small as well.',
        text: shaken('2', 'defect'),
        look: { view: 'error' },
      },
      {
        say: 'Close to the resonance at w = pi the defect is as small as before, but the error is far larger. The conditioning constant kappa, below the plot, bounds how much the problem can amplify a defect.',
        text: shaken('3.14158', 'defect'),
        look: { view: 'error' },
      },
      {
        say: 'Under error control the solver refines until the error itself meets the tolerance, which takes a much smaller defect. This is why error control is the default.',
        text: shaken('3.14158', 'error'),
        look: { view: 'error' },
      },
    ],
  },
  {
    title: 'Why shooting fails',
    summary: 'A harmless boundary value problem can hide an unstable initial value problem.',
    steps: [
      {
        say: 'Simple shooting guesses the slope at the left end, integrates to the right, and corrects the guess by the miss. With m = 5 that works. Drag m upwards, and watch the error at the right end.',
        text: growth(5, ...SIMPLE_SHOOTING),
        look: { view: 'solution' },
      },
      {
        say: 'Any error at the start grows like exp(m x). At m = 40 that is a factor of 2e17, so even the rounding of the slope ruins the far end. No tolerance can mend this.',
        text: growth(40, ...SIMPLE_SHOOTING),
        look: { view: 'solution' },
        falls: 'inaccurate',
      },
      {
        say: 'Multiple shooting starts afresh on each of ten intervals and matches the pieces. An error now grows by only exp(4) before it is caught.',
        text: growth(40, 'set discretization = shooting', 'set intervals = 10'),
        look: { view: 'solution' },
      },
      {
        say: 'The problem was never at fault: it is well conditioned, and collocation solves it at once. The instability belonged to the method.',
        text: growth(40, 'set conditioning = on'),
        look: { view: 'error' },
      },
    ],
  },
  {
    title: 'Oscillation and index',
    summary: 'Counting zeros finds every eigenvalue, however close two of them lie.',
    steps: [
      {
        say: "Count the zeros of each curve between the ends: 0, 1, 2, 3. By Sturm's theorem this number is the index, whatever the coefficients are.",
        text: wells(0, '0..3'),
        look: { view: 'solution' },
      },
      {
        say: 'The solver counts half turns of the solution for a trial value of lambda. This count only rises, and passes k exactly at the eigenvalue with index k.',
        text: wells(0, '0..3'),
        look: { view: 'spectrum' },
      },
      {
        say: 'A barrier splits the box, and the eigenvalues pair up. A search for sign changes would step over both of a pair, but the count climbs by two and gives them away. Drag h to see the stairs form.',
        text: wells(150, '0..3'),
        look: { view: 'spectrum' },
      },
      {
        say: 'Since the count names each eigenvalue, the solver can go straight to index 50 without finding the others. The mesh is still coarser than the waves.',
        text: wells(150, '50'),
        look: { view: 'solution', levels: false },
      },
    ],
  },
  {
    title: 'A fold',
    summary: 'Two solutions approach each other, meet and vanish.',
    steps: [
      {
        say: 'A slab makes heat at the rate c exp(u) and loses it through its faces. Drag c towards 3.5: the temperature climbs ever faster.',
        text: slab(2),
        look: { view: 'solution' },
      },
      {
        say: 'A hotter guess leads to a second solution for the same c. This one cools as c grows.',
        text: slab(2, 'guess u = 3sin(pi*x)'),
        look: { view: 'solution' },
      },
      {
        say: 'At c = 3.6 the solver gives up, and rightly: there is no solution to find.',
        text: slab(3.6),
        look: { view: 'solution' },
        falls: 'failed',
      },
      {
        say: 'A follow line traces the solutions by arclength, and so passes round the fold at c = 3.5138 where the two meet. Click along the branch to see each of them.',
        text: slab(2, 'follow c in [0.5, 4]'),
        look: { view: 'branch' },
      },
    ],
  },
];
