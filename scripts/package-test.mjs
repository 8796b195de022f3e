// Installs the package into an empty folder and uses it as a user would. It packs the build that is in dist/.
// With --git it installs the last commit from a git URL instead, which builds it anew and needs the npm registry.
import assert from 'node:assert/strict';
import { execFileSync, execSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ROOT } from './setup.mjs';

const PROBLEM = "y'' = -y\nx in [0, pi/2]\ny(0) = 0\ny(pi/2) = 1\n";
const folder = mkdtempSync(join(tmpdir(), 'twopoint-'));
const cli = join(folder, 'node_modules/twopoint/dist/node/cli.js');
const shell = (commandLine, input) => execSync(commandLine, { cwd: folder, input, encoding: 'utf8' });
const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });

/** From a copy without `prepare`, which some versions of npm run even with --ignore-scripts. */
function pack() {
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const copy = join(folder, 'copy');
  for (const path of [...manifest.files.filter((name) => name[0] !== '!'), 'LICENSE'])
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return `./${shell('npm pack --silent ./copy').trim()} --offline`;
}

void describe('the installed package', () => {
  before(() => {
    writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
    writeFileSync(join(folder, 'a sine.bvp'), PROBLEM);
    const source = process.argv.includes('--git') ? `git+${pathToFileURL(ROOT).href}` : pack();
    shell(`npm install --no-audit --no-fund ${source}`);
  });
  after(() => rmSync(folder, { recursive: true }));

  void it('the command solves a file', () => {
    const result = JSON.parse(shell('npx --no twopoint solve "a sine.bvp" --json --at=1'));
    assert.equal(result.status, 'solved');
    assert.ok(Math.abs(result.values.y[0] - Math.sin(1)) < 1e-8);
  });

  void it('an example can be piped to the solver', () => {
    assert.match(node(cli, 'examples'), /hanging-chain/);
    assert.match(shell('npx --no twopoint solve -', node(cli, 'examples', 'hanging-chain')), /^Solved/m);
  });

  void it('large output arrives whole, and a pipe that closes early is no error', async () => {
    const args = [cli, 'solve', 'a sine.bvp', '--csv', ...Array(10).fill(`--at=${Array(1000).fill(1).join(',')}`)];
    assert.equal(
      spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' }).stdout.split('\n').length,
      10_002,
    );
    const child = spawn(process.execPath, args, { cwd: folder });
    child.stdout.destroy();
    const [complaints, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    assert.deepEqual([code, complaints], [0, []]);
  });

  void it('the command serves the page', async (context) => {
    const child = spawn(process.execPath, [cli, 'serve', '--port', '0'], {
      cwd: folder,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    context.after(() => child.kill());
    const [line] = await Promise.race([once(child.stdout, 'data'), once(child, 'close')]);
    const [address] = /http:\S+/.exec(String(line));
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text())[1];
    assert.match((await fetch(new URL(script, address))).headers.get('content-type'), /javascript/);
  });

  void it('the library runs, and its types hold', () => {
    const program = `import { compile, solve } from 'twopoint';
    const result = solve(compile(${JSON.stringify(PROBLEM)}), { settings: { tolerance: 1e-10 } });
    export const value: number = result.evaluate("y'", 1);
    // @ts-expect-error A status is one of four words.
    export const status: 'done' = result.status;`;
    writeFileSync(join(folder, 'use.ts'), program);
    node(
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'use.ts',
    );
    const value = Number(node('--input-type=module', '-e', "console.log((await import('./use.js')).value + '')"));
    assert.ok(Math.abs(value - Math.cos(1)) < 1e-8);
  });
});
