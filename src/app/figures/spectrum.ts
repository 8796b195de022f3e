// Eigenvalues: where they lie, how accurate they are and how they were found; and the spectral function.
import type { NamedEigenpair, Result } from '../../result.ts';
import { errorPanel } from './accuracy.ts';
import { aboveZero, extent, thinned, type Figure, type Series } from './figure.ts';

const MAX_COLOURED = 24;
const MISS_SAMPLES = 240;

type Place = (pair: NamedEigenpair) => readonly [number, number];

/** Dots in the colours of the table, and a ring round the picked one. */
function eigenvalueDots(pairs: readonly NamedEigenpair[], picked: number | undefined, placeOf: Place): Series[] {
  const dots = (some: readonly NamedEigenpair[]): Omit<Series, 'colour'> => ({
    name: some.length === 1 ? `index ${some[0].index}` : 'eigenvalue',
    x: some.map((pair) => placeOf(pair)[0]),
    y: some.map((pair) => placeOf(pair)[1]),
    stroke: 'dots',
    unlisted: true,
    picks: some.map(({ index }) => index),
  });
  const groups = pairs.length > MAX_COLOURED ? [thinned(pairs, 1000)] : pairs.map((pair) => [pair]);
  return [
    { ...dots(pairs.filter(({ index }) => index === picked)), colour: 'ink', stroke: 'rings' },
    ...groups.map((group, colour) => ({ ...dots(group), colour })),
  ];
}

function missDistanceFigure(result: Result, pairs: readonly NamedEigenpair[], picked?: number): Figure {
  const [least, most] = extent(pairs.map(({ value }) => value));
  const margin = (most - least || Math.abs(most) || 1) / (2 * pairs.length + 2);
  const top = Math.min(most + margin, (most + (result.spectrum?.continuousFrom ?? Infinity)) / 2);
  const even = Array.from(
    { length: MISS_SAMPLES + 1 },
    (_, i) => least - margin + (i * (top - least + margin)) / MISS_SAMPLES,
  );
  const x = [...even, ...thinned(pairs, MISS_SAMPLES).map(({ value }) => value)].toSorted((a, b) => a - b);
  const miss: Series = {
    name: 'miss-distance',
    x,
    y: x.map((t) => result.missDistance?.(t) ?? NaN),
    colour: 'ink',
    stroke: 'thin',
    unlisted: true,
  };
  const series = [miss, ...eigenvalueDots(pairs, picked, ({ value, index }) => [value, index])];
  return {
    xLabel: result.model?.eigen?.name ?? '',
    panels: [{ label: 'Miss-distance, which is k at eigenvalue k', series }],
  };
}

export const isComplex = ({ value, imag, errorEstimate }: NamedEigenpair): boolean =>
  Math.abs(imag) > Math.max(errorEstimate, 1e-13) * (1 + Math.abs(value));

export function spectrumFigure(result: Result, picked: number | undefined): Figure {
  const pairs = result.eigenvalues ?? [];
  const name = result.model?.eigen?.name ?? '';
  if (pairs.some(isComplex)) {
    const series = eigenvalueDots(pairs, picked, ({ value, imag }) => [value, imag]);
    return { xLabel: `Re ${name}`, panels: [{ label: `The complex plane: Im ${name} against Re ${name}`, series }] };
  }
  if (result.missDistance) return missDistanceFigure(result, pairs, picked);
  const series = eigenvalueDots(pairs, picked, ({ value, index }) => [index, value]);
  return { xLabel: 'index', xIntegers: true, panels: [{ label: `${name} by index`, series }] };
}

export const trueErrorOf = ({ value, imag, exact = NaN }: NamedEigenpair): number =>
  Math.hypot(value - exact, imag) / (1 + Math.abs(exact));

export function eigenvalueErrorFigure({ eigenvalues = [], tolerance }: Result): Figure {
  const pairs = thinned(eigenvalues, 500);
  const x = pairs.map(({ index }) => index);
  const series: Series[] = [
    {
      name: 'estimate',
      x,
      y: pairs.map(({ errorEstimate }) => aboveZero(errorEstimate)),
      colour: 1,
      stroke: 'dots',
      picks: x,
    },
    {
      name: 'true error',
      x,
      y: pairs.map((pair) => aboveZero(trueErrorOf(pair))),
      colour: 0,
      stroke: 'rings',
      picks: x,
    },
  ];
  const [first, last] = extent(x);
  const known = series.filter(({ y }) => y.some(Number.isFinite));
  return {
    xLabel: 'index',
    xIntegers: true,
    panels: [errorPanel(known, [first - 0.5, last + 0.5], tolerance, 'Error of the eigenvalues')],
  };
}

export function iterationFigure({ index, value, history = [] }: NamedEigenpair, colour: number): Figure {
  const series: Series = {
    name: 'distance',
    x: history.map((_, i) => i + 1),
    y: history.map((step) => Math.abs(step.value - value) / (1 + Math.abs(value)) || NaN),
    colour,
    stroke: 'joined',
    unlisted: true,
  };
  const label = `Eigenvalue ${index}: distance from its final value`;
  return { xLabel: 'approximation', xIntegers: true, panels: [{ label, log: true, series: [series] }] };
}

export function densityFigure({ density = [], model }: Result): Figure {
  const stroke = model?.eigen?.density?.range ? 'solid' : 'dots';
  const series: Series = {
    name: 'rho',
    x: density.map(({ t }) => t),
    y: density.map(({ rho }) => rho),
    colour: 0,
    stroke,
    unlisted: true,
  };
  return { xLabel: 't', panels: [{ label: 'The spectral function rho(t)', series: [series] }] };
}
