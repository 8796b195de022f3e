// SciPy's side of the benchmark: each case as Python functions with exact Jacobians, timed by solve_bvp.py.
import { execFileSync } from 'node:child_process';
import { compile } from '../src/index.ts';
import { CodeWriter } from '../src/language/export/code.ts';
import { firstOrderForm } from '../src/language/export/first-order.ts';
import { PYTHON } from '../src/language/export/scipy.ts';
import type { Model } from '../src/language/problem.ts';
import { constantSymbol, parameterSymbol, VARIABLE } from '../src/language/symbols.ts';
import { jacobian } from '../src/symbolic/derivative.ts';
import type { Expr } from '../src/symbolic/expression.ts';
import type { Case } from './cases.ts';

function describe(known: Case): object {
  const model = compile(known.text).model as Model;
  const form = firstOrderForm(model);
  const code = new CodeWriter(form, PYTHON);
  const states = form.components.map(({ symbol }) => symbol);
  const constants = model.constants.map((_, i) => constantSymbol(i));
  const slopes = form.components.map(({ slope }) => slope);
  const atEnds = ['left', 'right'].flatMap((side) => states.map((_, i) => `${side}:${i}`));
  const list = (symbols: readonly string[]): string => `[${symbols.map((symbol) => code.name(symbol)).join(', ')}]`;
  const inside = [`${code.name(VARIABLE)}, state, constants`, `${list(states)} = state`];
  const define = (name: string, [signature, ...unpacking]: readonly string[], roots: readonly Expr[]): string => {
    const { steps, values } = code.write(roots);
    const body = [...unpacking, `${list(constants)} = constants`, ...steps, `return [${values.join(', ')}]`];
    return [`def ${name}(${signature}):`, ...body].join('\n    ');
  };
  const source = [
    ...model.parameters.map(({ value }, i) => `${code.name(parameterSymbol(i))} = ${value}`),
    `ENDS = [${code.write(form.ends).values.join(', ')}]`,
    `CONSTANTS = [${code.write(model.constants.map(({ guess }) => guess)).values.join(', ')}]`,
    define(
      'GUESS',
      [`${code.name(VARIABLE)}, constants`],
      form.components.map(({ guess }) => guess),
    ),
    define('SLOPES', inside, slopes),
    define('SLOPES_JACOBIAN', inside, jacobian(slopes, [...states, ...constants]).flat()),
    define('CONDITIONS', ['left, right, constants'], form.conditions),
    define(
      'CONDITIONS_JACOBIAN',
      ['left, right, constants'],
      jacobian(form.conditions, [...atEnds, ...constants]).flat(),
    ),
  ].join('\n');
  const rows = Object.entries(known.values ?? {}).map(([name, values]) => [
    form.components.findIndex((component) => component.name === name),
    values,
  ]);
  return { source, tolerance: known.tolerance, at: known.at, rows };
}

/** Milliseconds for each case; null where SciPy misses the tolerance. */
export function timeScipy(cases: readonly Case[]): (number | null)[] {
  const input = JSON.stringify(cases.map(describe));
  return JSON.parse(
    execFileSync(process.env.TWOPOINT_PYTHON ?? '/usr/bin/python3', ['bench/solve_bvp.py'], {
      input,
      encoding: 'utf8',
    }),
  ) as (number | null)[];
}
