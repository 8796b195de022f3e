import { evaluate } from '../symbolic/evaluate.ts';
import { compileText } from './compile.ts';
import { genericValues } from './regularity.ts';
import { Source } from './source.ts';
import { expandPrimes } from './symbols.ts';

/** What completes one second-order equation for y. */
export const REST = '\nx in [0, 1]\ny(0) = 0\ny(1) = 1';

export const errorsOf = (text) => compileText(text).diagnostics.filter(({ severity }) => severity === 'error');

export function modelOf(text) {
  const { model, diagnostics } = compileText(text);
  if (!model) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return model;
}

/** The value of an expression at x = 0.3, y = 0.7, y' = 1.1, with any further lines. */
export function valueOf(expression, lines = '') {
  const model = modelOf(`y'' = ${expression}\n${lines}${REST}`);
  const values = { u0_0: 0.7, u0_1: 1.1, u0_2: 0 };
  return -evaluate(
    expandPrimes(model.equations[0].residual),
    (name) => values[name] ?? genericValues(model, 0.3)(name),
  );
}

/** The model without its places in the text. */
export const meaningOf = (text) =>
  JSON.stringify(modelOf(text), (key, value) => (/span$/i.test(key) ? undefined : value));

export function applyFix(text, { span, replacement }) {
  const { start, end } = new Source(text).range(span);
  return text.slice(0, start) + replacement + text.slice(end);
}
