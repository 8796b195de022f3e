import type { Outcome, Task } from '../outcome.ts';

export function solveBoundaryValue(_task: Task): Outcome {
  return {
    status: 'failed',
    diagnostics: [{ severity: 'error', code: 'internal', message: 'There is no discretization.' }],
  };
}
