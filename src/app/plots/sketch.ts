// Under a held slider a figure needs no hover, zoom or layout, so a canvas draws it, in Plotly's likeness and in a
// fraction of Plotly's time. Plotly takes over again when the slider is let go.
import type { Panel, Range, Series } from '../figures/figure.ts';
import { colourIn, PALETTES } from '../theme.ts';
import { onAxis, type Drawn } from './held.ts';
import { ticksOf, type Tick } from './ticks.ts';
import { FADED, FONT, horizontalAxis, marginsOf, PAD, panelBoxes, PENS, shadesOf, verticalAxis } from './traces.ts';
import type { Canvas } from './traces.ts';

type Context = CanvasRenderingContext2D;

/** An axis on the canvas: the pixels of its low and its high end, and of any value in the units of its range. */
interface Scale {
  readonly start: number;
  readonly end: number;
  readonly log?: boolean;
  readonly ticks: readonly Tick[];
  pixel(value: number): number;
}

const DASHES = { solid: [], dash: [9, 9], dot: [3, 3] };

function scaleOf([low, high]: Range, [start, end]: Range, log: boolean | undefined, ticks: readonly Tick[]): Scale {
  return { start, end, log, ticks, pixel: (value) => start + ((end - start) * (value - low)) / (high - low) };
}

function drawFrame(context: Context, { band, rows }: Panel, across: Scale, up: Scale, canvas: Canvas): void {
  const { ink, muted, grid } = PALETTES[canvas.theme];
  const shades = shadesOf(canvas.theme);
  const width = across.end - across.start;
  context.fillStyle = grid;
  for (const { value } of across.ticks)
    context.fillRect(Math.ceil(across.pixel(value) - 1), up.end, 1, up.start - up.end);
  context.textAlign = 'right';
  for (const { value, label } of up.ticks) {
    context.fillStyle = value === 0 && !up.log && !rows ? shades.zero : grid;
    context.fillRect(across.start, Math.ceil(up.pixel(value) - 1), width, 1);
    context.fillStyle = muted;
    context.fillText(label, across.start - PAD - 1, up.pixel(value) + 0.35 * canvas.fontSize);
  }
  const depth = band ? Math.min(up.pixel(band.from), up.start) - up.end : 0;
  if (!band || !(depth > 0)) return;
  context.fillStyle = shades.band;
  context.fillRect(across.start, up.end, width, depth);
  context.fillStyle = ink;
  context.fillText(band.label, across.end - 2, up.end + 1.15 * canvas.fontSize);
}

function drawSeries(context: Context, series: Series, across: Scale, up: Scale, { theme, fontSize }: Canvas): void {
  const { x, y, colour, stroke = 'solid', faded } = series;
  const { line, marker } = PENS[stroke];
  const [curve, dots] = [new Path2D(), new Path2D()];
  const radius = ((marker?.size ?? 0) * fontSize) / 2;
  for (let k = 0, joined = false; k < x.length; k++) {
    const [a, b] = [across.pixel(onAxis(across.log, x[k])), up.pixel(onAxis(up.log, y[k]))];
    if (line) curve[joined ? 'lineTo' : 'moveTo'](a, b);
    joined = Number.isFinite(a + b);
    if (!marker || !joined) continue;
    dots.moveTo(a + radius, b);
    dots.arc(a, b, radius, 0, 2 * Math.PI);
  }
  context.strokeStyle = context.fillStyle = colourIn(theme, colour);
  context.globalAlpha = faded ? FADED : 1;
  context.lineWidth = (line?.width ?? marker?.rim ?? 0) * fontSize;
  context.setLineDash(DASHES[line?.dash ?? 'solid']);
  context.stroke(marker?.rim ? dots : curve);
  if (marker && !marker.rim) context.fill(dots);
}

export function sketch(element: HTMLCanvasElement, { figure, ranges }: Drawn, canvas: Canvas): void {
  const { width, height, fontSize, theme } = canvas;
  const { l, r, b } = marginsOf(canvas);
  // Setting the size also clears it.
  element.width = Math.round(width * devicePixelRatio);
  element.height = Math.round(height * devicePixelRatio);
  const context = element.getContext('2d')!;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.lineJoin = 'round';
  context.font = `${fontSize}px ${FONT}`;
  const across = scaleOf(ranges[0], [l, width - r], figure.xLog, ticksOf(horizontalAxis(figure, canvas), ranges[0]));

  for (const [i, box] of panelBoxes(figure, canvas).entries()) {
    const [panel, [low, high]] = [figure.panels[i], ranges[i + 1]];
    const range: Range = panel.log ? [10 ** low, 10 ** high] : [low, high];
    const ticks = ticksOf(verticalAxis({ ...panel, range }, box.height, canvas), [low, high]);
    const up = scaleOf([low, high], [box.top + box.height, box.top], panel.log, ticks);
    drawFrame(context, panel, across, up, canvas);
    context.save();
    context.beginPath();
    context.rect(l, box.top, width - l - r, box.height);
    context.clip();
    for (const series of panel.series) drawSeries(context, series, across, up, canvas);
    context.restore();
  }

  context.fillStyle = PALETTES[theme].muted;
  context.textAlign = 'center';
  for (const { value, label } of across.ticks)
    context.fillText(label, across.pixel(value), height - b + PAD + 1 + fontSize);
  context.font = `${1.05 * fontSize}px ${FONT}`;
  context.fillText(figure.xLabel, (across.start + across.end) / 2, height - 0.62 * fontSize);
}
