// Chooses the command. Each is loaded when it is called, so that none pays for another's start.
import { version } from '../../package.json';
import { excerpt } from '../language/spelling.ts';
import { didYouMean, UsageError, type Command, type Streams } from './command.ts';

const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  solve: async () => (await import('./solve.ts')).solveCommand,
  serve: async () => (await import('./serve.ts')).serveCommand,
  examples: async () => (await import('./examples.ts')).examplesCommand,
  components: async () => (await import('./components.ts')).componentsCommand,
  link: async () => (await import('./share.ts')).linkCommand,
  export: async () => (await import('./share.ts')).exportCommand,
};

const HELP = `Twopoint solves boundary value and eigenvalue problems in ordinary differential equations.

  twopoint solve FILE              solve a problem; - is standard input
      --json | --csv               the whole result, or its main table, in place of the table for people
      --at=0,0.5,1                 the points at which to give the solution or the eigenfunctions
      --set=key=value              override a setting, such as --set=tolerance=1e-10
      --param=name=value           override a parameter
  twopoint serve [--port N]        serve the page on 127.0.0.1
  twopoint examples [NAME]         list the gallery, or print one problem
  twopoint components [--json]     list every component, and what it works with
  twopoint link FILE [--base URL]  print a link that opens the problem in the page
  twopoint export FILE --to scipy|matlab|latex
  twopoint --help | --version

Exit codes: 0 solved, 1 inaccurate or failed, 2 the text or the call is wrong.

To begin: twopoint examples hanging-chain | twopoint solve -
`;

async function dispatch(args: readonly string[], streams: Streams): Promise<number> {
  const [name, ...rest] = args;
  if (args.length === 0) {
    streams.writeError(HELP);
    return 2;
  }
  const wantsHelp = name === 'help' || args.includes('--help') || args.includes('-h');
  if (wantsHelp || ['--version', '-v', '-V'].includes(name)) {
    streams.write(wantsHelp ? HELP : `${version}\n`);
    return 0;
  }
  if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name]())(rest, streams);
  const advice = /\.bvp$/i.test(name)
    ? `; did you mean twopoint solve ${excerpt(name)}?`
    : didYouMean(name, Object.keys(COMMANDS));
  throw new UsageError(`There is no command ${excerpt(name)}${advice}`);
}

/** Resolves to the exit code, and never rejects. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  try {
    return await dispatch(args, streams);
  } catch (error) {
    const isUsage = error instanceof UsageError;
    const message = isUsage ? error.message : `A fault in Twopoint ended the command (${excerpt(String(error))}).`;
    streams.writeError(`twopoint: ${message}\n`);
    if (args[0] === 'solve' && args.includes('--json')) {
      const diagnostics = [{ severity: 'error', code: isUsage ? 'usage' : 'internal', message }];
      streams.write(`${JSON.stringify({ format: 1, status: isUsage ? 'invalid' : 'failed', diagnostics })}\n`);
    }
    return isUsage ? 2 : 1;
  }
}
