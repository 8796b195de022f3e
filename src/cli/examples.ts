import topics from '../../public/gallery/index.json';
import { parse } from '../language/parser.ts';
import { Source } from '../language/source.ts';
import { closest, excerpt } from '../language/spelling.ts';
import { readArguments, UsageError, type Command } from './command.ts';

const FILES = import.meta.glob<string>('../../public/gallery/*.bvp', { query: '?raw', import: 'default', eager: true });
const GALLERY = new Map(Object.entries(FILES).map(([path, text]) => [path.replace(/^.*\/|\.bvp$/g, ''), text]));

function listing(): string {
  const width = Math.max(...[...GALLERY.keys()].map((name) => name.length));
  const entry = (name: string): string =>
    `  ${name.padEnd(width)}  ${parse(new Source(GALLERY.get(name) ?? '')).title}\n`;
  return topics.map(({ topic, names }) => `${topic}\n${names.map(entry).join('')}`).join('\n');
}

export const examplesCommand: Command = (args, streams) => {
  const name = readArguments(args, {}, 1)
    .positionals.at(0)
    ?.replace(/\.bvp$/, '');
  const text = name === undefined ? listing() : GALLERY.get(name);
  if (text === undefined) {
    const meant = closest(name ?? '', GALLERY.keys());
    throw new UsageError(
      `There is no example ${excerpt(name ?? '')}${meant ? `; did you mean ${meant}?` : '. "twopoint examples" lists them.'}`,
    );
  }
  streams.write(text);
  return 0;
};
