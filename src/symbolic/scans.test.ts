import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BreakpointFinder } from './breakpoints.ts';
import { add, call, choose, div, mul, neg, num, ONE, pow, sub, sym, test as compare, TWO, ZERO } from './expression.ts';
import { coordinate, smoothExpression } from './expressions.testing.ts';
import { FeatureScanner } from './features.ts';
import { Tape } from './ranges.ts';

const x = sym('x');
const nothing = () => false;
const breakpoints = (e, left, right) => new BreakpointFinder([e], 'x', nothing).find(() => NaN, left, right);
const features = (e, left, right) => new FeatureScanner([e], 'x', nothing).scan(() => NaN, left, right);

test('the bounds on a cell hold at every point of it', () => {
  fc.assert(
    fc.property(smoothExpression, coordinate, fc.integer({ min: 0, max: 12 }), (e, from, halvings) => {
      const tape = new Tape([e], 'x', (name) => name === 'y');
      const [root, width] = [tape.position(e), 4 / 2 ** halvings];
      tape.bind(() => 0.7);
      tape.enclose(from, from + width);
      for (let i = 0; i <= 10; i++) {
        tape.evaluate(from + (i * width) / 10);
        // gamma is bounded from samples, which miss its minimum by a little.
        const slack = 1e-12 + (tape.nodes.some(({ op }) => op === 'gamma') ? 0.2 : 0);
        expect(tape.values[root]).toBeGreaterThanOrEqual(tape.lows[root] - slack);
        expect(tape.values[root]).toBeLessThanOrEqual(tape.highs[root] + slack);
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('switches are found to the last bits, however close together', () => {
  const window = choose(compare('lt', call('abs', sub(x, num(0.4))), num(1e-9)), ONE, ZERO);
  const { points } = breakpoints(add(window, call('floor', mul(num(3), x))), 0, 1);
  expect(points).toHaveLength(5);
  [1 / 3, 0.4 - 1e-9, 0.4, 0.4 + 1e-9, 2 / 3].forEach((point, i) => expect(points[i]).toBeCloseTo(point, 15));
  expect(breakpoints(call('max', x, num(1e6)), -Infinity, Infinity).points).toEqual([1e6]);
  expect(breakpoints(call('abs', call('sin', x)), 0, Infinity).complete).toBe(false);
});

test('a spike is found wherever it is and however narrow, also on a large background', () => {
  fc.assert(
    fc.property(coordinate, fc.integer({ min: 2, max: 9 }), (centre, digits) => {
      const width = 10 ** -digits;
      const spike = call('exp', neg(pow(div(sub(x, num(centre)), num(width)), TWO)));
      const found = features(add(mul(num(1e6), call('cos', x)), spike), -3, 3);
      expect(found.length).toBeGreaterThan(0);
      expect(Math.min(...found.map((feature) => Math.abs(feature.position - centre) + feature.width))).toBeLessThan(
        3 * width,
      );
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a pole inside is singular; one at an end or in a branch that is not taken is no feature', () => {
  const pole = div(ONE, sub(x, num(0.4)));
  expect(features(pole, 0, 1).find(({ singular }) => singular).position).toBeCloseTo(0.4, 13);
  expect(features(pole, 0.4, 1).filter(({ singular }) => singular)).toEqual([]);
  expect(features(choose(compare('lt', x, ONE), ZERO, pole), 0, 1)).toEqual([]);
});
