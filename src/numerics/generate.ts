// Writes out small numerical kernels. Loops of five to ten steps spend most of their time on counting, bounds checks
// and mispredicted exits; written out, with their values in variables, they run several times as fast. The code holds
// sizes and fixed tables alone, so all problems share it, and it is compiled once in a process.

export const range = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(to - from, 0) }, (_, i) => from + i);

/** One line of code for each whole number from `from` up to, and without, `to`. */
export const each = (from: number, to: number, line: (i: number) => string): string =>
  range(from, to).map(line).join('\n');

/** The code of Σ factor * name, without the terms whose factor is 0. */
export const combination = (terms: readonly (readonly [factor: number, name: string])[]): string =>
  terms
    .filter(([factor]) => factor !== 0)
    .map(([factor, name]) => (factor === 1 ? name : `${name} * ${factor}`))
    .join(' + ') || '0';

/** A mask that changes no offset into our arrays, and tells the engine that adding a size to it cannot overflow. */
export const OFFSET = 2 ** 30 - 1;

/** The name shows in profiles. */
export function generate<F>(name: string, parameters: string, body: string): F {
  // oxlint-disable-next-line typescript/no-implied-eval -- the code holds only our own numbers
  const build = new Function(`return (function ${name}(${parameters}) {\n${body}\n})`) as () => F;
  return build();
}
