// What the shapes of the statements say about their names, and so whether `f(s) = …` is a definition or a condition.
import { builtinFunction } from './builtins.ts';
import type { Definition } from './scope.ts';
import { GREEK_NAMES } from './spelling.ts';
import { descendants, nameApplied, namesIn } from './syntax.ts';
import type { Ends, Name, Node, Statement, StatementOf } from './syntax.ts';
import { builtinConstant } from './vocabulary.ts';

/** The definition that `left = right` would be, going by its shape alone. */
function asDefinition(left: Node, body: Node, slider?: Ends): Definition | undefined {
  if (left.kind === 'name') return { kind: 'definition', name: left, formals: [], body, slider };
  if (left.kind !== 'apply' || left.head.kind !== 'name' || left.power) return undefined;
  const formals = left.args.flatMap((argument) => (argument.kind === 'name' ? [argument.name] : []));
  return formals.length === left.args.length
    ? { kind: 'definition', name: left.head, formals, body, slider }
    : undefined;
}

/** `a = b = 1` defines both. */
export function asDefinitions({ sides, point, slider }: StatementOf<'relation'>): Definition[] | undefined {
  if (point || (sides.length > 2 && sides.slice(0, -1).some(({ kind }) => kind !== 'name'))) return undefined;
  const all = sides.slice(0, -1).flatMap((side, i) => asDefinition(side, sides[i + 1], slider) ?? []);
  return all.length > 0 ? all : undefined;
}

/** `sin'(x)` is the derivative of the sine, but `gamma'(x)` is more likely an unknown's. */
const isSurelyBuiltin = (name: string): boolean => !!builtinFunction(name) && !GREEK_NAMES.includes(name.toLowerCase());

export interface Evidence {
  /** The names with a prime where they are functions of the variable, by first use. */
  readonly primed: Map<string, Name>;
  /** How often a name stands before a bracket. */
  readonly applied: Map<string, number>;
  readonly primedBrackets: Node[];
  /** Those that show only at a point, as in `y'(0)` and `y(0) = 1`. */
  readonly atPoint: Map<string, Name>;
}

export function gatherEvidence(statements: readonly Statement[], variable: string | undefined): Evidence {
  const evidence: Evidence = { primed: new Map(), applied: new Map(), primedBrackets: [], atPoint: new Map() };
  const note = (names: Map<string, Name>, name: Name): void => {
    if (!names.has(name.name)) names.set(name.name, name);
  };
  for (const statement of statements) {
    if (statement.kind === 'broken' && !statement.keyword) {
      for (const [i, { kind, text, start, end }] of statement.tokens.entries()) {
        if (kind === 'name' && statement.tokens[i + 1]?.kind === 'prime')
          note(evidence.primed, { kind, name: text, start, end });
      }
    }
    if (statement.kind !== 'relation') continue;
    const [left] = statement.sides;
    if (
      left.kind === 'apply' &&
      namesIn(left.args).every(({ name }) => name !== variable) &&
      !builtinFunction(nameApplied(left).name)
    )
      note(evidence.atPoint, nameApplied(left));
    const passed = new Set<Node>();
    for (const node of descendants(statement.sides)) {
      if (node.kind === 'apply') {
        const name = nameApplied(node);
        evidence.applied.set(name.name, (evidence.applied.get(name.name) ?? 0) + 1);
        if (node.head.kind !== 'prime') continue;
        const [argument] = node.args;
        const isPoint = argument.kind !== 'sum' && !(argument.kind === 'name' && (variable ?? 'x') === argument.name);
        if (isPoint || isSurelyBuiltin(name.name)) passed.add(node.head);
        if (isPoint && !isSurelyBuiltin(name.name)) note(evidence.atPoint, name);
      } else if (node.kind === 'prime' && !passed.has(node)) {
        if (node.body.kind !== 'name') evidence.primedBrackets.push(node.body);
        else note(statement.point ? evidence.atPoint : evidence.primed, node.body);
      }
    }
  }
  return evidence;
}

export interface Mentions {
  readonly variable?: string;
  /** By `unknown` or `eigenvalue`. */
  readonly declared: ReadonlySet<string>;
  /** How many statements have the shape of a definition of the name. */
  readonly assigned: ReadonlyMap<string, number>;
  readonly inInterval: ReadonlySet<string>;
}

export function isDefinition(
  { name: { name }, formals, body }: Definition,
  { primed, applied }: Evidence,
  { variable, declared, assigned, inInterval }: Mentions,
): boolean {
  if (declared.has(name)) return false;
  const used = new Set(namesIn([body]).map((other) => other.name));
  const isPrimed = primed.has(name);
  if (used.has(name) && (isPrimed || descendants([body]).some(({ kind }) => kind === 'prime'))) return false;
  // `integral(y) = 2` and `sin(x) = y''` are no attempts to redefine a built-in function.
  const holdsUnknown = [...formals, ...used].some((other) => primed.has(other) || declared.has(other));
  if (formals.length > 0 && isSurelyBuiltin(name) && (holdsUnknown || /^integral$/i.test(name))) return false;
  if (formals.length !== 1 || formals[0] === variable) return true;
  const [formal] = formals;
  if (inInterval.has(formal) || builtinConstant(formal) !== undefined) return false;
  // `f(a) = a^2` beside `a = 1` is a definition where f can be nothing else.
  if (assigned.has(formal) || declared.has(formal)) return !isPrimed && used.has(formal) && assigned.get(name) === 1;
  // `y(L) = 0` beside `y(0) = 0` is a condition whose L was never defined.
  return used.has(formal) || !isPrimed || (applied.get(name) ?? 0) < 2;
}
