import { expect } from '@playwright/test';
import {
  button,
  enter,
  expectAddress,
  expectPeak,
  heading,
  openExample,
  showView,
  solved,
  test,
  trace,
} from './page.testing.ts';

test('a link gives a fresh browser the same problem, view and curves', async ({ page, context, browser }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto('#example=elastica');
  const entries = await page.evaluate(() => history.length);
  for (const load of ['18', '20', '22.5']) {
    await enter(page, 'Value of P', load);
    await expectAddress(page).toContain(`P = ${load} in`);
  }
  expect(await page.evaluate(() => history.length)).toBe(entries);
  await showView(page, 'Phase plane');
  await expect(page).toHaveURL(/&view=phase$/);
  const sent = await trace(page, 'solution');
  expect(sent.x.length).toBeGreaterThan(100);

  await button(page, 'Share').click();
  await expect(page.getByRole('img', { name: 'QR code of the link' })).toBeVisible();
  const copied = async (name) => {
    await button(page, name).click();
    await expect(page.locator('.copyable', { has: button(page, name) })).toContainText('Copied.');
    return page.evaluate(() => navigator.clipboard.readText());
  };
  const link = await copied('Copy link');
  const snippet = await copied('Copy iframe');
  expect(link).toBe(page.url());

  const fresh = await browser.newPage();
  await fresh.goto(link);
  await expect.poll(() => trace(fresh, 'solution')).toEqual(sent);

  await fresh.goto(new URL('manual/index.html', link).href);
  await fresh.evaluate((html) => (document.body.innerHTML = html), snippet);
  const frame = fresh.frameLocator('iframe');
  await expect(frame.getByRole('tab', { name: 'Phase plane' })).toHaveAttribute('aria-selected', 'true');
  await expect(frame.getByLabel('Value of P')).toHaveValue('22.5');
  await expect(button(frame, 'Gallery')).toBeHidden();
  await fresh.close();
});

test('a damaged link gets an alert and destroys nothing, and Back returns to the text', async ({ page }) => {
  const notice = page.locator('.notice[role=alert]');
  await page.goto('#v1=U1bwTSzJyEwtVU8tLE0syczP4');
  await expect(notice).toContainText('damaged');
  await solved(page);

  await page.goto('#example=resonance');
  await enter(page, 'Value of w', '2');
  await expectPeak(page, 'y').toBeCloseTo((1 / Math.cos(1) - 1) / 4, 4);
  await page.goto('#example=no-such-problem');
  await expect(notice).toContainText('no-such-problem');
  await expectAddress(page).toContain('w = 2 in');

  await openExample(page, 'A cooling fin');
  await expect(page).toHaveURL(/#example=cooling-fin$/);
  await page.goBack();
  await expect(heading(page)).toHaveText('A string near resonance');
  await expect(page.getByLabel('Value of w')).toHaveValue('2');
});

test('a link that arrives while an edit waits to be written to the address is opened', async ({ page }) => {
  await page.goto('#example=resonance');
  await enter(page, 'Value of w', '2');
  await page.evaluate(() => {
    location.hash = '#example=cooling-fin';
    // Makes the waiting edit fall due before the browser tells of the new fragment.
    dispatchEvent(new Event('blur'));
  });
  await expect(heading(page)).toHaveText('A cooling fin');
});
