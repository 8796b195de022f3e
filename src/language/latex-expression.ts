// A syntax tree as LaTeX that both KaTeX and amsmath read. Of the user's text only letters and digits get through.
import { builtinFunction } from './builtins.ts';
import { GREEK_NAMES } from './spelling.ts';
import { nameApplied, withoutBrackets, type Apply, type Comparison, type Node, type Product } from './syntax.ts';
import { builtinConstant } from './vocabulary.ts';

const GREEK = new Map<string, string>([
  ...GREEK_NAMES.filter((name) => name !== 'omicron').map((name): [string, string] => [name, `\\${name}`]),
  ...'Gamma Delta Theta Xi Pi Sigma Upsilon Phi Psi Omega'
    .split(' ')
    .map((name): [string, string] => [name, `\\${name}`]),
  ['eps', '\\varepsilon'],
  ['hbar', '\\hbar'],
]);

const COMPARISONS: Readonly<Record<Comparison, string>> = {
  '<': '<',
  '<=': '\\le',
  '>': '>',
  '>=': '\\ge',
  '==': '=',
  '!=': '\\ne',
};

const FUNCTION_SYMBOLS: Readonly<Record<string, string>> = {
  log: '\\ln',
  log10: '\\log_{10}',
  gamma: '\\Gamma',
  delta: '\\delta',
  airyai: '\\operatorname{Ai}',
  airybi: '\\operatorname{Bi}',
  asin: '\\arcsin',
  acos: '\\arccos',
  atan: '\\arctan',
};

function wordLatex(word: string): string {
  const letters = word.replace(/[^\p{L}\p{N}]/gu, '');
  const plain = /^[a-zA-Z\d]*$/.test(letters);
  return (
    GREEK.get(letters) ?? (/^([a-zA-Z]|\d*)$/.test(letters) ? letters : `\\${plain ? 'mathit' : 'textit'}{${letters}}`)
  );
}

/** Trailing digits and what follows an underscore are a subscript. */
export function nameLatex(name: string): string {
  const [, stem, subscript] = /^(.[^_\d]*)(?:_(.*)|(\d+))$/su.exec(name)?.filter((part) => part !== undefined) ?? [];
  return subscript ? `${wordLatex(stem) || '{}'}_{${wordLatex(subscript)}}` : wordLatex(name) || '\\_';
}

function numberLatex(text: string): string {
  const [mantissa, exponent] = text.toLowerCase().split('e');
  const digits = mantissa.replace(/^\./, '0.').replace(/\.$/, '');
  if (exponent === undefined) return digits;
  return `${Number(digits) === 1 ? '' : `${digits} \\cdot `}10^{${exponent.replace(/^\+?(-?)0*(?=\d)/, '$1')}}`;
}

const bracketed = (body: string): string =>
  /\\(frac|begin|int|left)/.test(body) ? `\\left(${body}\\right)` : `(${body})`;
const primes = (order: number): string => (order > 4 ? `^{(${order})}` : "'".repeat(order));

export interface LatexContext {
  readonly variable: string;
  /** Whether the text gives this name a meaning, which hides a built-in one. */
  isOwn(name: string): boolean;
  isProduct(node: Apply): boolean;
}

export class Typesetter {
  private readonly context: LatexContext;

  constructor(context: LatexContext) {
    this.context = context;
  }

  latex(node: Node): string {
    return this.factors(node).join(' ');
  }

  /** Where the layout already shows what belongs together. */
  private bare(node: Node): string {
    return this.latex(withoutBrackets(node));
  }

  /** As in lower.ts, `a(b)` is two factors where it is a product. */
  private factors(node: Node): string[] {
    switch (node.kind) {
      case 'number':
        return [numberLatex(node.text)];
      case 'name': {
        const value = this.context.isOwn(node.name) ? undefined : builtinConstant(node.name);
        return [value === Infinity ? '\\infty' : value === Math.PI ? '\\pi' : nameLatex(node.name)];
      }
      case 'group':
        return [bracketed(this.latex(node.body))];
      case 'apply':
        return this.application(node);
      case 'negate': {
        const [first, ...rest] = this.factors(node.body);
        return [`-${first.startsWith('-') ? bracketed(first) : first}`, ...rest];
      }
      case 'prime': {
        const factors = this.factors(node.body);
        return factors.with(-1, this.asBase(factors[factors.length - 1], node.body) + primes(node.order));
      }
      case 'power': {
        const bases = this.factors(node.base);
        const [exponent, ...rest] =
          node.exponent.kind === 'group' ? [this.bare(node.exponent)] : this.factors(node.exponent);
        return [...bases.with(-1, `${this.asBase(bases[bases.length - 1], node.base)}^{${exponent}}`), ...rest];
      }
      case 'sum':
        return [
          node.terms
            .map(({ operator, node: term }, i) => (i === 0 ? this.latex(term) : `${operator} ${this.signless(term)}`))
            .join(' '),
        ];
      case 'product':
        return [this.product(node)];
      case 'compare':
        return [
          node.operands
            .map((operand, i) => `${i > 0 ? `${COMPARISONS[node.operators[i - 1]]} ` : ''}${this.latex(operand)}`)
            .join(' '),
        ];
      default:
        return [node.operands.map((operand) => this.latex(operand)).join(` \\text{ ${node.kind} } `)];
    }
  }

  /** Brackets whatever ends in a superscript of its own, or is an integral. */
  private asBase(latex: string, node: Node): string {
    const isRaised = node.kind === 'prime' || (node.kind === 'number' && latex.includes('^'));
    return isRaised || (node.kind === 'apply' && !latex.endsWith(')')) ? bracketed(latex) : latex;
  }

  private signless(node: Node): string {
    const latex = this.latex(node);
    return latex.startsWith('-') ? bracketed(latex) : latex;
  }

  private product({ factors }: Product): string {
    const [{ node: first }] = factors;
    const sign = first.kind === 'negate' ? '-' : '';
    const joined = (parts: readonly string[]): string =>
      parts.map((part, i) => (i === 0 ? '' : /^(\d|\\frac)/.test(part) ? ' \\cdot ' : '\\,') + part).join('');
    const done: string[] = [];
    let above: Node[] = [];
    let below: Node[] = [];
    const side = (nodes: readonly Node[]): string =>
      nodes.length === 1 && below.length > 0 ? this.bare(nodes[0]) : joined(nodes.map((node) => this.signless(node)));
    const finish = (): void => {
      done.push(below.length > 0 ? `\\frac{${side(above)}}{${side(below)}}` : side(above));
      [above, below] = [[], []];
    };
    for (const [i, { operator, node }] of factors.entries()) {
      if (operator !== '/' && below.length > 0) finish();
      (operator === '/' ? below : above).push(i === 0 && node.kind === 'negate' ? node.body : node);
    }
    finish();
    return sign + joined(done);
  }

  private application(node: Apply): string[] {
    const { name } = nameApplied(node);
    const args = node.args.map((argument) => this.bare(argument));
    const builtin = this.context.isOwn(name) ? undefined : builtinFunction(name)?.name;
    const raised = (base: string): string => (node.power ? `${base}^{${this.latex(node.power)}}` : base);
    if (builtin) {
      const mark = node.head.kind === 'prime' ? primes(node.head.order) : '';
      const call = this.builtin(builtin, mark, args);
      return [raised(node.power && !call.endsWith(')') ? bracketed(call) : call)];
    }
    const head = this.latex(node.head);
    if (!this.context.isProduct(node)) return [raised(head + bracketed(args.join(', ')))];
    return [raised(node.power ? this.asBase(head, node.head) : head), `\\,${bracketed(args[0])}`];
  }

  private builtin(name: string, mark: string, args: readonly string[]): string {
    const [a, b, c] = args;
    const special: Readonly<Record<string, string>> = {
      sqrt: `\\sqrt{${a}}`,
      cbrt: `\\sqrt[3]{${a}}`,
      abs: `\\left|${a}\\right|`,
      floor: `\\left\\lfloor ${a}\\right\\rfloor`,
      if: `\\left\\{\\begin{array}{ll} ${b} & \\text{if } ${a} \\\\ ${c} & \\text{otherwise} \\end{array}\\right\\}`,
      integral: `\\int ${/[+-]/.test(a) ? bracketed(a) : a}\\,d${nameLatex(this.context.variable).replace(/^\\/, ' \\')}`,
    };
    if (!mark && name in special) return special[name];
    if (name.startsWith('bessel')) return `${name === 'besselj' ? 'J' : 'Y'}_{${a}}${mark}${bracketed(b)}`;
    return (FUNCTION_SYMBOLS[name] ?? `\\operatorname{${name}}`) + mark + bracketed(args.join(', '));
  }
}
