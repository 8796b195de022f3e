// The exports that are text.
import { csvTables, toCsv } from '../../csv.ts';
import { exportProblem, type ExportTarget } from '../../language/export/index.ts';
import type { Problem } from '../../language/problem.ts';
import type { Result } from '../../result.ts';

export type Format = ExportTarget | 'csv' | 'json';

/** A file's `ending` follows the problem's name. */
export type Exported =
  | { readonly files: readonly { ending: string; content: string }[] }
  | { readonly refusal: string };

export function exportText(problem: Problem, format: Format, solve: () => Result): Exported {
  if (format !== 'csv' && format !== 'json') {
    const exported = exportProblem(problem, format);
    return 'refusal' in exported ? exported : { files: [{ ending: `.${exported.extension}`, content: exported.text }] };
  }
  const json = solve().toJSON();
  if (format === 'json') return { files: [{ ending: '.json', content: `${JSON.stringify(json, null, 2)}\n` }] };
  const files = csvTables(json).map((table) => ({
    ending: `-${table}.csv`,
    content: toCsv(json, problem.model?.variable ?? '', table),
  }));
  return files.length > 0 ? { files } : { refusal: 'The problem has no answer to make a table of.' };
}
