// The text as a control leaves it.
import type { ComponentInfo } from '../components.ts';
import { applyEdit, setContinuation, setParameter, setSetting } from '../language/edits.ts';
import type { Fix } from '../language/problem.ts';

export const withParameter = (text: string, name: string, value: number): string =>
  applyEdit(text, setParameter(text, name, value));

export const withContinuation = (text: string, name: string, from: number): string =>
  applyEdit(text, setContinuation(text, name, from));

/** `auto` and `undefined` remove a setting. */
export const withSettings = (text: string, settings: Readonly<Record<string, string | number | undefined>>): string =>
  Object.entries(settings).reduce((edited, [key, value]) => applyEdit(edited, setSetting(edited, key, value)), text);

/** The options that components of no other name have. */
export function ownOptions(components: readonly ComponentInfo[], { name, options }: ComponentInfo): string[] {
  return options.filter((key) => components.every((other) => other.name === name || !other.options.includes(key)));
}

/** Chooses a component, and removes the own options of the others of its kind. */
export function withComponent(text: string, components: readonly ComponentInfo[], kind: string, name: string): string {
  const rivals = components.filter((entry) => entry.kind === kind && entry.name !== name);
  const dropped = rivals.flatMap((rival) => ownOptions(components, rival));
  return withSettings(text, { ...Object.fromEntries(dropped.map((key) => [key, undefined])), [kind]: name });
}

export function withFix(text: string, { span, replacement }: Fix): string {
  const lines = text.split('\n');
  const offset = (line: number, column: number): number =>
    lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
  return applyEdit(text, {
    start: offset(span.line, span.column),
    end: offset(span.endLine, span.endColumn),
    replacement,
  });
}
