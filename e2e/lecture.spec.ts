import { expect } from '@playwright/test';
import {
  button,
  drag,
  editorLoaded,
  enter,
  expectAddress,
  expectPeak,
  heading,
  openExample,
  settled,
  showView,
  solved,
  test,
  textLink,
  trace,
  verdict,
  write,
} from './page.testing.ts';

test("Mathieu's equation, typed into a first visit, gives its eigenvalues and curves", async ({ page }) => {
  await page.goto('');
  await solved(page);
  await write(page, '# Typed\n');
  await page.keyboard.type(
    "y'' + (lambda - 2q cos(2x)) y = 0\nx in [0, pi]\ny'(0) = y'(pi) = 0\nq = 5\nfind 3..4\nset tolerance = 1e-10\n",
  );
  await expectAddress(page).toContain('find 3..4\nset tolerance = 1e-10\n');
  await solved(page);
  await expect(page.getByRole('table', { name: 'Eigenvalues' }).locator('tbody tr')).toHaveText([
    /^311\.5488320/,
    /^417\.0965816/,
  ]);
  await expect(page.locator('.typeset annotation').first()).toContainText('\\lambda');

  await button(page, 'Over the potential').click();
  const zeros = async () => (await trace(page, 'y₄')).y.filter((value, i, y) => value * y[i + 1] < 0).length;
  await expect.poll(zeros).toBe(4);
  await expect(page.locator('.graph .js-line').first()).toBeVisible();
});

test('a lecture on layers: slide, undo, zoom, replay and present', async ({ page }) => {
  await page.goto('#example=hanging-chain');
  await editorLoaded(page);
  await openExample(page, 'A boundary layer');
  await expect(page.locator('.plot-heading strong')).toHaveText(['Solution', /^Mesh of \d+ intervals/, 'Error']);

  await drag(page, 'eps', 0.79, 0, 4);
  await expectAddress(page).toContain('eps = 1e-8 in');
  await solved(page);
  await button(page, 'Finest part').click();
  await expect.poll(async () => 1 - (await trace(page, 'y')).x[0]).toBeLessThan(1e-5);
  const { x, y } = await trace(page, 'y');
  expect(y.filter((value) => value > 0.1 && value < 0.9).length).toBeGreaterThan(10);
  expect(Math.max(...x.map((at, i) => Math.abs(y[i] - at + Math.exp((at - 1) / 1e-8))))).toBeLessThan(1e-6);
  await button(page, 'Whole').click();

  // The whole drag is one step to undo.
  await page.keyboard.press('ControlOrMeta+z');
  await expect(page.getByLabel('Value of eps')).toHaveValue('0.02');

  await settled(page);
  const box = await page.locator('.nsewdrag').first().boundingBox();
  await page.mouse.move(box.x + 0.5 * box.width, box.y + 50);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.75 * box.width, box.y + 50, { steps: 3 });
  await page.mouse.up();
  await expect.poll(async () => (await trace(page, 'y')).x[0]).toBeCloseTo(0.5, 1);

  await openExample(page, 'A phase boundary');
  await showView(page, 'Mesh');
  await expect(page.locator('.plot-heading').last()).toContainText('first to last');
  await showView(page, 'Replay');
  await expect(page.locator('.scrubber')).toContainText(/Newton iterate .* damping/);
  await button(page, 'Play').click();
  await expect(page.getByLabel('Step of the solver')).not.toHaveValue('0');
  await page.getByLabel('Step of the solver').press('End');
  await expect(page.locator('.scrubber')).toContainText('error estimate');

  await button(page, 'Present').click();
  await expect(page.locator('.monaco-editor')).toBeHidden();
  await enter(page, 'Value of eps', '0.5');
  await showView(page, 'Solution');
  await button(page, 'Mesh and error').click();
  await expect(page.locator('.plot-heading strong')).toHaveText(['Solution']);
  await expectPeak(page, 'u').toBeCloseTo(Math.tanh(Math.SQRT2), 6);
});

test('a lesson leads round a fold, and a click on the branch shows that solution', async ({ page }) => {
  await page.goto('#example=pellet');
  await expect(page.locator('.derived')).toContainText('derived');
  await button(page, 'Lessons').click();
  await page.getByRole('button', { name: /^A fold/ }).click();
  await expect(heading(page)).toHaveText('A fold');
  await button(page, 'Next').click();
  await button(page, 'Next').click();
  await expect(verdict(page)).toHaveText('Not solved');
  await button(page, 'Next').click();
  await expect(page.getByRole('list', { name: 'Computed numbers' })).toContainText('fold at c = 3.51383');

  const fold = await page.locator('.graph').first().locator('.trace').nth(1).locator('.point').boundingBox();
  await page.mouse.move(fold.x + fold.width / 2, fold.y + fold.height / 2);
  await expect(page.locator('.hovertext')).toBeVisible();
  await page.mouse.click(fold.x + fold.width / 2, fold.y + fold.height / 2);
  await expect(page.locator('.scrubber')).toContainText('The fold at c = 3.51383');
  await expectPeak(page, 'u').toBeCloseTo(1.18684, 3);
});

test('spectra are described, and complex ones are drawn in the plane with their parts', async ({ page }) => {
  await page.goto('#example=morse');
  await expect(page.getByRole('group', { name: 'The spectrum' })).toContainText(
    'continuous from 0, with 6 eigenvalues below',
  );
  await expect(page.locator('.graph')).toContainText('continuous spectrum');

  await enter(page, 'Value of D', '0.1');
  await expect(page.getByRole('group', { name: 'The spectrum' })).toContainText('with no eigenvalues below');

  await page.goto('#example=gain-and-loss&view=spectrum');
  await expect(page.locator('.plot-heading').first()).toContainText('The complex plane');
  await button(page, 'Eigenfunction 2').click();
  await expect(page.locator('.plot-heading').last()).toContainText(/Re y₂.*Im y₂.*\|y₂\|/);
});

test('a slider that strays to another solution says so, and a continue line keeps that solution', async ({ page }) => {
  // The rod is straight or bent. From this guess it bends only under a small load.
  await page.goto(
    textLink(
      "u'' + P*sin(u) = 0; s in [0, 1]; u(0) = u(1) = 0\nP = 12 in [12, 15]\nguess u = if(P < 13, 1.3sin(pi*s), 0)\n",
    ),
  );
  await solved(page);
  await drag(page, 'P', 0, 1, 3);
  await expect(page.getByRole('alert').filter({ hasText: 'the text alone' })).toBeVisible();
  await expectPeak(page, 'u').toBeLessThan(1e-6);
  await page.getByRole('button', { name: /continue P from 12/ }).click();
  // 2 asin(k), where 2 K(k) = sqrt(15).
  await expectPeak(page, 'u').toBeCloseTo(1.7471, 3);
});

test('under a held slider the axes stand still and the curve is drawn at its true height', async ({ page }) => {
  await page.goto(textLink("y'' = -a; x in [0, 1]; y(0) = y(1) = 0; a = 8 in [6, 8]"));
  await button(page, 'Mesh and error').click();
  await expect(page.locator('.plot-heading')).toHaveCount(1);
  const { x, y, width, height } = await page.getByRole('slider', { name: 'a', exact: true }).boundingBox();
  await page.mouse.move(x + width - 8, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x, y + height / 2);
  await expect(page.locator('.sketch')).toBeVisible();
  const sketchedPeak = () => {
    const { xaxis, yaxis } = document.querySelector('.graph')._fullLayout;
    const canvas = document.querySelector('.sketch');
    const { data } = canvas.getContext('2d').getImageData(xaxis._offset + xaxis.l2p(0.5), 0, 1, canvas.height);
    return yaxis.p2l(data.findIndex((red, i) => i % 4 === 0 && red < 40 && data[i + 3] > 200) / 4 - yaxis._offset);
  };
  await expect.poll(() => page.evaluate(sketchedPeak)).toBeCloseTo(0.75, 2);
  await page.mouse.up();
  await expectPeak(page, 'y').toBeCloseTo(0.75, 6);
  await expect(page.locator('.sketch')).toBeHidden();
});

test('under a held key the axes follow the curve with the labels that Plotly gives them, and undo takes all back', async ({
  page,
}) => {
  await page.goto(textLink("y'' = -8a; x in [0, 1]; y(0) = y(1) = 0; a = 1e-7 in [1e-7, 1e7]"));
  await button(page, 'Mesh and error').click();
  await editorLoaded(page);
  await page.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    const [fillText, scale] = ['fillText', 'scale'].map((name) => Reflect.get(prototype, name));
    prototype.scale = function (...factors) {
      if (this.canvas.matches('.sketch')) window.labels = [];
      scale.apply(this, factors);
    };
    prototype.fillText = function (text, ...place) {
      if (this.canvas.matches('.sketch') && this.textAlign === 'right') window.labels.push(text);
      fillText.call(this, text, ...place);
    };
  });
  await page.getByRole('slider', { name: 'a', exact: true }).focus();
  const numbers = (labels) => labels.map((label) => Number(label.replaceAll('−', '-').replace(',', '')));
  for (let step = 0; step < 10; step++) {
    await page.keyboard.down('PageUp');
    await settled(page);
    await expect(page.locator('.sketch')).toBeVisible();
    const peak = Number(await page.getByLabel('Value of a').inputValue());
    const top = async () => Math.max(...numbers(await page.evaluate(() => window.labels)));
    await expect.poll(top).toBeGreaterThan(0.6 * peak);
    expect(await top()).toBeLessThan(1.3 * peak);
    // The curve has outgrown the axis, which then runs from 4 % below it to 20 % above.
    const plotlys = await page.evaluate(
      async (range) => {
        const script = performance.getEntriesByType('resource').find(({ name }) => /assets\/plotly/.test(name)).name;
        const Plotly = (await import(script)).default;
        const graph = document.querySelector('.graph');
        const [data, layout] = structuredClone([graph.data, graph.layout]);
        const probe = document.body.appendChild(document.createElement('div'));
        await Plotly.react(probe, data, { ...layout, yaxis: { ...layout.yaxis, autorange: false, range } });
        probe.remove();
        return [...probe.querySelectorAll('.ytick')].map((tick) => tick.textContent);
      },
      [-0.04 * peak, 1.2 * peak],
    );
    expect(await page.evaluate(() => window.labels)).toEqual(plotlys);
  }
  await page.keyboard.up('PageUp');
  await expect(page.locator('.sketch')).toBeHidden();
  await page.locator('.monaco-editor').click();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(page.getByLabel('Value of a')).toHaveValue('1e-7');
});
