export interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The one shortest replacement that turns `before` into `after`, so that the cursor and the folds stay put. */
export function difference(before: string, after: string): Replacement {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let tail = 0;
  while (tail < shorter - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail) };
}
