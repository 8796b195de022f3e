// Turns a solver's events into a few reports a second. A quick solve makes none.
import type { Curves } from '../../curves.ts';
import type { Problem } from '../../language/problem.ts';
import { DEFAULT_TOLERANCE } from '../../language/settings.ts';
import type { Progress } from '../../outcome.ts';
import { errorPanel, errorSeries, meshPanel } from '../figures/accuracy.ts';
import type { Figure } from '../figures/figure.ts';
import { branchFigure } from '../figures/paths.ts';
import { counted, formatError, shortNumber } from '../format.ts';
import type { Live } from './protocol.ts';

const MILLISECONDS_BETWEEN = 300;

function wordsFor(event: Progress<Curves>): string {
  switch (event.type) {
    case 'newton':
      return `Newton step ${event.iteration}, norm ${formatError(event.norm)}`;
    case 'mesh':
      return `${counted(event.intervals, 'interval')}, error estimate ${formatError(event.errorEstimate)}`;
    case 'continuation':
      return `Continuation in ${event.parameter}, now at ${shortNumber(event.value, 3)}`;
    case 'branch':
      return `Following the branch, now at ${shortNumber(event.parameter)}`;
    case 'eigenvalue':
      return `${event.done} of ${counted(event.total, 'eigenvalue')}`;
  }
}

export function liveReporter(problem: Problem, report: (live: Live) => void): (event: Progress<Curves>) => void {
  const { model, text, settings } = problem;
  const names = model?.functions.map(({ name }) => name) ?? [];
  const branch: { parameter: number; norm: number }[] = [];
  let due = performance.now() + MILLISECONDS_BETWEEN;
  /** The last news of the whole task, which says more than that of one of its steps. */
  let course: Progress<Curves> | undefined;

  function iterateFigure(curves: Curves): Figure {
    const x = curves.samplePoints();
    const series = names
      .slice(0, 7)
      .map((name, colour) => ({ name, x, y: x.map((at) => curves.evaluate(name, at)), colour }));
    const errors = errorSeries(curves, x);
    const panels = [{ label: 'Latest iterate', weight: 2.8, series }, meshPanel(curves.mesh, curves.window)];
    if (errors.length > 0) panels.push(errorPanel(errors, curves.window, settings.tolerance ?? DEFAULT_TOLERANCE));
    return { xLabel: model?.variable ?? '', panels };
  }

  function figureFor(event: Progress<Curves>): Figure | undefined {
    if (model?.follow && branch.length > 0) {
      return branchFigure(branch, model.parameters[model.follow.parameter].name, names[0], branch.length - 1, 'dots');
    }
    const curves = 'solution' in event && !model?.eigen ? event.solution?.() : undefined;
    return curves && iterateFigure(curves);
  }

  return (event) => {
    if (event.type === 'branch') branch.push(event);
    if (event.type !== 'newton' && event.type !== 'mesh') course = event;
    if (performance.now() < due) return;
    const news = course ?? event;
    const fraction =
      news.type === 'eigenvalue' ? news.done / news.total : 'fraction' in news ? news.fraction : undefined;
    report({ text, words: wordsFor(news), fraction, figure: figureFor(event) });
    due = performance.now() + MILLISECONDS_BETWEEN;
  };
}
