import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import {
  button,
  choose,
  downloaded,
  enter,
  expectAddress,
  expectPeak,
  heading,
  openExample,
  solved,
  test,
  write,
} from './page.testing.ts';

const problem = (title) => `# ${title}\ny'' = -a\nx in [0, 1]\ny(0) = y(1) = 0\na = 8\n`;

test('work survives examples, a second tab and a new visit', async ({ page, context }) => {
  await page.goto('');
  await write(page, problem('Mine'));
  await expect(heading(page)).toHaveText('Mine');

  const second = await context.newPage();
  await second.goto('');
  await expect(heading(second)).toHaveText('Mine');
  await enter(second, 'Value of a', '16');
  await expectPeak(second, 'y').toBeCloseTo(2, 3);
  await second.close();

  await openExample(page, 'A hanging chain');
  await choose(page, 'File', 'Your work');
  await expect(page.locator('.drafts .card')).toHaveText([/a = 8/, /a = 16/]);
});

test('a browser store of version 1 opens', async ({ page }) => {
  const store = JSON.parse(readFileSync('src/app/keeping/frozen/store-v1.json', 'utf8'));
  await page.addInitScript((entries) => Object.assign(localStorage, entries), store);
  await page.goto('');
  await expect(heading(page)).toHaveText('Saved long ago');
  await expectPeak(page, 'y').toBeCloseTo(1 / Math.sin(2), 3);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});

const OBSTACLES = {
  full: () => {
    for (let size = 2 ** 22, key = 0; size >= 1;) {
      try {
        localStorage.setItem(String(key++), 'x'.repeat(size));
      } catch {
        size /= 2;
      }
    }
  },
  blocked: () => {
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Access is denied.', 'SecurityError');
      },
    });
  },
};

for (const [state, obstruct] of Object.entries(OBSTACLES)) {
  test(`with the storage ${state}, the page says so and keeps the work`, async ({ page }) => {
    await page.addInitScript(obstruct);
    await page.goto('#example=resonance');
    await enter(page, 'Value of w', '2.25');
    await expect(page.locator('.notice')).toContainText('full or blocked');
    await page.goto('#example=cooling-fin');
    await expect(heading(page)).toHaveText('A cooling fin');
    await choose(page, 'File', 'Your work');
    await page.getByRole('button', { name: /kept in this tab only/ }).click();
    await expect(page.getByLabel('Value of w')).toHaveValue('2.25');
  });
}

test('files open by the menu and by a drop in any encoding, and everything exports', async ({ page }) => {
  await page.goto('');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), choose(page, 'File', 'Open')]);
  await chooser.setFiles({ name: 'a.bvp', mimeType: 'text/plain', buffer: Buffer.from(problem('Café'), 'latin1') });
  await expect(heading(page)).toHaveText('Café');

  const bytes = [...Buffer.from(`\ufeff${problem('Dropped').replaceAll('\n', '\r\n')}`, 'utf16le')];
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(content)], 'b.bvp'));
    return transfer;
  }, bytes);
  await page.locator('.editor-box').dispatchEvent('drop', { dataTransfer });
  await expectAddress(page).toBe(problem('Dropped'));
  await solved(page);

  const saved = await downloaded(page, () => choose(page, 'File', 'Save'));
  expect([saved.name, String(saved.content)]).toEqual(['dropped.bvp', problem('Dropped')]);
  const exports = {
    CSV: ['dropped-solution.csv', /^x,y,y'\n0,/],
    JSON: ['dropped.json', /"status": "solved"/],
    SVG: ['dropped.svg', /^<svg.*Mesh of/s],
    PNG: ['dropped.png', /^.PNG/],
    LaTeX: ['dropped.tex', /\\begin/],
    SciPy: ['dropped.py', /solve_bvp/],
    MATLAB: ['twopoint_problem.m', /bvp4c/],
  };
  for (const [item, [name, pattern]] of Object.entries(exports)) {
    const file = await downloaded(page, () => choose(page, 'Export', item));
    expect([file.name, file.content.toString('latin1')]).toEqual([name, expect.stringMatching(pattern)]);
  }

  await choose(page, 'New', 'Sturm-Liouville problem');
  await expect(heading(page)).toHaveText('My Sturm-Liouville problem');
  await page.goto('#example=orr-sommerfeld');
  await expect(heading(page)).toContainText('channel flow');
  await choose(page, 'Export', 'SciPy');
  await expect(page.locator('.notice')).toContainText('cannot state this problem');
  await button(page, 'Dismiss').click();
});
