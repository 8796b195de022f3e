// The solution or the eigenfunctions, over the variable and in the phase plane.
import type { Curves } from '../../curves.ts';
import { indexed } from '../format.ts';
import type { Part } from '../views.ts';
import { extent, largestMagnitude, type Figure, type Panel, type Range, type Series, type Stroke } from './figure.ts';
import { pointsOf, type Drawn, type Subject } from './subject.ts';

const PART_STROKES: Record<Part, Stroke> = { real: 'solid', imag: 'dashed', modulus: 'dotted' };

function partAt(curves: Curves, name: string, part: Part, x: number): number {
  if (part === 'imag') return curves.evaluateImag(name, x);
  return part === 'real'
    ? curves.evaluate(name, x)
    : Math.hypot(curves.evaluate(name, x), curves.evaluateImag(name, x));
}

const partName = (name: string, part: Part): string =>
  ({ real: `Re ${name}`, imag: `Im ${name}`, modulus: `|${name}|` })[part];

/** A name keeps its colour when others are switched on and off; the unknowns take the first colours. */
function colourOf({ names }: Subject, name: string): number {
  return names.toSorted((a, b) => Number(a.includes("'")) - Number(b.includes("'"))).indexOf(name);
}

export function curveSeries(subject: Subject, drawn: Drawn): Series[] {
  const { shown, parts, range } = subject;
  const { curves, pair, place } = drawn;
  const x = pointsOf(drawn, range);
  const byEigenvalue = pair && (subject.drawn.length > 1 || shown.length === 1);
  return shown.flatMap((name, i) =>
    (parts ?? (['real'] as const)).map((part) => ({
      name: parts ? partName(indexed(name, pair?.index), part) : indexed(name, pair?.index),
      x,
      y: x.map((point) => partAt(curves, name, part, point)),
      colour: part === 'modulus' && shown.length === 1 ? 'ink' : byEigenvalue ? place : colourOf(subject, name),
      stroke: parts ? PART_STROKES[part] : byEigenvalue && i > 0 ? 'dashed' : 'solid',
      unlisted: subject.drawn.length > 1,
      picks: pair?.index,
    })),
  );
}

/** Half the mean distance between the levels, or a share of the one level's height over the potential. */
function amplitudeOf(levels: Range, count: number, bottom: number): number {
  if (levels[1] - levels[0] > 1e-3 * Math.abs(levels[1] - bottom))
    return (0.45 * (levels[1] - levels[0])) / Math.max(count - 1, 2);
  return 0.3 * Math.min(Math.abs(levels[0] - bottom), Math.abs(levels[0]) || 1) || 1;
}

function levelsPanel({ result, drawn, shown, picked, range, window }: Subject): Panel {
  const potentialOver = (x: number[]): number[] => x.map((point) => result.potential?.(point) ?? NaN);
  const x = drawn[0].curves.samplePoints(360, ...range);
  const levels = extent(drawn.map(({ pair }) => pair?.value ?? NaN));
  const bottom = extent(potentialOver(drawn[0].curves.samplePoints(100)))[0];
  const amplitude = amplitudeOf(levels, drawn.length, bottom);
  const threshold = result.spectrum?.continuousFrom ?? undefined;
  const reach = levels[1] - levels[0] + 4 * amplitude;
  const top = threshold !== undefined && threshold < levels[1] + reach ? threshold : -Infinity;

  const states = drawn.map((one): Series => {
    const { curves, pair, place } = one;
    const valuesAt = (points: number[]): number[] => points.map((point) => curves.evaluate(shown[0], point));
    const points = pointsOf(one, range);
    const values = valuesAt(points);
    const scale = amplitude / (largestMagnitude(range === window ? values : valuesAt(pointsOf(one, window))) || 1);
    return {
      name: indexed(shown[0], pair?.index),
      x: points,
      y: values.map((value) => (pair?.value ?? 0) + scale * value),
      colour: place,
      faded: picked !== undefined && pair?.index !== picked,
      unlisted: true,
      picks: pair?.index,
    };
  });
  const baselines: Series = {
    name: 'level',
    x: drawn.flatMap(() => [...range, NaN]),
    y: drawn.flatMap(({ pair }) => [pair?.value ?? NaN, pair?.value ?? NaN, NaN]),
    colour: 'muted',
    stroke: 'thin',
    faded: true,
    unlisted: true,
  };
  const low = Math.min(levels[0] - amplitude, Math.max(bottom, levels[0] - 0.6 * reach));
  const high = Math.max(levels[1], top) + amplitude;
  const margin = 0.03 * (high - low);
  // Far outside the picture a pole of the potential would overflow the drawing's coordinates.
  const potential = potentialOver(x).map((y) => Math.max(low - 50 * reach, Math.min(y, high + 50 * reach)));
  return {
    label: 'Eigenfunctions at their levels',
    series: [baselines, { name: 'potential', x, y: potential, colour: 'ink', stroke: 'thin' }, ...states],
    range: [low - margin, high + margin],
    band: threshold === undefined ? undefined : { from: threshold, label: 'continuous spectrum' },
  };
}

export function curvesPanel(subject: Subject): Panel {
  if (subject.levels) return levelsPanel(subject);
  const { drawn, result } = subject;
  const single = result.status === 'failed' ? 'Best attempt, which is no solution' : 'Solution';
  return {
    label: drawn[0].pair ? (drawn.length > 1 ? 'Eigenfunctions' : 'Eigenfunction') : single,
    series: drawn.flatMap((one) => curveSeries(subject, one)),
  };
}

export function phaseFigure({ drawn, axes, variable, window }: Subject): Figure {
  const series = drawn.flatMap((one): Series[] => {
    const { curves, pair, place } = one;
    const along = (points: readonly number[]): Pick<Series, 'x' | 'y'> => {
      const [x, y] = axes.map((name) => points.map((at) => (name === variable ? at : curves.evaluate(name, at))));
      return { x, y };
    };
    const name = pair ? `index ${pair.index}` : 'solution';
    const unlisted = drawn.length > 1;
    return [
      { name, ...along(pointsOf(one, window)), colour: place, unlisted, picks: pair?.index },
      { name: 'left end', ...along([window[0]]), colour: place, stroke: 'dots', unlisted },
      { name: 'right end', ...along([window[1]]), colour: place, stroke: 'rings', unlisted },
    ];
  });
  return { xLabel: axes[0], panels: [{ label: `${axes[1]} against ${axes[0]}`, series }] };
}
