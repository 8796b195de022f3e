// The figures of each view.
import type { Diagnostic } from '../../language/problem.ts';
import type { Result } from '../../result.ts';
import type { Run } from '../engine/run.ts';
import { formatEstimated, shortNumber } from '../format.ts';
import type { Look, ResultView } from '../views.ts';
import {
  coefficientFigure,
  envelope,
  errorPanel,
  errorSeries,
  finestPart,
  meshPanel,
  stackedMeshes,
  stepSeries,
} from './accuracy.ts';
import { curveSeries, curvesPanel, phaseFigure } from './curves.ts';
import type { Figure, Panel, Range, Series } from './figure.ts';
import { branchFigure, describeFrame, historyFigure } from './paths.ts';
import { densityFigure, eigenvalueErrorFigure, iterationFigure, spectrumFigure } from './spectrum.ts';
import { subjectOf, type Choices, type Drawn, type Subject } from './subject.ts';

/** A place among the frames of the replay or the points of the branch. */
export interface Scrubber {
  readonly place: number;
  readonly count: number;
  readonly caption: string;
}

export interface Scene extends Choices {
  readonly figures: readonly Figure[];
  readonly scrubber?: Scrubber;
  /** The zoom that shows the finest part of the mesh. */
  readonly finest?: Range;
  readonly conditioning?: Result['conditioning'];
  /** Of the picked eigenvalue. */
  readonly sensitivity?: readonly [number, number];
  /** What came to light when the curves were computed. */
  readonly diagnostics?: readonly Diagnostic[];
}

export interface PinnedResult {
  readonly label: string;
  readonly colour: number;
  readonly result: Result;
}

interface Setting {
  readonly subject: Subject;
  readonly focus: Drawn;
  readonly run: Run;
  readonly look: Look;
  readonly pins: readonly PinnedResult[];
}

type Drawing = Pick<Scene, 'figures' | 'scrubber' | 'conditioning'>;

/** With more intervals in sight, an error's course within each is a blur. */
const MAX_DETAILED_INTERVALS = 24;

const overVariable = ({ variable, range }: Subject, panels: readonly Panel[]): Figure => ({
  xLabel: variable,
  xRange: range,
  panels,
});

/** What `draw` makes of each pinned run that has the same view, in the pin's colour. */
function overlays(
  { subject, pins }: Pick<Setting, 'subject' | 'pins'>,
  draw: (pinned: Subject) => readonly Series[],
): Series[] {
  return pins.flatMap(({ label, colour, result }) => {
    const pinned = subjectOf(result, subject);
    if (pinned?.view !== subject.view || pinned.levels !== subject.levels) return [];
    return draw(pinned).map((series): Series => ({
      ...series,
      name: label,
      colour,
      stroke: series.stroke === 'dots' || series.stroke === 'rings' ? 'rings' : 'dashed',
      unlisted: false,
      picks: undefined,
    }));
  });
}

/** A panel, with what is coloured in the pinned runs' panels over it. */
function overlaid(setting: Pick<Setting, 'subject' | 'pins'>, draw: (subject: Subject) => Panel): Panel {
  const panel = draw(setting.subject);
  const pinned = overlays(setting, (subject) =>
    draw(subject).series.filter(({ colour }) => typeof colour === 'number'),
  );
  return { ...panel, series: [...panel.series, ...pinned] };
}

function overlaidFigure(setting: Pick<Setting, 'subject' | 'pins'>, draw: (subject: Subject) => Figure): Figure {
  const figure = draw(setting.subject);
  const panel = overlaid(setting, (subject) => (subject === setting.subject ? figure : draw(subject)).panels[0]);
  return { ...figure, panels: [panel] };
}

function meshes(setting: Setting): Panel {
  const pinned = overlays(setting, (run) => [stepSeries(run.mesh, run.range)]);
  return meshPanel(setting.subject.mesh, setting.subject.range, pinned);
}

function errors(setting: Setting, inDetail: boolean = false): Panel[] {
  const { focus, subject } = setting;
  const errorsOf = ({ range, mesh: points, focus: one }: Subject): Series[] => {
    if (!one) return [];
    const intervals = points.filter((x) => x > range[0] && x < range[1]).length + 1;
    const x = one.curves.samplePoints(
      Math.min(4000, Math.max(inDetail ? 1500 : 160, (one.pair ? 8 : 12) * intervals)),
      ...range,
    );
    const series = errorSeries(one.curves, x, inDetail);
    return inDetail && intervals <= MAX_DETAILED_INTERVALS
      ? series
      : series.map((error) => envelope(error, points, range));
  };
  const own = errorsOf(subject);
  const pinned = overlays(setting, (run) => errorsOf(run).filter(({ name }) => name === 'estimate'));
  const label = focus.pair ? `Error of eigenfunction ${focus.pair.index}` : 'Error';
  return own.length > 0 ? [errorPanel([...own, ...pinned], subject.range, subject.result.tolerance, label)] : [];
}

function overview(setting: Setting): Figure {
  const top = { ...overlaid(setting, curvesPanel), weight: 2.8 };
  return overVariable(setting.subject, setting.subject.accuracy ? [top, meshes(setting), ...errors(setting)] : [top]);
}

function branch(setting: Setting): Drawing {
  const { result, picked = 0 } = setting.subject;
  const { points, parameter } = result.branch!;
  const { fold, parameter: value } = points[picked];
  const at = fold ? formatEstimated({ value, errorEstimate: result.tolerance }) : shortNumber(value, 6);
  const diagram = overlaidFigure(setting, (run) =>
    branchFigure(run.result.branch!.points, parameter, result.model!.functions[0].name, picked),
  );
  return {
    figures: [diagram, overview({ ...setting, pins: [] })],
    scrubber: {
      place: picked,
      count: points.length,
      caption: `${fold ? 'The fold' : 'The solution'} at ${parameter} = ${at}`,
    },
  };
}

function replay(setting: Setting): Drawing {
  const { subject, look, run } = setting;
  const { frames = [], complete = true } = run.history ?? {};
  if (frames.length === 0) return { figures: [overview(setting)] };
  const place = Math.min(look.frame ?? 0, frames.length - 1);
  const iterate: Drawn = { curves: frames[place].curves, place: 0 };
  const final = curveSeries(subject, setting.focus).map((series, i): Series => ({
    ...series,
    name: 'final',
    colour: 'muted',
    stroke: 'dotted',
    unlisted: i > 0,
  }));
  const top = { label: 'Iterate', weight: 3, series: [...curveSeries(subject, iterate), ...final] };
  const cut = !complete && place === frames.length - 1 ? '. Later steps were not kept.' : '';
  return {
    figures: [
      overVariable(subject, [top, meshPanel(iterate.curves.mesh, subject.range)]),
      historyFigure(frames, place),
    ],
    scrubber: { place, count: frames.length, caption: describeFrame(frames[place]) + cut },
  };
}

function mesh(setting: Setting): Drawing {
  const { subject, run } = setting;
  const stack = stackedMeshes(run.history?.frames ?? [], subject.range);
  const lower = stack.series.length > 0 ? [stack] : [];
  const figure = overVariable(subject, [{ ...curvesPanel(subject), weight: 0.7 }, meshes(setting), ...lower]);
  const { coefficients } = subject.result;
  return { figures: coefficients ? [figure, coefficientFigure(coefficients)] : [figure] };
}

function error(setting: Setting): Drawing {
  const { subject, focus } = setting;
  const panels = errors(setting, true).map((panel) => ({ ...panel, weight: 3 }));
  if (!focus.pair)
    return {
      figures: [overVariable(subject, [...panels, meshes(setting)])],
      conditioning: subject.result.conditioning,
    };
  const { pair, place } = focus;
  const history = pair.history?.some(({ value }) => value !== pair.value) ? [iterationFigure(pair, place)] : [];
  return { figures: [eigenvalueErrorFigure(subject.result), ...history] };
}

const DRAWINGS: Record<Exclude<ResultView, 'density'>, (setting: Setting) => Drawing> = {
  branch,
  replay,
  mesh,
  error,
  solution: (setting) => ({ figures: [overview(setting)] }),
  phase: (setting) => ({ figures: [overlaidFigure(setting, phaseFigure)] }),
  spectrum: (setting) => ({
    figures: [
      overlaidFigure(setting, ({ result, picked }) => spectrumFigure(result, picked)),
      overVariable(setting.subject, [overlaid(setting, curvesPanel)]),
    ],
  }),
};

/** Nothing where the result has nothing to draw. */
export function sceneOf(run: Run, look: Look, pins: readonly PinnedResult[] = []): Scene | undefined {
  const subject = subjectOf(run.result, look);
  if (!subject) return undefined;
  const { result: _result, focus, drawn, mesh: points, ...choices } = subject;
  if (subject.view === 'density' || !focus)
    return { ...choices, figures: [overlaidFigure({ subject, pins }, (one) => densityFigure(one.result))] };
  return {
    ...choices,
    ...DRAWINGS[subject.view]({ subject, focus, run, look, pins }),
    finest: finestPart(points, subject.window),
    sensitivity: subject.picked === undefined ? undefined : focus.pair?.sensitivity?.(),
    diagnostics: drawn.flatMap(({ curves }) => curves.diagnostics),
  };
}
