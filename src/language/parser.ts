// Text -> statements. A statement with a mistake is reported and kept as `broken`, and the others are still read.
import { ExpressionParser } from './expressions.ts';
import { isEquals, isInequality, isSign, isWord, opens, tokenize, type Token } from './lexer.ts';
import { explainSyntax, misspeltKeyword } from './slips.ts';
import { between, Mistake, type Range, type Source } from './source.ts';
import { splitStatements, type Clause } from './split.ts';
import type { Ends, Name, Node, Statement } from './syntax.ts';
import type { Keyword } from './vocabulary.ts';

type Reader = (parser: ExpressionParser, range: Range) => Statement;

/** The `(x)` that may follow the name of a function. */
function argumentOf(parser: ExpressionParser): Name | undefined {
  if (!opens(parser.peek())) return undefined;
  const opening = parser.next();
  const argument = parser.name();
  parser.close(opening);
  return argument;
}

function readValue(kind: 'guess' | 'exact', parser: ExpressionParser, range: Range): Statement {
  const name = parser.name();
  argumentOf(parser);
  parser.expectEquals();
  return { kind, name, value: parser.expression(), ...range };
}

function readPoints(parser: ExpressionParser): Node[] {
  parser.expectWord('at');
  if (parser.peek().kind === 'name' && isEquals(parser.peek(1))) parser.position += 2;
  return isSign(parser.peek(), '[') ? parser.bracketedList() : parser.list();
}

function readFind(parser: ExpressionParser, range: Range): Statement {
  if (parser.takeWord('in')) return { kind: 'find-in', ends: parser.ends(), ...range };
  if (parser.takeWord('near')) return { kind: 'find-near', target: parser.expression(), ...range };
  if (parser.peek().kind === 'name' && !opens(parser.peek(1)))
    throw parser.unexpected('indices, "in" or a count with "near"');
  const runs: Ends[] = [];
  do {
    const first = parser.expression();
    if (runs.length === 0 && parser.takeWord('near'))
      return { kind: 'find-near', count: first, target: parser.expression(), ...range };
    runs.push([first, parser.takeSign('..') ? parser.expression() : first]);
  } while (parser.takeSign(','));
  return { kind: 'find', runs, ...range };
}

function readSet(parser: ExpressionParser, range: Range): Statement {
  let key = parser.name();
  if (opens(parser.peek())) {
    const opening = parser.next();
    let component = parser.name().name;
    while (parser.peek().kind === 'prime') component += parser.next().text;
    key = { ...key, name: `${key.name}(${component})`, end: parser.close(opening).end };
  }
  parser.expectEquals();
  if (parser.isDone) throw parser.unexpected('a value');
  const value = parser.tokens.slice(parser.position);
  parser.position = parser.tokens.length;
  return { kind: 'set', key, value, ...range };
}

const READERS: Readonly<Record<Keyword, Reader>> = {
  unknown(parser, range) {
    const name = parser.name();
    const argument = argumentOf(parser);
    return { kind: 'unknown', name, argument, guess: parser.takeSign('=') && parser.expression(), ...range };
  },
  guess: (parser, range) => readValue('guess', parser, range),
  exact: (parser, range) => readValue('exact', parser, range),
  break: (parser, range) => ({ kind: 'break', points: readPoints(parser), ...range }),
  eigenvalue: (parser, range) => ({ kind: 'eigenvalue', name: parser.name(), ...range }),
  find: readFind,
  density: (parser, range) =>
    parser.takeWord('in')
      ? { kind: 'density-in', ends: parser.ends(), ...range }
      : { kind: 'density-at', points: readPoints(parser), ...range },
  continue(parser, range) {
    const name = parser.name();
    parser.expectWord('from');
    const target = parser.tokens.find((token) => isWord(token, 'to'));
    if (target)
      throw new Mistake('syntax', target, 'A continuation ends at the parameter\'s own value, so it takes no "to".');
    return { kind: 'continue', name, from: parser.expression(), ...range };
  },
  follow(parser, range) {
    const name = parser.name();
    parser.expectWord('in');
    return { kind: 'follow', name, ends: parser.ends(), ...range };
  },
  set: readSet,
};

/** `a <= x <= b`, from its first sign on. */
function readInequalities(parser: ExpressionParser, first: Node, range: Range): Statement {
  const sign = parser.next();
  const variable = parser.expression();
  const other = parser.next();
  if (variable.kind !== 'name' || !isInequality(other) || other.text[0] !== sign.text[0]) {
    const message =
      'An inequality can only give the interval, with both ends: 0 <= x <= 1, or 0 <= x < inf. Pieces of a function go into if(test, a, b).';
    throw new Mistake('syntax', range, message);
  }
  const last = parser.expression();
  return { kind: 'interval', variable, ends: sign.text[0] === '<' ? [first, last] : [last, first], ...range };
}

function readPlain(parser: ExpressionParser, range: Range): Statement {
  const first = parser.expression();
  if (first.kind === 'name' && parser.takeWord('in'))
    return { kind: 'interval', variable: first, ends: parser.ends(), ...range };
  if (isInequality(parser.peek())) return readInequalities(parser, first, range);
  const sides = [first];
  do {
    parser.expectEquals();
    sides.push(parser.expression());
  } while (isEquals(parser.peek()));
  if (parser.takeWord('in')) return { kind: 'relation', sides, slider: parser.ends(), ...range };
  if (!parser.takeWord('at')) return { kind: 'relation', sides, ...range };
  if (parser.peek().kind === 'name' && isEquals(parser.peek(1))) {
    const name = parser.name();
    parser.next();
    parser.checkVariable(name.name, name, '');
  }
  return { kind: 'relation', sides, point: parser.expression(), ...range };
}

/** The variable of what looks like an interval, whether or not the rest of it can be read. */
export function variableOf(tokens: readonly Token[]): Token | undefined {
  if (tokens[0].kind === 'name' && isWord(tokens[1], 'in')) return tokens[0];
  if (tokens.some(isEquals)) return undefined;
  return tokens.find((token, i) => token.kind === 'name' && isInequality(tokens[i - 1]) && isInequality(tokens[i + 1]));
}

export interface Parsed {
  readonly statements: readonly Statement[];
  readonly comments: readonly Range[];
  readonly title: string;
  readonly description: string;
}

/** The first comment that has its line to itself, and those directly below it. */
function heading(
  source: Source,
  comments: readonly Range[],
  tokens: readonly Token[],
): Pick<Parsed, 'title' | 'description'> {
  const linesInUse = new Set(tokens.filter(({ kind }) => kind !== 'newline').map(({ start }) => source.lineOf(start)));
  const lines: string[] = [];
  let expected: number | undefined;
  for (const comment of comments) {
    const line = source.lineOf(comment.start);
    if (linesInUse.has(line)) continue;
    if (line !== (expected ?? line)) break;
    expected = line + 1;
    lines.push(
      source
        .slice(comment)
        .replace(/^(?:#+|%+|\/\/+)/, '')
        .trim(),
    );
  }
  return { title: lines[0] ?? '', description: lines.slice(1).join(' ').trim() };
}

/** The names that are defined, declared or primed somewhere, going by the tokens alone. */
function namesWithMeaning(clauses: readonly Clause[], variable: string = ''): Set<string> {
  const names = new Set([variable]);
  for (const { keyword, tokens, first } of clauses) {
    for (const [i, { text }] of tokens.entries()) {
      const next = tokens.at(i + 1);
      const isDefined = keyword ? i === first : (i === 0 || isEquals(tokens[i - 1])) && (isEquals(next) || opens(next));
      if (isDefined || next?.kind === 'prime') names.add(text);
    }
  }
  return names;
}

export function parse(source: Source): Parsed {
  const { tokens, comments } = tokenize(source.text);
  const clauses = splitStatements(tokens);
  const plain = clauses.filter(({ keyword }) => !keyword).map((clause) => clause.tokens);
  const assigned = new Set(plain.filter((words) => isEquals(words[1])).map((words) => words[0].text));
  const variable = plain.map(variableOf).find((token) => token && !assigned.has(token.text))?.text;
  const taken = namesWithMeaning(clauses, variable);

  const read = (clause: Clause): Statement => {
    const { keyword, tokens: words, first } = clause;
    const range = between(words[0], words[words.length - 1]);
    const statement = source.attempt(() => {
      const parser = new ExpressionParser(source, words, first);
      parser.variable = variable;
      parser.isTaken = (name) => taken.has(name);
      const misspelt = !keyword && !taken.has(words[0].text) && misspeltKeyword(source, words);
      if (misspelt) throw misspelt;
      try {
        const result = keyword ? READERS[keyword](parser, range) : readPlain(parser, range);
        parser.expectEnd();
        return result;
      } catch (error) {
        throw error instanceof Mistake ? explainSyntax(source, clause, error) : error;
      }
    });
    return statement ?? { kind: 'broken', keyword, tokens: words.slice(first), ...range };
  };
  return { statements: clauses.map(read), comments, ...heading(source, comments, tokens) };
}
