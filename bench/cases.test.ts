import { expect, test } from 'vitest';
import { solve } from '../src/index.ts';
import { excessOf, loadCases } from './cases.ts';

test.each(loadCases().map((known) => [known.name, known]))('%s', (_, known) => {
  const result = solve(known.text);
  const { continuousFrom, count } = result.spectrum ?? {};
  expect([known.status].flat()).toContain(result.status);
  expect(result.status === 'solved' ? excessOf(known, result) : 0).toBeLessThanOrEqual(1);
  expect(result.diagnostics.map(({ message }) => message).join('\n')).toMatch(
    new RegExp(known.mentions ?? (result.status === 'solved' ? '' : '.'), 'i'),
  );
  expect(known.endpoints && result.endpoints?.map(({ type }) => type)).toEqual(known.endpoints);
  expect(known.spectrum && { continuousFrom: continuousFrom && Number(continuousFrom.toFixed(6)) + 0, count }).toEqual(
    known.spectrum,
  );
});
