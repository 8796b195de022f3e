import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import {
  button,
  editorLoaded,
  expectAddress,
  heading,
  showView,
  solved,
  test,
  verdict,
  write,
} from './page.testing.ts';

async function expectAccessible(page) {
  // The drawings are hidden from assistive technology, and their thousands of nodes are slow to check.
  const { violations } = await new AxeBuilder({ page })
    .exclude('.graph')
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}

for (const [colorScheme, width] of [
  ['light', 1440],
  ['dark', 390],
]) {
  test(`no axe violations and no overflow in the ${colorScheme} theme at ${width} pixels`, async ({ page }) => {
    await page.setViewportSize({ width, height: 850 });
    await page.emulateMedia({ colorScheme });
    await page.goto('#example=morse');
    await editorLoaded(page);
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    await button(page, 'Pin this run').click();
    await page.getByText('More settings').click();
    await page.getByRole('button', { name: /^Discretization/ }).click();
    await expectAccessible(page);
    await page.keyboard.press('Escape');

    await button(page, 'Share').click();
    await expect(page.getByRole('dialog')).toBeVisible();
    await expectAccessible(page);
    await page.keyboard.press('Escape');

    await page.goto('#example=pendulum&view=replay');
    await expect(page.locator('.scrubber')).toBeVisible();
    await write(page, "y'' = sn(x)");
    await expect(verdict(page)).toContainText('mistake');
    await expectAccessible(page);
    await showView(page, 'Studies');
    await expect(button(page, 'Run')).toBeVisible();
    await expectAccessible(page);

    await page.goto('manual/page.html');
    await expectAccessible(page);
  });
}

test('the keyboard alone opens an example, moves a slider, picks a method and changes the view', async ({ page }) => {
  const { keyboard } = page;
  async function tabTo(target) {
    for (let presses = 0; presses < 60; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await keyboard.press('Tab');
    }
    await expect(target).toBeFocused();
  }

  await page.goto('');
  await editorLoaded(page);
  await tabTo(button(page, 'Gallery'));
  await keyboard.press('Enter');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await keyboard.type('cooling fin');
  await tabTo(page.getByRole('button', { name: /^A cooling fin/ }));
  await keyboard.press('Enter');
  await expect(heading(page)).toHaveText('A cooling fin');

  await tabTo(page.getByRole('slider', { name: 'm', exact: true }));
  await keyboard.press('End');
  await keyboard.press('ArrowLeft');
  await expectAddress(page).toContain('m = 9.95 in');

  await tabTo(page.getByRole('button', { name: /^Discretization/ }));
  await keyboard.press('Enter');
  await expect(page.getByRole('menuitemradio').first()).toBeFocused();
  await keyboard.press('ArrowDown');
  await expect(page.getByRole('menuitemradio', { name: /^collocation/ })).toBeFocused();
  await keyboard.press('Enter');
  await expectAddress(page).toContain('set discretization = collocation');

  await tabTo(page.getByRole('tab', { name: 'Solution' }));
  await keyboard.press('ArrowRight');
  await expect(page.locator('.plot-heading').first()).toContainText("T' against T");
  await solved(page);
});
