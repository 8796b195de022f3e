// The comment lines at the top of a text, read without compiling it.

const COMMENT = /^\s*(?:#+|%+|\/\/)\s?/;

/** The number of comment lines that the text starts with. */
export function headingLength(lines: readonly string[]): number {
  const count = lines.findIndex((line) => !COMMENT.test(line));
  return count < 0 ? lines.length : count;
}

export interface Heading {
  readonly title: string;
  readonly description: string;
  readonly body: string;
}

export function headingOf(text: string): Heading {
  const lines = text.trimStart().split('\n');
  const count = headingLength(lines);
  const [title = '', ...rest] = lines.slice(0, count).map((line) => line.replace(COMMENT, '').trim());
  return { title, description: rest.join(' '), body: lines.slice(count).join('\n').trim() };
}

/** A description, and the thing to try that ends it. */
export function splitDescription(description: string): { about: string; suggestion?: string } {
  const [about, ...rest] = description.split(/(?:^|\s)Try:\s/);
  return { about, suggestion: rest.length > 0 ? rest.join(' ') : undefined };
}
