// Eigenvalues, unknown constants and the size of the solution against a parameter.
import { withParameter } from '../edits.ts';
import type { Measurement } from '../engine/measure.ts';
import type { Panel, Series } from '../figures/figure.ts';
import { counted } from '../format.ts';
import type { Scale } from '../panels/scale.ts';
import type { Measurements, Plan, Report } from './plan.ts';

const MAX_CURVES = 40;

type Quantities = (one: Measurement) => Readonly<Record<string, number>>;

const eigenvaluePart =
  (part: 'value' | 'imag'): Quantities =>
  ({ eigenvalues }) =>
    Object.fromEntries(eigenvalues.map((row) => [`index ${row.index}`, row[part]]));

function report(parameter: string, x: readonly number[], xLog: boolean, measurements: Measurements): Report {
  const solved = x.map((_, i) => (measurements[i]?.status === 'solved' ? measurements[i] : undefined));
  const isComplex = solved.some((one) =>
    one?.eigenvalues.some(({ value, imag }) => Math.abs(imag) > one.tolerance * (1 + Math.abs(value))),
  );
  const panel = (label: string, quantities: Quantities): Panel => {
    const values = solved.map((one) => (one ? quantities(one) : {}));
    const names = [...new Set(values.flatMap(Object.keys))].slice(0, MAX_CURVES);
    // Complex eigenvalues change places in the list, so lines between them would mislead.
    const stroke = isComplex ? 'dots' : 'joined';
    return {
      label,
      series: names.map((name, colour): Series => ({
        name,
        x,
        y: values.map((one) => one[name] ?? NaN),
        colour,
        stroke,
      })),
    };
  };
  const panels = [
    panel(isComplex ? 'Real part' : 'Eigenvalues', eigenvaluePart('value')),
    ...(isComplex ? [panel('Imaginary part', eigenvaluePart('imag'))] : []),
    panel('Unknown constants', ({ constants }) => constants),
    panel('Largest magnitude', ({ sizes }) => sizes),
  ].filter(({ series }) => series.length > 0);
  const missed = measurements.filter((one) => one && one.status !== 'solved').length;
  return {
    figures: panels.length > 0 ? [{ xLabel: parameter, xLog, panels }] : [],
    remarks: missed > 0 ? [`Left out: ${counted(missed, 'value')} at which the problem was not solved.`] : [],
  };
}

export function planSweep(text: string, parameter: string, { min, max, logarithmic }: Scale, count: number): Plan {
  const values = Array.from({ length: count }, (_, i) => {
    const share = i / (count - 1);
    return Number((logarithmic ? min * (max / min) ** share : min + share * (max - min)).toPrecision(12));
  });
  return {
    trials: values.map((value) => ({ text: withParameter(text, parameter, value) })),
    report: (measurements) => report(parameter, values, logarithmic, measurements),
  };
}
