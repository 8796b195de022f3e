// The grammar of expressions, by recursive descent. Sums and products are flat lists, so only nesting recurses.
import { builtinFunction } from './builtins.ts';
import { Cursor } from './cursor.ts';
import { closes, isSign, isWord, opens, type Token } from './lexer.ts';
import { LIMITS } from './limits.ts';
import { before, between, Mistake, type Range, type Source } from './source.ts';
import { excerpt } from './spelling.ts';
import type { Apply, Comparison, Ends, Name, Node, Prime, Product } from './syntax.ts';

const startsOperand = (token: Token): boolean =>
  token.kind === 'number' || opens(token) || (token.kind === 'name' && !isWord(token, 'in', 'at', 'and', 'or', 'near'));

/** `top/first rest`, where it is not clear whether `rest` is above or below the line. */
export function ambiguousDivision(source: Source, top: Range, first: Range, rest: Range): Mistake {
  const range = between(top, rest);
  const [left, right] = [source.slice(between(top, first)), source.slice(rest)];
  const readings = [
    `${source.slice({ start: top.start, end: first.start })}(${source.slice(first)}*${right})`,
    `(${left})*${right}`,
  ];
  const offered = range.end - range.start < 50 ? readings.join(' or ') : 'a/(b*c) or (a/b)*c';
  const message = `${source.quote(range)} is ambiguous: write ${offered}.`;
  return new Mistake('ambiguous', range, message, ...readings.map((replacement) => ({ range, replacement })));
}

export class ExpressionParser extends Cursor {
  /** The independent variable, where it is known. */
  variable?: string;
  /** Whether the text gives a name a meaning: then `dp/dq` is a quotient. */
  isTaken: (name: string) => boolean = () => true;
  private depth = 0;

  checkVariable(name: string, range: Range, prefix: string): void {
    const { variable, source } = this;
    if (!variable || name === variable) return;
    const message = `The independent variable is ${excerpt(variable)}, not ${excerpt(name)}.`;
    source.error('wrong-variable', range, message, { range, replacement: prefix + variable });
  }

  expression(): Node {
    const first = this.product();
    const terms: { operator: '+' | '-'; node: Node }[] = [{ operator: '+', node: first }];
    for (let sign; (sign = this.takeSign('+', '-'));)
      terms.push({ operator: sign.text as '+' | '-', node: this.product() });
    return terms.length === 1 ? first : { kind: 'sum', terms, ...between(first, this.previous) };
  }

  list(): Node[] {
    const items = [this.expression()];
    while (this.takeSign(',')) items.push(this.expression());
    return items;
  }

  /** `[a, b, c]`, or `[a b c]` as in MATLAB. */
  bracketedList(): Node[] {
    if (!opens(this.peek())) throw this.unexpected('a bracket, as in [0, 1]');
    const opening = this.next();
    const items = this.spacedItems() ?? [this.expression()];
    while (this.takeSign(',', ';', '..')) items.push(this.expression());
    this.close(opening, true);
    return items;
  }

  ends(): Ends {
    const first = this.peek();
    const items = this.bracketedList();
    if (items.length === 2) return [items[0], items[1]];
    throw new Mistake('syntax', between(first, this.previous), 'An interval has two ends, as in [0, 1].');
  }

  /** The items up to the closing bracket, where spaces alone separate them. */
  private spacedItems(): Node[] | undefined {
    const cuts = [this.position];
    let end = this.position;
    for (let depth = 0; end < this.tokens.length && (depth > 0 || !closes(this.tokens[end])); end++) {
      const [last, token, next] = [this.tokens[end - 1], this.tokens[end], this.tokens[end + 1]];
      if (depth === 0 && isSign(token, ',', ';', '..')) return undefined;
      const starts = startsOperand(token) || (isSign(token, '+', '-') && !next?.spaced);
      if (depth === 0 && token.spaced && starts && (last.kind !== 'sign' || closes(last))) cuts.push(end);
      depth += opens(token) ? 1 : closes(token) ? -1 : 0;
    }
    if (cuts.length === 1) return undefined;
    this.position = end;
    return cuts.map((cut, i) => {
      const parser = new ExpressionParser(this.source, this.tokens.slice(cut, cuts[i + 1] ?? end));
      const item = parser.expression();
      parser.expectEnd();
      return item;
    });
  }

  private logic(kind: 'and' | 'or', inIf: boolean): Node {
    const operand = (): Node => (kind === 'or' ? this.logic('and', inIf) : this.comparison(inIf));
    const operands = [operand()];
    while (this.takeWord(kind)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { kind, operands, ...between(operands[0], this.previous) };
  }

  /** Outside `if`, an `=` in a bracket means that the bracket was left open. */
  private comparison(inIf: boolean): Node {
    const operands = [this.expression()];
    const operators: Comparison[] = [];
    for (let sign; (sign = this.takeSign('<', '<=', '>', '>=', '!=', ...(inIf ? ['=', '=='] : [])));) {
      operators.push(sign.text === '=' ? '==' : (sign.text as Comparison));
      operands.push(this.expression());
    }
    if (operators.length === 0) return operands[0];
    return { kind: 'compare', operators, operands, ...between(operands[0], this.previous) };
  }

  private product(): Node {
    const first = this.signed();
    const factors: Product['factors'][number][] = [{ operator: '*', node: first }];
    for (;;) {
      const sign = this.takeSign('*', '/');
      if (sign) factors.push({ operator: sign.text as '*' | '/', node: this.signed() });
      else if (startsOperand(this.peek())) factors.push({ operator: ' ', node: this.juxtaposed(factors) });
      else break;
    }
    return factors.length === 1 ? first : { kind: 'product', factors, ...between(first, this.previous) };
  }

  private juxtaposed(factors: Product['factors']): Node {
    const [last, token] = [this.previous, this.peek()];
    if (token.kind === 'number' && (last.kind === 'number' || !token.spaced)) {
      const message = `An operator is missing between "${this.source.quote(last)}" and "${this.source.quote(token)}".`;
      const repairs = ['*', '^'].map((replacement) => ({ range: before(token), replacement }));
      throw new Mistake('syntax', token, message, ...repairs);
    }
    const node = this.signed();
    const { operator, node: divisor } = factors[factors.length - 1];
    // In `3/(4x^2) y` the bracket and the space show where the divisor ends.
    if (operator === '/' && !(closes(last) && token.spaced && !opens(token)))
      throw ambiguousDivision(this.source, factors[factors.length - 2].node, divisor, node);
    return node;
  }

  private tooDeep(): Mistake {
    const message = `The expression is nested too deeply: the limit is ${LIMITS.nesting} levels. Give its parts names.`;
    return new Mistake('limit', this.peek(), message);
  }

  private signed(): Node {
    if (++this.depth > LIMITS.nesting + 1) throw this.tooDeep();
    const sign = this.takeSign('+', '-');
    const body = sign ? this.signed() : this.power();
    this.depth--;
    if (!sign) return body;
    const range = between(sign, body);
    return sign.text === '-'
      ? { kind: 'negate', body, ...range }
      : { kind: 'sum', terms: [{ operator: '+', node: body }], ...range };
  }

  private power(): Node {
    const base = this.postfix();
    if (!this.takeSign('^')) return base;
    const exponent = this.signed();
    return { kind: 'power', base, exponent, ...between(base, exponent) };
  }

  private postfix(): Node {
    const node = this.primed(this.leibniz() ?? this.atom());
    const isHead = node.kind === 'name' || (node.kind === 'prime' && node.body.kind === 'name');
    if (!isHead) return node;
    const power = this.powerBeforeBracket(node);
    return opens(this.peek()) ? this.primed(this.application(node, power)) : node;
  }

  /** The 2 of `sin^2(x)`. */
  private powerBeforeBracket(head: Name | Prime): Node | undefined {
    if (!isSign(this.peek(), '^')) return undefined;
    const isFunction = head.kind === 'name' && !!builtinFunction(head.name);
    const minus = isFunction && isSign(this.peek(1), '-') ? 1 : 0;
    const { kind } = this.peek(1 + minus);
    if (!(kind === 'number' || (isFunction && kind === 'name')) || !opens(this.peek(2 + minus))) return undefined;
    this.position += 1 + minus;
    const sign = this.previous;
    const body = this.atom();
    return minus ? { kind: 'negate', body, ...between(sign, body) } : body;
  }

  private application(head: Name | Prime, power: Node | undefined): Apply {
    const opening = this.next();
    const inIf = head.kind === 'name' && head.name.toLowerCase() === 'if';
    const args = [this.logic('or', inIf)];
    while (this.takeSign(',')) args.push(this.logic('or', inIf));
    const brackets = between(opening, this.close(opening));
    return { kind: 'apply', head, power, args, brackets, ...between(head, brackets) };
  }

  private primed(body: Node): Node {
    let order = 0;
    while (this.peek().kind === 'prime') order += this.next().text.length;
    return order === 0 ? body : this.derivative(body, order, between(body, this.previous));
  }

  private derivative(body: Node, order: number, range: Range): Prime {
    if (order > LIMITS.order)
      throw new Mistake('limit', range, `This derivative has the order ${order}; the limit is ${LIMITS.order}.`);
    if (body.kind === 'prime') return this.derivative(body.body, body.order + order, range);
    return { kind: 'prime', body, order, ...range };
  }

  private atom(): Node {
    const token = this.peek();
    if (token.kind === 'name') return this.name();
    if (token.kind === 'number') return { kind: 'number', text: this.next().text, start: token.start, end: token.end };
    if (!opens(token)) throw this.unexpected('a number, a name or a bracket');
    this.next();
    const body = this.logic('or', false);
    return { kind: 'group', body, ...between(token, this.close(token)) };
  }

  /** `dy/dx`, `d^2y/dx^2`, `d2y/dx2`, `d(p y)/dx` and `d/dx (p y)`. */
  private leibniz(): Node | undefined {
    const first = this.peek();
    if (first.kind !== 'name' || first.text[0] !== 'd') return undefined;
    const start = this.position++;
    const [, digits, rest] = /^d(\d*)(.*)$/s.exec(first.text) as string[];
    const order = digits ? Number(digits.slice(0, 9)) : rest ? 1 : this.integerPower();
    let body: Node | undefined;
    if (rest) body = { kind: 'name', name: rest, start: first.start, end: first.end };
    else if (this.peek().kind === 'name' || this.bracketBeforeDifferential()) body = this.atom();
    if (order >= 1 && this.takeSign('/') && this.differential(order)) {
      body ??= this.operandOfOperator(first);
      return this.derivative(body, order, between(first, this.previous));
    }
    this.position = start;
    return undefined;
  }

  /** What follows `d/dx`. */
  private operandOfOperator(operator: Token): Node {
    if (++this.depth > LIMITS.nesting) throw this.tooDeep();
    const body = this.postfix();
    this.depth--;
    const goesOn = isSign(this.peek(), '^') || (body.kind !== 'group' && startsOperand(this.peek()));
    if (!goesOn) return body;
    const message = 'It is ambiguous how far this derivative reaches: put all that it differentiates in one bracket.';
    throw new Mistake('ambiguous', between(operator, this.peek()), message);
  }

  /** Looks ahead, so that the bracket of `d(…)` is never parsed twice. */
  private bracketBeforeDifferential(): boolean {
    if (!opens(this.peek())) return false;
    let ahead = 1;
    for (let depth = 1; depth > 0 && this.peek(ahead).kind !== 'end'; ahead++)
      depth += opens(this.peek(ahead)) ? 1 : closes(this.peek(ahead)) ? -1 : 0;
    const { text } = this.peek(ahead + 1);
    const variable = text === 'd' ? this.peek(ahead + 2).text : text.slice(1);
    return isSign(this.peek(ahead), '/') && text[0] === 'd' && this.isDifferential(variable);
  }

  private isDifferential(name: string): boolean {
    return !this.isTaken(`d${name}`) && (name === this.variable || /^[a-z]$/.test(name));
  }

  private integerPower(): number {
    if (!isSign(this.peek(), '^') || !/^\d+$/.test(this.peek(1).text)) return 1;
    this.next();
    return Number(this.next().text.slice(0, 9));
  }

  private differential(order: number): boolean {
    const first = this.next();
    if (first.kind !== 'name' || first.text[0] !== 'd') return false;
    const typed = first.text === 'd' && this.peek().kind === 'name' ? this.next().text : first.text.slice(1);
    const name = order > 1 && typed !== this.variable ? typed.replace(new RegExp(`${order}$`), '') : typed;
    if (!this.isDifferential(name)) return false;
    this.checkVariable(name, between(first, this.previous), 'd');
    if (name !== typed || this.integerPower() === order) return true;
    const message = `The orders above and below the line differ: write d^2y/d${name}^2, or (dy/d${name})^2 for a square.`;
    throw new Mistake('syntax', between(first, this.previous), message);
  }
}
