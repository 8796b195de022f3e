// Warnings about text that has a meaning, but probably not the one that its writer had in mind.
import { nodesOf } from '../symbolic/traverse.ts';
import { valueWith } from './definitions.ts';
import type { Understanding } from './model.ts';
import type { Parsed } from './parser.ts';
import { foreignKey } from './read-settings.ts';
import type { Scope } from './scope.ts';
import { before, between, type Range, type Source } from './source.ts';
import { descendants, namesIn, ofKind, type Node, type Product, type StatementOf } from './syntax.ts';
import { settingNamed } from './vocabulary.ts';

type Suspect = (range: Range, message: string, replacement: string, place?: Range) => void;

const unsigned = (node: Node): Node => (node.kind === 'negate' ? node.body : node);

/** A power takes only the next number: `e^2x` and `x^1/2`. */
function shortExponents(source: Source, { factors }: Product, suspect: Suspect): void {
  for (const [i, { operator, node }] of factors.entries()) {
    const power = i > 0 ? unsigned(factors[i - 1].node) : undefined;
    if (power?.kind !== 'power' || unsigned(power.exponent).kind !== 'number') continue;
    const exponent = between(power.exponent, node);
    const isRate = operator === ' ' && power.end === node.start && source.slice(power.base) === 'e';
    const isRoot = operator === '/' && node.kind === 'number' && source.slice(unsigned(power.exponent)) === '1';
    const message = `Only ${source.quote(power.exponent)} is in the exponent of ${source.quote(between(power, node))}. Use brackets for more.`;
    if (isRate || isRoot) suspect(between(power, node), message, `(${source.slice(exponent)})`, exponent);
  }
}

function checkNode(source: Source, scope: Scope, node: Node, suspect: Suspect): void {
  if (node.kind === 'product') shortExponents(source, node, suspect);
  if (node.kind !== 'power' || node.base.kind !== 'name' || scope.meanings.get(node.base.name)?.kind !== 'function')
    return;
  const order = /^\(([3-9])\)$/.exec(source.quote(node.exponent))?.[1];
  const message = `${source.quote(node)} is a power. A derivative is written with primes.`;
  if (order) suspect(node, message, source.slice(node.base) + "'".repeat(Number(order)));
}

function checkStatement(source: Source, scope: Scope, statement: StatementOf<'relation'>, suspect: Suspect): void {
  const { sides } = statement;
  const last = sides[sides.length - 1];
  const notation = /^(-?[\d.]+)(?:\s+e\s*|\s*\*?e\^|e\s+|\*e)([-+]?)\s*(\d+)$/.exec(source.quote(last));
  if (notation && !scope.meanings.has('e') && (notation[2] || !notation[0].includes('^'))) {
    const number = `${notation[1]}e${notation[2]}${notation[3]}`;
    suspect(last, `In ${notation[0]}, e is Euler's number. A power of ten is written ${number}.`, number);
  }
  const label = /\s\s+\(\d+(?:\.\d+)?\)$/.exec(source.text.slice(Math.max(last.start, last.end - 60), last.end));
  const tail = label && { start: last.end - label[0].length, end: last.end };
  if (tail && !/[-+*/^]/.test(source.text[tail.start - 1]))
    suspect(tail, `${source.quote(tail).trim()} is read as a part of the formula, not as its number.`, '');
  for (const [i, side] of sides.entries()) {
    if (i === 0 || side === last) continue;
    const sign = { start: sides[i - 1].end, end: side.start };
    const rest =
      side.kind === 'product' &&
      side.factors.find(
        ({ operator, node }) => operator === ' ' && node.kind === 'apply' && source.text[node.start - 1] === ' ',
      );
    if (/=[^=]*[\r\n]/.test(source.slice(sign)))
      source.warn('suspicious', sign, 'This line ends in "=", so the next one is its right side.');
    else if (rest)
      suspect(side, `${source.quote(side)} is a product. Put a comma between two conditions.`, ', ', before(rest.node));
  }
}

/** `5%` and `x // 2` begin comments. */
function checkComments(
  source: Source,
  comments: readonly Range[],
  statementEnds: ReadonlySet<number>,
  suspect: Suspect,
): void {
  for (const comment of comments) {
    const text = source.slice(comment).trimEnd();
    const isAfterCode = statementEnds.has(comment.start) || statementEnds.has(comment.start - 1);
    if (text === '%' && statementEnds.has(comment.start))
      suspect(comment, '% begins a comment; it is no percentage.', '/100');
    else if (isAfterCode && /^(\/\/|%) ?[\d.]+$/.test(text))
      source.warn('suspicious', comment, `${source.quote(comment)} is a comment, not a division or a remainder.`);
  }
}

/** A name that nothing uses, and that looks like a setting or a keyword. */
function checkUnused({ lowering, model }: Understanding, suspect: Suspect): void {
  const { source, scope, used } = lowering;
  for (const definition of scope.definitions) {
    if (used.has(definition)) continue;
    const { name } = definition;
    const key =
      settingNamed(name.name)?.key ?? foreignKey(name.name) ?? (/^tol$/i.test(name.name) ? 'tolerance' : undefined);
    const unknown = /^(guess|exact)$/i.test(name.name) && model.functions.at(0)?.name;
    const meant = key && definition.formals.length === 0 ? `set ${key}` : unknown && `${name.name} ${unknown}`;
    if (meant)
      suspect(name, `${source.quote(name)} is defined here, and nothing uses it; did you mean ${meant} = ...?`, meant);
  }
}

/** `y(3.14)` on [0, pi] is a condition inside the interval. */
function checkNearEnds({ lowering, relations, model }: Understanding, { statements }: Parsed): void {
  const [interval] = ofKind(statements, 'interval');
  const ends = [model.interval.left, model.interval.right].map((end) => valueWith(model.parameters, end));
  for (const { residual, statement } of relations.conditions) {
    for (const x of nodesOf('at', residual).map(({ args }) => args[1].value)) {
      const side = ends.findIndex(
        (end) => x !== end && Math.abs(x - end) < 1e-3 * Math.min(Math.abs(end), ends[1] - ends[0]),
      );
      if (side < 0 || namesIn([interval.ends[side]]).length === 0 || x < ends[0] || x > ends[1]) continue;
      const end = lowering.source.quote(interval.ends[side]);
      if (Math.abs(x - ends[side]) > 1e-14 * Math.abs(x))
        lowering.source.warn(
          'suspicious',
          statement,
          `The point ${x} lies inside the interval, close to its end. For the end itself write ${end}.`,
        );
    }
  }
}

export function warnOfSlips(understanding: Understanding, parsed: Parsed): void {
  const { source, scope } = understanding.lowering;
  const suspect: Suspect = (range, message, replacement, place = range) =>
    source.warn('suspicious', range, message, { range: place, replacement });
  const relations = ofKind(parsed.statements, 'relation');
  for (const statement of relations) checkStatement(source, scope, statement, suspect);
  const values = ofKind(parsed.statements, 'guess', 'exact').map(({ value }) => value);
  for (const node of descendants([...relations.flatMap(({ sides }) => sides), ...values]))
    checkNode(source, scope, node, suspect);
  checkComments(source, parsed.comments, new Set(relations.map(({ end }) => end)), suspect);
  if (understanding.relations.complete) checkUnused(understanding, suspect);
  checkNearEnds(understanding, parsed);
}
