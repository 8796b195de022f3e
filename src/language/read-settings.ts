// Checks settings, one by one: those of `set` lines, and a caller's overrides.
import { lowerLimited, valueWith } from './definitions.ts';
import { ExpressionParser } from './expressions.ts';
import { isSign, tokenize, type Token } from './lexer.ts';
import { grouped } from './limits.ts';
import { Lowering } from './lower.ts';
import type { Model, Problem, Span } from './problem.ts';
import { readScope } from './scope.ts';
import type { ComponentNames, Named, Settings } from './settings.ts';
import { decimalComma } from './slips.ts';
import { between, Source } from './source.ts';
import { closest, excerpt, listed, plainName } from './spelling.ts';
import { ofKind, type Statement } from './syntax.ts';
import { settingNamed, SETTINGS, type SettingSpec } from './vocabulary.ts';

export type SettingValue = string | number | readonly number[] | Named;

export type Checked =
  | { readonly key: string; readonly value: SettingValue | undefined }
  | { readonly wrong: 'key' | 'value'; readonly message: string; readonly suggestion?: string };

/** What other solvers call our settings. */
const FOREIGN_KEYS: readonly (readonly [RegExp, string])[] = [
  [/^(r|a|rel|abs)_?tol$|^(accuracy|precision)$/i, 'tolerance'],
  [/^(method|solver)$/i, 'discretization'],
  [/^(max_?nodes|nmax)$/i, 'max_intervals'],
  [/^max_?iter$/i, 'max_iterations'],
];

export const foreignKey = (key: string): string | undefined => FOREIGN_KEYS.find(([pattern]) => pattern.test(key))?.[1];

function numbersOf(
  lowering: Lowering,
  tokens: readonly Token[],
  parameters: Model['parameters'],
): number[] | undefined {
  return lowering.source.attempt(() => {
    const parser = new ExpressionParser(lowering.source, tokens);
    const isList =
      isSign(tokens[0], '[', '{') || (isSign(tokens[0], '(') && tokens.some((token) => isSign(token, ',')));
    const items = isList ? parser.bracketedList() : parser.list();
    parser.expectEnd();
    return items.map((item) => valueWith(parameters, lowerLimited(lowering, item, 'A setting')));
  });
}

/** The values of constant expressions with commas between them, such as `0, pi/2, 1e-3`; nothing for other text. */
export function readNumbers(text: string): number[] | undefined {
  const source = new Source(text);
  const { tokens } = tokenize(text);
  const numbers = tokens.length > 0 ? numbersOf(new Lowering(source, readScope(source, [])), tokens, []) : undefined;
  return source.hasErrors || numbers?.some(Number.isNaN) ? undefined : numbers;
}

function expectation({ key, number, list }: SettingSpec, choices: readonly string[]): string {
  const forms = [...choices];
  if (key === 'tolerance') forms.push('a positive number up to 1, such as 1e-8');
  else if (number?.integer) forms.push(`a whole number from ${number.min} to ${grouped(number.max)}`);
  else if (number)
    forms.push(Number.isFinite(number.max) ? `a number from ${number.min} to ${number.max}` : 'a number');
  if (list)
    forms.push(`a list of ascending numbers${Number.isFinite(list.max) ? ` in [${list.min}, ${list.max}]` : ''}`);
  return listed(['auto', ...forms], 'or');
}

function numericValue(
  { number, list }: SettingSpec,
  numbers: readonly number[],
): number | readonly number[] | undefined {
  const [first] = numbers;
  if (number && numbers.length === 1 && Number.isFinite(first) && first >= number.min && first <= number.max)
    return !number.integer || Number.isInteger(first) ? first : undefined;
  if (!list || numbers.length < list.shortest || numbers.length > list.longest) return undefined;
  const isAscending = numbers.every(
    (x, i) => typeof x === 'number' && x >= list.min && x <= list.max && (i === 0 || x > numbers[i - 1]),
  );
  return isAscending ? numbers : undefined;
}

function checkKey(
  typed: string,
  functions: Model['functions'] | undefined,
): { spec: SettingSpec; key: string } | Checked {
  const [, base, component] = /^([^(]*)(?:\((.*)\))?$/s.exec(typed.trim()) ?? ['', typed];
  const spec = settingNamed(base);
  if (!spec || (component !== undefined && spec.key !== 'tolerance')) {
    const keys = SETTINGS.map(({ key }) => key);
    const suggestion = foreignKey(base) ?? closest(base, keys);
    const advice = suggestion
      ? `; did you mean ${suggestion}?`
      : `. A parameter needs no "set". The settings are: ${keys.join(', ')}.`;
    return { wrong: 'key', message: `There is no setting ${excerpt(typed)}${advice}`, suggestion };
  }
  if (component === undefined) return { spec, key: spec.key };
  const plain = plainName(component);
  const names = functions?.flatMap(({ name, order }) =>
    Array.from({ length: Math.max(order, 1) }, (_, k) => name + "'".repeat(k)),
  );
  if (!names || names.includes(plain)) return { spec, key: `tolerance(${plain})` };
  return { wrong: 'key', message: `A tolerance can be set for ${listed(names, 'or')}, not for ${excerpt(component)}.` };
}

export interface SettingContext {
  /** Without them, any name of a component passes. */
  readonly names?: ComponentNames;
  /** Without them, any `tolerance(…)` passes. */
  readonly functions?: Model['functions'];
}

/** The setting under its plain key, with no value for `auto`; or what is wrong with it. */
export function checkSetting(typedKey: string, value: unknown, { names, functions }: SettingContext): Checked {
  const named = checkKey(typedKey, functions);
  if (!('spec' in named)) return named;
  const { spec, key } = named;
  const word =
    typeof value === 'string'
      ? value
          .trim()
          .toLowerCase()
          .replace(/[\s−–_-]+/g, '-')
          .replace('ü', 'u')
      : '';
  const choices = spec.component ? (names?.[spec.component] ?? [word]) : (spec.choices ?? []);
  if (word === 'auto' || value === undefined) return { key, value: undefined };
  if (choices.includes(word)) return { key, value: word };
  if (spec.component && typeof (value as Named | null)?.name === 'string') return { key, value: value as Named };
  const numbers = typeof value === 'string' ? readNumbers(value) : typeof value === 'number' ? [value] : value;
  const numeric = Array.isArray(numbers) ? numericValue(spec, numbers as number[]) : undefined;
  if (numeric !== undefined) return { key, value: numeric };
  const suggestion = closest(word, ['auto', ...choices]);
  const message = `${key} must be ${expectation(spec, choices)}${suggestion ? `; did you mean ${suggestion}?` : '.'}`;
  return { wrong: 'value', message, suggestion };
}

export function readSettings(
  lowering: Lowering,
  statements: readonly Statement[],
  model: Model,
  names: ComponentNames | undefined,
): Pick<Problem, 'settings' | 'settingSpans'> {
  const { source } = lowering;
  const context = { names, functions: source.hasErrors ? undefined : model.functions };
  const settings: Record<string, SettingValue> = {};
  const settingSpans: Record<string, Span> = {};
  for (const statement of ofKind(statements, 'set')) {
    const { key, value: tokens } = statement;
    const range = between(tokens[0], tokens[tokens.length - 1]);
    const spec = settingNamed(key.name.replace(/\(.*/s, ''));
    const usesParameter =
      (spec?.number ?? spec?.list) &&
      tokens.some(({ kind, text }) => kind === 'name' && lowering.scope.meanings.has(text));
    const words = source.slice(range).replace(/^(['"“‘])(.*)['"”’]$/, '$2');
    const checked = checkSetting(
      key.name,
      usesParameter ? (numbersOf(lowering, tokens, model.parameters) ?? []) : words,
      context,
    );
    if ('wrong' in checked) {
      const place = checked.wrong === 'key' ? key : range;
      const repairs = checked.suggestion ? [{ range: place, replacement: checked.suggestion }] : [];
      const comma = checked.wrong === 'value' && spec?.number && decimalComma(source, range);
      if (comma) source.report('error', comma.complaint);
      else source.error('bad-setting', place, checked.message, ...repairs);
    } else if (checked.key in settingSpans) {
      source.error('duplicate', statement, `${checked.key} is already set (line ${settingSpans[checked.key].line}).`);
    } else {
      settingSpans[checked.key] = source.span(statement);
      if (checked.value !== undefined) settings[checked.key] = checked.value;
    }
  }
  return { settings: settings as Settings, settingSpans };
}
