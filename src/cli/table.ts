// Numbers and tables for people.

/** The value, rounded to the last place that an error of `relative * (1 + |value|)` leaves standing. */
export function supportedDigits(value: number, relative: number): string {
  if (!Number.isFinite(value)) return '-';
  const error = Math.max(relative, Number.EPSILON) * (1 + Math.abs(value));
  const place = Math.floor(Math.log10(error)) + 1;
  const magnitude = Math.floor(Math.log10(Math.abs(value)));
  if (!(place <= 0)) return value.toExponential(Math.max(magnitude - place, 0) || 0).replace('e+', 'e');
  return value.toFixed(-place).replace(/^-(?=[0.]*$)/, '');
}

/** A point or a parameter, without the noise of rounding. */
export const plainNumber = (value: number): string => String(Number(value.toPrecision(12))).replace('Infinity', 'inf');

/** Pads numbers so that their decimal points stand in line. */
function alignPoints(cells: readonly string[]): string[] {
  const tail = (cell: string): number => cell.length - cell.search(/[.e]|$/);
  const longest = cells.reduce((most, cell) => Math.max(most, tail(cell)), 0);
  return cells.map((cell) => cell + ' '.repeat(longest - tail(cell)));
}

export type Column = readonly [heading: string, cells: readonly string[]];

export function numberTable(columns: readonly Column[]): string {
  const padded = columns.map(([heading, cells]) => {
    const all = [heading, ...alignPoints(cells)];
    const width = all.reduce((most, cell) => Math.max(most, cell.length), 0);
    return all.map((cell) => cell.padStart(width));
  });
  return padded[0]
    .map((_, row) =>
      padded
        .map((column) => column[row])
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
