// Statements -> the model.
import { ONE, sym, type Expr } from '../symbolic/expression.ts';
import { substitute } from '../symbolic/traverse.ts';
import { checkCounts } from './counts.ts';
import { lowerDefinitions, lowerLimited, tabulatedDefinitions, valueWith } from './definitions.ts';
import { lowerPoints, onlyOne, readEigenRequest } from './eigen-request.ts';
import { isEquals, isInequality, isWord } from './lexer.ts';
import { GAP, Lowering } from './lower.ts';
import type { Model, Parameter } from './problem.ts';
import { lowerRelations, type Relations } from './relations.ts';
import { readScope } from './scope.ts';
import type { Source } from './source.ts';
import { INDEX, indexOfSymbol, isParameter, isState, orderOfState } from './symbols.ts';
import { ofKind, type Name, type Statement } from './syntax.ts';
import { has, HAS } from './traits.ts';
import { checkValues } from './values.ts';

/** All that is known of a text. The model has gaps where the source has errors. */
export interface Understanding {
  readonly lowering: Lowering;
  readonly relations: Relations;
  readonly model: Model;
}

function readInterval(lowering: Lowering, statements: readonly Statement[]): Model['interval'] {
  const { source, scope } = lowering;
  const all = ofKind(statements, 'interval');
  const own = all.find(({ variable }) => variable.name === scope.variable);
  for (const other of all.filter((statement) => statement !== own)) {
    const name = source.quote(other.variable);
    const message = `There is already an interval (line ${source.lineOf(own?.start ?? 0)}). A slider's range follows a value: ${name} = 1 in [0, 2].`;
    source.error('duplicate', other, message);
  }
  const mayBeBroken = ofKind(statements, 'broken').some(
    ({ keyword, tokens }) => !keyword && (/^[xtrsz[]$/.test(tokens[0].text) || tokens.some(isInequality)),
  );
  if (!scope.variable && !mayBeBroken && !scope.relations.some(({ slider }) => slider) && statements.length > 0) {
    const variable = /\b[xtr]\b/.exec(source.slice(scope.relations.at(0) ?? { start: 0, end: 0 }))?.[0] ?? 'x';
    const end = source.text.trimEnd().length;
    const repair = { range: { start: end, end }, replacement: `\n${variable} in [0, 1]` };
    source.error('no-interval', undefined, `There is no interval. Add a line such as: ${variable} in [0, 1]`, repair);
  }
  const [left, right] = own?.ends.map((end) => lowerLimited(lowering, end, 'An end of the interval', HAS.constant)) ?? [
    GAP,
    GAP,
  ];
  return { left, right, span: source.span(own ?? { start: 0, end: 0 }) };
}

/** The `guess` or the `exact` lines, by name. A function's may use those of the lines above it. */
function readValues(lowering: Lowering, statements: readonly Statement[], kind: 'guess' | 'exact'): Map<string, Expr> {
  const { source, scope, calculus } = lowering;
  const values = new Map<string, Expr>();
  const declared = kind === 'guess' ? ofKind(statements, 'unknown') : [];
  const lines = [
    ...declared.flatMap(({ name, guess }) => (guess ? [{ name, value: guess }] : [])),
    ...ofKind(statements, kind),
  ];
  const isIndexed = kind === 'exact' && !!scope.eigenvalue;
  const index = isIndexed && (scope.meanings.get('k')?.kind ?? 'eigenvalue') === 'eigenvalue' ? sym(INDEX) : undefined;
  const what = kind === 'guess' ? 'A guess' : 'An exact answer';
  for (const { name, value } of lines) {
    const key =
      name.name === 'lambda' && !scope.meanings.has('lambda') ? (scope.eigenvalue?.name ?? name.name) : name.name;
    const role = scope.meanings.get(key)?.kind;
    const allowed =
      role === 'function' ? HAS.variable | HAS.state | HAS.constant | (isIndexed ? HAS.eigenvalue : 0) : 0;
    const lowered = lowerLimited(lowering, value, what, allowed, index);
    const earlier = (symbol: string): Expr | undefined => {
      if (!isState(symbol)) return undefined;
      const other = scope.functions[indexOfSymbol(symbol)].name;
      const known = values.get(other);
      if (!known)
        source.error('misplaced', value, `${what} can use ${other} only below the "${kind}" line for ${other}.`);
      return known ? calculus.derivative(known, orderOfState(symbol), value) : GAP;
    };
    if (!role) lowering.reportUndefined(name, false);
    else if (role === 'eigenvalue' && kind === 'guess')
      source.error('misplaced', name, 'An eigenvalue needs no guess. To look near a value, write: find 1 near 10');
    else if (role === 'definition' || role === 'variable')
      source.error('misplaced', name, `${source.quote(name)} is not an unknown, so it takes no "${kind}" line.`);
    else if (values.has(key)) source.error('duplicate', name, `${what} for ${source.quote(name)} is given already.`);
    else
      values.set(
        key,
        source.attempt(() => substitute(calculus.weigh(calculus.withoutPrimes(lowered, value), value), earlier)) ?? GAP,
      );
  }
  return values;
}

function readPaths(lowering: Lowering, statements: readonly Statement[]): Pick<Model, 'continuations' | 'follow'> {
  const { source } = lowering;
  const parameterNamed = (name: Name): number => {
    const value = lowering.attempt(name);
    const meaning = lowering.scope.meanings.get(name.name);
    if (
      isParameter(value.name) &&
      meaning?.kind === 'definition' &&
      !has(lowering.attempt(meaning.body), HAS.parameter)
    )
      return indexOfSymbol(value.name);
    const message = `${source.quote(name)} is not a parameter. Give it a plain number as its value, as in ${source.quote(name)} = 1.`;
    if (!has(value, HAS.gap)) source.error('not-a-parameter', name, message);
    return -1;
  };
  const seen = new Set<string>();
  const continuations = ofKind(statements, 'continue').map((statement) => {
    const { name, from } = statement;
    if (seen.has(name.name))
      source.error('duplicate', statement, `There is already a "continue" line for ${source.quote(name)}.`);
    seen.add(name.name);
    return {
      parameter: parameterNamed(name),
      from: lowerLimited(lowering, from, 'The start'),
      span: source.span(statement),
    };
  });
  const follow = onlyOne(source, ofKind(statements, 'follow'), 'a "follow" line');
  const [from, to] = follow?.ends.map((end) => lowerLimited(lowering, end, 'The range of a branch')) ?? [];
  return {
    continuations,
    follow: follow && { parameter: parameterNamed(follow.name), from, to, span: source.span(follow) },
  };
}

function checkPoints(
  source: Source,
  statements: readonly Statement[],
  model: Model,
  parameters: readonly Parameter[],
): void {
  const values = parameters.map(({ value }) => value);
  for (const { code, message, ...place } of checkValues(model, values)) {
    const { line = 0, column = 0, endLine = 0, endColumn = 0 } = place;
    source.error(code, line ? source.range({ line, column, endLine, endColumn }) : undefined, message);
  }
  const { left, right } = model.interval;
  if (has(left, HAS.constant) || has(right, HAS.constant)) return;
  const [a, b] = [valueWith(parameters, left), valueWith(parameters, right)];
  const points = ofKind(statements, 'break').flatMap((statement) => statement.points);
  for (const [i, point] of model.breaks.entries()) {
    const x = valueWith(parameters, point);
    if (a < b && (x < a || x > b))
      source.error('point-outside', points[i], `The point ${source.quote(points[i])} lies outside the interval.`);
  }
}

/** Whether a statement that could not be read may have been an equation, a condition or an unknown. */
function hidesRelations(statements: readonly Statement[]): boolean {
  return ofKind(statements, 'broken').some(({ keyword, tokens }) =>
    keyword
      ? keyword === 'unknown' || keyword === 'eigenvalue'
      : !isEquals(tokens[1]) || tokens.some((token) => token.kind === 'prime' || isWord(token, 'at')),
  );
}

export function understand(source: Source, statements: readonly Statement[]): Understanding {
  const scope = readScope(source, statements);
  const lowering = new Lowering(source, scope);
  const parameters = lowerDefinitions(lowering);
  const interval = readInterval(lowering, statements);
  const relations = lowerRelations(lowering);
  relations.complete &&= !hidesRelations(statements);
  const guesses = readValues(lowering, statements, 'guess');
  const exacts = readValues(lowering, statements, 'exact');
  const eigen = readEigenRequest(lowering, statements, relations);
  const [equations, conditions] = [relations.equations, relations.conditions].map((list) =>
    list.map(({ residual, span }) => ({ residual, span })),
  );
  const model: Model = {
    variable: scope.variable ?? 'x',
    interval,
    parameters,
    functions: scope.functions.map(({ name }, index) => ({
      name,
      order: Math.max(0, ...relations.equations.map(({ orders }) => orders.get(index) ?? 0)),
      guess: guesses.get(name),
      exact: exacts.get(name),
    })),
    constants: scope.constants.map(({ name }) => ({ name, guess: guesses.get(name) ?? ONE, exact: exacts.get(name) })),
    equations,
    conditions,
    definitions: tabulatedDefinitions(lowering),
    breaks: lowerPoints(lowering, ofKind(statements, 'break')),
    ...readPaths(lowering, statements),
    eigen: eigen && { ...eigen, exact: exacts.get(eigen.name) },
  };
  checkPoints(source, statements, model, parameters);
  if (relations.complete) checkCounts(lowering, relations, model);
  return { lowering, relations, model };
}
