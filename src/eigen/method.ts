// A discretization of eigenvalue problems. A new one is a file with such an object and a line in solve.ts.
import type { Model } from '../language/problem.ts';
import type { Settings } from '../language/settings.ts';
import type { Outcome, Task } from '../outcome.ts';
import type { Component } from '../registry.ts';

export interface EigenMethod extends Component {
  /** Judges by the text alone. What only the coefficients' values show is for `solve` to report. */
  refusal?(model: Model, settings: Settings): string | undefined;
  /** Called only where there is no refusal. */
  solve(task: Task): Outcome;
}

/** The code with which a Sturm-Liouville method turns down a problem that a general method may take. */
export const NOT_STURM_LIOUVILLE = 'not-sturm-liouville';
