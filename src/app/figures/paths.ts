// The way to a solution: along a branch, and through the Newton iterates and meshes.
import type { Branch } from '../../outcome.ts';
import type { Frame } from '../engine/run.ts';
import { counted, formatError, shortNumber } from '../format.ts';
import { aboveZero, extent, type Figure, type Series, type Stroke } from './figure.ts';

type BranchPoint = Omit<Branch['points'][number], 'solution'>;

/** As a share of the plot. */
const FOLD_RADIUS = 0.015;

export function branchFigure(
  points: readonly BranchPoint[],
  parameter: string,
  unknown: string,
  picked: number,
  stroke: Stroke = 'joined',
): Figure {
  const [width, height] = [points.map((point) => point.parameter), points.map(({ norm }) => norm)]
    .map(extent)
    .map(([least, most]) => most - least);
  const folds = [...points.keys()].filter((i) => points[i].fold);
  // A click on a point that lies under a fold's dot means the fold.
  const meant = (i: number): number =>
    folds.find(
      (fold) =>
        Math.hypot(
          (points[fold].parameter - points[i].parameter) / width,
          (points[fold].norm - points[i].norm) / height,
        ) < FOLD_RADIUS,
    ) ?? i;
  const through = (keep: (point: BranchPoint, place: number) => boolean): Pick<Series, 'x' | 'y' | 'picks'> => {
    const places = [...points.keys()].filter((i) => keep(points[i], i));
    return {
      x: places.map((i) => points[i].parameter),
      y: places.map((i) => points[i].norm),
      picks: places.map(meant),
    };
  };
  const series: Series[] = [
    { name: 'branch', ...through(() => true), colour: 0, stroke, unlisted: true },
    { name: 'fold', ...through(({ fold }) => fold === true), colour: 1, stroke: 'dots' },
    { name: 'shown', ...through((_, i) => i === picked), colour: 'ink', stroke: 'rings' },
  ];
  return {
    xLabel: parameter,
    panels: [{ label: `Largest |${unknown}|`, series: series.filter(({ x }) => x.length > 0) }],
  };
}

export function describeFrame(frame: Frame): string {
  const mesh = counted(frame.curves.functions.mesh.length - 1, 'interval');
  const what =
    frame.type === 'newton'
      ? `Newton iterate ${frame.iteration} on ${mesh}: norm ${formatError(frame.norm)}, damping ${shortNumber(frame.damping, 2)}`
      : `Mesh of ${mesh}: error estimate ${formatError(frame.errorEstimate)}`;
  return frame.stage ? `${what}; ${frame.stage}` : what;
}

export function historyFigure(frames: readonly Frame[], current: number): Figure {
  const over = (valueOf: (frame: Frame, place: number) => number): Pick<Series, 'x' | 'y' | 'picks'> => ({
    x: frames.map((_, i) => i + 1),
    y: frames.map(valueOf),
    picks: [...frames.keys()],
  });
  const sizeOf = (frame: Frame): number => aboveZero(frame.type === 'newton' ? frame.norm : frame.errorEstimate);
  const sizes: Series[] = [
    {
      name: 'Newton',
      ...over((frame) => (frame.type === 'newton' ? sizeOf(frame) : NaN)),
      colour: 0,
      stroke: 'joined',
    },
    { name: 'estimate', ...over((frame) => (frame.type === 'mesh' ? sizeOf(frame) : NaN)), colour: 1, stroke: 'dots' },
    { name: 'shown', ...over((frame, i) => (i === current ? sizeOf(frame) : NaN)), colour: 'ink', stroke: 'rings' },
  ];
  const damping = over((frame) => (frame.type === 'newton' ? frame.damping : NaN));
  return {
    xLabel: 'step',
    xIntegers: true,
    panels: [
      { label: 'Norms', log: true, weight: 3, series: sizes },
      {
        label: 'Damping factor',
        range: [0, 1.12],
        series: [{ name: 'damping', ...damping, colour: 2, stroke: 'joined', unlisted: true }],
      },
    ],
  };
}
