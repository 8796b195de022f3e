// Times a slider's step until the plot is painted, beside a bare Plotly.react of the same traces until painted.
// Then it floods the slider, to show that no results queue. Run: npm run build:site && node bench/slider.mjs [NAME ...]
import { readdirSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { preview } from 'vite';
import { launchOptions } from '../e2e/browser.mjs';

const EXAMPLES = ['mathieu', 'boundary-layer', 'hanging-chain', 'van-der-pol', 'harmonic-oscillator'];

/** Runs in the page. Rounds of steps and of bare drawings alternate, so that both meet the same load. */
async function measure(plotlyFile) {
  const [WARM_UP, ROUNDS, STEPS, FLOOD] = [2, 9, 10, 40];
  const Plotly = (await import(plotlyFile)).default;
  const slider = document.querySelector('.parameters input[type=range]');
  const graph = document.querySelector('.graph');
  const start = slider.valueAsNumber;
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const painted = () =>
    new Promise((resolve) => requestAnimationFrame(() => scheduler.postTask(resolve, { priority: 'user-blocking' })));
  const snapshot = () => structuredClone({ data: graph.data, layout: graph.layout });

  function moveTo(place) {
    // React watches the element's own setter.
    Reflect.set(HTMLInputElement.prototype, 'value', String(place), slider);
    slider.dispatchEvent(new Event('input', { bubbles: true }));
  }

  async function timed(act) {
    const before = performance.now();
    await new Promise((resolve) => {
      graph.once('plotly_react', resolve);
      act();
    });
    await painted();
    return performance.now() - before;
  }

  const rounds = [];
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    const drawn = [];
    let [step, bare] = [0, 0];
    for (let i = 1; i <= STEPS; i++) {
      step += await timed(() => moveTo(start + i));
      drawn.push(snapshot());
    }
    // What the page still has to do for the drag must not slow the bare drawings.
    await pause(500);
    for (const { data, layout } of drawn) bare += await timed(() => Plotly.react(graph, data, layout));
    rounds.push({ step: step / STEPS, bare: bare / STEPS });
  }
  const median = rounds.slice(WARM_UP).toSorted((a, b) => a.step / a.bare - b.step / b.bare)[(ROUNDS - 1) / 2];

  for (let i = 1; i <= FLOOD; i++) {
    await pause(0);
    moveTo(start + (i % 20));
  }
  let late = 0;
  graph.on('plotly_react', () => late++);
  await pause(2000);
  return { ...median, late };
}

const server = await preview({ preview: { host: '127.0.0.1', port: 0 } });
const plotlyFile = `./assets/${readdirSync('dist/site/assets').find((file) => file.startsWith('plotly'))}`;
// Without a frame rate, neither time is rounded up to the next frame.
const browser = await chromium.launch({
  ...launchOptions,
  args: [...launchOptions.args, '--disable-frame-rate-limit'],
});
console.log('| Example | Step, ms | Bare, ms | Ratio | Drawings after the last of 40 quick steps |');
console.log('| --- | --- | --- | --- | --- |');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : EXAMPLES) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
  await page.goto(`${server.resolvedUrls.local[0]}#example=${name}`);
  await page.locator('.monaco-editor').waitFor();
  const { step, bare, late } = await page.evaluate(measure, plotlyFile);
  console.log(`| \`${name}\` | ${step.toFixed(1)} | ${bare.toFixed(1)} | ${(step / bare).toFixed(2)} | ${late} |`);
  await page.close();
}
await browser.close();
await server.close();
