import { textLatex, typeset, type Typeset } from '../latex.ts';
import type { Problem } from '../problem.ts';

/** Several short formulas share a line. */
function lines(formulas: readonly string[], perLine: number): string[] {
  return Array.from({ length: Math.ceil(formulas.length / perLine) }, (_, i) =>
    formulas.slice(i * perLine, (i + 1) * perLine).join(', \\qquad '),
  );
}

function display(lead: string, rows: readonly string[]): string[] {
  return rows.length > 0 ? [lead, '\\begin{gather*}', `  ${rows.join(', \\\\\n  ')}`, '\\end{gather*}'] : [];
}

/** For a problem without errors. */
export function latexDocument({ text, title, description }: Problem): string {
  const { unknowns, interval, equations, conditions, definitions, parameters } = typeset(text) as Typeset;
  return [
    '\\documentclass{article}',
    '\\usepackage{amsmath}',
    '\\begin{document}',
    ...(title ? [`\\section*{${textLatex(title)}}`] : []),
    ...(description ? [textLatex(description), ''] : []),
    ...display(`Find $${unknowns.join(', ')}$ on $${interval}$ such that`, equations),
    ...display('with the conditions', lines(conditions, 3)),
    ...display('where', [...definitions, ...lines(parameters, 4)]),
    '\\end{document}',
    '',
  ].join('\n');
}
