// The problem as it was understood, in LaTeX.
import { degreeIn } from '../symbolic/derivative.ts';
import { nameLatex, Typesetter } from './latex-expression.ts';
import { LIMITS } from './limits.ts';
import { understand, type Understanding } from './model.ts';
import { parse } from './parser.ts';
import type { Model } from './problem.ts';
import { Source } from './source.ts';
import { isUnknown } from './symbols.ts';
import { ofKind, type Node, type Statement } from './syntax.ts';

/** Each formula is one line of math mode. */
export interface Typeset {
  /** Plain words, such as "Nonlinear boundary value problem of order 2". */
  readonly kind: string;
  readonly equations: readonly string[];
  readonly interval: string;
  readonly conditions: readonly string[];
  /** Those that were passed in. */
  readonly derivedConditions: readonly string[];
  readonly definitions: readonly string[];
  readonly parameters: readonly string[];
  /** The unknown functions, the unknown constants and the eigenvalue. */
  readonly unknowns: readonly string[];
}

function kindOf({ functions, equations, conditions, eigen }: Model): string {
  const isLinear = [...equations, ...conditions].every(({ residual }) => degreeIn(residual, isUnknown) <= 1);
  const algebraic = functions.some(({ order }) => order === 0) ? ' differential-algebraic' : '';
  const kind = eigen ? 'Eigenvalue problem' : `${isLinear ? 'Linear' : 'Nonlinear'}${algebraic} boundary value problem`;
  const order = functions.reduce((total, unknown) => total + unknown.order, 0);
  return functions.length === 1
    ? `${kind} of order ${order}`
    : `${kind}: ${functions.length} equations of total order ${order}`;
}

function typesetAll(
  { lowering, relations, model }: Understanding,
  statements: readonly Statement[],
  derived: readonly string[],
): Typeset {
  const { scope, products } = lowering;
  const typesetter = new Typesetter({
    variable: model.variable,
    isOwn: (name) => scope.meanings.has(name),
    isProduct: (node) => products.has(node),
  });
  const latex = (node: Node): string => typesetter.latex(node);
  const variable = nameLatex(model.variable);
  const relation = (sides: readonly Node[], point?: Node): string =>
    sides.map(latex).join(' = ') + (point ? ` \\quad\\text{at } ${variable} = ${latex(point)}` : '');
  const [equations, conditions] = [relations.equations, relations.conditions].map((list) =>
    list.map(({ sides, statement }) => relation(sides, statement.point)),
  );
  const [left, right] = ofKind(statements, 'interval')[0].ends.map(latex);
  const [lower, upper] = [model.interval.left, model.interval.right].map(({ value }) =>
    Math.abs(value) === Infinity ? '<' : '\\le',
  );
  const parameterNames = new Set(model.parameters.map(({ name }) => name));
  const definitions = (areParameters: boolean): string[] =>
    scope.definitions
      .filter(({ name }) => parameterNames.has(name.name) === areParameters)
      .map(
        ({ name, formals, body }) =>
          `${nameLatex(name.name)}${formals.length > 0 ? `(${formals.map(nameLatex).join(', ')})` : ''} = ${latex(body)}`,
      );
  return {
    kind: kindOf(model),
    equations,
    interval: `${left} ${lower} ${variable} ${upper} ${right}`,
    conditions,
    derivedConditions: derived.map((text) => {
      const [statement] = parse(new Source(text)).statements;
      return statement?.kind === 'relation' ? relation(statement.sides, statement.point) : `\\text{${textLatex(text)}}`;
    }),
    definitions: definitions(false),
    parameters: definitions(true),
    unknowns: [
      ...model.functions.map(({ name }) => `${nameLatex(name)}(${variable})`),
      ...[...model.constants, ...(model.eigen ? [model.eigen] : [])].map(({ name }) => nameLatex(name)),
    ],
  };
}

const TEXT_ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
};

/** Any text, inert in LaTeX's text mode. */
export function textLatex(text: string): string {
  return text.replace(/[\s\p{C}]+/gu, ' ').replace(/[\\^~<>|{}$&#%_]/g, (sign) => TEXT_ESCAPES[sign] ?? `\\${sign}`);
}

/** Nothing where the text has errors. `derived` are a result's `derivedConditions`. */
export function typeset(text: string, derived: readonly string[] = []): Typeset | undefined {
  if (text.length > LIMITS.text) return undefined;
  const source = new Source(text);
  const { statements } = parse(source);
  const understanding = understand(source, statements);
  return source.hasErrors ? undefined : typesetAll(understanding, statements, derived);
}
