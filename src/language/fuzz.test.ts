// Any text gives a problem or diagnostics. `npm run test:fuzz` runs this at length with a new seed.
import fc from 'fast-check';
import katex from 'katex';
import { expect, test } from 'vitest';
import { kernelSource } from '../symbolic/kernel.ts';
import { symbolsOf } from '../symbolic/traverse.ts';
import { applyFix, modelOf, REST } from './compile.testing.ts';
import { compileText } from './compile.ts';
import { applyEdit, setParameter, setSetting } from './edits.ts';
import { decodeText } from './encoding.ts';
import { EXPORT_TARGETS, exportProblem } from './export/index.ts';
import { GALLERY_TEXTS } from './gallery.testing.ts';
import { typeset } from './latex.ts';
import { decodeLink, encodeLink } from './link.ts';
import { expandPrimes } from './symbols.ts';

const isLong = import.meta.env.MODE === 'long';
const RUNS = isLong ? { numRuns: 50_000 } : { numRuns: 400, seed: 1 };
const TIMEOUT = isLong ? 3_600_000 : 60_000;

const WORDS =
  String.raw`y y' y'' z' x t a f f(x) y(0) y(1) lambda i k e pi inf 0 1 2 0.5 1e-3 1e999 0,5 + - * / ^ ' " ( ) ( ) [ ] { } , ; = = == < <= .. in at and
  near from unknown guess exact break eigenvalue find density continue follow set tolerance points sin( if( integral( delta( besselj( max( d dy/dx d/dx ² λ ∞
  # % | \ . : __proto__ constructor toString`.split(/\s+/);
const piece = fc.oneof(
  { weight: 20, arbitrary: fc.constantFrom(...WORDS) },
  { weight: 8, arbitrary: fc.constantFrom(' ', '\n') },
  { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
);
const soup = (maxLength) => fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(''));

const mutated = fc
  .tuple(fc.constantFrom(...GALLERY_TEXTS), fc.array(fc.tuple(fc.nat(), fc.nat(6), soup(2)), { maxLength: 3 }))
  .map(([text, changes]) =>
    changes.reduce(
      (changed, [place, length, replacement]) => {
        const start = place % (changed.length + 1);
        return applyEdit(changed, { start, end: start + length, replacement });
      },
      text.replace(/^#.*\n/gm, ''),
    ),
  );

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 5, depthSize: 'large' },
    fc.constantFrom('x', 'y', "y'", 'a', 'f', 'u', '2', '0', '1e-3', 'pi', 'θ_1'),
    fc
      .tuple(tie('formula'), fc.constantFrom(' + ', ' - ', '*', '/', '^', ' ', '^-'), tie('formula'))
      .map((parts) => parts.join('')),
    fc
      .tuple(
        fc.constantFrom('', 'sin', 'abs', 'sqrt', "abs'", 'cos^2', 'f', "f'", 'a', 'y', 'y^2', 'u', 'integral', 'd/dx'),
        tie('formula'),
        fc.constantFrom('', "'"),
      )
      .map(([head, body, tail]) => `${head}(${String(body)})${tail}`),
  ),
}));
const wellFormed = fc
  .tuple(formula, fc.constantFrom("y'' = @\ny(1) = 1", "y'' = y\ny = @ at 1", "y'' = y\ny(1) = 1\nguess y = @"))
  .map(([value, form]) => `${form.replace('@', value)}\nx in [0, 1]\ny(0) = 0\na = 2; θ_1 = 3; f(s) = s^2; u = x*y`);

function expectSound(text) {
  const problem = compileText(text);
  const { model, diagnostics } = problem;
  expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(!model);
  for (const { line = 1, column = 1, fixes = [] } of diagnostics) {
    expect(line >= 1 && column >= 1).toBe(true);
    for (const fix of fixes.slice(0, 1)) compileText(applyFix(text, fix));
  }
  applyEdit(text, setSetting(text, 'tolerance', undefined));
  if (!model) return;
  for (const symbol of symbolsOf(...[...model.equations, ...model.conditions].map(({ residual }) => residual)))
    expect(symbol).toMatch(/^(x|lambda|i|[pc]\d+|u\d+_\d+)$/);
  const { kind: _, ...formulas } = typeset(text);
  for (const latex of Object.values(formulas).flat()) katex.renderToString(latex, { strict: 'ignore' });
  for (const target of EXPORT_TARGETS) exportProblem(problem, target);
  for (const { name } of model.parameters.slice(0, 1))
    expect(compileText(applyEdit(text, setParameter(text, name, 0.25))).parameters[0]).toMatchObject({
      name,
      value: 0.25,
    });
}

test.each([
  ['words at random', soup(40)],
  ['gallery problems with slips', mutated],
  ['formulas at random', wellFormed],
  ['bytes at random', fc.uint8Array({ maxLength: 100 }).map(decodeText)],
])('%s', (_, texts) => fc.assert(fc.property(texts, expectSound), RUNS), TIMEOUT);

test(
  "no name of the user's reaches generated code",
  () => {
    const sourceWith = (name) => {
      const residual = expandPrimes(modelOf(`y'' = ${name}*sin(y)\n${name} = 2${REST}`).equations[0].residual);
      return kernelSource([residual], { varying: ['x', 'u0_0', 'u0_1', 'u0_2'], fixed: ['p0'] });
    };
    const names = fc.oneof(
      fc.constantFrom('__proto__', 'constructor', 'process', 'eval', 'u0_0', 'p0'),
      fc.stringMatching(/^[A-Zé_]_\w*$/),
    );
    fc.assert(
      fc.property(names, (name) => sourceWith(name) === sourceWith('a')),
      RUNS,
    );
  },
  TIMEOUT,
);

test(
  'links give their text back, and damaged ones never throw',
  () => {
    const property = fc.property(
      fc.string({ unit: 'binary' }),
      fc.nat(),
      fc.string({ maxLength: 3 }),
      (text, place, noise) => {
        const link = encodeLink(text);
        expect(decodeLink(link)).toEqual({ kind: 'text', text });
        const start = place % link.length;
        expect(['text', 'damaged', 'none']).toContain(
          decodeLink(applyEdit(link, { start, end: start + 1, replacement: noise })).kind,
        );
      },
    );
    fc.assert(property, RUNS);
  },
  TIMEOUT,
);
