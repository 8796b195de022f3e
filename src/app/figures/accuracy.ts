// Meshes and errors over the variable.
import type { Curves } from '../../curves.ts';
import type { Frame } from '../engine/run.ts';
import { counted } from '../format.ts';
import { aboveZero, extent, horizontal, thinned, type Figure, type Panel, type Range, type Series } from './figure.ts';

const MAX_STEPS = 1200;
/** An envelope over fewer intervals would say too little, and is taken over even cells. */
const MIN_ENVELOPE_CELLS = 5;
const EVEN_CELLS = 16;
const MAX_TICKS = 400;
const MAX_STACKED_MESHES = 14;

/** The intervals that meet the range. */
function cellsIn(mesh: readonly number[], [from, to]: Range): Range[] {
  return mesh.flatMap((left, i): Range[] => (mesh[i + 1] > from && left < to ? [[left, mesh[i + 1]]] : []));
}

/** A stroke from `low` to `high` at each mesh point. */
function ticksAt(
  mesh: readonly number[],
  [from, to]: Range,
  low: number,
  high: number,
): Pick<Series, 'x' | 'y' | 'stroke'> {
  const points = thinned(
    mesh.filter((point) => point >= from && point <= to),
    MAX_TICKS,
  );
  return { x: points.flatMap((x) => [x, x, NaN]), y: points.flatMap(() => [low, high, NaN]), stroke: 'thin' };
}

export function stepSeries(mesh: readonly number[], range: Range): Series {
  const cells = thinned(cellsIn(mesh, range), MAX_STEPS);
  return {
    name: 'step size',
    x: cells.flatMap(([left, right]) => [Math.max(left, range[0]), Math.min(right, range[1])]),
    y: cells.flatMap(([left, right]) => [right - left, right - left]),
    colour: 'ink',
    stroke: 'thin',
  };
}

export function meshPanel(mesh: readonly number[], range: Range, others: readonly Series[] = []): Panel {
  const steps = stepSeries(mesh, range);
  const [least, most] = extent([steps, ...others].flatMap(({ y }) => y));
  // The points stand as a rug under the steps.
  const margin = Math.max(2, (most / least) ** 0.15);
  return {
    label: `Mesh of ${counted(mesh.length - 1, 'interval')}`,
    log: true,
    range: least <= most ? [least / margin ** 2.2, most * margin] : undefined,
    series: [
      steps,
      { name: 'points', ...ticksAt(mesh, range, least / margin ** 2.2, least / margin), colour: 0 },
      ...others,
    ],
  };
}

/** The stretch round the smallest step in which steps stay small, with a margin; nothing where that is most of the window. */
export function finestPart(mesh: readonly number[], window: Range): Range | undefined {
  const cells = cellsIn(mesh, window);
  const steps = cells.map(([left, right]) => right - left);
  const least = extent(steps)[0];
  let first = steps.indexOf(least);
  let last = first;
  if (first < 0) return undefined;
  while (steps[first - 1] < 3 * least) first--;
  while (steps[last + 1] < 3 * least) last++;
  const margin = Math.max((cells[last][1] - cells[first][0]) / 4, 2 * least);
  const part: Range = [Math.max(window[0], cells[first][0] - margin), Math.min(window[1], cells[last][1] + margin)];
  return part[1] - part[0] < (window[1] - window[0]) / 3 ? part : undefined;
}

/** The estimate, the true error and, if asked for, the defect, as far as there are any. */
export function errorSeries(curves: Curves, x: readonly number[], withDefect: boolean = false): Series[] {
  const over = (errorAt: (point: number) => number): number[] => x.map((point) => aboveZero(errorAt(point)));
  const series: Series[] = [
    { name: 'defect', x, y: withDefect ? over((point) => curves.defectAt(point)) : [], colour: 2, stroke: 'thin' },
    { name: 'estimate', x, y: over((point) => curves.errorAt(point)), colour: 1 },
    {
      name: 'true error',
      x,
      y: over((point) => curves.trueErrorAt(point)),
      colour: 0,
      stroke: 'dotted',
    },
  ];
  return series.filter(({ y }) => y.some(Number.isFinite));
}

/** The largest value in each interval, which is calmer to look at than an error with all its zeros. */
export function envelope(series: Series, mesh: readonly number[], range: Range): Series {
  const even = Array.from({ length: EVEN_CELLS + 1 }, (_, i) => range[0] + (i * (range[1] - range[0])) / EVEN_CELLS);
  const points = cellsIn(mesh, range).length < MIN_ENVELOPE_CELLS ? even : mesh;
  const cells = cellsIn(points, range);
  if (4 * cells.length > series.x.length) return series;
  let next = 0;
  const y = cells.flatMap(([, right]) => {
    const first = next;
    while (series.x[next] < right) next++;
    const most = extent(series.y.slice(first, next))[1];
    return [most, most];
  });
  return { ...series, x: stepSeries(points, range).x, y };
}

export function errorPanel(series: readonly Series[], range: Range, tolerance: number, label: string = 'Error'): Panel {
  const [least, most] = extent([tolerance, ...series.map(({ y }) => extent(y)[1])]);
  // Beside a thin layer the error is often far smaller, and that is most of the picture.
  const typical = series.map(({ x, y }) => y[x.findIndex((at) => at >= (range[0] + range[1]) / 2)] / 10);
  return {
    label,
    log: true,
    range: [Math.max(extent([least / 1e4, ...typical])[0], 3e-18), most * 10],
    series: [...series, horizontal('tolerance', range, tolerance)],
  };
}

/** Every mesh of the adaptation, the first at the top. */
export function stackedMeshes(frames: readonly Frame[], range: Range): Panel {
  const all = frames.map(({ curves }) => curves.mesh);
  const meshes = all.filter(
    (mesh, i) => i === 0 || mesh.length !== all[i - 1].length || mesh.some((x, j) => x !== all[i - 1][j]),
  );
  const rows = thinned(meshes, MAX_STACKED_MESHES);
  const which = rows.length < meshes.length ? `${rows.length} of ${meshes.length} meshes` : 'Every mesh';
  return {
    label: meshes.length === 1 ? 'The first mesh was also the last' : `${which}, first to last, by number of intervals`,
    rows: rows.map((mesh) => String(mesh.length - 1)),
    range: [0.4 - rows.length, 0.6],
    weight: Math.min(0.15 + 0.18 * rows.length, 1.6),
    series: rows.map((mesh, i) => ({
      name: `mesh of ${mesh.length - 1}`,
      ...ticksAt(mesh, range, -i - 0.3, -i + 0.3),
      colour: i === rows.length - 1 ? 0 : 'muted',
      unlisted: true,
    })),
  };
}

export function coefficientFigure(coefficients: Readonly<Record<string, readonly number[]>>): Figure {
  const series = Object.entries(coefficients).map(([name, values], colour): Series => ({
    name,
    x: values.map((_, degree) => degree),
    y: values.map((value) => aboveZero(Math.abs(value))),
    colour,
    stroke: 'dots',
  }));
  return {
    xLabel: 'degree',
    xIntegers: true,
    panels: [{ label: 'Size of the Chebyshev coefficients', log: true, series }],
  };
}
