// While a slider is held the axes stand still as long as the curves fit them, which shows the curves' motion better.
// Then only the curves need drawing, and a canvas over Plotly's axes does that in a fraction of Plotly's time.
import { extent, type Figure, type Panel, type Range } from '../figures/figure.ts';
import { colourIn } from '../theme.ts';
import { FADED, LINES, marginsOf, panelBoxes, type Canvas } from './traces.ts';

/** What Plotly has drawn. The ranges are the x axis's and then each panel's, in powers of ten on a logarithmic axis. */
export interface Backdrop {
  readonly figure: Figure;
  readonly canvas: Canvas;
  readonly ranges: readonly Range[];
}

/** As shares of an axis: the least that the curves must fill, and the room that is added where they outgrow it. */
const LEAST_FILL = 0.6;
const HEADROOM = 0.2;

const DASHES = { solid: [], dash: [9, 9], dot: [3, 3] };

const onAxis = ({ log }: Panel, y: number): number => (log ? Math.log10(y) : y);

function neededRanges({ xRange, panels }: Figure): Range[] {
  const heights = panels.map((panel): Range => {
    const [low, high] = panel.range ?? extent(panel.series.flatMap(({ y }) => extent(y)));
    return [onAxis(panel, low), onAxis(panel, high)];
  });
  return [xRange ?? [NaN, NaN], ...heights];
}

/** All that Plotly draws besides the curves, the axes' ranges apart. */
const frameOf = ({ xLabel, panels }: Figure): string =>
  JSON.stringify([xLabel, panels.map(({ log, weight, band, rows }) => [log, weight, band, rows])]);

const holds = ([low, high]: Range, [from, to]: Range): boolean =>
  low <= from && to <= high && to - from >= LEAST_FILL * (high - low);

export function fitsBackdrop(figure: Figure, backdrop: Backdrop): boolean {
  return (
    frameOf(figure) === frameOf(backdrop.figure) &&
    figure.panels.every(({ series }) => series.every(({ stroke = 'solid' }) => stroke in LINES)) &&
    neededRanges(figure).every((range, i) => holds(backdrop.ranges[i], range))
  );
}

/** Ranges for a figure that no longer fits: those that still hold stay, and the others make room for more of the same. */
export function roomyRanges(figure: Figure, backdrop: Backdrop): Range[] | undefined {
  const needed = neededRanges(figure);
  if (frameOf(figure) !== frameOf(backdrop.figure) || !needed.every(([from, to]) => from < to)) return undefined;
  return needed.map(([from, to], i) => {
    const [low, high] = backdrop.ranges[i];
    if (holds([low, high], [from, to])) return [low, high];
    const room = (outgrown: boolean): number => (outgrown ? HEADROOM : 0.04) * (to - from);
    return [from - room(from < low), to + room(to > high)];
  });
}

export function sketch(element: HTMLCanvasElement, figure: Figure, { canvas, ranges }: Backdrop): void {
  const { width, height, fontSize, theme } = canvas;
  const { l, r } = marginsOf(canvas);
  // Setting the size also clears it.
  element.width = Math.round(width * devicePixelRatio);
  element.height = Math.round(height * devicePixelRatio);
  const pen = element.getContext('2d')!;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = 'round';
  const share = ([from, to]: Range, value: number): number => (value - from) / (to - from);

  for (const [i, box] of panelBoxes(figure, canvas).entries()) {
    const panel = figure.panels[i];
    pen.save();
    pen.beginPath();
    pen.rect(l, box.top, width - l - r, box.height);
    pen.clip();
    for (const { x, y, colour, stroke = 'solid', faded } of panel.series) {
      const line = LINES[stroke as keyof typeof LINES];
      pen.strokeStyle = colourIn(theme, colour);
      pen.globalAlpha = faded ? FADED : 1;
      pen.lineWidth = line.width * fontSize;
      pen.setLineDash(DASHES[line.dash]);
      pen.beginPath();
      let joined = false;
      for (let k = 0; k < x.length; k++) {
        const across = l + (width - l - r) * share(ranges[0], x[k]);
        const down = box.top + box.height * (1 - share(ranges[i + 1], onAxis(panel, y[k])));
        pen[joined ? 'lineTo' : 'moveTo'](across, down);
        joined = Number.isFinite(across + down);
      }
      pen.stroke();
    }
    pen.restore();
  }
}
