import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile, solve } from '../../index.ts';
import { indexOfSymbol } from '../../language/symbols.ts';
import { evaluate } from '../../symbolic/evaluate.ts';
import { runSolver } from '../engine/run.ts';
import { sceneOf } from '../figures/scene.ts';
import { headingOf, splitDescription } from './heading.ts';
import known from './known-values.json';
import { TEMPLATES } from './templates.ts';

const read = (file) => readFileSync(`public/gallery/${file}`, 'utf8');
const names = JSON.parse(read('index.json')).flatMap((topic) => topic.names);

const relative = (value, exact) => Math.abs(value - exact) / (1 + Math.abs(exact));

/** The errors against the text's own `exact` lines. */
function errorsAgainstExact({ model, solution, eigenvalues = [], constants, parameters }) {
  const valueOf = (symbol) => parameters[model.parameters[indexOfSymbol(symbol)].name];
  return [
    ...(model.functions.some(({ exact }) => exact)
      ? solution.samplePoints(1000).map((x) => solution.trueErrorAt(x))
      : []),
    ...model.constants
      .filter(({ exact }) => exact)
      .map(({ name, exact }) => relative(constants[name], evaluate(exact, valueOf))),
    ...(model.eigen?.exact
      ? model.eigen.find.indices.map((_, i) => relative(eigenvalues[i].value, eigenvalues[i].exact))
      : []),
  ];
}

/** Each known eigenvalue takes the nearest computed one that is left, since conjugates may come in either order. */
function eigenvalueErrors(computed, expected) {
  expect(computed).toHaveLength(expected.length);
  const left = [...computed];
  return expected.map(([real, imag]) => {
    const distances = left.map((pair) => Math.hypot(pair.value - real, pair.imag - imag));
    const least = Math.min(...distances);
    left.splice(distances.indexOf(least), 1);
    return least / (1 + Math.hypot(real, imag));
  });
}

function errorsAgainstKnown(result, { points = [], constants = {}, folds = [], density = [], eigenvalues }) {
  const found = result.branch?.folds.toSorted((a, b) => a - b) ?? [];
  expect(found).toHaveLength(folds.length);
  return [
    ...points.map(([name, x, value]) => relative(result.evaluate(name, x), value)),
    ...Object.entries(constants).map(([name, value]) => relative(result.constants[name], value)),
    ...folds.map((value, i) => relative(found[i], value)),
    ...density.map(([at, rho]) => relative(result.density.find(({ t }) => t === at).rho, rho)),
    ...(eigenvalues ? eigenvalueErrors(result.eigenvalues, eigenvalues) : []),
  ];
}

test('the index lists every file once', () => {
  const files = readdirSync('public/gallery').filter((file) => file.endsWith('.bvp'));
  expect(names.map((name) => `${name}.bvp`).toSorted()).toEqual(files.toSorted());
  expect(names.length).toBeGreaterThanOrEqual(40);
});

describe.each(names)('%s', (name) => {
  const problem = compile(read(`${name}.bvp`));

  test('is described, and compiles without a message', () => {
    const { about, suggestion } = splitDescription(problem.description);
    expect(problem.diagnostics).toEqual([]);
    expect(problem.title).toBe(headingOf(problem.text).title);
    expect(Math.min(about.length, suggestion.length)).toBeGreaterThan(20);
  });

  test('is solved to its tolerance, and has something to draw in every view', () => {
    const run = runSolver(problem, { record: true });
    const { result } = run;
    expect(result.status, JSON.stringify(result.diagnostics)).toBe('solved');
    const errors = [...errorsAgainstExact(result), ...errorsAgainstKnown(result, known[name] ?? {})];
    expect(errors.length).toBeGreaterThan(0);
    expect(Math.max(...errors)).toBeLessThanOrEqual(result.tolerance);

    for (const view of sceneOf(run, {}).views) {
      // The copy is what the worker's message makes, and fails on anything but plain data.
      const panels = structuredClone(sceneOf(run, { view })).figures.flatMap((figure) => figure.panels);
      const empty = panels.filter(({ series }) => !series.some(({ y }) => y.some(Number.isFinite)));
      expect(empty.map(({ label }) => `${view}: ${label}`)).toEqual([]);
    }
  });
});

test.each(TEMPLATES)('the template "$name" is solved as it stands', ({ text }) => {
  const { status, diagnostics } = solve(text);
  expect(diagnostics.filter(({ severity }) => severity !== 'info')).toEqual([]);
  expect(status).toBe('solved');
});
