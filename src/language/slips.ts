// A statement that cannot be parsed is often a habit from elsewhere. This names the habit instead of the token.
import { builtinFunction } from './builtins.ts';
import { isEquals, isInequality, isSign, isWord, type Token } from './lexer.ts';
import { after, before, between, Mistake, type Range, type Source } from './source.ts';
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

interface Habit {
  /** On the statement's tokens in their plain spelling, with one space between them. */
  readonly pattern: RegExp;
  readonly message: string;
  /** The whole statement, in terms of the pattern's groups. */
  readonly mended?: string;
}

const INTERVAL = 'An interval is written x in [a, b].';
const PIECEWISE = 'Write a function with pieces as f(x) = if(x < 0.5, a, b).';
/** Longer statements are not matched: no habit shows in them, and the patterns could take long. */
const MAX_TOKENS = 60;

const HABITS: readonly Habit[] = [
  { pattern: /^(\w+) (?:=|:) [[(] ([^,]+) , ([^,]+) [\])]$/, message: INTERVAL, mended: '$1 in [$2, $3]' },
  {
    pattern: /^(\w+) (?:=|:|in|from|between) (?:\[ )?([^:[]+) (?:\.\.|:(?: [^:]+ :)?|to|and) ([^:\]]+)(?: \])?$/,
    message: INTERVAL,
    mended: '$1 in [$2, $3]',
  },
  { pattern: /^(\w+) in (?:[[\]] )?([^,]+) , ([^,[\]]+)(?: [[\]])?$/, message: INTERVAL, mended: '$1 in [$2, $3]' },
  { pattern: /^(?:interval |domain )?(?:: )?\[ ([^,]+) , ([^,]+) \]$/i, message: INTERVAL, mended: 'x in [$1, $2]' },
  {
    pattern: /^(.+ = .+) (?:for|on|where) (.+ <=? \w+ <=? .+)$/,
    message: 'Give the interval a line of its own.',
    mended: '$1\n$2',
  },
  {
    pattern: /^(\w+(?: '+)*) \( \w+ = ([^()]+) \)(.*)$/,
    message: 'Write only the point in the bracket, as in y(0).',
    mended: '$1($2)$3',
  },
  { pattern: /^(.+) \^ ('.*)$/, message: "A prime needs no ^: write y''.", mended: '$1$2' },
  {
    pattern: /\) (?:(?:is )?(?:finite|bounded|regular)|< inf)$/i,
    message: 'A solution is bounded at a singular end without a condition: leave this out.',
  },
  { pattern: /^[a-z ]{2,30} : (.+ = .+)$/i, message: 'A statement takes no label.', mended: '$1' },
  { pattern: /= .* (?:if|for|when|else|otherwise) [^(]/i, message: PIECEWISE },
  { pattern: /= .+ at .+ , /, message: 'A condition stands at one point: write one for each.' },
  {
    pattern: /^\w+ = (?:[[{] )?[^,()]+(?: , [^,()]+)+$/,
    message: 'A parameter has one value. For a slider add a range: a = 1 in [0, 2].',
  },
];

function habitOf(tokens: readonly Token[], range: Range): Mistake | undefined {
  if (tokens.length > MAX_TOKENS || range.end - range.start > 10 * MAX_TOKENS) return undefined;
  const plain = tokens.map(({ text }) => text).join(' ');
  const habit = HABITS.find(({ pattern }) => pattern.test(plain));
  if (!habit?.mended) return habit && new Mistake('syntax', range, habit.message);
  const replacement = plain
    .replace(habit.pattern, habit.mended)
    .replace(/ ?([*/^(]) | (?=[)\]',])|(?<=[[=,] ?-) /g, '$1');
  return new Mistake('syntax', range, habit.message, { range, replacement });
}

/** A word that has no meaning, before a name or a number at the start of a statement. */
export function misspeltKeyword(source: Source, [first, second]: readonly Token[]): Mistake | undefined {
  const isWordThenOperand =
    first.kind === 'name' && second?.spaced && (second.kind === 'name' || second.kind === 'number');
  if (!isWordThenOperand || isWord(second, 'in') || builtinFunction(first.text)) return undefined;
  const opening = `No statement begins with ${source.quote(first)}`;
  if (isWord(first, 'let', 'var', 'const', 'def', 'define', 'param', 'parameter', 'solve', 'where', 'with', 'for')) {
    const range = { start: first.start, end: second.start };
    return new Mistake('syntax', first, `${opening}: leave it out, or begin a remark with #.`, {
      range,
      replacement: '',
    });
  }
  const keyword = closest(first.text, Object.keys(KEYWORDS));
  return keyword
    ? new Mistake('syntax', first, `${opening}; did you mean ${keyword}?`, { range: first, replacement: keyword })
    : undefined;
}

function withoutEquals(tokens: readonly Token[], range: Range): Mistake | undefined {
  if (tokens.some((token) => isEquals(token) || isInequality(token) || isWord(token, 'in'))) return undefined;
  if (isSign(tokens[0], '+', '-', '*', '/')) {
    const message = `This line has no "=". To go on from the line above, end that line with the "${tokens[0].text}".`;
    return new Mistake('syntax', range, message);
  }
  const isProse = tokens.slice(0, 2).every(({ kind, text }) => kind === 'name' && text.length > 1);
  const repair = isProse
    ? { range: before(range), replacement: '# ', title: 'Make it a comment' }
    : { range: after(range), replacement: ' = 0', title: 'Add = 0' };
  const advice = isProse ? 'If it is a remark, begin it with #.' : 'An equation or a condition needs two sides.';
  return new Mistake('syntax', range, `This statement has no "=". ${advice}`, repair);
}

function withUsage(keyword: Keyword, { complaint }: Mistake, range: Range): Mistake {
  const message = `${complaint.message} The form is: ${KEYWORDS[keyword].example}`;
  return new Mistake(complaint.code, complaint.range ?? range, message, ...(complaint.repairs ?? []));
}

export function explainSyntax(source: Source, { keyword, tokens }: Clause, mistake: Mistake): Mistake {
  const { code, range: place } = mistake.complaint;
  if (!place || !['syntax', 'stray-character', 'bracket'].includes(code)) return mistake;
  const range = between(tokens[0], tokens[tokens.length - 1]);
  const habit = keyword ? undefined : habitOf(tokens, range);
  const comma = decimalComma(source, range);
  const { start = 0, end = 0 } = comma?.complaint.range ?? {};
  if (comma && start <= place.end && place.start <= end && habit?.message !== INTERVAL) return comma;
  if (code === 'bracket' && habit?.message === INTERVAL && isSign(tokens[2], '[')) return mistake;
  if (keyword) return code === 'syntax' ? withUsage(keyword, mistake, range) : mistake;
  const isCutShort = code === 'syntax' && (place.end === range.end || place.start === range.start);
  return habit ?? (isCutShort ? withoutEquals(tokens, range) : undefined) ?? mistake;
}
