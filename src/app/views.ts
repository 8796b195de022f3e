// The views, under the names that `&view=` takes, and the choices within them.
import type { Range } from './figures/figure.ts';

export const RESULT_VIEWS = {
  branch: 'Branch',
  solution: 'Solution',
  spectrum: 'Spectrum',
  density: 'Spectral function',
  phase: 'Phase plane',
  mesh: 'Mesh',
  error: 'Error',
  replay: 'Replay',
} as const;

export const STUDY_VIEWS = { 'work-precision': 'Work and precision', convergence: 'Order', sweep: 'Sweep' } as const;

export type ResultView = keyof typeof RESULT_VIEWS;
export type StudyView = keyof typeof STUDY_VIEWS;
export type View = ResultView | StudyView;

export const isStudy = (name: string | undefined): name is StudyView => Object.hasOwn(STUDY_VIEWS, name ?? '');
export const isView = (name: string | undefined): name is View =>
  isStudy(name) || Object.hasOwn(RESULT_VIEWS, name ?? '');

export const PARTS = { real: 'Real part', imag: 'Imaginary part', modulus: 'Modulus' } as const;
export type Part = keyof typeof PARTS;

/** How a result is looked at. Whatever is absent, or does not fit the result, is chosen to suit it. */
export interface Look {
  readonly view?: View;
  /** The functions, derivatives and definitions that are drawn. */
  readonly shown?: readonly string[];
  readonly parts?: readonly Part[];
  /** The zoom. */
  readonly range?: Range;
  /** An eigenvalue's index, or a point's place along the branch. */
  readonly picked?: number;
  /** Whether eigenfunctions stand at their levels over the potential. */
  readonly levels?: boolean;
  /** Whether the mesh and the error stand under the solution. */
  readonly accuracy?: boolean;
  /** The phase plane's horizontal and vertical quantities. */
  readonly axes?: readonly [string, string];
  /** The place in the replay. */
  readonly frame?: number;
}
