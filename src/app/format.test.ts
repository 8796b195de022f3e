import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatEstimated, supportedDigits } from './format.ts';

test.each([
  [17.096581684366047, 2e-9, '17.09658168'],
  [-5.800046020851508, 3e-4, '−5.800'],
  [-1e-13, 2e-9, '0.00000000'],
  [12345.678, 20, '12300'],
  [2, 0, '2.00000000000000'],
  [3.7, Infinity, '4'],
])('%d with the error %d is written %s', (value, error, written) => {
  expect(supportedDigits(value, error)).toBe(written);
});

test('the last digit is worth between one and ten times the error', () => {
  const property = fc.property(
    fc.double({ min: -1e3, max: 1e3, noNaN: true }),
    fc.integer({ min: 2, max: 11 }),
    (value, digits) => {
      const written = supportedDigits(value, 3 * 10 ** -digits).replace('−', '-');
      expect(written.split('.')[1].length).toBe(digits - 1);
      expect(Math.abs(Number(written) - value)).toBeLessThan(6 * 10 ** -digits);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('an imaginary part shows only where it exceeds the error', () => {
  expect(formatEstimated({ value: 0.23753, imag: -0.00374, errorEstimate: 2e-5 })).toBe('0.2375 −\u00a00.0037i');
  expect(formatEstimated({ value: 0.23753, imag: 1e-6, errorEstimate: 2e-5 })).toBe('0.2375');
});
