// The order of convergence, from the errors on even meshes.
import { withSettings } from '../edits.ts';
import type { Measurement } from '../engine/measure.ts';
import type { Series } from '../figures/figure.ts';
import { referenceRemark, trustedError, type Measurements, type Plan, type Report } from './plan.ts';

const INTERVALS = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];

/** Below this an error is rounding, which has no order. */
const ROUNDING = 1e-13;
const FITTED_POINTS = 5;

const NO_FIT =
  'Too few errors lie above rounding to fit a slope. Fewer stages or a method of lower order will show one.';

export interface Fit {
  /** error = constant / intervals^order */
  readonly order: number;
  readonly constant: number;
  readonly from: number;
  readonly to: number;
}

/** Least squares in the logarithms, over the finest meshes before the error stops falling. */
export function fitOrder(intervals: readonly number[], errors: readonly number[]): Fit | undefined {
  const least = Math.min(...errors.filter(Number.isFinite));
  const last = errors.indexOf(least);
  // Where the error levels off before the last mesh, its lowest value is a floor too.
  const floor = Math.max(ROUNDING, last < errors.length - 1 ? 10 * least : 0);
  const used = [...errors.keys()].filter((i) => i <= last && errors[i] > floor).slice(-FITTED_POINTS);
  if (used.length < 3) return undefined;
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
  const [x, y] = [intervals, errors].map((values) => used.map((i) => Math.log(values[i])));
  const [meanX, meanY] = [mean(x), mean(y)];
  const slope =
    mean(x.map((value, i) => (value - meanX) * (y[i] - meanY))) / mean(x.map((value) => (value - meanX) ** 2));
  return {
    order: -slope,
    constant: Math.exp(meanY - slope * meanX),
    from: intervals[used[0]],
    to: intervals[used.at(-1)!],
  };
}

function report(measurements: Measurements): Report {
  const known = measurements.filter((one): one is Measurement => one?.intervals !== undefined);
  const x = known.map(({ intervals }) => intervals!);
  const kinds = [
    {
      name: known[0]?.eigenvalues.length ? 'eigenvalues' : 'everywhere',
      y: known.map((one) => trustedError(one.trueError, one)),
    },
    { name: 'at the mesh points', y: known.map((one) => trustedError(one.errorAtMesh, one)) },
  ].filter(({ y }) => y.some(Number.isFinite));
  const series = kinds.flatMap(({ name, y }, colour): Series[] => {
    const fit = fitOrder(x, y);
    const points: Series = {
      name: fit ? `${name}: order ${fit.order.toFixed(1)}` : name,
      x,
      y,
      colour,
      stroke: colour ? 'rings' : 'dots',
    };
    if (!fit) return [points];
    const ends = [fit.from / 1.5, fit.to * 1.5];
    return [
      points,
      {
        name: 'fit',
        x: ends,
        y: ends.map((n) => fit.constant / n ** fit.order),
        colour,
        stroke: 'dashed',
        unlisted: true,
      },
    ];
  });
  const refusal = measurements
    .find((one) => one?.status === 'invalid')
    ?.diagnostics.find(({ severity }) => severity === 'error');
  return {
    figures: [{ xLabel: 'intervals', xLog: true, panels: [{ label: 'True error', log: true, series }] }],
    remarks: [
      refusal?.message ?? (series.some(({ name }) => name === 'fit') ? '' : NO_FIT),
      ...referenceRemark(measurements),
    ],
  };
}

/** `text` must name its discretization in full, or the solver would choose another for each mesh. */
export function planConvergence(text: string, most: number, reference: string): Plan {
  const trials = INTERVALS.filter((count) => count <= most).map((count) => ({
    // On a fixed mesh the tolerance only ends the iterations, which must not limit the accuracy.
    text: withSettings(text, { mesh: 'fixed', intervals: String(count), initial_mesh: undefined, tolerance: '1e-12' }),
    reference,
  }));
  return { trials, report };
}
