// A figure in Plotly's terms.
import type { Data, Layout, LayoutAxis, PlotData } from 'plotly.js';
import { extent, type Figure, type Panel, type Range, type Series, type Stroke } from '../figures/figure.ts';
import type { Theme } from '../store.ts';
import { colourIn, PALETTES } from '../theme.ts';
import { logTicks, PLAIN_POWERS } from './ticks.ts';

export interface Canvas {
  readonly width: number;
  readonly height: number;
  readonly fontSize: number;
  readonly theme: Theme;
  /** A picture that stands alone has Plotly's own titles and legend; the page sets them in HTML. */
  readonly alone?: boolean;
}

/** Plotly reads tags and entities in labels, and a user's text must stay text. */
const plainLabel = (text: string): string => text.replace(/[&<>%$]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const marginsOf = ({ fontSize }: Canvas): Record<'l' | 'r' | 't' | 'b' | 'heading', number> => ({
  l: 3.9 * fontSize,
  r: fontSize,
  t: 0,
  b: 2.9 * fontSize,
  heading: 2 * fontSize,
});

/** Each panel's top and height in pixels; its heading stands above it. */
export function panelBoxes({ panels }: Figure, canvas: Canvas): { top: number; height: number }[] {
  const { b, heading } = marginsOf(canvas);
  const total = panels.reduce((sum, { weight = 1 }) => sum + weight, 0);
  const room = Math.max(canvas.height - b - panels.length * heading, panels.length);
  let bottom = 0;
  return panels.map(({ weight = 1 }) => {
    const box = { top: bottom + heading, height: (room * weight) / total };
    bottom = box.top + box.height;
    return box;
  });
}

export const FONT = 'Inter, system-ui, sans-serif';
export const FADED = 0.35;
/** Pixels between a panel and its tick labels. */
export const PAD = 4;

interface Pen {
  readonly line?: { readonly width: number; readonly dash: 'solid' | 'dash' | 'dot' };
  /** A marker with a rim is open. */
  readonly marker?: { readonly size: number; readonly rim?: number };
}

/** Widths and sizes are shares of the font's size. */
export const PENS: Readonly<Record<Stroke, Pen>> = {
  solid: { line: { width: 0.185, dash: 'solid' } },
  thin: { line: { width: 0.11, dash: 'solid' } },
  dashed: { line: { width: 0.13, dash: 'dash' } },
  dotted: { line: { width: 0.145, dash: 'dot' } },
  joined: { line: { width: 0.13, dash: 'solid' }, marker: { size: 0.46 } },
  dots: { marker: { size: 0.72 } },
  rings: { marker: { size: 1.2, rim: 0.145 } },
};

export const shadesOf = (theme: Theme): { zero: string; band: string } => ({
  zero: `${PALETTES[theme].muted}66`,
  band: `${PALETTES[theme].muted}26`,
});

function styleOf(stroke: Stroke, color: string, fontSize: number): Partial<PlotData> {
  const { line, marker } = PENS[stroke];
  const open = marker?.rim && { symbol: 'circle-open' as const, line: { width: marker.rim * fontSize } };
  return {
    mode: line && marker ? 'lines+markers' : line ? 'lines' : 'markers',
    ...(line && { line: { color, width: line.width * fontSize, dash: line.dash, simplify: false } }),
    ...(marker && { marker: { color, size: marker.size * fontSize, ...open } }),
  };
}

function traceOf(series: Series, panel: number, { theme, fontSize }: Canvas): Data {
  const { name, x, y, colour, stroke = 'solid', faded, unlisted } = series;
  return {
    type: 'scatter',
    name: plainLabel(name),
    x: x as number[],
    y: y as number[],
    yaxis: panel === 0 ? 'y' : `y${panel + 1}`,
    opacity: faded ? FADED : 1,
    showlegend: !unlisted || series.picks !== undefined,
    hovertemplate: `%{x:.10~g}, %{y:.8~g}<extra>${plainLabel(name)}</extra>`,
    ...styleOf(stroke, colourIn(theme, colour), fontSize),
  };
}

export function verticalAxis(
  { log, range, rows, series }: Panel,
  height: number,
  { fontSize }: Canvas,
): Partial<LayoutAxis> {
  const count = Math.max(2, Math.round(height / (1.6 * fontSize)));
  return {
    type: log ? 'log' : 'linear',
    range: range && (log ? range.map(Math.log10) : [...range]),
    autorange: !range,
    nticks: Math.min(count + 1, 7),
    ...(log && logTicks(range ?? extent(series.flatMap(({ y }) => y).filter((y) => y > 0)), Math.min(count, 9))),
    ...(rows && { tickvals: rows.map((_, i) => -i), ticktext: [...rows], zeroline: false }),
  };
}

export function horizontalAxis(
  { xLabel, xLog, xIntegers, xRange, panels }: Figure,
  { width, fontSize }: Canvas,
): Partial<LayoutAxis> {
  const count = Math.max(3, Math.min(9, Math.floor(width / (6 * fontSize))));
  const span = xLog || xIntegers ? extent(panels.flatMap(({ series }) => series.flatMap(({ x }) => x))) : xRange;
  // A deep zoom away from 0 has long labels.
  const deep = span && span[1] - span[0] < 1e-4 * Math.abs(span[0]);
  return {
    title: { text: plainLabel(xLabel), standoff: 0.3 * fontSize, font: { size: 1.05 * fontSize } },
    anchor: (panels.length > 1 ? `y${panels.length}` : 'y') as 'y',
    type: xLog ? 'log' : 'linear',
    // A margin keeps a layer at an end in sight.
    range: xRange?.map((end, i) => end + 0.006 * (end - xRange[1 - i])),
    autorange: !xRange,
    nticks: deep ? Math.ceil(count / 1.5) : count + 1,
    tickangle: 0,
    zeroline: false,
    ...(xLog && span && logTicks(span, count)),
    ...(xIntegers && span && span[1] - span[0] < count && { dtick: 1 }),
  };
}

const verticalName = (panel: number): 'yaxis' => (panel === 0 ? 'yaxis' : `yaxis${panel + 1}`) as 'yaxis';

/** The ranges of the x axis and of each panel, which Plotly writes into the layout as it draws. */
export function drawnRanges({ panels }: Figure, layout: Partial<Layout>): Range[] {
  const axes = [layout.xaxis, ...panels.map((_, i) => layout[verticalName(i)])];
  return axes.map((axis) => [Number(axis?.range?.[0]), Number(axis?.range?.[1])]);
}

export function plotOf(figure: Figure, canvas: Canvas): { data: Data[]; layout: Partial<Layout> } {
  const { width, height, fontSize, theme, alone } = canvas;
  const { ink, muted, grid, paper } = PALETTES[theme];
  const { heading, ...margin } = marginsOf(canvas);
  const axis: Partial<LayoutAxis> = {
    gridcolor: grid,
    zerolinecolor: shadesOf(theme).zero,
    color: muted,
    exponentformat: 'e',
    minexponent: PLAIN_POWERS,
    automargin: false,
  };
  const domains = panelBoxes(figure, canvas).map((box) =>
    [box.top + box.height, box.top].map((y) => Math.max(0, 1 - y / (height - margin.b))),
  );
  const { panels } = figure;
  const verticals = panels.map((panel, i) => [
    verticalName(i),
    {
      ...axis,
      ...verticalAxis(panel, (domains[i][1] - domains[i][0]) * height, canvas),
      domain: domains[i],
      fixedrange: figure.xRange !== undefined,
    },
  ]);
  const bands = panels.flatMap(({ band, range }, i) =>
    band && range && band.from < range[1]
      ? [{ ...band, to: range[1], yref: (i === 0 ? 'y' : `y${i + 1}`) as 'y' }]
      : [],
  );
  const note = { xref: 'paper', showarrow: false } as const;
  const titles = (alone ? figure.panels : []).map(({ label }, i) => ({
    ...note,
    ...({ yref: 'paper', x: 0, y: domains[i][1], xanchor: 'left', yanchor: 'bottom', yshift: heading / 10 } as const),
    text: plainLabel(label),
  }));
  return {
    data: figure.panels.flatMap(({ series }, i) => series.map((one) => traceOf(one, i, canvas))),
    layout: {
      width,
      height,
      margin: { ...margin, pad: PAD, autoexpand: alone === true } as Layout['margin'],
      font: { family: FONT, size: fontSize, color: ink },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      showlegend: alone === true,
      hovermode: 'closest',
      hoverdistance: 30,
      hoverlabel: { font: { size: fontSize } },
      xaxis: { ...axis, ...horizontalAxis(figure, canvas) },
      ...Object.fromEntries(verticals),
      shapes: bands.map(({ from, to, yref }) => ({
        type: 'rect',
        layer: 'below',
        xref: 'paper',
        x0: 0,
        x1: 1,
        yref,
        y0: from,
        y1: to,
        fillcolor: shadesOf(theme).band,
        line: { width: 0 },
      })),
      annotations: [
        ...titles,
        ...bands.map(({ label, to, yref }) => ({
          ...note,
          x: 1,
          xanchor: 'right',
          yref,
          y: to,
          yanchor: 'top',
          text: label,
        })),
      ],
    },
  };
}
