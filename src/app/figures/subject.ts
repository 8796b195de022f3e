// What a look means for a given result: every open choice filled in, and the curves that it selects.
import type { Curves } from '../../curves.ts';
import type { Model } from '../../language/problem.ts';
import type { NamedEigenpair, Result } from '../../result.ts';
import type { Look, Part, ResultView } from '../views.ts';
import type { Range } from './figure.ts';

const MAX_EIGENFUNCTIONS = 12;
const MAX_DEFAULT_FUNCTIONS = 7;

/** The choices in force, and what else could be chosen. */
export interface Choices {
  readonly view: ResultView;
  readonly views: readonly ResultView[];
  readonly variable: string;
  readonly names: readonly string[];
  readonly shown: readonly string[];
  /** Absent where the curves are real. */
  readonly parts?: readonly Part[];
  /** Absent where there is no potential. */
  readonly levels?: boolean;
  readonly accuracy: boolean;
  readonly picked?: number;
  readonly axes: readonly [string, string];
  readonly window: Range;
  readonly range: Range;
}

export interface Drawn {
  readonly curves: Curves;
  readonly pair?: NamedEigenpair;
  /** The eigenvalue's place in the list, which gives its colour. */
  readonly place: number;
}

export interface Subject extends Choices {
  readonly result: Result;
  readonly drawn: readonly Drawn[];
  /** The one whose mesh and error are shown. */
  readonly focus?: Drawn;
  readonly mesh: readonly number[];
}

function viewsOf({ solution, branch, eigenvalues, density }: Result): ResultView[] {
  const views: ResultView[] = [];
  if (branch?.points.length) views.push('branch');
  if (solution) views.push('solution', 'phase', 'mesh', 'error', 'replay');
  if (eigenvalues?.length) views.push('solution', 'spectrum', 'phase', 'mesh', 'error');
  if (density?.length) views.unshift('density');
  return views;
}

function drawnEigenfunctions(pairs: readonly NamedEigenpair[], picked: number | undefined, alone: boolean): Drawn[] {
  const place = pairs.findIndex(({ index }) => index === picked);
  const first = alone && place >= 0 ? place : Math.max(0, place - (place % MAX_EIGENFUNCTIONS));
  const count = alone && place >= 0 ? 1 : MAX_EIGENFUNCTIONS;
  return pairs.slice(first, first + count).map((pair, i) => ({ curves: pair.eigenfunction(), pair, place: first + i }));
}

/** The point of the branch nearest to the text's own solution. */
function homePoint({ branch, parameters, solution }: Result, model: Model): number {
  if (!branch || !solution) return 0;
  const values = solution.samplePoints(50).map((x) => Math.abs(solution.evaluate(model.functions[0].name, x)));
  const distances = branch.points.map(({ parameter, norm }) =>
    Math.hypot(parameter - parameters[branch.parameter], norm - Math.max(...values)),
  );
  return distances.indexOf(Math.min(...distances));
}

function pickedOf(result: Result, model: Model, view: ResultView, picked: number | undefined): number | undefined {
  const { eigenvalues, branch } = result;
  if (view === 'branch') return picked !== undefined && branch?.points[picked] ? picked : homePoint(result, model);
  if (!eigenvalues?.length) return undefined;
  if (eigenvalues.some(({ index }) => index === picked)) return picked;
  // The parts or components of several eigenfunctions at once are a tangle.
  return model.functions.length > 1 || eigenvalues[0].eigenfunction().isComplex ? eigenvalues[0].index : undefined;
}

/** An eigenfunction may know only the part of the solver's mesh that lies in its window. */
function meshOf(result: Result, { curves: { mesh }, pair }: Drawn): readonly number[] {
  const whole = new Set(pair && result.mesh ? Array.from(result.mesh) : []);
  return whole.size > mesh.length && mesh.slice(1, -1).every((x) => whole.has(x)) ? [...whole] : mesh;
}

export function subjectOf(result: Result, look: Look): Subject | undefined {
  const { model, solution, eigenvalues, branch } = result;
  const views = viewsOf(result);
  if (!model || views.length === 0) return undefined;
  const view = views.find((name) => name === look.view) ?? views[0];
  const levels = result.potential && view === 'solution' ? (look.levels ?? true) : undefined;
  const picked = pickedOf(result, model, view, look.picked);
  const single = view === 'branch' ? branch?.points[picked ?? 0].solution() : solution;
  const drawn = single ? [{ curves: single, place: 0 }] : drawnEigenfunctions(eigenvalues ?? [], picked, !levels);
  const focus = drawn.find((one: Drawn) => one.pair?.index === picked) ?? drawn.at(-1);

  const mesh = focus ? meshOf(result, focus) : [];
  const names = focus?.curves.names ?? [];
  const unknowns = model.functions.map(({ name }) => name);
  const shown = names.filter((name) => look.shown?.includes(name));
  const known = (name: string): boolean => name === model.variable || names.includes(name);
  const window: Range = [
    Math.min(...drawn.map(({ curves }) => curves.window[0])),
    Math.max(...drawn.map(({ curves }) => curves.window[1])),
  ];
  return {
    result,
    drawn,
    focus,
    mesh,
    view,
    views,
    variable: model.variable,
    names,
    shown: shown.length > 0 && !levels ? shown : unknowns.slice(0, MAX_DEFAULT_FUNCTIONS),
    parts: drawn.some(({ curves }) => curves.isComplex) ? (look.parts ?? ['real', 'imag', 'modulus']) : undefined,
    levels,
    accuracy: look.accuracy ?? true,
    picked,
    axes: look.axes?.every(known) ? look.axes : names.length > 1 ? [names[0], names[1]] : [model.variable, names[0]],
    window,
    range: clipped(look.range, window, mesh),
  };
}

/** A zoom may leave the window only where the mesh goes on, as it does on an infinite interval. */
function clipped(range: Range | undefined, window: Range, mesh: readonly number[]): Range {
  if (!range) return window;
  const from = Math.max(range[0], Math.min(window[0], mesh[0] ?? Infinity));
  const to = Math.min(range[1], Math.max(window[1], mesh.at(-1) ?? -Infinity));
  return from < to ? [from, to] : window;
}

/** Enough points for the mesh and for the waves of an eigenfunction. */
export function pointsOf({ curves, pair }: Drawn, [from, to]: Range): number[] {
  const count = Math.min(4000, Math.max(pair ? 200 + 24 * pair.index : 560, 4 * curves.functions.mesh.length));
  return curves.samplePoints(count, from, to);
}
