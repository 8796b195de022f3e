// What each name of a text stands for. This is read off the statements' shapes, before any expression is built.
import { builtinFunction } from './builtins.ts';
import { asDefinitions, gatherEvidence, isDefinition, type Evidence } from './evidence.ts';
import { isEquals, opens } from './lexer.ts';
import { LIMITS } from './limits.ts';
import { variableOf } from './parser.ts';
import type { Source } from './source.ts';
import { namesIn, ofKind } from './syntax.ts';
import type { Ends, Name, Node, Statement, StatementOf } from './syntax.ts';
import { builtinConstant } from './vocabulary.ts';

export interface Definition {
  readonly kind: 'definition';
  readonly name: Name;
  /** Empty for `u = ...`. */
  readonly formals: readonly string[];
  readonly body: Node;
  readonly slider?: Ends;
}

export interface Unknown {
  readonly kind: 'function' | 'constant';
  readonly name: Name;
  readonly index: number;
}

/** A `broken` name is defined by a statement that has a mistake; its uses raise no further ones. */
export type Meaning =
  | Definition
  | Unknown
  | { readonly kind: 'variable' | 'eigenvalue' | 'broken'; readonly name: Name };

export interface Scope {
  /** Absent where there is no interval. */
  readonly variable?: string;
  readonly eigenvalue?: Name;
  readonly asksForEigenvalues: boolean;
  readonly meanings: ReadonlyMap<string, Meaning>;
  readonly definitions: readonly Definition[];
  readonly functions: readonly Name[];
  readonly constants: readonly Name[];
  /** The statements with an `=` that define nothing: equations and conditions. */
  readonly relations: readonly StatementOf<'relation'>[];
}

type Relation = StatementOf<'relation'>;

class ScopeBuilder {
  readonly meanings = new Map<string, Meaning>();
  readonly definitions: Definition[] = [];
  readonly functions: Name[] = [];
  readonly constants: Name[] = [];
  private readonly source: Source;

  constructor(source: Source) {
    this.source = source;
  }

  declare(meaning: Meaning): boolean {
    const { name } = meaning;
    const earlier = this.meanings.get(name.name);
    if (!earlier) this.meanings.set(name.name, meaning);
    else if (meaning.kind !== 'broken') {
      const role = { variable: 'the independent variable', eigenvalue: 'the eigenvalue' }[earlier.kind as string];
      const line = this.source.lineOf(earlier.name.start);
      this.source.error(
        'duplicate',
        name,
        `${this.source.quote(name)} is already ${role ?? 'defined'} (line ${line}).`,
      );
    }
    return !earlier;
  }

  declareUnknown(kind: Unknown['kind'], name: Name): void {
    const list = kind === 'function' ? this.functions : this.constants;
    if (list.length === LIMITS.unknowns)
      this.source.error('limit', undefined, `There are too many unknown ${kind}s: the limit is ${LIMITS.unknowns}.`);
    if (list.length === LIMITS.unknowns) this.declare({ kind: 'broken', name });
    else if (this.declare({ kind, name, index: list.length })) list.push(name);
  }

  isFree(name: string): boolean {
    return !this.meanings.has(name) && builtinConstant(name) === undefined;
  }
}

/** The name that a broken statement would have defined: that of `a = …`, `f(x) = …`, `let a = …` or `unknown a …`. */
function declareBroken(builder: ScopeBuilder, statements: readonly Statement[], evidence: Evidence): void {
  for (const { keyword, tokens } of ofKind(statements, 'broken')) {
    const first = !keyword && tokens[1]?.kind === 'name' ? 1 : 0;
    const [token, next, inside] = tokens.slice(first, first + 3);
    if (token?.kind !== 'name' || evidence.primed.has(token.text)) continue;
    const defines = isEquals(next) || (opens(next) && inside?.kind === 'name');
    if (keyword ? keyword === 'unknown' || keyword === 'eigenvalue' : defines)
      builder.declare({ kind: 'broken', name: { kind: 'name', name: token.text, start: token.start, end: token.end } });
  }
}

/** The names that a prime makes unknown functions, in the order of the text. `(r*u)''` makes one of u. */
function primedUnknowns(builder: ScopeBuilder, evidence: Evidence): Name[] {
  const found = new Map([...evidence.primed].filter(([name]) => !builder.meanings.has(name)));
  for (const bracket of evidence.primedBrackets) {
    const names = namesIn([bracket]);
    const free = names.filter(({ name }) => builder.isFree(name) && !builtinFunction(name) && name !== 'lambda');
    const isOnly = free.every(({ name }) => name === free[0].name);
    const holdsPrimed = free.some(({ name }) => evidence.primed.has(name));
    for (const name of free) {
      const hasValues = evidence.applied.has(name.name) && !holdsPrimed;
      if ((isOnly || hasValues) && !found.has(name.name)) found.set(name.name, name);
    }
  }
  const fallback = [...evidence.atPoint.values()].filter(({ name }) => !builder.meanings.has(name));
  return found.size > 0 ? [...found.values()].toSorted((a, b) => a.start - b.start) : fallback;
}

export function readScope(source: Source, statements: readonly Statement[]): Scope {
  const builder = new ScopeBuilder(source);
  const candidates = ofKind(statements, 'relation').map((relation) => ({ relation, defines: asDefinitions(relation) }));
  const assigned = new Map<string, number>();
  for (const { name } of candidates.flatMap(({ defines }) => defines ?? []))
    assigned.set(name.name, (assigned.get(name.name) ?? 0) + 1);
  const intervals = ofKind(statements, 'interval');
  const interval = intervals.find(({ variable }) => !assigned.has(variable.name)) ?? intervals.at(0);
  const token = ofKind(statements, 'broken')
    .map(({ keyword, tokens }) => (keyword ? undefined : variableOf(tokens)))
    .find(Boolean);
  const variable: Name | undefined = interval?.variable ?? (token && { ...token, kind: 'name', name: token.text });
  if (variable) builder.declare({ kind: 'variable', name: variable });
  const evidence = gatherEvidence(statements, variable?.name);

  const declared = ofKind(statements, 'unknown');
  const isFunction = ({ name, argument }: StatementOf<'unknown'>): boolean =>
    !!argument || evidence.primed.has(name.name);
  for (const unknown of declared) if (!isFunction(unknown)) builder.declareUnknown('constant', unknown.name);
  const named = ofKind(statements, 'eigenvalue').at(0)?.name;
  if (named) builder.declare({ kind: 'eigenvalue', name: named });

  const mentions = {
    variable: variable?.name,
    declared: new Set([...declared.map(({ name }) => name.name), ...(named ? [named.name] : [])]),
    assigned,
    inInterval: new Set(namesIn(interval?.ends ?? []).map(({ name }) => name)),
  };
  const relations: Relation[] = [];
  for (const { relation, defines } of candidates) {
    if (!defines?.every((definition) => isDefinition(definition, evidence, mentions))) relations.push(relation);
    else for (const definition of defines) if (builder.declare(definition)) builder.definitions.push(definition);
  }

  declareBroken(builder, statements, evidence);
  const primed = primedUnknowns(builder, evidence);
  for (const name of primed) builder.declareUnknown('function', name);
  const alreadyIn = new Set(primed.map(({ name }) => name));
  for (const unknown of declared)
    if (isFunction(unknown) && !alreadyIn.has(unknown.name.name)) builder.declareUnknown('function', unknown.name);

  const uses = [
    ...relations.flatMap(({ sides }) => sides),
    ...builder.definitions.filter(({ formals }) => !formals.includes('lambda')).map(({ body }) => body),
  ];
  const lambda = builder.meanings.has('lambda') ? undefined : namesIn(uses).find(({ name }) => name === 'lambda');
  if (lambda && !named) builder.declare({ kind: 'eigenvalue', name: lambda });
  const { meanings, definitions, functions, constants } = builder;
  return {
    variable: variable?.name,
    eigenvalue: named ?? lambda,
    asksForEigenvalues: ofKind(statements, 'find', 'find-in', 'find-near', 'density-at', 'density-in').length > 0,
    meanings,
    definitions,
    functions,
    constants,
    relations,
  };
}
