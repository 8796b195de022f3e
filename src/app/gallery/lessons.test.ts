// Each lesson's steps come out as its words say.
import { expect, test } from 'vitest';
import { compile } from '../../index.ts';
import { runSolver } from '../engine/run.ts';
import { trueErrorOfResult as trueError } from '../engine/summary.ts';
import { sceneOf } from '../figures/scene.ts';
import { isStudy } from '../views.ts';
import { LESSONS } from './lessons.ts';

function resultsOf(title) {
  return LESSONS.find((lesson) => lesson.title === title).steps.map(({ text, look, falls }) => {
    const run = runSolver(compile(text), { record: true });
    expect(run.result.status).toBe(falls ?? 'solved');
    expect(sceneOf(run, look).view).toBe(isStudy(look.view) ? 'solution' : look.view);
    return run.result;
  });
}

test('a mesh in a layer', () => {
  const [gentle, even, adapted, thin] = resultsOf('What a mesh does in a layer');
  expect(Math.abs(even.evaluate('y', 0.7) - 1)).toBeGreaterThan(1e-3);
  expect(adapted.stats.meshes.length).toBeGreaterThan(1);
  expect(thin.solution.mesh.length).toBeLessThan(100);
  expect(Math.max(...[gentle, adapted, thin].map(trueError))).toBeLessThan(1e-4);
});

test('the order of convergence', () => {
  const [coarse, fine] = resultsOf('Order of convergence');
  expect(Math.log2(trueError(coarse) / trueError(fine))).toBeCloseTo(4, 0);
});

test('defect against error', () => {
  const [mild, resonant, controlled] = resultsOf('Defect against error');
  expect(Math.max(mild.defect(), resonant.defect(), trueError(mild), trueError(controlled))).toBeLessThan(1e-4);
  expect(trueError(resonant)).toBeGreaterThan(1e-2);
  expect(resonant.conditioning.kappa).toBeGreaterThan(1e4);
  expect(controlled.defect()).toBeLessThan(resonant.defect() / 100);
});

test('shooting', () => {
  const [mild, simple, multiple, collocated] = resultsOf('Why shooting fails');
  expect(trueError(simple)).toBeGreaterThan(1e-2);
  expect(Math.max(...[mild, multiple, collocated].map(trueError))).toBeLessThan(1e-6);
  expect(collocated.conditioning.kappa).toBeLessThan(100);
});

test('oscillation and index', () => {
  const [box, , split, high] = resultsOf('Oscillation and index');
  for (const { index, value } of box.eigenvalues) {
    expect(value).toBeCloseTo((((index + 1) * Math.PI) / 2) ** 2, 6);
    expect(box.missDistance(value)).toBeCloseTo(index, 5);
  }
  const [first, second, third] = split.eigenvalues.map(({ value }) => value);
  expect(second - first).toBeLessThan((third - second) / 50);
  expect(high.mesh.length).toBeLessThan(50);
});

test('a fold', () => {
  const [cool, hot, , followed] = resultsOf('A fold');
  // u(1/2) = 2 log cosh s, where c = 8 s^2 / cosh^2 s.
  const heights = [cool, hot].map((result) => result.evaluate('u', 0.5));
  for (const height of heights)
    expect((8 * Math.acosh(Math.exp(height / 2)) ** 2) / Math.exp(height)).toBeCloseTo(2, 6);
  expect(heights[1]).toBeGreaterThan(heights[0] + 1);
  expect(followed.branch.folds).toEqual([expect.closeTo(3.5138, 4)]);
});
