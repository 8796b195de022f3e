// The two methods for any eigenvalue problem. They find the eigenvalues alike, and differ in how they refine them.
import { Refusal } from '../../bvp/refusal.ts';
import type { Model } from '../../language/problem.ts';
import type { Settings } from '../../language/settings.ts';
import { nameOf } from '../../registry.ts';
import type { EigenMethod } from '../method.ts';
import { pencilOf } from './pencil.ts';
import { solveGeneral } from './solve.ts';

const NEEDS = 'an eigenvalue that enters as a polynomial or a ratio of two; no spectral function';
const CHOICES = {
  mesh: ['fixed', 'equidistribution'],
  estimator: ['richardson'],
  control: ['error'],
  points: ['gauss'],
  infinity: ['truncate'],
} as const;

function refusal(model: Model, settings: Settings): string | undefined {
  if (model.eigen?.density)
    return 'The spectral function needs a Sturm-Liouville problem, and one of the methods for those.';
  for (const [key, allowed] of Object.entries(CHOICES) as [keyof typeof CHOICES, readonly string[]][]) {
    const choice = settings[key];
    if (
      choice !== undefined &&
      !allowed.includes(Array.isArray(choice) ? 'a list' : nameOf(choice as Settings['mesh']))
    )
      return `For eigenvalues by matrix or collocation, ${key} can only be ${allowed.join(' or ')}.`;
  }
  try {
    pencilOf(model, false);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

export const matrix: EigenMethod = {
  name: 'matrix',
  description:
    "The box scheme, of second order, with Richardson's estimate; for a few digits, or to study convergence.",
  source: 'Hammerling, Koch, Simon and Weinmüller (2010)',
  options: ['mesh', 'intervals', 'initial_mesh', 'max_intervals'],
  needs: NEEDS,
  refusal,
  solve: (task) => solveGeneral(task, { name: 'matrix', firstOrder: true, stages: 1 }),
};

export const collocation: EigenMethod = {
  name: 'collocation',
  description:
    'Rough eigenpairs from a matrix, each refined by adaptive collocation; takes systems, any order and complex spectra.',
  source: 'Auzinger, Karner, Koch and Weinmüller (2006)',
  options: ['stages', 'mesh', 'intervals', 'initial_mesh', 'max_intervals'],
  needs: NEEDS,
  refusal,
  solve: (task) =>
    solveGeneral(task, {
      name: 'collocation',
      firstOrder: false,
      stages: task.settings.stages ?? (task.tolerance < 1e-9 ? 10 : 8),
    }),
};
