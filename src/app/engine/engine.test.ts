import { expect, test } from 'vitest';
import { withParameter } from '../edits.ts';
import { plotOf } from '../plots/traces.ts';
import { Engine } from './engine.ts';

const request = (text, more = {}) => ({ text, halted: false, look: {}, pins: [], ...more });
const seriesNamed = ({ shown }, name) =>
  shown.scene.figures
    .flatMap(({ panels }) => panels.flatMap(({ series }) => series))
    .filter((one) => one.name === name);
const peakOf = (reply, name) => Math.max(...seriesNamed(reply, name)[0].y);

const ARCH = "y'' = -a; x in [0, 1]; y(0) = y(1) = 0; a = 8";

test.each([
  ['has a mistake', request(`${ARCH} +`)],
  ['was stopped', request(`${ARCH}0`, { halted: true })],
])('a fresh worker draws the fallback where the text %s', (_, asked) => {
  const reply = new Engine().show({ ...asked, fallback: ARCH });
  expect([reply.summary, reply.shown.text]).toEqual([undefined, ARCH]);
  expect(peakOf(reply, 'y')).toBeCloseTo(1, 6);
});

test('a zoom samples the layer afresh, in the pinned runs too', () => {
  const layer = (eps) => `${eps}*y'' + y' = 0; x in [0, 1]; y(0) = 1; y(1) = 0`;
  const pins = [{ text: layer(2e-8), label: 'Run A', colour: 3 }];
  const reply = new Engine().show(request(layer(1e-8), { look: { range: [-1, 5e-8] }, pins }));
  for (const [name, eps] of [
    ['y', 1e-8],
    ['Run A', 2e-8],
  ]) {
    const [{ x, y }] = seriesNamed(reply, name);
    expect([x[0], x.at(-1), x.length > 100]).toEqual([0, 5e-8, true]);
    expect(Math.max(...x.map((at, i) => Math.abs(y[i] - Math.exp(-at / eps))))).toBeLessThan(2e-8);
  }
});

test.each([
  ['if(P < 13, 1.3sin(pi*s), 0)', true],
  ['2sin(pi*s)', false],
])('after a drag from the guess %s, the text alone is shown', (guess, strayed) => {
  const text = `u'' + P*sin(u) = 0; s in [0, 1]; u(0) = u(1) = 0; P = 12; guess u = ${guess}`;
  const engine = new Engine();
  const step = (value, released) =>
    engine.show(
      request(withParameter(text, 'P', value), { drag: { text, parameter: 'P', from: 12, value, released } }),
    );
  engine.show(request(text));
  step(13, false);
  // 2 asin(k), where 2 K(k) = sqrt(15).
  expect(peakOf(step(15, false), 'u')).toBeCloseTo(1.7471, 3);
  const released = step(15, true);
  expect(released.strayed).toBe(strayed);
  expect(peakOf(released, 'u')).toBeCloseTo(strayed ? 0 : 1.7471, 3);
});

test('choices that do not fit the result give way to ones that do', () => {
  const look = { view: 'branch', shown: ['w'], axes: ['w', 'x'], picked: 4, range: [3, 4] };
  const { scene } = new Engine().show(request(ARCH, { look })).shown;
  expect(scene).toMatchObject({ view: 'solution', shown: ['y'], axes: ['y', "y'"], picked: undefined, range: [0, 1] });
});

test("no label reaches Plotly's markup", () => {
  const label = '<a href="x">%{x}$&</a>';
  const figure = { xLabel: label, panels: [{ label, series: [{ name: label, x: [0], y: [0], colour: 0 }] }] };
  const { data, layout } = plotOf(figure, { width: 600, height: 400, fontSize: 14, theme: 'light', alone: true });
  const texts = [data[0].name, layout.xaxis.title.text, layout.annotations[0].text];
  expect(texts).toEqual(Array(3).fill('&#60;a href="x"&#62;&#37;{x}&#36;&#38;&#60;/a&#62;'));
});

test('a single level below the potential is drawn in a range of its own', () => {
  const { scene } = new Engine().show(request("-y'' - 3delta(x)*y = lambda*y; x in [-inf, inf]; find 0")).shown;
  const [low, high] = scene.figures[0].panels[0].range;
  expect(low).toBeLessThan(-2.3);
  expect(high).toBeGreaterThan(-2.2);
});
