import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { decodeLink } from '../language/link.ts';
import { ProgressLine } from './progress.ts';
import { run } from './run.ts';
import { serveFolder } from './serve.ts';
import { supportedDigits } from './table.ts';

const SINE = "# A sine\x1b[2J\ny'' = -k^2*y\nx in [0, 1]\ny(0) = 0\ny'(1) = k*cos(k)\nk = 1";
const STRING = "-y'' = lambda*y\nx in [0, pi]\ny(0) = y(pi) = 0\nfind 1..2";

const folder = mkdtempSync(join(tmpdir(), 'twopoint-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function twopoint(args, input = '') {
  const said = { out: '', errors: '' };
  const code = await run(Array.isArray(args) ? args : args.split(' '), {
    input: () => (typeof input === 'string' ? [Buffer.from(input)] : input),
    write: (text) => (said.out += text),
    writeError: (text) => (said.errors += text),
    isTerminal: false,
  });
  return { code, ...said };
}

describe('solve', () => {
  test('--json, with overrides', async () => {
    const { code, out, errors } = await twopoint('solve - --json --at -0,pi/4 --param=k=2 --set tolerance=1e-11', SINE);
    expect([code, errors]).toEqual([0, '']);
    expect(JSON.parse(out)).toMatchObject({
      format: 1,
      status: 'solved',
      values: { y: [expect.closeTo(0, 10), expect.closeTo(1, 10)] },
    });
  });

  test('a table for people, from a UTF-16 file', async () => {
    const file = join(folder, 'a sine.bvp');
    writeFileSync(file, `\ufeff${SINE}`, 'utf16le');
    const { code, out } = await twopoint(['solve', file, '--set=tolerance=1e-6']);
    expect(code).toBe(0);
    expect(out).toMatch(/^A sine \[2J\nSolved/);
    expect(out).toMatch(/^0\.5 +0\.47943 +0\.87758$/m);
  });

  test('eigenvalues and eigenfunctions', async () => {
    expect((await twopoint('solve - --at=pi/4', STRING)).out).toMatch(
      /^ +2 +9\.0000000\d* .*y\[1\].* 0\.7978846 +0\.5641896$/ms,
    );
    expect((await twopoint('solve - --csv', STRING)).out).toMatch(/^index,value,imag,errorEstimate\n1,(4|3\.9999999)/);
    expect((await twopoint('solve - --csv --at=1', STRING)).out).toMatch(/^x,y\[1\],/);
  });

  test('mistakes go to standard error with their place', async () => {
    expect(await twopoint('solve -', SINE.replace('-k^2', '-K^2'))).toEqual({
      code: 2,
      out: '',
      errors: '<stdin>:2:8: K is not defined; did you mean k?\n',
    });
  });

  test('a problem without a solution exits with 1', async () => {
    const { code, errors } = await twopoint('solve -', "y'' = 1\nx in [0, 1]\ny'(0) = y'(1) = 0");
    expect([code, errors === '']).toEqual([1, false]);
  });

  test('a point outside the interval draws a warning', async () => {
    expect((await twopoint('solve - --at=2', SINE)).errors).toMatch(/warning: --at: the point 2 lies outside/);
  });

  test('input without end is refused', async () => {
    const endless = (function* () {
      for (;;) yield Buffer.alloc(2 ** 20, 32);
    })();
    expect((await twopoint('solve -', endless)).errors).toMatch(/too long/);
  });

  test('--json gives an object even where the file is missing', async () => {
    const { code, out } = await twopoint(['solve', join(folder, 'missing.bvp'), '--json']);
    expect([code, JSON.parse(out)]).toMatchObject([2, { status: 'invalid', diagnostics: [{ code: 'usage' }] }]);
  });
});

test.each([
  ['slove -', /did you mean solve/],
  ['a.bvp', /twopoint solve a\.bvp/],
  ['solve', /Name a file/],
  ['solve - -', /one argument too many/],
  ['solve - --jsno', /did you mean --json/],
  ['solve - --at', /needs a value/],
  ['solve - --at=0,,1', /takes numbers/],
  ['solve - --json --csv', /not both/],
  ['solve - --set=tolerance', /name=value/],
  ['solve - --set=stages=0', /from 1 to 12/],
  ['solve - --param=k=one', /one number/],
  ['solve - --param=K=1', /did you mean k/],
  ['examples hanging-chian', /did you mean hanging-chain/],
  ['export - --to=fortran', /scipy, matlab or latex/],
  ['link - --base=nowhere', /whole address/],
  ['serve --port=http', /0 to 65535/],
])('twopoint %s is refused', async (args, message) => {
  expect(await twopoint(args, SINE)).toMatchObject({ code: 2, errors: expect.stringMatching(message) });
});

test('the other commands', async () => {
  expect((await twopoint('solve --help')).out).toContain('--param');
  expect((await twopoint('--version')).out).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect((await twopoint('examples')).out).toMatch(/^ {2}hanging-chain +\w/m);
  expect((await twopoint('components')).out).toMatch(/^ {2}collocation +\w/m);
  expect(JSON.parse((await twopoint('components --json')).out)).toContainEqual(
    expect.objectContaining({ name: 'perturbation' }),
  );
  const link = (await twopoint('link - --base https://example.org/a/#old', SINE)).out.trim();
  expect([link.split('=')[0], decodeLink(link).text]).toEqual(['https://example.org/a/#v1', SINE]);
  expect((await twopoint('export - --to scipy', SINE)).out).toContain('solve_bvp');
  expect(await twopoint('export - --to matlab', STRING)).toMatchObject({ code: 1, out: '' });
});

test('the server gives the files of the site, and no others', async () => {
  mkdirSync(join(folder, 'site/manual'), { recursive: true });
  for (const file of ['site/index.html', 'site/manual/index.html', 'outside.txt'])
    writeFileSync(join(folder, file), file);
  const server = await serveFolder(join(folder, 'site'), 0);
  const { address: host, port } = server.address();
  const statusOf = (path) =>
    new Promise((resolve) =>
      get({ host, port, path, agent: false }, (response) => resolve(response.resume().statusCode)),
    );
  const paths = ['/?a=1', '/manual', '/manual/', '/none', '/../outside.txt', '/..%2foutside.txt', '/%', '/%00'];
  const statuses = await Promise.all(paths.map(statusOf));
  server.close();
  expect([host, statuses]).toEqual(['127.0.0.1', [200, 301, 200, 404, 404, 404, 404, 404]]);
});

test('progress shows after a while, and is erased', () => {
  const written = [];
  let time = 0;
  const line = new ProgressLine({ writeError: (text) => written.push(text) }, () => time);
  for (time of [10, 400, 410]) line.show({ type: 'eigenvalue', value: 1, done: 2, total: 9 });
  line.clear();
  expect(written).toEqual(['\r\x1b[K0.4 s: eigenvalue 2 of 9', '\r\x1b[K']);
});

test.each([
  [17.096581684, 1e-9, '17.0965817'],
  [-1e-12, 1e-8, '0.0000000'],
  [123456789, 1e-4, '1.235e8'],
  [0, 30, '0e0'],
  [Infinity, 1e-8, '-'],
])('%d with the error %d is shown as %s', (value, error, shown) => {
  expect(supportedDigits(value, error)).toBe(shown);
});
