// The commands that hand a problem on: as a link, or as a script or document.
import { EXPORT_TARGETS, exportProblem } from '../language/export/index.ts';
import { encodeLink } from '../language/link.ts';
import { excerpt, listed } from '../language/spelling.ts';
import { compile } from '../solve.ts';
import { readArguments, readText, UsageError, writeDiagnostics, type Command } from './command.ts';
import { DEFAULT_PORT, pageAddress } from './serve.ts';

/** A text with mistakes gets its link too: that is how one asks for help with it. */
export const linkCommand: Command = async (args, streams) => {
  const { values, positionals } = readArguments(args, { base: { type: 'string' } }, 1);
  const base = values.base ?? pageAddress(DEFAULT_PORT);
  if (!URL.canParse(base) || !/^(https?|file):/i.test(base))
    throw new UsageError(
      `--base takes the whole address of the page, such as https://example.org/twopoint/, not "${excerpt(base)}".`,
    );
  const text = await readText(positionals[0], streams);
  streams.write(`${new URL(encodeLink(text), base).href}\n`);
  writeDiagnostics(positionals[0], compile(text).diagnostics, streams);
  return 0;
};

export const exportCommand: Command = async (args, streams) => {
  const { values, positionals } = readArguments(args, { to: { type: 'string' } }, 1);
  const target = EXPORT_TARGETS.find((name) => name === values.to?.toLowerCase());
  if (!target) throw new UsageError(`export needs --to with ${listed(EXPORT_TARGETS, 'or')}.`);
  const [file] = positionals;
  const problem = compile(await readText(file, streams));
  writeDiagnostics(file, problem.diagnostics, streams);
  if (!problem.model) return 2;
  const exported = exportProblem(problem, target);
  if ('text' in exported) streams.write(exported.text);
  else writeDiagnostics(file, [{ severity: 'error', code: 'cannot-export', message: exported.refusal }], streams);
  return 'text' in exported ? 0 : 1;
};
