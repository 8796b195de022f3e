// A statement that cannot be parsed is often a habit from elsewhere. This names the habit instead of the token.
import { isEquals, isSign, isWord, opens, type Token } from './lexer.ts';
import { between, Mistake, type Range, type Source } from './source.ts';
import { closest } from './spelling.ts';
import type { Clause } from './split.ts';
import { KEYWORDS, type Keyword } from './vocabulary.ts';

/** The mistake of writing `0,5`, where the range holds such a number. */
export function decimalComma(source: Source, within: Range): Mistake | undefined {
  const match = /(?<![\w.])(\d+),(\d+)(?![\d.])/.exec(source.slice(within));
  if (!match) return undefined;
  const range = { start: within.start + match.index, end: within.start + match.index + match[0].length };
  const [, whole, rest] = match;
  const readings = [`${whole}.${rest}`, ...(rest.length === 3 && whole !== '0' ? [whole + rest] : [])];
  const advice = match[0].length < 30 ? `write ${readings.join(' or ')}` : 'use a point';
  const message = `${source.quote(range)} has a decimal comma: ${advice}.`;
  return new Mistake('decimal-comma', range, message, ...readings.map((replacement) => ({ range, replacement })));
}

/** `x = [0, 1]`, `x = 0..1`, `x = 0:1` and `x from 0 to 1`. */
function intervalHabit(source: Source, tokens: readonly Token[], range: Range): Mistake | undefined {
  if (tokens[0].kind !== 'name' || tokens.length > 30) return undefined;
  if (!isEquals(tokens[1]) && !isWord(tokens[1], 'in', 'from', 'on', 'between') && tokens[1]?.text !== ':')
    return undefined;
  const rest = source.slice({ start: tokens[1].end, end: range.end }).trim();
  const match = /^[[(]([^,]+),([^,]+)[\])]$/.exec(rest) ?? /^([^:]+?)(?:\.\.+|:|\sto\s|\sand\s)([^:]+)$/.exec(rest);
  if (!match || (isWord(tokens[1], 'in') && opens(tokens[2]))) return undefined;
  const replacement = `${source.slice(tokens[0])} in [${match[1].trim()}, ${match[2].trim()}]`;
  const message = `An interval is written ${source.quote(tokens[0])} in [a, b].`;
  return new Mistake('syntax', range, message, { range, replacement });
}

function misspeltKeyword(source: Source, [first, second]: readonly Token[]): Mistake | undefined {
  if (first.kind !== 'name' || !second?.spaced || (second.kind !== 'name' && second.kind !== 'number'))
    return undefined;
  const keyword = closest(first.text, Object.keys(KEYWORDS));
  if (!keyword) return undefined;
  const message = `No statement begins with ${source.quote(first)}; did you mean ${keyword}?`;
  return new Mistake('syntax', first, message, { range: first, replacement: keyword });
}

function withoutEquals(source: Source, tokens: readonly Token[], range: Range): Mistake | undefined {
  if (tokens.some((token) => isEquals(token) || isWord(token, 'in'))) return undefined;
  if (isSign(tokens[0], '+', '-', '*', '/')) {
    const message = `This line has no "=". To go on from the line above, end that line with the "${tokens[0].text}".`;
    return new Mistake('syntax', range, message);
  }
  const isProse = tokens.slice(0, 2).every(({ kind, text }) => kind === 'name' && text.length > 1);
  const repair = isProse
    ? { range, replacement: `# ${source.slice(range)}`, title: 'Make it a comment' }
    : { range, replacement: `${source.slice(range)} = 0`, title: 'Add = 0' };
  const advice = isProse ? 'If it is a remark, begin it with #.' : 'An equation or a condition needs two sides.';
  return new Mistake('syntax', range, `This statement has no "=". ${advice}`, repair);
}

function withUsage(keyword: Keyword, { complaint }: Mistake, range: Range): Mistake {
  const message = `${complaint.message} The form is: ${KEYWORDS[keyword].example}`;
  return new Mistake(complaint.code, complaint.range ?? range, message, ...(complaint.repairs ?? []));
}

export function explainSyntax(source: Source, { keyword, tokens }: Clause, mistake: Mistake): Mistake {
  const { code, range: place } = mistake.complaint;
  if (code !== 'syntax' && code !== 'stray-character') return mistake;
  const range = between(tokens[0], tokens[tokens.length - 1]);
  const interval = keyword ? undefined : intervalHabit(source, tokens, range);
  const comma = place && decimalComma(source, range);
  const { start = 0, end = 0 } = comma?.complaint.range ?? {};
  if (comma && start <= place.end && place.start <= end && !(interval && isSign(tokens[2], '['))) return comma;
  if (keyword) return code === 'syntax' ? withUsage(keyword, mistake, range) : mistake;
  const isCutShort = code === 'syntax' && (place?.end === range.end || place?.start === range.start);
  return (
    interval ??
    misspeltKeyword(source, tokens) ??
    (isCutShort ? withoutEquals(source, tokens, range) : undefined) ??
    mistake
  );
}
