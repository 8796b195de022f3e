// Compiles expressions to straight-line JavaScript that evaluates many points in one call. Equal subexpressions are
// computed once, and those of fixed inputs alone before the loop. The code holds only names and numbers made here.
import type { Expr } from './expression.ts';
import { FUNCTIONS, isFunctionName } from './functions.ts';
import { fold } from './traverse.ts';

/** `input` is `[point][varying symbol]`, `fixed` is `[fixed symbol]` and `output` is `[point][expression]`. */
export type Kernel = (points: number, input: Float64Array, fixed: Float64Array, output: Float64Array) => void;

export interface KernelSymbols {
  readonly varying: readonly string[];
  readonly fixed: readonly string[];
}

interface Value {
  readonly code: string;
  readonly varies: boolean;
}

const INFIX: Readonly<Record<string, string>> = { add: '+', sub: '-', mul: '*', div: '/' };
const RELATIONS: Readonly<Record<string, string>> = { lt: '<', le: '<=', eq: '===' };

/** Small whole and half powers as products and roots, which are several times faster than `**`. */
function powerCode(base: string, exponent: string, value: number): string {
  const size = Math.abs(value);
  if (!Number.isInteger(2 * size) || size > 8) return `${base} ** ${exponent}`;
  const factors = Array.from({ length: Math.floor(size) }, () => base);
  if (!Number.isInteger(size)) factors.push(`Math.sqrt(${base})`);
  return value < 0 ? `1 / (${factors.join(' * ')})` : factors.join(' * ');
}

function operationCode(node: Expr, args: readonly string[]): string {
  const { op } = node;
  const [a, b, c] = args;
  if (op in INFIX) return `${a} ${INFIX[op]} ${b}`;
  if (op in RELATIONS) return `${a} ${RELATIONS[op]} ${b} ? 1 : 0`;
  if (op === 'and' || op === 'or') return `${a} !== 0 ${op === 'and' ? '&&' : '||'} ${b} !== 0 ? 1 : 0`;
  if (op === 'neg') return `-${a}`;
  if (op === 'pow') return powerCode(a, b, node.args[1].value);
  if (op === 'if') return `${a} !== 0 ? ${b} : ${c}`;
  if (op === 'delta') return '0';
  if (!isFunctionName(op)) throw new Error(`A kernel cannot evaluate "${op}": rewrite it first.`);
  return `${op in Math ? `Math.${op}` : `functions.${op}.value`}(${args.join(', ')})`;
}

/** The body of a kernel, as text. */
export function kernelSource(outputs: readonly Expr[], { varying, fixed }: KernelSymbols): string {
  const sources = new Map<string, Value>([
    ...fixed.map((name, i): [string, Value] => [name, { code: `fixed[${i}]`, varies: false }]),
    ...varying.map((name, i): [string, Value] => [name, { code: `input[from + ${i}]`, varies: true }]),
  ]);
  const before: string[] = [];
  const inside: string[] = [];
  const known = new Map<string, Value>();
  const define = ({ code, varies }: Value): Value => {
    let value = known.get(code);
    if (!value) {
      value = { code: `v${known.size}`, varies };
      known.set(code, value);
      (varies ? inside : before).push(`const ${value.code} = ${code};`);
    }
    return value;
  };
  const results = fold<Value>(outputs, (node, args) => {
    if (node.op === 'num') return { code: `(${node.value})`, varies: false };
    if (node.op === 'sym') {
      const source = sources.get(node.name);
      if (!source) throw new Error(`The kernel has no input "${node.name}".`);
      return define(source);
    }
    const codes = args.map((arg) => arg.code);
    if (node.op === 'add' || node.op === 'mul') codes.sort();
    return define({ code: operationCode(node, codes), varies: args.some((arg) => arg.varies) });
  });
  return [
    ...before,
    `for (let i = 0, from = 0, to = 0; i < points; i++, from += ${varying.length}, to += ${outputs.length}) {`,
    ...inside,
    ...results.map(({ code }, i) => `output[to + ${i}] = ${code};`),
    '}',
  ].join('\n');
}

export function compileKernel(outputs: readonly Expr[], symbols: KernelSymbols): Kernel {
  const source = `return function kernel(points, input, fixed, output) {\n${kernelSource(outputs, symbols)}\n}`;
  // oxlint-disable-next-line typescript/no-implied-eval -- generated code is the point; see the header
  const build = new Function('functions', source) as (functions: typeof FUNCTIONS) => Kernel;
  return build(FUNCTIONS);
}
