import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const SOURCE = new URL('../src/', import.meta.url);
const code = readdirSync(SOURCE, { recursive: true })
  .filter((path) => path.endsWith('.ts') && !/^app|\.test/.test(path))
  .map((path) => readFileSync(new URL(path, SOURCE), 'utf8'))
  .join('\n');

/** `code: 'x'`, or the first argument, after any status, of whatever makes a diagnostic. */
const RAISED =
  /(?:code: |(?:Failure|Mistake|Refusal|[eE]rror|[wW]arn|[wW]arning|info|note|fail|refuse|refused)\(\s*(?:'(?:failed|invalid|inaccurate)',\s*|text, |'', )?)'(?!failed'|invalid'|inaccurate')([a-z-]+)',/g;

const rows = readFileSync(new URL('messages.md', import.meta.url), 'utf8').matchAll(/^\| (`[^|]+)\|/gm);
const explained = new Set([...rows].flatMap(([, cell]) => [...cell.matchAll(/`([a-z-]+)`/g)].map(([, name]) => name)));

test('every diagnostic code is explained', () => {
  const raised = new Set([...code.matchAll(RAISED)].map(([, name]) => name));
  expect([...raised]).toEqual(expect.arrayContaining(['unknown-name', 'not-text', 'mesh-limit']));
  expect([...raised].filter((name) => !explained.has(name))).toEqual([]);
});

test('every code that is explained exists', () => {
  expect([...explained].filter((name) => !code.includes(`'${name}'`))).toEqual([]);
});
