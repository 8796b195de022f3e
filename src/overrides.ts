// A caller's parameters and settings, laid over those of the text.
import { COMPONENT_NAMES } from './components.ts';
import type { Diagnostic, Model, Problem, Span } from './language/problem.ts';
import { checkSetting } from './language/read-settings.ts';
import type { Settings } from './language/settings.ts';
import { closest, excerpt, listed, plainName } from './language/spelling.ts';
import { checkValues } from './language/values.ts';

function noSuchParameter(name: string, { parameters }: Model): string {
  const names = parameters.map((parameter) => parameter.name);
  const meant = closest(name, names);
  const advice = names.length > 0 ? `. There are: ${listed(names)}.` : '. The problem has none.';
  return `There is no parameter ${excerpt(name)}${meant ? `; did you mean ${meant}?` : advice}`;
}

/** Adds what is wrong with the overrides to `errors`. */
export function parameterValues(
  model: Model,
  overrides: Readonly<Record<string, number>> | undefined,
  errors: Diagnostic[],
): Float64Array {
  const values = new Float64Array(model.parameters.length);
  for (let i = 0; i < values.length; i++) values[i] = model.parameters[i].value;
  if (!overrides) return values;
  const fail = (message: string): void => void errors.push({ severity: 'error', code: 'bad-parameter', message });
  const indexOf = (wanted: string): number => model.parameters.findIndex(({ name }) => name === wanted);
  for (const [name, value] of Object.entries(overrides)) {
    const index = indexOf(name) >= 0 ? indexOf(name) : indexOf(plainName(name));
    if (index < 0) fail(noSuchParameter(name, model));
    else if (Number.isFinite(value)) values[index] = value;
    else fail(`The parameter ${name} must be a finite number.`);
  }
  errors.push(...checkValues(model, values));
  return values;
}

/** Adds what is wrong with the overrides to `errors`. An overridden setting no longer has a place in the text. */
export function mergedSettings(
  problem: Problem,
  overrides: object | undefined,
  errors: Diagnostic[],
): Pick<Problem, 'settings' | 'settingSpans'> {
  if (!overrides) return problem;
  const settings = new Map<string, unknown>(Object.entries(problem.settings));
  const spans = new Map<string, Span>(Object.entries(problem.settingSpans));
  for (const [key, value] of Object.entries(overrides)) {
    if (value === undefined) continue;
    const checked = checkSetting(key, value, { names: COMPONENT_NAMES, functions: problem.model?.functions });
    if ('wrong' in checked) {
      errors.push({ severity: 'error', code: 'bad-setting', message: checked.message });
      continue;
    }
    spans.delete(checked.key);
    if (checked.value === undefined) settings.delete(checked.key);
    else settings.set(checked.key, checked.value);
  }
  return { settings: Object.fromEntries(settings) as Settings, settingSpans: Object.fromEntries(spans) };
}
