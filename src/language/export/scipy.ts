// A script for scipy.integrate.solve_bvp.
import type { Expr, Op } from '../../symbolic/expression.ts';
import { numberText } from '../edits.ts';
import type { Problem } from '../problem.ts';
import { DEFAULT_TOLERANCE } from '../settings.ts';
import { constantSymbol, parameterSymbol, VARIABLE } from '../symbols.ts';
import { CodeWriter, commented, CONTINUATION_STEPS, filled, type Dialect } from './code.ts';
import type { FirstOrderForm } from './first-order.ts';

const CALLS: Partial<Record<Op, string>> = {
  asin: 'np.arcsin($0)',
  acos: 'np.arccos($0)',
  atan: 'np.arctan($0)',
  atan2: 'np.arctan2($0, $1)',
  asinh: 'np.arcsinh($0)',
  acosh: 'np.arccosh($0)',
  atanh: 'np.arctanh($0)',
  sech: '(1/np.cosh($0))',
  step: 'np.heaviside($0, 1)',
  min: 'np.minimum($0, $1)',
  max: 'np.maximum($0, $1)',
  erf: 'special.erf($0)',
  erfc: 'special.erfc($0)',
  gamma: 'special.gamma($0)',
  polygamma: 'special.polygamma($0, $1)',
  besselj: 'special.jv($0, $1)',
  bessely: 'special.yv($0, $1)',
  airyai: 'special.airy($0)[0]',
  airyaiprime: 'special.airy($0)[1]',
  airybi: 'special.airy($0)[2]',
  airybiprime: 'special.airy($0)[3]',
  lt: '(1.0*($0 < $1))',
  le: '(1.0*($0 <= $1))',
  eq: '(1.0*($0 == $1))',
  and: '(1.0*np.logical_and($0, $1))',
  or: '(1.0*np.logical_or($0, $1))',
  if: 'np.where($0, $1, $2)',
};

export const PYTHON: Dialect = {
  reserved: new Set(
    `False None True and as assert async await break class continue def del elif else except finally for from global if
    import in is lambda nonlocal not or pass raise return try while with yield print zip SystemExit np special solve_bvp
    equations conditions solve state constants left right mesh solution points row path singular float`.split(/\s+/),
  ),
  power: '**',
  pi: 'np.pi',
  infinity: 'np.inf',
  call: (op, args) => filled(CALLS[op] ?? `np.${op}($0)`, args),
  atEnd: (side, index) => `${side}[${index}]`,
};

export function scipyScript({ text, settings }: Problem, form: FirstOrderForm): string {
  const { model, components, singularTerm } = form;
  const code = new CodeWriter(form, PYTHON);
  const x = code.name(VARIABLE);
  const states = components.map(({ symbol }) => code.name(symbol));
  const constants = model.constants.map((_, i) => code.name(constantSymbol(i)));
  const hasConstants = constants.length > 0;
  const unpacked = (names: readonly string[], from: string): string[] =>
    names.length > 0 ? [`[${names.join(', ')}] = ${from}`] : [];
  const block = (roots: readonly Expr[], line: (values: string[]) => string): string[] => {
    const { steps, values } = code.write(roots);
    return [...steps, line(values)];
  };
  const define = (signature: string, body: readonly string[]): string[] => [
    '',
    '',
    `def ${signature}:`,
    ...body.map((line) => `    ${line}`),
  ];
  const rows = (values: readonly string[]): string =>
    `np.array(np.broadcast_arrays(${x}, ${values.join(', ')})[1:], dtype=float)`;
  const extra = hasConstants ? ', constants' : '';
  const matrix = (values: readonly string[]): string =>
    `singular = np.array([${values.join(', ')}], dtype=float).reshape(${states.length}, -1)`;
  const options = `${hasConstants ? ', p=constants' : ''}${singularTerm ? ', S=singular' : ''}`;
  // solve_bvp controls the residual, which it cannot bring much below this.
  const tolerance = numberText(Math.max(settings.tolerance ?? DEFAULT_TOLERANCE, 1e-8));
  const carried = `mesh, state${extra}`;
  const walks = model.continuations.flatMap(({ parameter, from }) => {
    const name = code.name(parameterSymbol(parameter));
    return [
      {
        name,
        start: block([from], ([value]) => `${name} = ${value}`),
        end: numberText(model.parameters[parameter].value),
      },
    ];
  });
  return [
    '# Written by Twopoint. It needs NumPy and SciPy.',
    '# The problem, as it was typed:',
    '#',
    ...commented(text, '#'),
    ...(model.follow ? ['#', '# The script finds one solution; it does not follow the branch.'] : []),
    'import numpy as np',
    'from scipy import special',
    'from scipy.integrate import solve_bvp',
    ...(model.parameters.length > 0 ? [''] : []),
    ...model.parameters.map(({ value }, i) => `${code.name(parameterSymbol(i))} = ${numberText(value)}`),
    ...define(`equations(${x}, state${extra})`, [
      ...unpacked(states, 'state'),
      ...unpacked(constants, 'constants'),
      ...block(
        components.map(({ slope }) => slope),
        (values) => `return ${rows(values)}`,
      ),
    ]),
    ...define(`conditions(left, right${extra})`, [
      ...unpacked(constants, 'constants'),
      ...block(form.conditions, (values) => `return np.array([${values.join(', ')}], dtype=float)`),
    ]),
    ...define(`solve(${carried})`, [
      ...(singularTerm ? block(singularTerm.flat(), matrix) : []),
      ...(walks.length > 0 && form.ends.some(({ op }) => op !== 'num')
        ? block(form.ends, ([a, b]) => `mesh = np.interp(mesh, mesh[[0, -1]], [${a}, ${b}])`)
        : []),
      `solution = solve_bvp(equations, conditions, mesh, state${options}, tol=${tolerance}, max_nodes=200000)`,
      'if not solution.success:',
      '    raise SystemExit(solution.message)',
      'return solution',
    ]),
    '',
    '',
    ...walks.flatMap(({ start }) => start),
    ...block(form.ends, ([a, b]) => `mesh = ${x} = np.linspace(${a}, ${b}, 51)`),
    ...block(
      components.map(({ guess }) => guess),
      (values) => `state = np.nan_to_num(${rows(values)}, posinf=0, neginf=0)`,
    ),
    ...(hasConstants
      ? block(
          model.constants.map(({ guess }) => guess),
          (values) => `constants = [${values.join(', ')}]`,
        )
      : []),
    ...walks.flatMap(({ name, end }) => [
      `path = np.geomspace if ${name}*${end} > 0 else np.linspace`,
      `for ${name} in path(${name}, ${end}, ${CONTINUATION_STEPS}):`,
      `    solution = solve(${carried})`,
      '    mesh = np.append(solution.x[:-1:2], solution.x[-1])',
      '    state = solution.sol(mesh)',
      ...(hasConstants ? ['    constants = solution.p'] : []),
    ]),
    `solution = solve(${carried})`,
    '',
    ...unpacked(constants, 'solution.p'),
    ...constants.map((name) => `print("${name} =", ${name})`),
    `${x} = np.linspace(solution.x[0], solution.x[-1], 11)`,
    ...block([form.position], ([value]) => `points = ${value}`),
    `print("${[form.position.name === VARIABLE ? x : code.identifier(model.variable), ...states].join(' ')}")`,
    `for row in zip(points, *solution.sol(${x})):`,
    '    print(*row)',
    '',
  ].join('\n');
}
