// The distance between the solutions of two neighbouring problems, for limits that are approached step by step.
import type { Functions } from '../outcome.ts';
import type { Run } from './driver.ts';
import { present } from './present.ts';

export interface Difference {
  /** The largest |difference| / (1 + |value|), and the largest ratio of one to the run's tolerance. */
  readonly error: number;
  readonly excess: number;
}

/** On the run's mesh, and far out along any infinite end. */
export function difference(other: Functions, { system, solution }: Run): Difference {
  const functions = present(system, solution);
  const mesh = Array.from(functions.mesh);
  const [first, last] = [mesh[0], mesh[mesh.length - 1]];
  const points = mesh.flatMap((x, i) =>
    i === 0 ? [x] : [1, 2, 3].map((third) => mesh[i - 1] + (third / 3) * (x - mesh[i - 1])),
  );
  for (const far of [10, 1e9]) {
    if (system.axis.infinite[0]) points.push(first - far * (last - first));
    if (system.axis.infinite[1]) points.push(last + far * (last - first));
  }
  let [error, excess] = [0, 0];
  const compare = (a: number, b: number, tolerance: number): void => {
    const mixed = Math.abs(a - b) / (1 + Math.abs(b));
    [error, excess] = [Math.max(error, mixed), Math.max(excess, mixed / tolerance)];
  };
  // A free boundary differs between the two.
  const [from, to] = system.axis.ends(other.constants);
  system.form.model.functions.forEach((_, j) => {
    for (const x of points)
      if (x >= from && x <= to) compare(other.value(j, 0, x), functions.value(j, 0, x), system.controlled[j].tolerance);
  });
  system.constantTolerances.forEach((tolerance, c) =>
    compare(other.constants?.[c] ?? NaN, solution.constants[c], tolerance),
  );
  return { error, excess };
}
