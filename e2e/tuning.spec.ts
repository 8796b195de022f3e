import { expect } from '@playwright/test';
import {
  button,
  choose,
  enter,
  expectAddress,
  expectPeak,
  showView,
  solved,
  test,
  textLink,
  trace,
} from './page.testing.ts';

test('tuning a tolerance: pin, tighten, change the method, and compare', async ({ page }) => {
  await page.goto('#example=turning-point');
  await enter(page, 'Value of the tolerance', '1e-4');
  await expect(page.locator('.status-line')).toContainText('(tolerance 1e-4)');
  await button(page, 'Pin this run').click();

  await page.getByRole('slider', { name: 'Tolerance' }).fill('9');
  await expectAddress(page).toContain('set tolerance = 1e-9');
  await solved(page);
  const rows = page.getByRole('table', { name: 'Pinned runs' }).locator('tbody tr');
  await expect(rows).toHaveText([/Current.*tolerance = 1e-9/, /Run A.*tolerance = 1e-4/]);
  const [tight, loose] = (await rows.locator('td:nth-of-type(4)').allTextContents()).map(Number);
  expect(tight).toBeLessThan(1e-9);
  expect(loose).toBeGreaterThan(tight);
  await expectPeak(page, 'Run A').toBeCloseTo(1, 3);

  await choose(page, 'Discretization', 'mirk');
  await enter(page, 'Order', '6');
  await expectAddress(page).toContain('set discretization = mirk\nset order = 6');
  await expect(page.locator('.status-line')).toContainText('mirk (order 6)');
  await page.getByRole('button', { name: /^Discretization/ }).click();
  const refused = page.getByRole('menuitemradio', { name: /^perturbation/ });
  await expect(refused).toBeDisabled();
  await expect(refused).toContainText('for eigenvalue problems');
  await page.keyboard.press('Escape');

  await showView(page, 'Error');
  await expect(page.locator('.plot-heading').first()).toContainText(/defect.*estimate.*true error.*tolerance/);
  await expect(page.locator('.footnote')).toContainText(/κ = \d/);
});

test('studies: work against precision, the order, and a sweep that can be stopped', async ({ page }) => {
  await page.goto(`${textLink("y'' = -exp(y); x in [0, 1]; y(0) = y(1) = 0\nset stages = 2\n")}&view=work-precision`);
  await page.getByLabel('to', { exact: true }).selectOption('6');
  await button(page, 'Run').click();
  await expect.poll(async () => (await trace(page, 'collocation')).x.filter(Number.isFinite).length).toBe(4);
  await expect(page.locator('.footnote')).toContainText('against a reference solution');

  await button(page, 'Order').click();
  await button(page, 'Run').click();
  await expect(page.locator('.plot-heading').first()).toContainText(/everywhere: order (3\.9|4\.[01])/);

  await page.goto('#example=vibrating-string&view=sweep');
  await page.getByLabel('Values').selectOption('11');
  await button(page, 'Run').click();
  await expect.poll(async () => (await trace(page, 'index 1')).y.filter(Number.isFinite).length).toBe(11);
  const { x, y } = await trace(page, 'index 1');
  for (const [i, length] of x.entries()) expect(y[i]).toBeCloseTo(((2 * Math.PI) / length) ** 2, 6);

  await page.goto(
    `${textLink("-y'' + q*x*y = lambda*y; x in [0, 1]; y(0) = y(1) = 0; q = 9; find 0..2999")}&view=sweep`,
  );
  await page.getByLabel('Values').selectOption('201');
  await button(page, 'Run').click();
  await expect(page.locator('.graph')).toBeVisible();
  await button(page, 'Stop').click();
  await expect(page.locator('.footnote')).toContainText(/Stopped after \d+ of 201/);
});
