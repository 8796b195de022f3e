import { test as base, expect } from '@playwright/test';
import { decodeLink } from '../src/language/link.ts';

/** Every test also fails on an uncaught error, a breach of the content policy, or a request to another host. */
export const test = base.extend({
  context: async ({ context, baseURL }, provide) => {
    const faults = [];
    context.on('weberror', (event) => faults.push(String(event.error().stack)));
    context.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    context.on(
      'request',
      (request) =>
        /^(blob|data):/.test(request.url()) || request.url().startsWith(baseURL) || faults.push(request.url()),
    );
    await provide(context);
    expect(faults).toEqual([]);
  },
});

export const textLink = (text) => `#text=${encodeURIComponent(text)}`;

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const verdict = (page) => page.locator('.verdict');
export const heading = (page) => page.getByRole('heading', { level: 1 });

export async function settled(page) {
  await expect(page.locator('.stage')).toHaveAttribute('data-busy', 'false');
}

export async function solved(page) {
  await settled(page);
  await expect(verdict(page)).toHaveText('Solved');
}

export async function editorLoaded(page) {
  await expect(page.locator('.monaco-editor .view-line').first()).toBeVisible();
}

/** Replaces the whole text, as a paste does. */
export async function write(page, text) {
  await editorLoaded(page);
  await page.locator('.monaco-editor').click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

/** The text that the address bar holds. */
export const expectAddress = (page) =>
  expect.poll(async () => decodeLink(await page.evaluate(() => location.hash)).text ?? '');

export async function openExample(page, title) {
  await button(page, 'Gallery').click();
  await page.getByRole('searchbox').fill(title);
  await page.locator('.card', { has: page.getByText(title, { exact: true }) }).click();
  await expect(heading(page)).toHaveText(title);
  await settled(page);
}

export async function showView(page, name) {
  await page.getByRole('tab', { name, exact: true }).click();
  await settled(page);
}

export async function choose(page, menu, item) {
  await page.getByRole('button', { name: new RegExp(`^${menu}`) }).click();
  await page.locator('.menu-item', { has: page.getByText(item, { exact: true }) }).click();
}

export async function enter(page, label, value) {
  await page.getByLabel(label, { exact: true }).fill(value);
  await page.keyboard.press('Enter');
}

/** Keeps back every message to a worker, until the function that it returns is called. */
export async function holdWorkers(page) {
  const release = await page.evaluateHandle(() => {
    const original = Object.getOwnPropertyDescriptor(Worker.prototype, 'postMessage');
    const held = [];
    Worker.prototype.postMessage = function (...message) {
      held.push(() => this.postMessage(...message));
    };
    return () => {
      Object.defineProperty(Worker.prototype, 'postMessage', original);
      for (const send of held) send();
    };
  });
  return () => release.evaluate((run) => run());
}

/** The drawn series of that name, in any plot. */
export const trace = (page, name) =>
  page.evaluate((wanted) => {
    const found = [...document.querySelectorAll('.graph')]
      .flatMap(({ data = [] }) => data)
      .find((one) => one.name === wanted);
    return { x: found?.x ?? [], y: found?.y ?? [] };
  }, name);

export const expectPeak = (page, name) => expect.poll(async () => Math.max(...(await trace(page, name)).y));

/** Drags a slider with the mouse, between two shares of its length. */
export async function drag(page, name, from, to, steps) {
  const { x, y, width, height } = await page.getByRole('slider', { name, exact: true }).boundingBox();
  const moveTo = (share) => page.mouse.move(x + 8 + share * (width - 16), y + height / 2);
  await moveTo(from);
  await page.mouse.down();
  for (let step = 1; step <= steps; step++) {
    await moveTo(from + ((to - from) * step) / steps);
    await settled(page);
  }
  await page.mouse.up();
  await settled(page);
}

export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return {
    name: download.suggestedFilename(),
    content: Buffer.concat(await (await download.createReadStream()).toArray()),
  };
}
