import { csvTables, toCsv } from '../csv.ts';
import type { Diagnostic } from '../language/problem.ts';
import { readNumbers } from '../language/read-settings.ts';
import { excerpt } from '../language/spelling.ts';
import { indexOfSymbol, isParameter } from '../language/symbols.ts';
import type { Status } from '../outcome.ts';
import type { Result } from '../result.ts';
import { compile, solve, type SolveOptions } from '../solve.ts';
import { evaluate } from '../symbolic/evaluate.ts';
import { readArguments, readText, UsageError, writeDiagnostics, type Command } from './command.ts';
import { ProgressLine } from './progress.ts';
import { describeResult } from './report.ts';

const EXIT_CODES: Readonly<Record<Status, number>> = { solved: 0, inaccurate: 1, failed: 1, invalid: 2 };

const OPTIONS = {
  json: { type: 'boolean' },
  csv: { type: 'boolean' },
  at: { type: 'string', multiple: true },
  set: { type: 'string', multiple: true },
  param: { type: 'string', multiple: true },
} as const;

function pairsOf(flag: string, pairs: readonly string[] = []): [string, string][] {
  return pairs.map((pair) => {
    const cut = pair.indexOf('=');
    if (cut < 1) throw new UsageError(`${flag} takes name=value, not "${excerpt(pair)}".`);
    return [pair.slice(0, cut).trim(), pair.slice(cut + 1)];
  });
}

function parameterValue([name, text]: readonly [string, string]): [string, number] {
  const numbers = readNumbers(text);
  if (numbers?.length === 1) return [name, numbers[0]];
  throw new UsageError(`--param ${excerpt(name)} takes one number, such as 0.5 or pi/2, not "${excerpt(text)}".`);
}

function pointsOf(text: string): number[] {
  const points = readNumbers(text);
  if (points) return points;
  throw new UsageError(`--at takes numbers with commas between them, such as 0,0.5,pi, not "${excerpt(text)}".`);
}

function pointsOutside({ model, parameters, constants }: Result, points: readonly number[]): Diagnostic[] {
  if (!model) return [];
  const valueOf = (symbol: string): number => {
    const index = indexOfSymbol(symbol);
    return isParameter(symbol) ? parameters[model.parameters[index].name] : constants[model.constants[index].name];
  };
  const [left, right] = [model.interval.left, model.interval.right].map((end) => evaluate(end, valueOf));
  const outside = points.find((x) => x < left - 1e-14 * Math.abs(left) || x > right + 1e-14 * Math.abs(right));
  const message = `--at: the point ${outside} lies outside the interval [${left}, ${right}], and has no values.`;
  return outside === undefined ? [] : [{ severity: 'warning', code: 'point-outside', message }];
}

export const solveCommand: Command = async (args, streams) => {
  const { values, positionals } = readArguments(args, OPTIONS, 1);
  if (values.json && values.csv) throw new UsageError('Give --json or --csv, not both.');
  const at = values.at?.flatMap(pointsOf);
  // The library checks settings, and reads numbers from strings.
  const settings = Object.fromEntries(pairsOf('--set', values.set)) as SolveOptions['settings'];
  const parameters = Object.fromEntries(pairsOf('--param', values.param).map(parameterValue));
  const [file] = positionals;
  const problem = compile(await readText(file, streams));

  const progress = streams.isTerminal ? new ProgressLine(streams) : undefined;
  const result = solve(problem, { settings, parameters, onProgress: progress && ((event) => progress.show(event)) });
  progress?.clear();

  // Eigenfunctions are computed on first use, and may have messages of their own.
  const json = values.json || values.csv || at ? result.toJSON({ at }) : undefined;
  const diagnostics = [...(json ?? result).diagnostics, ...pointsOutside(result, at ?? [])];
  if (json && values.json) streams.write(`${JSON.stringify({ ...json, diagnostics })}\n`);
  else if (json && values.csv) {
    const overPoints = at && csvTables(json).find((table) => table === 'solution' || table === 'eigenfunctions');
    streams.write(toCsv(json, result.model?.variable ?? '', overPoints));
  } else if (result.status !== 'invalid') streams.write(describeResult(problem.title, result, at));
  if (!values.json) writeDiagnostics(file, diagnostics, streams);
  return EXIT_CODES[json?.status ?? result.status];
};
