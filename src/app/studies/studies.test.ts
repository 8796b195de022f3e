import { expect, test } from 'vitest';
import { Engine } from '../engine/engine.ts';
import { fitOrder, planConvergence } from './convergence.ts';
import { referenceText } from './plan.ts';
import { planSweep } from './sweep.ts';
import { planWorkPrecision } from './work-precision.ts';

function carryOut(plan) {
  const engine = new Engine();
  return plan.report(
    plan.trials.map((trial) => engine.measure({ ...trial, timed: false })),
    'intervals',
  );
}

const seriesOf = ({ figures }, figure = 0) => figures[figure].panels[0].series;

test('the fitted order ignores coarse meshes and a floor of rounding', () => {
  const intervals = [2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048];
  const errors = intervals.map((n) => (n < 4 ? 1e-3 : Math.max(3 / n ** 5, n * 1e-13)));
  expect(fitOrder(intervals, errors)).toMatchObject({ order: expect.closeTo(5, 8), constant: expect.closeTo(3, 8) });
  expect(fitOrder([2, 4, 8], [1e-16, 2e-16, 1e-16])).toBeUndefined();
});

test('three Gauss points show order 5 everywhere and 6 at the mesh points, without an exact line', () => {
  const text = "y'' = -2exp(y); x in [0, 1]; y(0) = y(1) = 0\nset discretization = collocation\nset stages = 3\n";
  const names = seriesOf(carryOut(planConvergence(text, 64, referenceText(text, ['discretization', 'stages'])))).map(
    ({ name }) => name,
  );
  expect(names[0]).toMatch(/^everywhere: order (4\.[89]|5\.[012])/);
  expect(names[2]).toMatch(/^at the mesh points: order (5\.[89]|6\.[012])/);
});

test('each contender gets its own curve, and what falls short is named', () => {
  const text = "y'' = -900y; x in [0, 1]; y(0) = 0; y(1) = sin(30); exact y = sin(30x)\n";
  const contenders = [
    { name: 'free', text },
    { name: 'cramped', text: `${text}set stages = 1\nset max_intervals = 20\n` },
  ];
  const report = carryOut(planWorkPrecision(contenders, [4, 8], text));
  const [free, cramped] = seriesOf(report);
  expect(free.x[0]).toBeLessThan(1e-4);
  expect(free.x[1]).toBeLessThan(1e-8);
  expect(cramped.x).toEqual([]);
  expect(report.remarks).toEqual(['cramped fell short at 1e-4, 1e-8.']);
});

test('a sweep leaves a gap where there is no solution', () => {
  const text = "y'' + (c*pi)^2*y = 1; x in [0, 1]; y(0) = y(1) = 0; c = 0.1";
  const report = carryOut(planSweep(text, 'c', { min: 0.5, max: 1.5, logarithmic: false }, 3));
  const peak = (c) => Math.abs(1 - 1 / Math.cos((c * Math.PI) / 2)) / (c * Math.PI) ** 2;
  expect(seriesOf(report)[0].y).toEqual([expect.closeTo(peak(0.5), 4), NaN, expect.closeTo(peak(1.5), 4)]);
  expect(report.remarks).toEqual(['Left out: 1 value at which the problem was not solved.']);
});
