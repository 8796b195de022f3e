// A place among the tokens of one statement, and what to say when the next token is not the one expected.
import { closes, isEquals, isSign, isWord, opens, type Token } from './lexer.ts';
import { after, between, Mistake, type Source } from './source.ts';
import type { Name } from './syntax.ts';

const CLOSING: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

const STRAY_ADVICE: Readonly<Record<string, string>> = {
  '|': 'Write abs(y) for an absolute value.',
  '!': 'Write gamma(n + 1) for a factorial.',
  '\\': 'LaTeX commands are not read: write lambda, sin(x) and (a)/(b).',
  $: 'Leave out the dollar signs of LaTeX.',
  '?': 'Write if(test, a, b) for a choice.',
  ':': 'Write 0..9 for a run of indices, [0, 1] for an interval, and # before a remark.',
  '.': 'Write * for a product.',
  '@': "Write f(x) = ... for a function, and y' = 0 at 1 for a condition.",
  '∂': "Only ordinary derivatives are read: write y' or dy/dx.",
  '±': 'Write one line for each sign.',
  '°': 'Angles are in radians: multiply degrees by pi/180.',
  '\uFFFD': 'It was lost when the text was converted; type it again.',
};

export class Cursor {
  readonly source: Source;
  readonly tokens: readonly Token[];
  position: number;
  private readonly last: Token;

  constructor(source: Source, tokens: readonly Token[], position: number = 0) {
    this.source = source;
    this.tokens = tokens;
    this.position = position;
    this.last = { kind: 'end', text: '', spaced: true, ...after(tokens[tokens.length - 1]) };
  }

  get previous(): Token {
    return this.tokens[this.position - 1] ?? this.last;
  }

  get isDone(): boolean {
    return this.position >= this.tokens.length;
  }

  peek(ahead: number = 0): Token {
    return this.tokens[this.position + ahead] ?? this.last;
  }

  next(): Token {
    return this.tokens[this.position++] ?? this.last;
  }

  takeSign(...signs: string[]): Token | undefined {
    return isSign(this.peek(), ...signs) ? this.next() : undefined;
  }

  takeWord(word: string): Token | undefined {
    return isWord(this.peek(), word) ? this.next() : undefined;
  }

  name(): Name {
    if (this.peek().kind !== 'name') throw this.unexpected('a name');
    const { text, start, end } = this.next();
    return { kind: 'name', name: text, start, end };
  }

  expectWord(word: string): void {
    if (!this.takeWord(word)) throw this.unexpected(`"${word}"`);
  }

  expectEquals(): void {
    if (!this.takeSign('=', '==')) throw this.unexpected('"="');
  }

  expectEnd(): void {
    if (!this.isDone) throw this.unexpected('the end of the statement');
  }

  /** Takes the partner of an opening bracket; the ends of an interval may differ in kind. */
  close(opening: Token, anyKind: boolean = false): Token {
    const token = this.peek();
    const wanted = CLOSING[opening.text];
    if (isSign(token, wanted) || (anyKind && closes(token))) return this.next();
    if (closes(token)) {
      const message = `The bracket "${opening.text}" is closed by "${token.text}".`;
      throw new Mistake('bracket', token, message, { range: token, replacement: wanted });
    }
    if (token.kind !== 'end' && !isEquals(token)) throw this.unexpected(`"${wanted}"`);
    const repair = { range: after(this.previous), replacement: wanted, title: `Add ${wanted}` };
    throw new Mistake('bracket', opening, `This bracket is never closed: a "${wanted}" is missing.`, repair);
  }

  unexpected(wanted: string): Mistake {
    const { source, previous } = this;
    const token = this.peek();
    const typed = source.quote(token);
    if (token.kind === 'stray') return this.strayCharacter(token);
    if (token.kind === 'end') {
      return new Mistake(
        'syntax',
        previous,
        `The statement ends after "${source.quote(previous)}", but needs ${wanted}.`,
      );
    }
    if (isSign(token, '->')) return new Mistake('syntax', token, 'Write a limit as a condition, such as y(inf) = 0.');
    if (closes(token) && !this.tokens.slice(0, this.position).some(opens)) return this.unopened(token);
    if (closes(token) && this.tokens.filter(closes).length > this.tokens.filter(opens).length)
      return this.unopened(token);
    const place = this.position > 0 ? ` after "${source.quote(previous)}"` : '';
    return new Mistake('syntax', token, `Expected ${wanted}${place}, but found "${typed}".`);
  }

  private unopened(token: Token): Mistake {
    return new Mistake('bracket', token, `This "${token.text}" closes no bracket.`, { range: token, replacement: '' });
  }

  private strayCharacter(token: Token): Mistake {
    const { text } = token;
    const code = (text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    const shown = /[\p{C}\p{M}\p{Z}]/u.test(text) ? `U+${code}` : `"${text}"`;
    const message = `The character ${shown} has no meaning here. ${STRAY_ADVICE[text] ?? ''}`.trim();
    const partner = this.tokens.slice(this.position + 1).find((other) => other.text === '|');
    if (text === '|' && partner) {
      const replacement = `abs(${this.source.slice({ start: token.end, end: partner.start })})`;
      return new Mistake('stray-character', token, message, { range: between(token, partner), replacement });
    }
    const fraction = /^(\d+)⁄(\d+)$/.exec(text.normalize('NFKC'));
    const repairs = fraction ? [{ range: token, replacement: `(${fraction[1]}/${fraction[2]})` }] : [];
    return new Mistake('stray-character', token, message, ...repairs);
  }
}
