// Gauss collocation with k stages multiplies a decaying mode by about exp(-min(z, 2k(k+1)/z)) on an interval with
// z = h|λ|. So long intervals pass on whatever is left of a layer, and magnify it in the lower derivatives. Wherever a
// mesh leads into such intervals, enough of the best length, z = 1.3 k, are put first to bring it below the tolerance.
import { copyOf } from '../../numerics/buffers.ts';
import type { MeshStart } from '../interfaces.ts';
import { modeSampler, type Sample } from './modes.ts';
import { smallestStep } from './sizes.ts';

export function withDamping(start: MeshStart, mesh: Float64Array): Float64Array {
  const { system, scheme } = start;
  const k = scheme.terms;
  const intervals = mesh.length - 1;
  const length = system.right - system.left;

  let longest = 0;
  let shortest = length;
  for (let i = 0; i < intervals; i++) {
    if (mesh[i + 1] - mesh[i] > mesh[longest + 1] - mesh[longest]) longest = i;
    shortest = Math.min(shortest, mesh[i + 1] - mesh[i]);
  }
  // No layer has been resolved, or none so thin that the long intervals are stiff.
  if (mesh[longest + 1] - mesh[longest] < 30 * shortest) return mesh;
  const sample = modeSampler(start);
  const probes = [
    mesh[longest] + 0.4 * (mesh[longest + 1] - mesh[longest]),
    system.left + 0.13 * length,
    system.right - 0.13 * length,
  ];
  if (probes.every((t) => sample(t).fastest * (mesh[longest + 1] - mesh[longest]) < 10 * k)) return mesh;

  const middles = Array.from({ length: intervals }, (_, i) => sample((mesh[i] + mesh[i + 1]) / 2));
  const added: number[] = [];
  for (const direction of [1, -1]) {
    const rateOf = ({ modes }: Sample): number =>
      modes.real.reduce((rate, real) => Math.max(rate, -direction * real), 0);
    const rates = middles.map(rateOf);
    const stiffest = rates.reduce((most, rate, i) => Math.max(most, rate * (mesh[i + 1] - mesh[i])), 0);
    const needed = Math.log(stiffest) - 0.5 * Math.log(system.tolerance);
    for (let count = 0, gained = 0; count < intervals && stiffest > 10 * k; count++) {
      const i = direction > 0 ? count : intervals - 1 - count;
      let near = mesh[direction > 0 ? i : i + 1];
      const far = mesh[direction > 0 ? i + 1 : i];
      if (rates[i] * Math.abs(far - near) < 0.5 * k) gained = 0;
      // Nothing starts at a singular end.
      if (count === 0 && system.singularEnds[direction > 0 ? 0 : 1]) gained = needed;
      for (; gained < needed && rates[i] * Math.abs(far - near) > 2.2 * k; gained += 1.2 * k) {
        const step = (1.3 * k) / Math.max(rateOf(sample(near + (direction * k) / rates[i])), rates[i] / 4);
        if (step < smallestStep(system, near) || step > 0.7 * Math.abs(far - near)) break;
        added.push((near += direction * step));
      }
      const z = rates[i] * Math.abs(far - near);
      gained += Math.min(z, 1.2 * k, (2 * k * (k + 1)) / z);
    }
  }
  return added.length > 0 ? copyOf([...mesh, ...added]).sort() : mesh;
}
