// Text -> tokens. Every other spelling of a sign, a prime or a name ends here.
import type { Range } from './source.ts';
import { plainName, PRIME_MARKS } from './spelling.ts';

export interface Token extends Range {
  readonly kind: 'number' | 'name' | 'prime' | 'sign' | 'newline' | 'stray' | 'end';
  /** In the plain spelling. */
  readonly text: string;
  /** Whether white space stands before it. */
  readonly spaced: boolean;
}

const SIGN_SPELLINGS: Readonly<Record<string, string>> = {
  '^': '** .** .^ ˆ',
  '*': '.* · × ⋅ ∙ ∗ • \\cdot \\times',
  '/': './ ÷ ∕ ⁄',
  '-': '− – — ‐ ‑ ‒',
  '=': ':=',
  '<=': '≤ ⩽ ≦ =< \\le \\leq',
  '>=': '≥ ⩾ ≧ \\ge \\geq',
  '!=': '≠ ~=',
  '..': '… ...',
  '->': '→',
};
const NAME_SPELLINGS: Readonly<Record<string, string>> = {
  inf: '∞ \\infty',
  in: '∈ ∊',
  sqrt: '√',
  integral: '∫',
  and: '&& & ∧',
  or: '|| ∨',
  Delta: '∆',
};

const invert = (table: Readonly<Record<string, string>>): [string, string][] =>
  Object.entries(table).flatMap(([plain, others]) =>
    others.split(' ').map((other): [string, string] => [other, plain]),
  );

const SIGNS = new Map([
  ...invert(SIGN_SPELLINGS),
  ...'+ - * / ^ ( ) [ ] { } , ; = == < <= > >= != .. ->'.split(' ').map((sign): [string, string] => [sign, sign]),
]);
const NAMED_SIGNS = new Map(invert(NAME_SPELLINGS));
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

const BREAK = String.raw`\n\r\v\f\x85\u2028\u2029`;
const GREEK = String.raw`\p{Script=Greek}µ\u{1D6A8}-\u{1D7CB}`;
const LETTER = String.raw`(?![${GREEK}ʹʼˆ])[\p{L}_]`;
const DIGIT = String.raw`[\d₀-₉]`;
const alternatives = [...SIGNS.keys(), ...NAMED_SIGNS.keys()]
  .toSorted((a, b) => b.length - a.length)
  .map((sign) => sign.replace(/[\\^$.*+()[\]{}|/]/g, '\\$&') + (/\w$/.test(sign) ? '(?![a-z])' : ''));

const sticky = (pattern: string): RegExp => new RegExp(pattern, 'uy');
/** White space, a terminal's colour codes, and the `...` or `\` with which MATLAB and Python go on to the next line. */
const BLANK = sticky(String.raw`[^\S${BREAK}]+|[\p{Cf}\x1a]+|\x1b\[[\d;]*[mK]|(?:\.\.\.|\\)[ \t]*(?:\r\n?|\n)`);
const COMMENT = sticky(`(?:#|%|//)[^${BREAK}]*`);
const NEWLINE = sticky(String.raw`\r\n|[${BREAK}]`);
const NUMBER = sticky(String.raw`(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eEdD][-+−–]?\d+)?`);
const PREFIX = sticky(String.raw`(?:np|numpy|math|Math)\.(?=[a-zA-Z])`);
const PLAIN_NAME = sticky(String.raw`[a-zA-Z_]\w*(?![^\0-\x7f]|\w)`);
const NAME = sticky(
  String.raw`(?=\p{L})[${GREEK}]${DIGIT}*(?:_[\p{L}\d_]*)?|${LETTER}(?:${LETTER}|${DIGIT}|\p{M}|(?<=_)[${GREEK}])*`,
);
const SIGN = sticky(alternatives.join('|'));
const POWER = sticky(`⁻?[${SUPERSCRIPTS}]+`);

export interface Lexed {
  readonly tokens: Token[];
  readonly comments: Range[];
}

export function tokenize(text: string): Lexed {
  const tokens: Token[] = [];
  const comments: Range[] = [];
  let start = 0;
  let end = 0;
  let spaced = false;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = end;
    const word = pattern.exec(text)?.[0];
    end += word?.length ?? 0;
    return word;
  };
  const push = (kind: Token['kind'], plain: string): void => {
    tokens.push({ kind, text: plain, start, end, spaced });
    spaced = kind === 'newline';
  };
  for (; start < text.length; start = end) {
    let word: string | undefined;
    if (take(BLANK)) spaced = true;
    else if (take(COMMENT)) comments.push({ start, end });
    else if (take(NEWLINE)) push('newline', '');
    else if ((word = take(NUMBER))) push('number', word.replace(/[dD]/, 'e').replace(/[−–]/, '-'));
    else if (take(PREFIX)) {
      // `np.e` and `math.gamma` are built-in whatever the text defines: capitals name the same function.
      word = take(NAME) ?? '';
      push('name', word === 'e' ? 'EXP' : word.toUpperCase());
      if (word === 'e') for (const sign of '(1)') push(sign === '1' ? 'number' : 'sign', sign);
    } else if ((word = take(PLAIN_NAME))) push('name', word.length === 6 ? plainName(word) : word);
    else if (text[start] in PRIME_MARKS) push('prime', "'".repeat(PRIME_MARKS[text[end++]]));
    else if ((word = take(SIGN)))
      push(SIGNS.has(word) ? 'sign' : 'name', SIGNS.get(word) ?? NAMED_SIGNS.get(word) ?? '');
    else if ((word = take(NAME))) push('name', plainName(word));
    else if ((word = take(POWER))) {
      push('sign', '^');
      if (word[0] === '⁻') push('sign', '-');
      push('number', word.replace('⁻', '').normalize('NFKC'));
    } else {
      word = String.fromCodePoint(text.codePointAt(start) ?? 0);
      end += word.length;
      // Full-width signs, as East Asian keyboards type them.
      const sign = SIGNS.get(word.normalize('NFKC'));
      push(sign ? 'sign' : 'stray', sign ?? word);
    }
  }
  return { tokens, comments };
}

export const isSign = (token: Token | undefined, ...signs: string[]): boolean =>
  token?.kind === 'sign' && signs.includes(token.text);
/** Keywords ignore case. */
export const isWord = (token: Token | undefined, ...words: string[]): boolean =>
  token?.kind === 'name' && words.includes(token.text.toLowerCase());
export const opens = (token: Token | undefined): boolean => isSign(token, '(', '[', '{');
export const closes = (token: Token | undefined): boolean => isSign(token, ')', ']', '}');
export const isEquals = (token: Token | undefined): boolean => isSign(token, '=', '==');
export const isInequality = (token: Token | undefined): boolean => isSign(token, '<', '<=', '>', '>=');
