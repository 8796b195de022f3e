import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import {
  button,
  choose,
  downloaded,
  editorLoaded,
  enter,
  expectPeak,
  heading,
  openExample,
  solved,
  test,
  textLink,
  verdict,
  write,
} from './page.testing.ts';

const QUICK = "y'' = -8; x in [0, 1]; y(0) = y(1) = 0";
/** Many minutes of work. */
const ENDLESS =
  "-y'' + 50sin(9x)*y = lambda*y; x in [0, 9]; y(0) = y(9) = 0; find 0..9999\nset discretization = prufer\nset tolerance = 1e-12";

test('the newest edit wins, and a runaway solve is stopped and its worker replaced', async ({ page }) => {
  // Lets the test bring the page's watchdog forward, which is its only timer of half a minute or more.
  await page.addInitScript(() => {
    const original = setTimeout;
    window.setTimeout = (handler, delay, ...rest) => {
      if (delay >= 30_000) window.watchdog = handler;
      return original(handler, delay, ...rest);
    };
  });
  await page.goto(textLink(QUICK));
  await write(page, ENDLESS);
  await expect(page.locator('.status-line')).toContainText(/\d+ of 10,000 eigenvalues/);
  await write(page, QUICK.replace('8', '16'));
  await expectPeak(page, 'y').toBeCloseTo(2, 3);

  await write(page, ENDLESS);
  await button(page, 'Stop').click();
  await expect(verdict(page)).toHaveText('Stopped');
  await button(page, 'Solve again').click();
  await expect(button(page, 'Stop')).toBeVisible();
  await page.evaluate(() => window.watchdog());
  await expect(page.locator('.status-line')).toContainText('It took more than 30 seconds.');
  await expectPeak(page, 'y').toBeCloseTo(2, 3);

  await write(page, QUICK.replace('8', '24'));
  await expectPeak(page, 'y').toBeCloseTo(3, 3);
  await expect
    .poll(() => page.workers().filter((worker) => worker.url().includes('engine')).length)
    .toBeLessThanOrEqual(2);
});

test('at most 700 kB of gzipped script and style is requested before the first plot', async ({
  page,
  context,
  baseURL,
}) => {
  const requests = [];
  context.on('requestfinished', (request) => /\.(js|css)$/.test(request.url()) && requests.push(request));
  await page.addInitScript(() => {
    const note = () => document.querySelector('.graph .js-line') && (window.firstPlot ??= Date.now());
    new MutationObserver(note).observe(document, { childList: true, subtree: true });
  });
  await page.goto('');
  await editorLoaded(page);
  const firstPlot = await page.evaluate(() => window.firstPlot);
  const files = requests
    .filter((request) => request.timing().startTime < firstPlot)
    .map((request) => request.url().slice(baseURL.length));
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(`dist/site/${file}`)).length, 0);
  console.log(`${Math.round(bytes / 1000)} kB before the first plot`);
  expect(files.join()).toMatch(/engine.*plotly|plotly.*engine/);
  expect(files.join()).not.toMatch(/Editor|Formula/);
  expect(bytes).toBeLessThanOrEqual(700_000);
});

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('after one visit the page, its gallery and its manual work offline', async ({ page, context }) => {
    await page.goto('');
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
    await context.setOffline(true);
    await page.reload();
    await editorLoaded(page);
    await openExample(page, 'The hydrogen atom');
    await solved(page);

    const [manual] = await Promise.all([
      context.waitForEvent('page'),
      page.getByRole('link', { name: 'Manual' }).click(),
    ]);
    await manual.locator('nav a[href="tutorial.html"]').click();
    await manual.locator('a.open').first().click();
    await solved(manual);
  });
});

test('text from a link stays text, under a policy without unsafe-eval', async ({ page }) => {
  const markup = '<img src=x onerror="document.title=1"> \\input{x} "></iframe>';
  await page.goto(textLink(`# ${markup}\n# ${markup}\ny'' = -a # ${markup}\nx in [0, 1]\ny(0) = y(1) = 0\na = 8\n`));
  await expect(heading(page)).toHaveText(markup);
  await button(page, 'Pin this run').click();
  await enter(page, 'Value of a', '9');
  await expect(page.getByRole('region', { name: 'Description' })).toHaveText(markup);
  await expect(page).toHaveTitle(`${markup} · Twopoint`);
  await expect(page.locator('main img')).toHaveCount(0);

  const exported = async (item) => String((await downloaded(page, () => choose(page, 'Export', item))).content);
  expect(await exported('LaTeX')).not.toContain('\\input');
  const mentions = (await exported('SciPy')).split('\n').filter((line) => line.includes('onerror'));
  expect(mentions.filter((line) => !line.startsWith('#'))).toEqual([]);
  await button(page, 'Share').click();
  expect(await page.getByLabel('For a web page or slides').inputValue()).toMatch(/^<iframe [^<>]*><\/iframe>$/);

  const policy = await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
  expect(policy).toContain("script-src 'self';");
  expect(policy).not.toContain('unsafe-eval');
});
