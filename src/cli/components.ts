import { listComponents, type ComponentInfo } from '../components.ts';
import { readArguments, type Command } from './command.ts';

const headingOf = ({ kind, problem }: ComponentInfo): string =>
  `set ${kind} = ... (${problem.replace('-', ' ')} problems)`;

function listing(components: readonly ComponentInfo[]): string {
  const width = Math.max(...components.map(({ name }) => name.length));
  const entry = ({ name, description, needs, options, source }: ComponentInfo): string[] => {
    const details = [
      needs && `Needs: ${needs}`,
      options.length > 0 && `Options: ${options.join(', ')}`,
      `Source: ${source}`,
    ];
    return [description, ...details.filter((line) => typeof line === 'string')].map(
      (line, i) => `  ${(i === 0 ? name : '').padEnd(width)}  ${line}\n`,
    );
  };
  return [...new Set(components.map(headingOf))]
    .map(
      (heading) =>
        `${heading}\n${components
          .filter((component) => headingOf(component) === heading)
          .flatMap(entry)
          .join('')}`,
    )
    .join('\n');
}

export const componentsCommand: Command = (args, streams) => {
  const { values } = readArguments(args, { json: { type: 'boolean' } }, 0);
  streams.write(values.json ? `${JSON.stringify(listComponents())}\n` : listing(listComponents()));
  return 0;
};
