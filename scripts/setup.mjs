// What `npm start` and `npm test` install before they begin. Only Node's own modules can be used here.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
const canUseApt = () => process.getuid?.() === 0 && existsSync('/etc/debian_version');

export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/** Runs a command line in the project's folder, and says whether it succeeded. */
export function succeeds(commandLine, env = {}) {
  console.log(`\n> ${commandLine}`);
  return (
    spawnSync(commandLine, { cwd: ROOT, shell: true, stdio: 'inherit', env: { ...process.env, ...env } }).status === 0
  );
}

export function mustSucceed(commandLine, env) {
  if (!succeeds(commandLine, env)) fail(`"${commandLine}" failed.`);
}

export function installPackages() {
  if (Number.parseInt(process.versions.node, 10) < 20)
    fail(`Twopoint needs Node 20 or later; this is ${process.version}.`);
  const locked = readJson('package-lock.json').packages;
  const isInstalled = (name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(join(ROOT, manifest)) && readJson(manifest).version === locked[`node_modules/${name}`]?.version;
  };
  if (Object.keys(readJson('package.json').devDependencies).every(isInstalled)) return;
  // Without scripts, because `prepare` would build what the caller is about to build.
  mustSucceed('npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund');
}

function installWithApt(name) {
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  return (
    canUseApt() &&
    succeeds('apt-get update', env) &&
    succeeds(`apt-get install -y --no-install-recommends ${name}`, env)
  );
}

function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path) && statSync(path).isFile());
}

/** The path of a Chromium, which is installed where there is none. */
export async function findChromium() {
  const chosen = process.env.TWOPOINT_CHROMIUM;
  if (chosen) {
    return (
      (existsSync(chosen) ? chosen : onPath([chosen])) ??
      fail(`TWOPOINT_CHROMIUM names ${chosen}, which does not exist.`)
    );
  }
  const playwrights = (await import('@playwright/test')).chromium.executablePath();
  const find = () => onPath(BROWSERS) ?? (existsSync(playwrights) ? playwrights : undefined);
  // Ubuntu's package only points to a snap, which does not run in a container.
  const isDebian = canUseApt() && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
  if (!find() && isDebian) installWithApt('chromium');
  if (!find()) succeeds(`npx playwright install ${canUseApt() ? '--with-deps ' : ''}chromium`);
  return (
    find() ??
    fail(
      'The browser tests need Chromium, and it could not be installed. Install it (on Debian: sudo apt-get install chromium),\n' +
        'or name a Chromium or Chrome that you have: TWOPOINT_CHROMIUM=/path/to/chrome npm test',
    )
  );
}

/** SciPy runs the exported scripts. Without it their test is skipped. */
export function installSciPy() {
  const isPresent = () => spawnSync('/usr/bin/python3', ['-c', 'import scipy']).status === 0;
  if (isPresent() || (installWithApt('python3-scipy') && isPresent())) return;
  console.warn(
    '\nSciPy is missing, so the exported scripts are not run. On Debian: sudo apt-get install python3-scipy',
  );
}
