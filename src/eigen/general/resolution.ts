// How well a mesh resolves an eigenfunction, interval by interval.
import type { Slot } from '../../bvp/form/form.ts';
import type { Piecewise } from '../../bvp/piecewise.ts';
import { hypot } from '../../numerics/complex.ts';
import { largestMagnitude } from '../../numerics/dense.ts';
import { basisTable } from '../../numerics/legendre.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import type { Wave } from './wave.ts';

/** From this many terms on, the last ones show how a series falls. */
export const FEWEST_TERMS = 4;

export interface Resolution {
  /** For each interval: the size of the first term that the series lack, and of the functions. */
  readonly errors: Float64Array;
  readonly sizes: Float64Array;
  /** For each interval: by what factor the last terms of a highest derivative fall from one to the next. */
  readonly decays: Float64Array;
}

const sizeIn = ({ re, im }: Wave, i: number, index: number, order: number): number =>
  hypot(re.valueIn(i, index, order, 0.37), im.valueIn(i, index, order, 0.37));

/** Reads the error off the last Legendre terms of some derivatives. */
export function resolutionOf({ re, im }: Wave, slots: readonly Slot[]): Resolution {
  const { layout, mesh, terms: k, intervals } = re;
  const { peaks } = basisTable(gaussLegendre(k).points, k, layout.highestOrder);
  const [errors, sizes, decays] = [0, 1, 2].map(() => new Float64Array(intervals));
  for (let i = 0; i < intervals; i++) {
    for (const { index, order } of slots) {
      const folds = layout.orders[index] - order;
      const start = re.termsOf(i, index);
      const term = (l: number): number => hypot(re.data[start + l], im.data[start + l]);
      const [last, before] = [term(k - 1) + term(k - 2), term(k - 3) + term(k - 4)];
      const decay = last < before ? Math.sqrt(last / before) : 1;
      const error = last * decay ** 1.5 * peaks[folds * k + k - 1] * (mesh[i + 1] - mesh[i]) ** folds;
      errors[i] = Math.max(errors[i], error);
      if (last > 1e-11 * (term(0) + term(1))) decays[i] = Math.max(decays[i], decay);
      sizes[i] = Math.max(sizes[i], sizeIn({ re, im }, i, index, order));
    }
  }
  return { errors, sizes, decays };
}

/**
 * For short series: the next derivative, from the jumps of the highest one that they have. All functions count, each
 * in its own scale, because the box scheme keeps derivatives as functions.
 */
export function resolutionByJumps(wave: Wave, slots: readonly Slot[]): Resolution {
  const { re, im } = wave;
  const { layout, mesh, terms: k, intervals } = re;
  const [errors, sizes, decays] = [0, 1, 2].map(() => new Float64Array(intervals));
  const length = (i: number): number => mesh[i + 1] - mesh[i];
  const own = layout.orders.map((_, index) => sizes.map((__, i) => sizeIn(wave, i, index, 0)));
  for (const { index } of slots) own[index].forEach((size, i) => (sizes[i] = Math.max(sizes[i], size)));
  const overall = largestMagnitude(sizes);
  layout.orders.forEach((order, index) => {
    const scale = Math.max(largestMagnitude(own[index]) / overall, 1);
    const top = (part: Piecewise, i: number): number =>
      part.data[part.termsOf(i, index) + k - 1] / length(i) ** (k - 1);
    for (let i = 0; i < intervals - 1; i++) {
      const jump = hypot(top(re, i + 1) - top(re, i), top(im, i + 1) - top(im, i));
      const rate = jump / (scale * (length(i) + length(i + 1)));
      for (let side = i; side <= i + 1; side++)
        errors[side] = Math.max(errors[side], rate * (length(side) / 2) ** (k + order));
    }
  });
  return { errors, sizes, decays };
}
