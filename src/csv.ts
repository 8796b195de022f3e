// Results as CSV, from their JSON form.
import type { ResultJson, Values } from './json.ts';

export type Cell = string | number | null | undefined;
export type CsvTable = 'solution' | 'eigenvalues' | 'eigenfunctions' | 'density' | 'branch';

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers stay numbers. */
function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const rowsToCsv = (rows: readonly (readonly Cell[])[]): string =>
  rows.map((row) => `${row.map(cellText).join(',')}\n`).join('');

/** The tables that the result has, the main one first. */
export function csvTables({ values, eigenvalues, density, branch }: ResultJson): CsvTable[] {
  const present = {
    branch,
    solution: values,
    density: density?.length,
    eigenvalues: eigenvalues && (eigenvalues.length > 0 || !density?.length),
    eigenfunctions: eigenvalues?.length,
  };
  return (Object.keys(present) as CsvTable[]).filter((table) => present[table]);
}

function rowsOf(result: ResultJson, variable: string, table: CsvTable): Cell[][] {
  const { at = [], values = {}, eigenvalues = [], density = [], branch } = result;
  const overPoints = (columns: readonly (readonly [string, readonly Cell[]])[]): Cell[][] => [
    [variable, ...columns.map(([name]) => name)],
    ...at.map((x, i) => [x, ...columns.map(([, column]) => column[i])]),
  ];
  const labelled = (columns: Values, label: (name: string) => string): [string, Cell[]][] =>
    Object.entries(columns).map(([name, column]) => [label(name), column]);
  switch (table) {
    case 'solution':
      return overPoints([
        ...Object.entries(values),
        ...Object.entries(result.constants ?? {}).map(([name, value]) => [name, at.map(() => value)] as const),
      ]);
    case 'eigenfunctions':
      return overPoints(
        eigenvalues.flatMap(({ index, values: real, imagValues = {} }) => [
          ...labelled(real, (name) => `${name}[${index}]`),
          ...labelled(imagValues, (name) => `imag ${name}[${index}]`),
        ]),
      );
    case 'eigenvalues':
      return [
        ['index', 'value', 'imag', 'errorEstimate'],
        ...eigenvalues.map(({ index, value, imag, errorEstimate }) => [index, value, imag, errorEstimate]),
      ];
    case 'density':
      return [['t', 'rho'], ...density.map(({ t, rho }) => [t, rho])];
    case 'branch':
      return [[branch?.parameter, 'norm'], ...(branch?.points.map(({ parameter, norm }) => [parameter, norm]) ?? [])];
  }
}

/** Empty where the result has no answer. */
export function toCsv(
  result: ResultJson,
  variable: string,
  table: CsvTable | undefined = csvTables(result).at(0),
): string {
  return table ? rowsToCsv(rowsOf(result, variable, table)) : '';
}
