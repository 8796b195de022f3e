// The many ways in which people spell one thing.

const LOWER_GREEK = 'αβγδεζηθικλμνξοπρστυφχψω';
export const GREEK_NAMES: readonly string[] =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega'.split(
    ' ',
  );

const SPELLED = new Map<string, string>(
  GREEK_NAMES.flatMap((name, i) => [
    [LOWER_GREEK[i], name],
    [LOWER_GREEK[i].toUpperCase(), name[0].toUpperCase() + name.slice(1)],
  ]),
).set('ς', 'sigma');

/** How many primes each mark stands for. */
export const PRIME_MARKS: Readonly<Record<string, number>> = {
  "'": 1,
  '′': 1,
  '’': 1,
  '‘': 1,
  '´': 1,
  '`': 1,
  ʹ: 1,
  ʼ: 1,
  '"': 2,
  '″': 2,
  '”': 2,
  '“': 2,
  '‴': 3,
  '⁗': 4,
};

/** A name with its primes, in the one spelling by which names are compared. */
export function plainName(name: string): string {
  // NFKC turns subscripts, mathematical italics and the variant Greek letters into plain ones.
  const plain = name
    .trim()
    .replace(/[^\w']/gu, (mark) => (mark in PRIME_MARKS ? "'".repeat(PRIME_MARKS[mark]) : mark))
    .normalize('NFKC')
    .replace(/[Α-ω]/g, (letter) => SPELLED.get(letter) ?? letter);
  return plain.replace(/^lambda(?='*$)/i, 'lambda');
}

/** The number of insertions, deletions, changes and swaps of neighbours that turn a into b. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, changed, swapped ? rows[i - 2][j - 2] + 1 : Infinity);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The candidate that `word` is most likely a slip for; the first of equally likely ones. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 40) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = typed.length < 3 ? 1 : typed.length < 6 ? 2 : 3;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const shortened =
      Math.min(typed.length, known.length) >= 3 && (known.startsWith(typed) || typed.startsWith(known))
        ? 1.5
        : Infinity;
    const distance = Math.min(shortened, Math.abs(known.length - typed.length) < 3 ? editDistance(typed, known) : 3);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** `a, b and c`. */
export function listed(words: readonly string[], conjunction: string = 'and'): string {
  const shown = words.length > 12 ? [...words.slice(0, 11), `${words.length - 11} more`] : words;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** `1 condition`, `2 conditions`. */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Text from outside, made fit to stand in a message: on one line, short, and without control characters. */
export function excerpt(text: string): string {
  const plain = text.slice(0, 200).replace(/[\s\p{C}]+/gu, ' ');
  return plain.length > 60 ? `${plain.slice(0, 57).replace(/\p{Cs}$/u, '')}...` : plain;
}
