import type { Config, PlotlyHTMLElement, PlotMouseEvent, PlotRelayoutEvent } from 'plotly.js';
import { memo, use, useEffect, useEffectEvent, useMemo, useRef, useState, type ReactNode } from 'react';
import type { Figure, Panel } from '../figures/figure.ts';
import { setLook, useStore } from '../store.ts';
import { Swatch } from '../widgets/Swatch.tsx';
import { heldRanges, type Drawn } from './held.ts';
import { loadingPlotly } from './library.ts';
import { figuresOnScreen } from './onscreen.ts';
import { sketch } from './sketch.ts';
import { drawnRanges, panelBoxes, plotOf, type Canvas } from './traces.ts';

/** Under a finger, a drag scrolls the page; the buttons zoom. */
const IS_TOUCH = matchMedia('(pointer: coarse)').matches;

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, showAxisRangeEntryBoxes: false };

function Heading({ panel, top }: { panel: Panel; top: number }): ReactNode {
  const listed = panel.series.filter(
    ({ name, unlisted }, i, all) => !unlisted && all.findIndex((other) => other.name === name) === i,
  );
  return (
    <div className="plot-heading" style={{ top }}>
      <strong>{panel.label}</strong>
      {listed.map(({ name, colour, stroke }) => (
        <span key={name}>
          <Swatch colour={colour} stroke={stroke} />
          {name}
        </span>
      ))}
    </div>
  );
}

interface Props {
  readonly figure: Figure;
  readonly onPick?: (picked: number) => void;
}

export const Plot = memo(function Plot({ figure, onPick }: Props): ReactNode {
  const Plotly = use(loadingPlotly);
  const theme = useStore((state) => state.theme);
  const frame = useRef<HTMLDivElement>(null);
  const graph = useRef<HTMLDivElement>(null);
  const overlay = useRef<HTMLCanvasElement>(null);
  const shown = useRef<Drawn>(undefined);
  const [size, setSize] = useState<Omit<Canvas, 'theme'>>();
  const canvas = useMemo(() => size && { ...size, theme }, [size, theme]);

  useEffect(() => {
    const drawing = graph.current!;
    const observer = new ResizeObserver(([{ contentRect, target }]) => {
      const { width, height } = contentRect;
      if (width > 0 && height > 0) setSize({ width, height, fontSize: parseFloat(getComputedStyle(target).fontSize) });
    });
    observer.observe(frame.current!);
    return () => {
      observer.disconnect();
      // A drawing that has just begun ends in microtasks, and fails if it is purged first.
      setTimeout(() => Plotly.purge(drawing));
    };
  }, [Plotly]);

  useEffect(() => {
    figuresOnScreen.add(figure);
    return () => void figuresOnScreen.delete(figure);
  }, [figure]);

  const zoom = useEffectEvent(({ 'xaxis.range[0]': from, 'xaxis.range[1]': to }: PlotRelayoutEvent) => {
    if (figure.xRange && from !== undefined && to !== undefined) setLook({ range: [from, to] });
  });
  const unzoom = useEffectEvent(() => figure.xRange && setLook({ range: undefined }));
  const pick = useEffectEvent(({ points: [{ curveNumber, pointIndex }] }: PlotMouseEvent) => {
    const { picks } = figure.panels.flatMap(({ series }) => series)[curveNumber];
    if (picks !== undefined) onPick?.(typeof picks === 'number' ? picks : picks[pointIndex]);
  });

  useEffect(() => {
    if (!canvas) return;
    const ranges = useStore.getState().drag && shown.current && heldRanges(figure, shown.current);
    frame.current!.dataset.sketching = String(ranges !== undefined);
    if (ranges) return sketch(overlay.current!, (shown.current = { figure, ranges }), canvas);

    const { data, layout } = plotOf(figure, canvas);
    const config: Partial<Config> = { ...CONFIG, doubleClick: figure.xRange ? false : 'reset+autosize' };
    const draw = Plotly.react(graph.current!, data, { ...layout, dragmode: IS_TOUCH ? false : 'zoom' }, config);
    void draw.then((drawn: PlotlyHTMLElement) => {
      const isFirst = !shown.current;
      shown.current = { figure, ranges: drawnRanges(figure, drawn.layout) };
      if (!isFirst) return;
      drawn.on('plotly_relayout', (event) => zoom(event));
      drawn.on('plotly_doubleclick', () => unzoom());
      drawn.on('plotly_click', (event) => pick(event));
      useStore.setState({ plotted: true });
    });
  }, [Plotly, figure, canvas]);

  const label = `Plot over ${figure.xLabel}: ${figure.panels.map((panel) => panel.label).join('; ')}`;
  const boxes = canvas ? panelBoxes(figure, canvas) : [];
  return (
    <figure className="plot" ref={frame} aria-label={label} data-panels={figure.panels.length}>
      <div ref={graph} className="graph" aria-hidden />
      <canvas ref={overlay} className="sketch" aria-hidden />
      {boxes.map(({ top }, i) => (
        <Heading key={i} panel={figure.panels[i]} top={top} />
      ))}
    </figure>
  );
});
