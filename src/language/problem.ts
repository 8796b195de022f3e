// What a text means. Definitions are expanded, and expressions use the symbols of symbols.ts.
import type { Expr } from '../symbolic/expression.ts';
import type { Settings } from './settings.ts';

/** Lines and columns count from 1; the end column is the first one past the span. */
export interface Span {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A change of the text that mends a mistake. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly replacement: string;
}

export interface Diagnostic extends Partial<Span> {
  readonly severity: 'error' | 'warning' | 'info';
  /** Stable, in kebab case; docs/messages.md lists them. */
  readonly code: string;
  readonly message: string;
  readonly fixes?: readonly Fix[];
}

export interface Parameter {
  readonly name: string;
  readonly value: number;
  readonly range?: { readonly min: number; readonly max: number; readonly logarithmic: boolean };
  /** Of the value in the text. */
  readonly span: Span;
}

export interface UnknownFunction {
  readonly name: string;
  /** Its highest derivative in the equations, brackets multiplied out; 0 for an algebraic unknown. */
  readonly order: number;
  /** In the variable and parameters; a guess may also hold unknown constants, and `exact` the index. */
  readonly guess?: Expr;
  readonly exact?: Expr;
}

export interface UnknownConstant {
  readonly name: string;
  /** In parameters. */
  readonly guess: Expr;
  readonly exact?: Expr;
}

/** `residual = 0`, the left side less the right. */
export interface Relation {
  readonly residual: Expr;
  readonly span: Span;
}

/** Which eigenvalues; the expressions are in parameters. */
export type Selection =
  | { readonly kind: 'indices'; readonly indices: readonly number[] } // ascending, no repeats
  | { readonly kind: 'range'; readonly from: Expr; readonly to: Expr }
  | { readonly kind: 'near'; readonly count: number; readonly real: Expr; readonly imag: Expr };

export interface EigenRequest {
  readonly name: string;
  /** The default is filled in: 0..5, or no indices where there is a `density` line. */
  readonly find: Selection;
  /** Of the `find` line, where there is one. */
  readonly findSpan?: Span;
  readonly density?: {
    readonly points: readonly Expr[];
    readonly range?: readonly [Expr, Expr];
    readonly span: Span;
  };
  /** In the index and parameters. */
  readonly exact?: Expr;
}

export interface Model {
  readonly variable: string;
  /** In parameters and, for a free boundary, unknown constants. An infinite end is the number ±Infinity. */
  readonly interval: { readonly left: Expr; readonly right: Expr; readonly span: Span };
  readonly parameters: readonly Parameter[];
  readonly functions: readonly UnknownFunction[];
  readonly constants: readonly UnknownConstant[];
  /**
   * As many as there are functions. A differentiated bracket or definition that holds an unknown function stays a
   * `prime` node, because it is the bracket that is continuous; `delta` nodes stay too.
   */
  readonly equations: readonly Relation[];
  /**
   * The variable and the unknown functions occur only inside `at` and `integral` nodes, which do not nest.
   * `y'(0)` is `at(y', 0)`, and `p*y' = 0 at 1` is `at(p*y', 1)`. There may be too few where an end may be singular.
   */
  readonly conditions: readonly Relation[];
  /** The definitions that vary with the variable or the unknowns, for plots and tables. */
  readonly definitions: readonly { readonly name: string; readonly value: Expr }[];
  /** From `break at`, in parameters. */
  readonly breaks: readonly Expr[];
  /** `continue` lines; `parameter` is an index. */
  readonly continuations: readonly { readonly parameter: number; readonly from: Expr; readonly span: Span }[];
  readonly follow?: { readonly parameter: number; readonly from: Expr; readonly to: Expr; readonly span: Span };
  /** Present in eigenvalue problems, whose equations and conditions are linear and homogeneous in the functions. */
  readonly eigen?: EigenRequest;
}

export interface Problem {
  readonly text: string;
  readonly title: string;
  readonly description: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Parameters and settings are given as far as they could be read, also where the text has errors. */
  readonly parameters: readonly Parameter[];
  readonly settings: Settings;
  /** Of each `set` line, by key. */
  readonly settingSpans: Readonly<Record<string, Span>>;
  /** Absent where the text has errors. */
  readonly model?: Model;
}
