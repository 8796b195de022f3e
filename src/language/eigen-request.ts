// The statements of an eigenvalue problem, and the check that it is one.
import { degreeIn, partial } from '../symbolic/derivative.ts';
import { isZero, ZERO, type Expr } from '../symbolic/expression.ts';
import { substitute } from '../symbolic/traverse.ts';
import { lowerLimited } from './definitions.ts';
import { grouped, LIMITS } from './limits.ts';
import type { Lowering } from './lower.ts';
import type { EigenRequest, Selection } from './problem.ts';
import type { Relations } from './relations.ts';
import { between, Mistake, type Range, type Source } from './source.ts';
import { IMAGINARY_UNIT, isState } from './symbols.ts';
import { ofKind, type Name, type Node, type Statement, type StatementOf } from './syntax.ts';
import { has, HAS } from './traits.ts';

const DEFAULT_COUNT = 6;

/** The first of the statements; the others are reported. */
export function onlyOne<T extends Range>(source: Source, statements: readonly T[], what: string): T | undefined {
  for (const extra of statements.slice(1))
    source.error('duplicate', extra, `There is already ${what} (line ${source.lineOf(statements[0].start)}).`);
  return statements.at(0);
}

function wholeNumber(lowering: Lowering, node: Node, least: number): number {
  const { source } = lowering;
  const run = /^(\d+) *[-–] *(\d+)$/.exec(source.slice(node));
  if (run) {
    const replacement = `${run[1]}..${run[2]}`;
    throw new Mistake('bad-index', node, 'A run of indices is written with two dots, as in 0..9.', {
      range: node,
      replacement,
    });
  }
  const { value } = lowering.lower(node, new Map());
  if (value > LIMITS.index) throw new Mistake('limit', node, `The limit for an index is ${grouped(LIMITS.index)}.`);
  if (Number.isInteger(value) && value >= least) return value;
  const message = `${source.quote(node)} must be a whole number from ${least} on. To choose by value, write find in [a, b].`;
  throw new Mistake('bad-index', node, message);
}

function readSelection(lowering: Lowering, statement: StatementOf<'find' | 'find-in' | 'find-near'>): Selection {
  const tooMany = (): Mistake =>
    new Mistake('limit', statement, `This asks for too many eigenvalues: the limit is ${grouped(LIMITS.list)}.`);
  if (statement.kind === 'find-in') {
    const [from, to] = statement.ends.map((end) => lowerLimited(lowering, end, 'The range of eigenvalues'));
    return { kind: 'range', from, to };
  }
  if (statement.kind === 'find-near') {
    const count = statement.count ? wholeNumber(lowering, statement.count, 1) : DEFAULT_COUNT;
    if (count > LIMITS.list) throw tooMany();
    const target = lowerLimited(lowering, statement.target, 'The point after "near"', HAS.imaginary);
    if (degreeIn(target, (name) => name === IMAGINARY_UNIT) > 1)
      throw new Mistake('misplaced', statement.target, 'Write the point after "near" as a + b*i.');
    const real = substitute(target, (name) => (name === IMAGINARY_UNIT ? ZERO : undefined));
    return { kind: 'near', count, real, imag: partial(target, IMAGINARY_UNIT) };
  }
  const indices: number[] = [];
  for (const run of (statement as StatementOf<'find'>).runs) {
    const [first, last] = run.map((end) => wholeNumber(lowering, end, 0));
    if (last < first)
      throw new Mistake('bad-index', between(...run), `The smaller index comes first: ${last}..${first}.`);
    if (indices.length + last - first >= LIMITS.list) throw tooMany();
    for (let index = first; index <= last; index++) indices.push(index);
  }
  return { kind: 'indices', indices: [...new Set(indices)].toSorted((a, b) => a - b) };
}

export function lowerPoints(lowering: Lowering, statements: readonly StatementOf<'break' | 'density-at'>[]): Expr[] {
  const points = statements.flatMap((statement) => statement.points);
  if (points.length <= LIMITS.list) return points.map((point) => lowerLimited(lowering, point, 'This point'));
  lowering.source.error(
    'limit',
    points[LIMITS.list],
    `There are too many points: the limit is ${grouped(LIMITS.list)}.`,
  );
  return [];
}

function readDensity(lowering: Lowering, statements: readonly Statement[]): EigenRequest['density'] {
  const [first] = ofKind(statements, 'density-at', 'density-in');
  if (!first) return undefined;
  const curve = onlyOne(lowering.source, ofKind(statements, 'density-in'), 'a range for the density');
  const [from, to] = curve?.ends.map((end) => lowerLimited(lowering, end, 'The range of the density')) ?? [];
  const points = lowerPoints(lowering, ofKind(statements, 'density-at'));
  return { points, range: curve && [from, to], span: lowering.source.span(first) };
}

function checkLinear({ source, scope }: Lowering, name: Name, { equations, conditions, complete }: Relations): void {
  const typed = source.quote(name);
  const advice = `If ${typed} is known, give it a value; to solve for it with one more condition, write unknown ${typed} = 1.`;
  const all = [...equations, ...conditions];
  for (const { residual, statement } of all) {
    if (has(residual, HAS.gap)) continue;
    const isLinear = degreeIn(residual, isState) <= 1;
    if (isLinear && isZero(substitute(residual, (symbol) => (isState(symbol) ? ZERO : undefined)))) continue;
    const fault = isLinear ? 'has a term without an unknown function' : 'is not linear in the unknown functions';
    source.error(
      'not-eigenproblem',
      statement,
      `${typed} has no value, so it is an eigenvalue; but this ${fault}. ${advice}`,
    );
  }
  for (const constant of scope.constants)
    source.error('not-eigenproblem', constant, `An eigenvalue problem can have no unknown constant. ${advice}`);
  if (complete && !all.some(({ residual }) => has(residual, HAS.eigenvalue | HAS.gap)))
    source.error('not-eigenproblem', name, `The eigenvalue ${typed} stands in no equation or condition.`);
}

export function readEigenRequest(
  lowering: Lowering,
  statements: readonly Statement[],
  relations: Relations,
): EigenRequest | undefined {
  const { source, scope } = lowering;
  const { eigenvalue } = scope;
  const finds = ofKind(statements, 'find', 'find-in', 'find-near');
  if (!eigenvalue) {
    const lambda = scope.meanings.get('lambda');
    const cause = lambda
      ? `lambda is defined on line ${source.lineOf(lambda.name.start)}, so it is not one.`
      : 'Call it lambda, or name it with a line such as: eigenvalue E';
    const isClear = relations.complete && !relations.equations.some(({ residual }) => has(residual, HAS.gap));
    const asking = isClear ? [...finds, ...ofKind(statements, 'density-at', 'density-in')] : [];
    for (const statement of asking)
      source.error('not-eigenproblem', statement, `The problem has no eigenvalue. ${cause}`);
    return undefined;
  }
  onlyOne(source, ofKind(statements, 'eigenvalue'), 'an eigenvalue');
  for (const statement of ofKind(statements, 'continue', 'follow'))
    source.error(
      'misplaced',
      statement,
      `An eigenvalue problem needs no start, so it takes no "${statement.kind}" line.`,
    );
  checkLinear(lowering, eigenvalue, relations);
  const find = onlyOne(source, finds, 'a "find" line');
  const density = readDensity(lowering, statements);
  const usual: Selection = {
    kind: 'indices',
    indices: Array.from({ length: density ? 0 : DEFAULT_COUNT }, (_, k) => k),
  };
  const selection = find && source.attempt(() => readSelection(lowering, find));
  return { name: eigenvalue.name, find: selection ?? usual, findSpan: find && source.span(find), density };
}
