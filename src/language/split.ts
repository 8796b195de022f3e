// Tokens -> the tokens of each statement.
import { closes, isEquals, isInequality, isSign, isWord, opens, type Token } from './lexer.ts';
import { KEYWORDS, settingNamed, type Keyword } from './vocabulary.ts';

export interface Clause {
  /** Its own, or that of the list which it goes on: `guess u = 1, v = 2`. */
  readonly keyword?: Keyword;
  /** Never empty. */
  readonly tokens: readonly Token[];
  /** Where the tokens after the keyword begin. */
  readonly first: number;
}

/** A keyword is a name like any other in `density = 2` and `density*y'' = 1`. */
function keywordOf([first, second]: readonly Token[]): Keyword | undefined {
  const word = first.kind === 'name' ? first.text.toLowerCase().replace(/^(unknown|eigenvalue)s$/, '$1') : '';
  if (!Object.hasOwn(KEYWORDS, word)) return undefined;
  if (word === 'density' && second && !isWord(second, 'at', 'in') && second.kind !== 'number') return undefined;
  const isOperand =
    second?.kind === 'prime' || (second?.kind === 'sign' && !(word === 'find' && isSign(second, '-', '[')));
  return isOperand ? undefined : (word as Keyword);
}

/** The brackets that are closed before another statement begins. One left open does not swallow the lines below. */
function closedBrackets(tokens: readonly Token[]): Set<Token> {
  const closed = new Set<Token>();
  let open: Token[] = [];
  let lineStart = 0;
  for (const token of tokens) {
    if (token.kind === 'newline') lineStart = token.end;
    else if (opens(token)) open.push(token);
    else if (closes(token)) {
      const partner = open.pop();
      if (partner) closed.add(partner).add(token);
    } else if (
      open.length > 0 &&
      open[open.length - 1].start < lineStart &&
      (isSign(token, '=') || isWord(token, 'in'))
    )
      open = [];
  }
  return closed;
}

const goesOn = (token: Token | undefined): boolean =>
  isSign(token, '+', '-', '*', '/', '^', '=', '==', '<', '<=', '>', '>=');

/** Whether the line that begins here is a statement by itself, so that the one above it was left unfinished. */
function standsAlone(tokens: readonly Token[], start: number, above: readonly Token[]): boolean {
  let end = start;
  while (
    end < tokens.length &&
    tokens[end].kind !== 'newline' &&
    !isWord(tokens[end], 'at', 'if') &&
    !isSign(tokens[end], ',', ';')
  )
    end++;
  const line = tokens.slice(start, end);
  if (line.length < 2) return false;
  const isChain = isEquals(above.at(-1)) && closes(above.at(-2)) && closes(line[line.findIndex(isEquals) - 1]);
  return !!keywordOf(line) || (line[0].kind === 'name' && isWord(line[1], 'in')) || (line.some(isEquals) && !isChain);
}

/** A stretch between two top-level commas. */
interface Piece {
  readonly separator?: Token;
  readonly tokens: Token[];
  /** Whether it could be a statement by itself. */
  states: boolean;
}

function joinPieces(pieces: readonly Piece[], clauses: Clause[]): void {
  let current: { keyword?: Keyword; tokens: Token[]; first: number } | undefined;
  let states = false;
  for (const piece of pieces) {
    const { separator, tokens } = piece;
    if (tokens.length === 0) continue;
    const own = keywordOf(tokens);
    const list: Keyword | undefined = current?.keyword;
    const isDeclared = list === 'unknown' && tokens[0].kind === 'name';
    if (current && separator && !own && !isDeclared && !(piece.states && (states || list))) {
      for (const token of [separator, ...tokens]) current.tokens.push(token);
      states ||= piece.states;
      continue;
    }
    const inherits: boolean =
      list === 'set' ? !!settingNamed(tokens[0].text) : isDeclared || list === 'guess' || list === 'exact';
    current = { keyword: own ?? (inherits ? list : undefined), tokens, first: own ? 1 : 0 };
    states = piece.states;
    clauses.push(current);
  }
}

export function splitStatements(tokens: readonly Token[]): Clause[] {
  const closed = closedBrackets(tokens);
  const clauses: Clause[] = [];
  let pieces: Piece[] = [{ tokens: [], states: false }];
  let depth = 0;
  const finish = (): void => {
    const last = pieces[pieces.length - 1].tokens;
    // The full stop of a sentence.
    if (last.length > 1 && last[last.length - 1].text === '.') last.pop();
    joinPieces(pieces, clauses);
    pieces = [{ tokens: [], states: false }];
  };
  for (const [i, token] of tokens.entries()) {
    const piece = pieces[pieces.length - 1];
    if (token.kind === 'newline') {
      const isOpen = goesOn(piece.tokens.at(-1)) && !(piece.states && standsAlone(tokens, i + 1, piece.tokens));
      if (depth === 0 && !isOpen) finish();
    } else if (depth === 0 && isSign(token, ';')) finish();
    else if (depth === 0 && (isSign(token, ',') || (piece.states && isWord(token, 'and'))))
      pieces.push({ separator: token, tokens: [], states: false });
    else {
      if (closed.has(token)) depth += opens(token) ? 1 : -1;
      if (depth === 0 && (isEquals(token) || isInequality(token) || isWord(token, 'in'))) piece.states = true;
      piece.tokens.push(token);
    }
  }
  finish();
  return clauses;
}
