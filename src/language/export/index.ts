// A problem as a script for another solver, or as a LaTeX document.
import type { Problem } from '../problem.ts';
import { firstOrderForm, Unexportable } from './first-order.ts';
import { latexDocument } from './latex-document.ts';
import { matlabScript } from './matlab.ts';
import { scipyScript } from './scipy.ts';

export const EXPORT_TARGETS = ['scipy', 'matlab', 'latex'] as const;
export type ExportTarget = (typeof EXPORT_TARGETS)[number];

export type Exported = { readonly text: string; readonly extension: string } | { readonly refusal: string };

export function exportProblem(problem: Problem, target: ExportTarget): Exported {
  const { model } = problem;
  if (!model) return { refusal: 'The text has errors; mend them first.' };
  if (target === 'latex') return { text: latexDocument(problem), extension: 'tex' };
  try {
    const form = firstOrderForm(model);
    return target === 'scipy'
      ? { text: scipyScript(problem, form), extension: 'py' }
      : { text: matlabScript(problem, form), extension: 'm' };
  } catch (error) {
    if (!(error instanceof Unexportable)) throw error;
    return {
      refusal: `${target === 'scipy' ? "SciPy's solve_bvp" : "MATLAB's bvp4c"} cannot state this problem: ${error.message}`,
    };
  }
}
