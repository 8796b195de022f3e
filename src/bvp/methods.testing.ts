// Problems with closed-form solutions, for the tests of the components.
import { compile } from '../index.ts';

export const known = (text, exact, from = 0, to = 1) => ({ problem: compile(text), exact, from, to });

export const LAYER = known(
  "0.05*y'' + y' = 0; x in [0, 1]; y(0) = 0; y(1) = 1",
  (x) => Math.expm1(-20 * x) / Math.expm1(-20),
);
export const CUBIC = known("y'' = 2*y^3; x in [0, 1]; y(0) = 2; y(1) = 2/3", (x) => 1 / (x + 0.5));
export const ROTATION = known("y' = 4*z; z' = -4*y; x in [0, 1]; y(0) = 0; z(1) = cos(4)", (x) => Math.sin(4 * x));

/** Points that keep no step with any mesh, and both ends. */
export const pointsOf = ({ from, to }, count = 300) => [
  from,
  to,
  ...Array.from({ length: count }, (_, i) => from + (to - from) * (((i + 1) * 0.6180339887498949) % 1)),
];

export const errorAt = (result, { exact }, x) =>
  Math.abs(result.evaluate('y', x) - exact(x)) / (1 + Math.abs(exact(x)));

export const trueError = (result, example, count) =>
  Math.max(...pointsOf(example, count).map((x) => errorAt(result, example, x)));
