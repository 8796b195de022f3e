// Expressions as code. The user's names get in only as plain identifiers, and their text only as comments.
import type { Expr, Op } from '../../symbolic/expression.ts';
import { fold, postOrder } from '../../symbolic/traverse.ts';
import { numberText } from '../edits.ts';
import { constantSymbol, parameterSymbol, VARIABLE } from '../symbols.ts';
import type { FirstOrderForm } from './first-order.ts';

export interface Dialect {
  /** The language's keywords, and every name that the script uses for itself. */
  readonly reserved: ReadonlySet<string>;
  readonly power: string;
  readonly pi: string;
  readonly infinity: string;
  /** Any operation other than arithmetic, as code that needs no brackets. */
  call(op: Op, args: readonly string[]): string;
  /** A component at one end, counted from 0. */
  atEnd(side: string, index: number): string;
}

/** Deeper expressions are cut into steps, which the parsers of both languages can take. */
const MAX_DEPTH = 40;
const [SUM, PRODUCT, SIGNED, POWER, ATOM] = [1, 2, 3, 4, 5];

interface Code {
  readonly text: string;
  readonly binding: number;
  readonly depth: number;
}

/** `text` as comment lines, without any character that could end one. */
export function commented(text: string, mark: string): string[] {
  const lines = text.trim().split(/\r\n|[\n\r\v\f\x85\u2028\u2029]/);
  return lines.map((line) => `${mark}   ${line.replace(/\p{C}/gu, ' ')}`.trimEnd());
}

export class CodeWriter {
  private readonly dialect: Dialect;
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>();

  constructor({ model, components, position }: FirstOrderForm, dialect: Dialect) {
    this.dialect = dialect;
    this.names.set(VARIABLE, this.identifier(position.name === VARIABLE ? model.variable : 'share'));
    for (const [i, { name }] of model.parameters.entries()) this.names.set(parameterSymbol(i), this.identifier(name));
    for (const [i, { name }] of model.constants.entries()) this.names.set(constantSymbol(i), this.identifier(name));
    for (const [i, { symbol, name, order }] of components.entries()) {
      this.names.set(symbol, this.identifier(order === 0 ? name : `d${order > 1 ? order : ''}${name}`));
      for (const side of ['left', 'right']) this.names.set(`${side}:${i}`, dialect.atEnd(side, i));
    }
  }

  name(symbol: string): string {
    return this.names.get(symbol) as string;
  }

  /** A new identifier, as like the name as is safe. */
  identifier(name: string): string {
    const stem =
      name
        .replace(/\W/g, '')
        .replace(/^[\d_]+/, '')
        .slice(0, 40) || 'v';
    let candidate = stem;
    for (let n = 1; this.taken.has(candidate) || this.dialect.reserved.has(candidate); n++)
      candidate = `${stem}_${n > 1 ? n : ''}`;
    this.taken.add(candidate);
    return candidate;
  }

  /** The code of each root, and the assignments that must come first. */
  write(roots: readonly Expr[]): { steps: string[]; values: string[] } {
    const uses = new Map<Expr, number>();
    for (const node of postOrder(roots)) for (const arg of node.args) uses.set(arg, (uses.get(arg) ?? 0) + 1);
    const steps: string[] = [];
    const values = fold<Code>(roots, (node, args) => {
      const code = { ...this.operation(node, args), depth: 1 + Math.max(0, ...args.map(({ depth }) => depth)) };
      if (code.depth < MAX_DEPTH && (code.text.length < 16 || (uses.get(node) ?? 0) < 2)) return code;
      const text = this.identifier(`term${this.taken.size}`);
      steps.push(`${text} = ${code.text}`);
      return { text, binding: ATOM, depth: 1 };
    });
    return { steps, values: values.map(({ text }) => text) };
  }

  private operation({ op, name, value }: Expr, args: readonly Code[]): Omit<Code, 'depth'> {
    const { dialect } = this;
    const arg = (i: number, binding: number): string =>
      args[i].binding < binding ? `(${args[i].text})` : args[i].text;
    switch (op) {
      case 'num': {
        const size = Math.abs(value);
        const digits = size === Math.PI ? dialect.pi : size === Infinity ? dialect.infinity : numberText(size);
        return { text: value < 0 ? `-${digits}` : digits, binding: value < 0 ? SIGNED : ATOM };
      }
      case 'sym':
        return { text: this.name(name), binding: ATOM };
      case 'add':
      case 'sub':
        return { text: `${arg(0, SUM)} ${op === 'add' ? '+' : '-'} ${arg(1, PRODUCT)}`, binding: SUM };
      case 'mul':
      case 'div':
        return { text: `${arg(0, PRODUCT)}${op === 'mul' ? '*' : '/'}${arg(1, POWER)}`, binding: PRODUCT };
      case 'neg':
        return { text: `-${arg(0, POWER)}`, binding: SIGNED };
      case 'pow':
        return { text: `${arg(0, ATOM)}${dialect.power}${arg(1, ATOM)}`, binding: POWER };
      default:
        return {
          text: dialect.call(
            op,
            args.map(({ text }) => text),
          ),
          binding: ATOM,
        };
    }
  }
}

/** Fills `$0`, `$1` and `$2` in. */
export const filled = (pattern: string, args: readonly string[]): string =>
  pattern.replace(/\$(\d)/g, (_, i: string) => args[Number(i)]);

/** How many steps a script takes for each `continue` line. */
export const CONTINUATION_STEPS = 30;
