// A function file for bvp4c. Its nested functions share the parameters.
import type { Expr, Op } from '../../symbolic/expression.ts';
import { numberText } from '../edits.ts';
import type { Problem } from '../problem.ts';
import { DEFAULT_TOLERANCE } from '../settings.ts';
import { constantSymbol, parameterSymbol, VARIABLE } from '../symbols.ts';
import { CodeWriter, commented, CONTINUATION_STEPS, filled, type Dialect } from './code.ts';
import { Unexportable, type FirstOrderForm } from './first-order.ts';

const CALLS: Partial<Record<Op, string>> = {
  cbrt: 'nthroot($0, 3)',
  step: 'double($0 >= 0)',
  polygamma: 'psi($0, $1)',
  airyai: 'real(airy(0, $0))',
  airyaiprime: 'real(airy(1, $0))',
  airybi: 'real(airy(2, $0))',
  airybiprime: 'real(airy(3, $0))',
  lt: 'double($0 < $1)',
  le: 'double($0 <= $1)',
  eq: 'double($0 == $1)',
  and: 'double($0 && $1)',
  or: 'double($0 || $1)',
  if: 'choose($0, $1, $2)',
};

const MATLAB: Dialect = {
  reserved: new Set(
    `break case catch classdef continue else elseif end for function global if otherwise parfor persistent return spmd
    switch try while sin cos tan asin acos atan atan2 sinh cosh tanh sech asinh acosh atanh exp expm1 log log1p sqrt abs
    sign floor min max erf erfc gamma besselj bessely nthroot double psi real airy pi Inf isfinite linspace logspace log10
    reshape bvpinit bvpset bvp4c deval fprintf disp plot legend xlabel twopoint_problem equations conditions guess choose
    solve solution options state constants left right slopes residuals values points walk singular nargin nargout
    varargin varargout ans`.split(/\s+/),
  ),
  power: '^',
  pi: 'pi',
  infinity: 'Inf',
  call: (op, args) => filled(CALLS[op] ?? `${op}(${args.join(', ')})`, args),
  atEnd: (side, index) => `${side}(${index + 1})`,
};

const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `    ${line}`);

export function matlabScript({ text, settings }: Problem, form: FirstOrderForm): string {
  const { model, components, singularTerm } = form;
  if (singularTerm && form.ends[0].value !== 0)
    throw new Unexportable('it takes a singular term only where the interval starts at 0.');
  const code = new CodeWriter(form, MATLAB);
  const x = code.name(VARIABLE);
  const states = components.map(({ symbol }) => code.name(symbol));
  const constants = model.constants.map((_, i) => code.name(constantSymbol(i)));
  const unpacked = (names: readonly string[], from: string): string[] =>
    names.map((name, i) => `${name} = ${from}(${i + 1});`);
  const block = (roots: readonly Expr[], line: (values: string[]) => string): string[] => {
    const { steps, values } = code.write(roots);
    return [...steps, line(values)].map((statement) => `${statement};`);
  };
  const column = (name: string, roots: readonly Expr[]): string[] =>
    block(roots, (values) => `${name} = [${values.join('; ')}]`);
  const define = (signature: string, body: readonly string[]): string[] => [
    '',
    `function ${signature}`,
    ...indented(body),
    'end',
  ];
  const extra = constants.length > 0 ? ', constants' : '';
  const tolerance = numberText(Math.max(settings.tolerance ?? DEFAULT_TOLERANCE, 1e-8));
  const walks = model.continuations.map(({ parameter, from }) => {
    const name = code.name(parameterSymbol(parameter));
    return {
      name,
      start: block([from], ([value]) => `${name} = ${value}`),
      end: numberText(model.parameters[parameter].value),
    };
  });
  const body = [
    ...model.parameters.map(({ value }, i) => `${code.name(parameterSymbol(i))} = ${numberText(value)};`),
    ...walks.flatMap(({ start }) => start),
    ...(extra
      ? column(
          'constants',
          model.constants.map(({ guess }) => guess),
        )
      : []),
    ...block(form.ends, ([a, b]) => `solution = bvpinit(linspace(${a}, ${b}, 51), @guess${extra})`),
    ...walks.flatMap(({ name, end }) => [
      `walk = linspace(${name}, ${end}, ${CONTINUATION_STEPS});`,
      `if ${name}*${end} > 0`,
      `    walk = ${name}*logspace(0, log10(${end}/${name}), ${CONTINUATION_STEPS});`,
      'end',
      'for values = walk',
      `    ${name} = values;`,
      '    solve();',
      'end',
    ]),
    'solve();',
    '',
    ...unpacked(constants, 'solution.parameters'),
    ...constants.map((name) => `fprintf('${name} = %.12g\\n', ${name});`),
    `${x} = solution.x;`,
    ...block([form.position], ([value]) => `plot(${value}, solution.y)`),
    `legend({${states.map((name) => `'${name}'`).join(', ')}}, 'Interpreter', 'none');`,
    ...define('solve()', [
      `options = bvpset('RelTol', ${tolerance}, 'AbsTol', ${tolerance}, 'NMax', 200000);`,
      ...(singularTerm ? column('singular', singularTerm.flat()) : []),
      ...(singularTerm
        ? [`options = bvpset(options, 'SingularTerm', reshape(singular, ${states.length}, []).');`]
        : []),
      ...(walks.length > 0 && form.ends.some(({ op }) => op !== 'num')
        ? block(
            form.ends,
            ([a, b]) =>
              `solution.x = ${a} + (${b} - (${a}))*(solution.x - solution.x(1))/(solution.x(end) - solution.x(1))`,
          )
        : []),
      'solution = bvp4c(@equations, @conditions, solution, options);',
    ]),
    ...define(`slopes = equations(${x}, state${extra})`, [
      ...unpacked(states, 'state'),
      ...unpacked(constants, 'constants'),
      ...column(
        'slopes',
        components.map(({ slope }) => slope),
      ),
    ]),
    ...define(`residuals = conditions(left, right${extra})`, [
      ...unpacked(constants, 'constants'),
      ...column('residuals', form.conditions),
    ]),
    ...define(`state = guess(${x})`, [
      ...column(
        'state',
        components.map(({ guess }) => guess),
      ),
      'state(~isfinite(state)) = 0;',
    ]),
  ];
  const choose = define('value = choose(test, a, b)', ['if test', '    value = a;', 'else', '    value = b;', 'end']);
  return [
    'function solution = twopoint_problem()',
    '% Written by Twopoint. Save it as twopoint_problem.m. The problem, as it was typed:',
    '%',
    ...commented(text, '%'),
    ...(model.follow ? ['%', '% The script finds one solution; it does not follow the branch.'] : []),
    '',
    ...indented(body),
    'end',
    ...(body.some((line) => line.includes('choose(')) ? choose : []),
    '',
  ].join('\n');
}
