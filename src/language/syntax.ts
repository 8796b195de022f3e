// The syntax tree. It holds what was typed; what the names mean is settled later.
import type { Token } from './lexer.ts';
import type { Range } from './source.ts';

export interface Name extends Range {
  readonly kind: 'name';
  readonly name: string;
}

export interface Group extends Range {
  readonly kind: 'group';
  readonly body: Node;
}

export interface Prime extends Range {
  readonly kind: 'prime';
  readonly body: Node;
  readonly order: number;
}

/** `head(args)` or `head^power(args)`: a call, a value at a point or a product, as the head's meaning decides. */
export interface Apply extends Range {
  readonly kind: 'apply';
  readonly head: Name | Prime;
  readonly power?: Node;
  readonly args: readonly Node[];
  readonly brackets: Range;
}

/** A factor without a sign has the operator ' '. */
export interface Product extends Range {
  readonly kind: 'product';
  readonly factors: readonly { readonly operator: '*' | '/' | ' '; readonly node: Node }[];
}

export type Comparison = '<' | '<=' | '>' | '>=' | '==' | '!=';

export type Node =
  | Name
  | Group
  | Prime
  | Apply
  | Product
  | (Range &
      (
        | { readonly kind: 'number'; readonly text: string }
        | { readonly kind: 'negate'; readonly body: Node }
        | { readonly kind: 'power'; readonly base: Node; readonly exponent: Node }
        | { readonly kind: 'sum'; readonly terms: readonly { readonly operator: '+' | '-'; readonly node: Node }[] }
        | { readonly kind: 'compare'; readonly operators: readonly Comparison[]; readonly operands: readonly Node[] }
        | { readonly kind: 'and' | 'or'; readonly operands: readonly Node[] }
      ));

export type Ends = readonly [Node, Node];

export type Statement = Range &
  (
    | { readonly kind: 'interval'; readonly variable: Name; readonly ends: Ends }
    | { readonly kind: 'relation'; readonly sides: readonly Node[]; readonly point?: Node; readonly slider?: Ends }
    | { readonly kind: 'unknown'; readonly name: Name; readonly argument?: Name; readonly guess?: Node }
    | { readonly kind: 'guess' | 'exact'; readonly name: Name; readonly value: Node }
    | { readonly kind: 'break' | 'density-at'; readonly points: readonly Node[] }
    | { readonly kind: 'eigenvalue'; readonly name: Name }
    | { readonly kind: 'find'; readonly runs: readonly Ends[] }
    | { readonly kind: 'find-in' | 'density-in'; readonly ends: Ends }
    | { readonly kind: 'find-near'; readonly count?: Node; readonly target: Node }
    | { readonly kind: 'continue'; readonly name: Name; readonly from: Node }
    | { readonly kind: 'follow'; readonly name: Name; readonly ends: Ends }
    | { readonly kind: 'set'; readonly key: Name; readonly value: readonly Token[] }
    | { readonly kind: 'broken'; readonly keyword?: string; readonly tokens: readonly Token[] }
  );

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

export function ofKind<Kind extends Statement['kind']>(
  statements: readonly Statement[],
  ...kinds: Kind[]
): StatementOf<Kind>[] {
  return statements.filter((statement): statement is StatementOf<Kind> => kinds.includes(statement.kind as Kind));
}

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'number':
    case 'name':
      return [];
    case 'group':
    case 'prime':
    case 'negate':
      return [node.body];
    case 'apply':
      return [node.head, ...(node.power ? [node.power] : []), ...node.args];
    case 'power':
      return [node.base, node.exponent];
    case 'sum':
      return node.terms.map((term) => term.node);
    case 'product':
      return node.factors.map((factor) => factor.node);
    default:
      return node.operands;
  }
}

/** The nodes and all below them, in the order of the text. */
export function descendants(roots: readonly Node[]): Node[] {
  const all: Node[] = [];
  const visit = (node: Node): void => {
    all.push(node);
    childrenOf(node).forEach(visit);
  };
  roots.forEach(visit);
  return all;
}

export const namesIn = (roots: readonly Node[]): Name[] => descendants(roots).filter((node) => node.kind === 'name');

/** The name that is applied, without its primes. */
export const nameApplied = ({ head }: Apply): Name => (head.kind === 'name' ? head : (head.body as Name));

export function withoutBrackets(node: Node): Node {
  return node.kind === 'group' ? withoutBrackets(node.body) : node;
}
