// What the editor knows of the language's words, from the parser's own lexer and tables.
import { BUILTIN_FUNCTIONS, builtinFunction } from '../../language/builtins.ts';
import { tokenize } from '../../language/lexer.ts';
import { CONNECTIVES, CONSTANTS, KEYWORDS, settingNamed, SETTINGS, type Word } from '../../language/vocabulary.ts';
import type { Outline } from '../engine/outline.ts';

export type WordKind = 'keyword' | 'function' | 'constant' | 'setting' | 'value' | 'name';

export interface Help extends Word {
  readonly name: string;
  readonly kind: WordKind;
}

type Known = Pick<Outline, 'names' | 'components'>;

const fromTable = (table: Readonly<Record<string, Word>>, kind: WordKind): Help[] =>
  Object.entries(table).map(([name, { example, help }]) => ({ name, kind, example, help }));

const STARTERS = fromTable(KEYWORDS, 'keyword');
const INNER = [
  ...fromTable(CONNECTIVES, 'keyword'),
  ...fromTable(CONSTANTS, 'constant'),
  ...BUILTIN_FUNCTIONS.map(({ name, example, help }): Help => ({ name, kind: 'function', example, help })),
];
const KEYS = SETTINGS.map(({ key, help }): Help => ({ name: key, kind: 'setting', example: `set ${key} = …`, help }));

function valuesOf(key: string, known: Known | undefined): Help[] {
  const spec = settingNamed(key);
  if (!spec) return [];
  const value = (name: string, help: string): Help => ({
    name,
    kind: 'value',
    example: `set ${spec.key} = ${name}`,
    help,
  });
  const components = (known?.components ?? []).filter(({ kind }) => kind === spec.component);
  return [
    value('auto', 'Leaves the choice to the solver.'),
    ...components.map(({ name, description, refusal }) =>
      value(name, refusal ? `${description} Not here: ${refusal}` : description),
    ),
    ...(spec.choices ?? []).map((name) => value(name, spec.help)),
  ];
}

/** The words that can follow this start of a line. */
export function wordsAfter(start: string, known: Known | undefined): Help[] {
  if (tokenize(start).comments.length > 0) return [];
  const statement = start.slice(start.lastIndexOf(';') + 1);
  if (/^\s*set\s+$/i.test(statement)) return KEYS;
  const key = /^\s*set\s+(\w+)\s*=\s*$/i.exec(statement)?.[1];
  if (key) return valuesOf(key, known);
  const own = (known?.names ?? []).map(({ name, help }): Help => ({ name, kind: 'name', example: name, help }));
  const builtIn = statement.trim() === '' ? [...STARTERS, ...INNER.filter(({ kind }) => kind === 'function')] : INNER;
  // A user's name hides a built-in one.
  return [...own, ...builtIn.filter(({ name }) => !own.some((word) => word.name === name))];
}

export function helpFor(word: string, start: string, known: Known | undefined): Help | undefined {
  const words = wordsAfter(start, known);
  const plain = word.length > 1 ? (builtinFunction(word)?.name ?? word.toLowerCase()) : word;
  return words.find(({ name }) => name === word) ?? words.find(({ name, kind }) => name === plain && kind !== 'name');
}

/** Where each stretch of one colour starts in a line. */
export function colouring(line: string): { startIndex: number; scopes: string }[] {
  const { tokens, comments } = tokenize(line);
  const isSetting = tokens.at(0)?.text.toLowerCase() === 'set';
  const words = tokens.map(({ kind, text, start }, i) => {
    const lower = text.toLowerCase();
    let scopes: string = kind === 'number' ? 'number' : '';
    if (kind === 'name' && isSetting && i === 1) scopes = 'function';
    else if (kind === 'name' && (!isSetting || i === 0)) {
      const starts = (i === 0 || tokens[i - 1].text === ';') && tokens[i + 1]?.text !== '=';
      if (Object.hasOwn(CONNECTIVES, lower) || (starts && Object.hasOwn(KEYWORDS, lower))) scopes = 'keyword';
      else if (builtinFunction(text) && ['(', '^'].includes(tokens[i + 1]?.text)) scopes = 'function';
      else if (text.length > 1 && Object.hasOwn(CONSTANTS, lower)) scopes = 'number';
    }
    return { startIndex: start, scopes };
  });
  const all = [...words, ...comments.map(({ start }) => ({ startIndex: start, scopes: 'comment' }))];
  return all.filter(({ startIndex }) => startIndex < line.length).toSorted((a, b) => a.startIndex - b.startIndex);
}
