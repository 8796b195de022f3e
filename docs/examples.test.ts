// The manual's examples are run: each `bvp` block must be solved, and each `js` block holds its own assertions.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as twopoint from '../src/index.ts';
import { BUILTIN_FUNCTIONS } from '../src/language/builtins.ts';
import { KEYWORDS, SETTINGS } from '../src/language/vocabulary.ts';

const ROOT = new URL('..', import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), 'utf8');
const pages = ['.', 'docs'].flatMap((folder) =>
  readdirSync(new URL(folder, ROOT))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`),
);

const blocks = (language) =>
  pages.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, code], i) => [
      page,
      i + 1,
      code,
    ]),
  );

test.each(blocks('bvp'))('%s: problem %d is solved', (_page, _number, text) => {
  const result = twopoint.solve(text);
  expect(result.status, JSON.stringify(result.diagnostics)).toBe('solved');
  expect(twopoint.compile(text).diagnostics).toEqual([]);
});

test.each(blocks('js'))('%s: program %d runs', async (_page, _number, code) => {
  const body = code.replace(/^import (.+) from '(.+)';$/gm, "const $1 = modules['$2'];");
  const AsyncFunction = (async () => {}).constructor;
  const run = new AsyncFunction('modules', 'console', body);
  await expect(run({ twopoint, 'node:assert/strict': assert }, { log() {} })).resolves.toBeUndefined();
});

test.each(pages)('%s: links between pages lead somewhere', (page) => {
  for (const [, path, anchor] of read(page).matchAll(/\]\(([\w./-]+\.md)?(?:#([\w-]+))?\)/g)) {
    const target = readFileSync(new URL(path ?? '', new URL(page, ROOT)), 'utf8');
    const anchors = [...target.matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
    expect([undefined, ...anchors], path).toContain(anchor);
  }
});

test('the language page names every keyword, function, setting and component', () => {
  const names = [...BUILTIN_FUNCTIONS, ...twopoint.listComponents()].map(({ name }) => name);
  const words = [...Object.keys(KEYWORDS), ...names, ...SETTINGS.map(({ key }) => key)];
  expect(words.filter((word) => !new RegExp(`\`${word}[\`( ]`).test(read('docs/language.md')))).toEqual([]);
});
