import { expect, test } from 'vitest';
import { defaultScale, placeOf, valueAt } from './scale.ts';

test.each([
  { min: 0, max: 50, logarithmic: false },
  { min: -0.19, max: 2, logarithmic: false },
  { min: 1, max: 3.14159, logarithmic: false },
  { min: 1e-8, max: 1, logarithmic: true },
])('a slider over [$min, $max] climbs from end to end in short numbers', (scale) => {
  const first = placeOf(scale, scale.min);
  const values = Array.from({ length: placeOf(scale, scale.max) - first + 1 }, (_, i) => valueAt(scale, first + i));
  expect(values.length).toBeGreaterThan(99);
  expect([values[0], values.at(-1)]).toEqual([scale.min, scale.max]);
  for (const [i, value] of values.entries()) {
    expect(placeOf(scale, value)).toBe(first + i);
    expect(Number(value.toPrecision(6))).toBe(value);
  }
});

test.each([0, 1, 0.3, -7, 14, 1e-6, 5772, -1e-5])('the made-up range for %d holds it inside', (value) => {
  const { min, max } = defaultScale(value);
  expect(min).toBeLessThan(value);
  expect(max).toBeGreaterThan(value);
});
