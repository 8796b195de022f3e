// What the commands share: their streams, their arguments and the problem's file.
import { createReadStream } from 'node:fs';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { decodeText } from '../language/encoding.ts';
import { grouped, LIMITS } from '../language/limits.ts';
import type { Diagnostic } from '../language/problem.ts';
import { closest, excerpt } from '../language/spelling.ts';

export interface Streams {
  input(): AsyncIterable<Uint8Array>;
  write(text: string): void;
  writeError(text: string): void;
  /** Whether a person watches the error stream. */
  readonly isTerminal: boolean;
}

/** Resolves to the exit code. */
export type Command = (args: readonly string[], streams: Streams) => Promise<number> | number;

/** The command was called wrongly, or its file cannot be read. */
export class UsageError extends Error {}

export const didYouMean = (word: string, candidates: readonly string[]): string => {
  const meant = closest(word, candidates);
  return meant ? `; did you mean ${meant}?` : '. See twopoint --help.';
};

type Options = NonNullable<ParseArgsConfig['options']>;
type Arguments<O extends Options> = ReturnType<typeof parseArgs<{ options: O; allowPositionals: true }>>;

export function readArguments<const O extends Options>(
  args: readonly string[],
  options: O,
  most: number,
): Arguments<O> {
  // The lenient parser lets `--at -1,0` through, and leaves the words of the errors to us.
  const parsed = parseArgs({ args: [...args], options, allowPositionals: true, strict: false, tokens: true });
  for (const token of parsed.tokens) {
    if (token.kind !== 'option') continue;
    const flags = Object.keys(options).map((name) => `--${name}`);
    const flag = excerpt(token.rawName);
    if (!Object.hasOwn(options, token.name))
      throw new UsageError(`There is no option ${flag}${didYouMean(flag, flags)}`);
    const needsValue = options[token.name].type === 'string';
    if (needsValue && (!token.value || token.value.startsWith('--'))) throw new UsageError(`${flag} needs a value.`);
    if (!needsValue && token.value !== undefined) throw new UsageError(`${flag} takes no value.`);
  }
  if (parsed.positionals.length > most)
    throw new UsageError(`"${excerpt(parsed.positionals[most])}" is one argument too many. See twopoint --help.`);
  return parsed as unknown as Arguments<O>;
}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** No encoding takes more than four bytes to a character. */
const MAX_BYTES = 4 * LIMITS.text;

export async function readText(file: string | undefined, streams: Streams): Promise<string> {
  if (file === undefined) throw new UsageError('Name a file, or - for standard input.');
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of file === '-' ? streams.input() : (createReadStream(file) as AsyncIterable<Uint8Array>)) {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_BYTES) break;
    }
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new UsageError(`${printable(file)} cannot be read: ${FILE_FAULTS[code] ?? code}.`);
  }
  const text = decodeText(Buffer.concat(chunks));
  if (size > MAX_BYTES || text.length > LIMITS.text)
    throw new UsageError(`${printable(file)} is too long: the limit is ${grouped(LIMITS.text)} characters.`);
  return text;
}

/** Without the characters that would steer a terminal. */
export const printable = (text: string): string => text.replace(/\p{C}/gu, ' ');

/** One line for each, as compilers write them. */
export function writeDiagnostics(file: string, diagnostics: readonly Diagnostic[], streams: Streams): void {
  for (const { severity, message, line, column } of diagnostics) {
    const place = [file === '-' ? '<stdin>' : file, line, column].filter((part) => part !== undefined).join(':');
    const label = { error: '', warning: 'warning: ', info: 'note: ' }[severity];
    streams.writeError(`${printable(`${place}: ${label}${message}`)}\n`);
  }
}
