// Times the steps of a held slider until the plot is painted, beside a bare Plotly.react of the same traces until
// painted. Then it floods the slider, to show that no results queue.
// Run: npm run build:site && node bench/slider.mjs [NAME ...]
import { readdirSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { preview } from 'vite';
import { launchOptions } from '../e2e/browser.mjs';

const EXAMPLES = [
  'mathieu',
  'boundary-layer',
  'hanging-chain',
  'van-der-pol',
  'harmonic-oscillator',
  'hydrogen',
  'bratu',
  'orr-sommerfeld',
];

/** Runs in the page. Rounds of steps and of bare drawings alternate, so that both meet the same load. */
async function measure(plotlyFile) {
  const [WARM_UP, ROUNDS, STEPS, FLOOD] = [1, 5, 16, 40];
  const Plotly = (await import(plotlyFile)).default;
  const slider = document.querySelector('.parameters input[type=range]');
  const stage = document.querySelector('.stage');
  const graphs = [...document.querySelectorAll('.graph')];
  // Each step is a hundredth of the slider's length, as in an unhurried drag.
  const start = slider.valueAsNumber;
  const stride = Math.round((slider.max - slider.min) / 100) * (slider.max - start < start - slider.min ? -1 : 1);
  const places = Array.from({ length: STEPS }, (_, i) => start + (i + 1) * stride);
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const painted = () =>
    new Promise((resolve) => requestAnimationFrame(() => scheduler.postTask(resolve, { priority: 'user-blocking' })));
  const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;

  let onIdle;
  let results = 0;
  new MutationObserver(() => stage.dataset.busy === 'false' && onIdle?.()).observe(stage, { attributes: true });
  new MutationObserver(() => results++).observe(graphs[0].parentElement, { attributeFilter: ['data-sketching'] });

  function moveTo(place, ...events) {
    // React watches the element's own setter.
    Reflect.set(HTMLInputElement.prototype, 'value', String(place), slider);
    for (const type of ['input', ...events]) slider.dispatchEvent(new Event(type, { bubbles: true }));
    return new Promise((resolve) => (onIdle = resolve));
  }

  async function timed(act) {
    const before = performance.now();
    await act();
    await painted();
    return performance.now() - before;
  }

  const plots = [];
  for (const place of places) {
    await timed(() => moveTo(place, 'change'));
    plots.push(graphs.map(({ data, layout }) => structuredClone({ data, layout })));
  }

  const rounds = [];
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    const [steps, bare] = [[], []];
    await moveTo(start, 'change');
    await pause(500);
    for (const place of places) steps.push(await timed(() => moveTo(place)));
    await moveTo(start, 'change');
    // What the page still has to do for the drag must not slow the bare drawings.
    await pause(500);
    for (const figures of structuredClone(plots))
      bare.push(
        await timed(() => Promise.all(figures.map(({ data, layout }, i) => Plotly.react(graphs[i], data, layout)))),
      );
    await moveTo(places[0], 'change');
    rounds.push({ step: mean(steps), bare: mean(bare), slowest: Math.max(...steps) / Math.max(...bare) });
  }
  const median = rounds.slice(WARM_UP).toSorted((a, b) => a.step / a.bare - b.step / b.bare)[(ROUNDS - 1) / 2];

  for (let i = 1; i <= FLOOD; i++) {
    await pause(0);
    void moveTo(places[i % STEPS]);
  }
  results = 0;
  await pause(2000);
  return { ...median, late: results };
}

const server = await preview({ preview: { host: '127.0.0.1', port: 0 } });
const plotlyFile = `./assets/${readdirSync('dist/site/assets').find((file) => file.startsWith('plotly'))}`;
// Without a frame rate, neither time is rounded up to the next frame.
const browser = await chromium.launch({
  ...launchOptions,
  args: [...launchOptions.args, '--disable-frame-rate-limit'],
});
console.log('| Example | Step, ms | Bare, ms | Ratio | Ratio of the slowest | Results after a flood |');
console.log('| --- | --- | --- | --- | --- | --- |');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : EXAMPLES) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
  await page.goto(`${server.resolvedUrls.local[0]}#example=${name}`);
  await page.locator('.monaco-editor').waitFor();
  const { step, bare, slowest, late } = await page.evaluate(measure, plotlyFile);
  const cells = [`\`${name}\``, step.toFixed(0), bare.toFixed(0), (step / bare).toFixed(2), slowest.toFixed(2), late];
  console.log(`| ${cells.join(' | ')} |`);
  await page.close();
}
await browser.close();
await server.close();
