// A text with its lines, and the messages about it.
import { LIMITS } from './limits.ts';
import type { Diagnostic, Span } from './problem.ts';
import { excerpt } from './spelling.ts';

/** Offsets into the text; `end` is the first one past the range. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A fix, before its range is turned into lines and columns. */
export interface Repair {
  readonly range: Range;
  readonly replacement: string;
  readonly title?: string;
}

export const between = (first: Range, last: Range): Range => ({ start: first.start, end: last.end });
export const before = ({ start }: Range): Range => ({ start, end: start });
export const after = ({ end }: Range): Range => ({ start: end, end });

export interface Complaint {
  readonly code: string;
  readonly range?: Range;
  readonly message: string;
  readonly repairs?: readonly Repair[];
}

/** Thrown to give up one statement; the others are still read. */
export class Mistake extends Error {
  readonly complaint: Complaint;

  constructor(code: string, range: Range, message: string, ...repairs: Repair[]) {
    super(message);
    this.complaint = { code, range, message, repairs };
  }
}

export class Source {
  readonly text: string;
  private readonly lineStarts: number[] = [0];
  private readonly found = new Map<string, Diagnostic>();
  private errors = 0;

  constructor(text: string) {
    this.text = text;
    for (const match of text.matchAll(/\r\n?|\n/g)) this.lineStarts.push(match.index + match[0].length);
  }

  get hasErrors(): boolean {
    return this.errors > 0;
  }

  /** Whether so much is wrong that it is no use to look for more. */
  get isHopeless(): boolean {
    return this.errors >= LIMITS.diagnostics;
  }

  /** In the order of the text; those about the whole text come last. */
  get diagnostics(): Diagnostic[] {
    const last = Number.MAX_SAFE_INTEGER;
    return [...this.found.values()].toSorted(
      (a, b) => (a.line ?? last) - (b.line ?? last) || (a.column ?? 0) - (b.column ?? 0),
    );
  }

  slice({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  /** The user's own words, for a message. */
  quote(range: Range): string {
    return excerpt(this.slice(range));
  }

  lineOf(offset: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  span({ start, end }: Range): Span {
    const [line, endLine] = [this.lineOf(start), this.lineOf(end)];
    const column = start - this.lineStarts[line - 1] + 1;
    return { line, column, endLine, endColumn: end - this.lineStarts[endLine - 1] + 1 };
  }

  range({ line, column, endLine, endColumn }: Span): Range {
    return { start: this.lineStarts[line - 1] + column - 1, end: this.lineStarts[endLine - 1] + endColumn - 1 };
  }

  error(code: string, range: Range | undefined, message: string, ...repairs: Repair[]): void {
    this.report('error', { code, range, message, repairs });
  }

  warn(code: string, range: Range, message: string, ...repairs: Repair[]): void {
    this.report('warning', { code, range, message, repairs });
  }

  report(severity: Diagnostic['severity'], { code, range, message, repairs = [] }: Complaint): void {
    const key = `${code} ${range?.start ?? message}`;
    if (this.found.has(key) || (severity === 'error' ? this.errors++ : this.found.size) >= LIMITS.diagnostics) return;
    const fixes = repairs.map(({ range: place, replacement, title }) => ({
      title: title ?? (replacement === '' ? `Remove ${this.quote(place)}` : `Write ${excerpt(replacement).trim()}`),
      span: this.span(place),
      replacement,
    }));
    this.found.set(key, {
      severity,
      code,
      message,
      ...(range && this.span(range)),
      ...(fixes.length > 0 && { fixes }),
    });
  }

  /** Does the work, or reports the mistake that it throws. */
  attempt<T>(work: () => T): T | undefined {
    if (this.isHopeless) return undefined;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.report('error', error.complaint);
      return undefined;
    }
  }
}
