import { expect } from '@playwright/test';
import {
  editorLoaded,
  enter,
  expectAddress,
  expectPeak,
  holdWorkers,
  solved,
  test,
  textLink,
  verdict,
  write,
} from './page.testing.ts';

const SOUND = "y'' = -eps*exp(0)\nx in [0, 1]\ny(0) = y(1) = 0\neps = 8\n";

test('a mistake is underlined and mended, while the last good plot stays dimmed', async ({ page }) => {
  await page.goto(textLink(SOUND));
  await solved(page);
  await write(page, SOUND.replace('-eps', '-2esp'));
  await expect(verdict(page)).toHaveText('The text has 1 mistake');
  await expect(page.getByRole('list', { name: 'Messages about the text' })).toContainText(/Line 1: .*did you mean eps/);
  await expect(page.locator('.squiggly-error')).toBeVisible();
  await expect(page.locator('.graph')).toHaveCSS('opacity', '0.3');
  await expectPeak(page, 'y').toBeCloseTo(1, 3);

  await page.keyboard.press('ControlOrMeta+Home');
  await page.keyboard.press('ControlOrMeta+.');
  await expect(page.locator('.action-widget').first()).toContainText('eps');
  await page.keyboard.press('Enter');
  await expectPeak(page, 'y').toBeCloseTo(2, 3);
  await expect(page.locator('.graph')).toHaveCSS('opacity', '1');

  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type('set estimator = hi');
  await expect(page.locator('.suggest-widget .focused')).toContainText('higher-order');
  await page.keyboard.press('Tab');
  await expectAddress(page).toMatch(/set estimator = higher-order$/);
  await expect(page.getByRole('button', { name: /^Error estimator/ })).toHaveText('higher-order');

  await page.locator('.view-line').getByText('exp', { exact: true }).hover();
  await expect(page.locator('.monaco-hover:not(.hidden)')).toContainText('The exponential function.');

  // Tab does not trap the keyboard in the editor.
  await page.keyboard.press('Tab');
  await expect(page.getByRole('link', { name: 'What you can type' })).toBeFocused();
});

test('a field keeps what was entered, and its selection, while the solver is slow to answer', async ({ page }) => {
  await page.goto(textLink(SOUND));
  await solved(page);
  await editorLoaded(page);
  await page.getByText('More settings').click();
  const cases = [
    { label: 'Value of eps', first: '18.0', shown: '18', second: '20', line: 'eps = 20\n' },
    { label: 'Value of the tolerance', first: '1.0e-8', shown: '1e-8', second: '1e-9', line: 'tolerance = 1e-9\n' },
    { label: 'Max steps', first: '500.0', shown: '500', second: '600', line: 'max_steps = 600\n' },
  ];
  for (const { label, first, shown, second, line } of cases) {
    const field = page.getByLabel(label, { exact: true });
    const release = await holdWorkers(page);
    await enter(page, label, first);
    await expect(field).toHaveValue(first);
    await field.selectText();
    await release();
    await expect(field).toHaveValue(shown);
    await page.keyboard.type(second);
    await page.keyboard.press('Enter');
    await expectAddress(page).toContain(line);
    await solved(page);
  }

  const field = page.getByLabel('Value of eps');
  await enter(page, 'Value of eps', 'twenty');
  await expect(field).toHaveValue('twenty');
  await page.keyboard.press('Escape');
  await expect(field).toHaveValue('20');
});
