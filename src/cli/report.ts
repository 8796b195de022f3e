// A result in words and tables.
import type { Curves } from '../curves.ts';
import { counted } from '../language/spelling.ts';
import type { Endpoint } from '../outcome.ts';
import type { Result } from '../result.ts';
import { printable } from './command.ts';
import { numberTable, plainNumber, supportedDigits, type Column } from './table.ts';

const DEFAULT_ROWS = 11;
/** Values of `rho` along a curve, and points of a branch. */
const MAX_CURVE_ROWS = 41;

const STATUS_WORDS = {
  solved: 'Solved',
  inaccurate: 'Inaccurate: the answer below is not known to meet the tolerance',
  failed: 'Failed: there is no answer',
  invalid: 'Invalid',
};

const small = (value: number): string =>
  Number.isFinite(value) ? value.toExponential(1).replace('e+', 'e') : 'unknown';

function statusLines(result: Result): string[] {
  const { status, tolerance, errorEstimate, components = {}, milliseconds } = result;
  const mesh = result.mesh ?? result.solution?.mesh;
  const facts = [
    `tolerance ${tolerance.toExponential()}`,
    ...(errorEstimate !== undefined && status !== 'failed' ? [`error estimate ${small(errorEstimate)}`] : []),
    ...(mesh ? [counted(mesh.length - 1, 'interval')] : []),
    `${Math.round(milliseconds)} ms`,
  ];
  const chosen = Object.entries(components).map(([key, value]) => `${key} ${value}`);
  return [
    `${STATUS_WORDS[status]} (${facts.join(', ')}).`,
    ...(chosen.length > 0 ? [`Used: ${chosen.join(', ')}.`] : []),
  ];
}

function endInWords({ type, oscillatory, threshold, uncertain }: Endpoint): string {
  const above = threshold === undefined ? 'a threshold' : plainNumber(threshold);
  const oscillation = { never: '', always: ', oscillatory', 'above-threshold': `, oscillatory above ${above}` }[
    oscillatory
  ];
  return type + oscillation + (uncertain ? ' (uncertain)' : '');
}

function findingLines({ derivedConditions = [], conditioning, endpoints, spectrum }: Result): string[] {
  const lines = derivedConditions.length > 0 ? [`Derived conditions: ${derivedConditions.join('; ')}.`] : [];
  if (conditioning)
    lines.push(
      `Conditioning: kappa ${small(conditioning.kappa)}, sigma ${small(conditioning.sigma)}. ${conditioning.meaning}`,
    );
  if (endpoints) lines.push(`Left end: ${endInWords(endpoints[0])}. Right end: ${endInWords(endpoints[1])}.`);
  if (spectrum) {
    const { count, continuousFrom } = spectrum;
    const discrete = count === 'infinite' ? 'infinitely many eigenvalues' : counted(count, 'eigenvalue');
    lines.push(
      `Spectrum: ${discrete}, ${continuousFrom === null ? 'no continuous part' : `continuous from ${plainNumber(continuousFrom)}`}.`,
    );
  }
  return lines;
}

function evenPoints({ window: [left, right] }: Curves): number[] {
  const last = DEFAULT_ROWS - 1;
  return Array.from({ length: DEFAULT_ROWS }, (_, i) => (left * (last - i) + right * i) / last)
    .with(0, left)
    .with(last, right);
}

function valueColumns(
  curves: Curves,
  names: readonly string[],
  points: readonly number[],
  error: number,
  label: string = '',
): Column[] {
  const column = (heading: string, valueAt: (x: number) => number): Column => [
    heading + label,
    points.map((x) => supportedDigits(valueAt(x), error)),
  ];
  return names.flatMap((name) => [
    column(name, (x) => curves.evaluate(name, x)),
    ...(curves.isComplex ? [column(`imag ${name}`, (x) => curves.evaluateImag(name, x))] : []),
  ]);
}

function solutionTables(
  { constants }: Result,
  curves: Curves,
  variable: string,
  error: number,
  at?: readonly number[],
): string[] {
  const points = at ?? evenPoints(curves);
  const trueErrors = curves
    .samplePoints()
    .map((x) => curves.trueErrorAt(x))
    .filter((value) => !Number.isNaN(value));
  return [
    Object.entries(constants)
      .map(([name, value]) => `${name} = ${supportedDigits(value, error)}`)
      .join('\n'),
    numberTable([[variable, points.map(plainNumber)], ...valueColumns(curves, curves.names, points, error)]),
    trueErrors.length > 0 ? `True error: ${small(Math.max(...trueErrors))}.` : '',
  ];
}

function eigenTables({ eigenvalues = [], model }: Result, error: number, at?: readonly number[]): string[] {
  if (!model?.eigen || eigenvalues.length === 0) return [];
  const columns: Column[] = [
    ['index', eigenvalues.map(({ index }) => String(index))],
    [model.eigen.name, eigenvalues.map(({ value, errorEstimate }) => supportedDigits(value, errorEstimate))],
  ];
  if (eigenvalues.some(({ imag }) => imag !== 0))
    columns.push([
      'imaginary part',
      eigenvalues.map(({ imag, errorEstimate }) => supportedDigits(imag, errorEstimate)),
    ]);
  columns.push(['error estimate', eigenvalues.map(({ errorEstimate }) => small(errorEstimate))]);
  if (model.eigen.exact)
    columns.push([
      'true error',
      eigenvalues.map(({ value, exact = NaN }) => small(Math.abs(value - exact) / (1 + Math.abs(exact)))),
    ]);
  if (!at) return [numberTable(columns)];
  const names = model.functions.map(({ name }) => name);
  const functions = eigenvalues.flatMap((pair) =>
    valueColumns(pair.eigenfunction(), names, at, Math.max(error, pair.errorEstimate), `[${pair.index}]`),
  );
  return [numberTable(columns), numberTable([[model.variable, at.map(plainNumber)], ...functions])];
}

/** Evenly chosen rows, with the first, the last and those that must stay. */
function thinned<T>(rows: readonly T[], mustStay: (row: T) => boolean = () => false): T[] {
  const stride = Math.ceil(rows.length / MAX_CURVE_ROWS);
  return rows.filter((row, i) => i % stride === 0 || i === rows.length - 1 || mustStay(row));
}

function curveTables({ density = [], branch, model }: Result, error: number): string[] {
  const tables: string[] = [];
  if (density.length > 0) {
    const rows = model?.eigen?.density?.range ? thinned(density) : density;
    tables.push(
      numberTable([
        ['t', rows.map(({ t }) => plainNumber(t))],
        ['rho', rows.map(({ rho }) => supportedDigits(rho, error))],
      ]),
    );
  }
  if (branch) {
    const rows = thinned(branch.points, ({ fold }) => !!fold);
    const folds = branch.folds.map((fold) => `${branch.parameter} = ${supportedDigits(fold, error)}`);
    tables.push(
      `The branch has ${counted(branch.points.length, 'point')} and ${folds.length > 0 ? `turns at ${folds.join(', ')}` : 'no fold'}.`,
      numberTable([
        [branch.parameter, rows.map(({ parameter }) => supportedDigits(parameter, error))],
        [`max |${model?.functions[0].name}|`, rows.map(({ norm }) => supportedDigits(norm, Math.max(error, 1e-4)))],
      ]),
    );
  }
  return tables;
}

/** A failed solve shows no values: its last iterate is no answer. */
export function describeResult(title: string, result: Result, at?: readonly number[]): string {
  const { status, solution, model, tolerance, errorEstimate = 0 } = result;
  const error = Math.max(tolerance, errorEstimate);
  const heading = [...(title ? [title] : []), ...statusLines(result), ...findingLines(result)]
    .map(printable)
    .join('\n');
  const tables = [
    ...(solution && model && status !== 'failed' ? solutionTables(result, solution, model.variable, error, at) : []),
    ...eigenTables(result, tolerance, at),
    ...curveTables(result, error),
  ];
  return `${[heading, ...tables].filter(Boolean).join('\n\n')}\n`;
}
