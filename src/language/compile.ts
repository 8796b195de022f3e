// Text -> problem. No generated code runs here, so a page under a strict content policy may call it.
import { grouped, LIMITS } from './limits.ts';
import { understand } from './model.ts';
import { parse } from './parser.ts';
import type { Problem } from './problem.ts';
import { readSettings } from './read-settings.ts';
import type { ComponentNames } from './settings.ts';
import { Source } from './source.ts';
import { warnOfSlips } from './suspicions.ts';

/** A problem that is nothing but one error. */
export function refused(text: string, code: string, message: string): Problem {
  const diagnostics = [{ severity: 'error', code, message } as const];
  return { text, title: '', description: '', diagnostics, parameters: [], settings: {}, settingSpans: {} };
}

/** Without `names`, any name of a component passes. */
export function compileText(text: string, names?: ComponentNames): Problem {
  if (text.length > LIMITS.text)
    return refused(text, 'limit', `The text is too long: the limit is ${grouped(LIMITS.text)} characters.`);
  const source = new Source(text);
  const parsed = parse(source);
  const { statements, title, description } = parsed;
  const understanding = understand(source, statements);
  const { lowering, model } = understanding;
  const settings = readSettings(lowering, statements, model, names);
  warnOfSlips(understanding, parsed);
  const { diagnostics, hasErrors } = source;
  return {
    text,
    title,
    description,
    diagnostics,
    parameters: model.parameters,
    ...settings,
    model: hasErrors ? undefined : model,
  };
}
