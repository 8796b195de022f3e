// Files, links and results of version 1 must keep working. The samples in frozen/ are never edited; new ones are added.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solve } from './index.ts';
import { decodeLink } from './language/link.ts';

const read = (name) => readFileSync(new URL(`frozen/${name}`, import.meta.url), 'utf8');
const resultOf = (name) => JSON.parse(JSON.stringify(solve(read(`${name}.bvp`)).toJSON({ at: [0, 0.5, 1] })));

/** Fields that tell how the answer was reached keep their type, not their value. */
const INCIDENTAL = /^(mesh|stats|components|errorEstimate|defect|sensitivity|points|message|title)$/;

const anyLike = (value) => expect.any(value.constructor);
const near = (value) => expect.closeTo(value, 5);

function pattern(value, key = '') {
  if (INCIDENTAL.test(key)) return anyLike(value);
  if (typeof value === 'number') return near(value);
  if (Array.isArray(value)) return value.map((item) => pattern(item));
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, pattern(item, name)]));
}

test.each(['boundary-value', 'eigenvalue', 'branch', 'density', 'mistake'])(
  '%s.bvp gives every field of its result',
  (name) => {
    const { diagnostics, ...fields } = JSON.parse(read(`${name}.json`));
    const result = resultOf(name);
    expect(result).toMatchObject(pattern(fields));
    expect(result.diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject(pattern(diagnostics));
    for (const key of Object.keys(fields.stats)) expect(result.stats).toHaveProperty(key);
  },
);

test('the samples hold the known answers', () => {
  const sample = (name) => JSON.parse(read(`${name}.json`));
  expect(sample('boundary-value')).toMatchObject(
    pattern({ values: { y: [0, 0.5, 1].map(Math.sin) }, constants: { T: 2 } }),
  );
  expect(sample('eigenvalue').eigenvalues.map(({ value }) => value)).toEqual(pattern([3, 7, 43]));
  expect(sample('branch').branch.folds).toEqual(pattern([3.513830719]));
  expect(sample('density').density.map(({ rho }) => rho)).toEqual(pattern([2 / (3 * Math.PI), 16 / (3 * Math.PI)]));
});

test('the links open', () => {
  const text = read('eigenvalue.bvp');
  expect(read('links.txt').trim().split('\n').map(decodeLink)).toEqual([
    { kind: 'text', text, view: 'solution', embed: true },
    { kind: 'text', text },
  ]);
});
