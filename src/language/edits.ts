// The small changes of a text that sliders and pickers make. They keep comments and layout, and work on broken texts too.
import { isEquals, isWord, tokenize, type Token } from './lexer.ts';
import { between, type Range } from './source.ts';
import { plainName } from './spelling.ts';
import { splitStatements, type Clause } from './split.ts';
import { settingNamed } from './vocabulary.ts';

/** Replaces the characters from the offset `start` up to `end`. */
export interface Edit extends Range {
  readonly replacement: string;
}

export function applyEdit(text: string, edit: Edit | undefined): string {
  return edit ? text.slice(0, edit.start) + edit.replacement + text.slice(edit.end) : text;
}

/** The shortest text that reads back as the same number, with `1e-4` for 0.0001. */
export function numberText(value: number): string {
  const size = Math.abs(value);
  if (size === Infinity) return value > 0 ? 'inf' : '-inf';
  const isExtreme = size !== 0 && (size < 1e-3 || size >= 1e6);
  return isExtreme ? value.toExponential().replace('e+', 'e') : String(value);
}

const clausesOf = (text: string): Clause[] => splitStatements(tokenize(text).tokens);
const rangeOf = (tokens: readonly Token[]): Range => between(tokens[0], tokens[tokens.length - 1]);

function appendLine(text: string, line: string): Edit {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const isOnNewLine = text === '' || /[\r\n]$/.test(text);
  return { start: text.length, end: text.length, replacement: isOnNewLine ? line + lineEnd : lineEnd + line };
}

/** Replaces what follows the token at `sign`, up to `end`. */
function replaceAfter(tokens: readonly Token[], sign: number, replacement: string, end: number = tokens.length): Edit {
  if (sign + 1 < end) return { ...rangeOf(tokens.slice(sign + 1, end)), replacement };
  return { start: tokens[sign].end, end: tokens[sign].end, replacement: ` ${replacement}` };
}

/** Nothing where the text gives the name no value. */
export function setParameter(text: string, name: string, value: number): Edit | undefined {
  for (const { keyword, tokens } of clausesOf(text)) {
    // In `a = b = 1` the value is b's.
    let sign = -1;
    while (tokens[sign + 1]?.kind === 'name' && isEquals(tokens[sign + 2])) sign += 2;
    if (keyword || sign < 0 || tokens[sign - 1].text !== plainName(name)) continue;
    const slider = tokens.findIndex((token, i) => i > sign && isWord(token, 'in'));
    return replaceAfter(tokens, sign, numberText(value), slider < 0 ? undefined : slider);
  }
  return undefined;
}

const plainKey = (key: string): string => key.replace(/^[^(]*/, (base) => settingNamed(base)?.key ?? base);

function findSetting(clauses: readonly Clause[], key: string): number {
  return clauses.findIndex(({ keyword, tokens, first }) => {
    const words = tokens.slice(first, tokens.findIndex(isEquals)).map((token) => token.text);
    return keyword === 'set' && tokens.some(isEquals) && plainKey(words.join('')) === plainKey(plainName(key));
  });
}

/** Removes the statement with its separator, and its line where nothing else stands on it. */
function removeClause(text: string, clauses: readonly Clause[], index: number): Edit {
  const { tokens, first } = clauses[index];
  const next = clauses.at(index + 1);
  // The next setting of a list keeps the `set`.
  if (next?.keyword === 'set' && next.first === 0)
    return { start: tokens[first].start, end: next.tokens[0].start, replacement: '' };
  const { start, end } = rangeOf(tokens);
  const lead = text.slice(Math.max(text.lastIndexOf('\n', start), text.lastIndexOf('\r', start)) + 1, start);
  const [trail, separator, lineEnd] = /^[ \t]*([;,]?)[ \t]*(\r\n?|\n|$)?/.exec(text.slice(end)) as (
    | string
    | undefined
  )[] as string[];
  if (lead.trim() === '')
    return { start: start - (lineEnd === undefined ? 0 : lead.length), end: end + trail.length, replacement: '' };
  if (separator && lineEnd === undefined) return { start, end: end + trail.length, replacement: '' };
  return { start: start - (lead.length - lead.trimEnd().slice(0, -1).length), end, replacement: '' };
}

/** `undefined` and `auto` remove the setting; then there is no edit where the text does not have it. */
export function setSetting(
  text: string,
  key: string,
  value: string | number | readonly number[] | undefined,
): Edit | undefined {
  const clauses = clausesOf(text);
  const index = findSetting(clauses, key);
  if (value === undefined || value === 'auto') return index < 0 ? undefined : removeClause(text, clauses, index);
  const written =
    typeof value === 'string'
      ? value
      : typeof value === 'number'
        ? numberText(value)
        : `[${value.map(numberText).join(', ')}]`;
  if (index < 0) return appendLine(text, `set ${key} = ${written}`);
  const { tokens } = clauses[index];
  return replaceAfter(tokens, tokens.findIndex(isEquals), written);
}

/** Adds the line `continue name from value`, or changes the one that is there. */
export function setContinuation(text: string, name: string, from: number): Edit {
  const tokens = clausesOf(text).find(
    (clause) =>
      clause.keyword === 'continue' && clause.tokens[1]?.text === plainName(name) && isWord(clause.tokens[2], 'from'),
  )?.tokens;
  return tokens
    ? replaceAfter(tokens, 2, numberText(from))
    : appendLine(text, `continue ${name} from ${numberText(from)}`);
}
