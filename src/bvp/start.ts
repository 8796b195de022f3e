// The first mesh, and the guess on it.
import type { Settings } from '../language/settings.ts';
import type { MeshStrategy, Scheme } from './interfaces.ts';
import { withDamping } from './meshes/damping.ts';
import { FIRST_INTERVALS } from './meshes/equidistribution.ts';
import { coarseMesh, StepSizes, subdivide, uniformMesh, withFixedPoints } from './meshes/sizes.ts';
import { Piecewise } from './piecewise.ts';
import type { System } from './system.ts';
import { transfer, type Source } from './transfer.ts';

export interface Start {
  /** A linear problem needs none. */
  readonly guess?: Piecewise | Source;
  /** In t. */
  readonly mesh?: ArrayLike<number>;
}

const defaultMesh = (system: System): Float64Array => coarseMesh(system, FIRST_INTERVALS);

/** On a mesh that is halved wherever the pieces fail to join up, which is where the guess has finer detail. */
function resolveGuess(source: Source, system: System, terms: number): { guess: Piecewise; detailed: boolean } {
  const { orders, states, stateStart } = system.layout;
  let mesh = defaultMesh(system);
  for (let round = 0; ; round++) {
    const guess = transfer(source, system, mesh, terms);
    const gaps = (i: number): boolean =>
      orders.some((order, j) => {
        const next = guess.data[(i + 1) * states + stateStart[j]];
        return order > 0 && Math.abs(guess.valueIn(i, j, 0, 1) - next) > 3e-3 * (1 + Math.abs(next));
      });
    const finer = round < 20 && mesh.length < 200 ? subdivide(system, mesh, (i) => (gaps(i) ? 2 : 1)) : mesh;
    if (finer.length === mesh.length) return { guess, detailed: round > 0 };
    mesh = finer;
  }
}

function finerOf(system: System, meshes: readonly Float64Array[], most: number): Float64Array {
  const sizes = new StepSizes(system);
  for (const mesh of meshes)
    for (let i = 1; i < mesh.length; i++) sizes.limit(mesh[i - 1], mesh[i], mesh[i] - mesh[i - 1]);
  return sizes.mesh(most);
}

function usersMesh(system: System, { initial_mesh: points, intervals }: Settings): Float64Array | undefined {
  if (points)
    return withFixedPoints(
      system,
      points.map((x) => system.axis.toT(x)).toSorted((a, b) => a - b),
    );
  return intervals ? uniformMesh(system, intervals) : undefined;
}

export function firstMesh(
  system: System,
  settings: Settings,
  scheme: Scheme,
  strategy: Pick<MeshStrategy, 'name' | 'first'>,
  start: Start,
  maxIntervals: number,
): { mesh: Float64Array; guess?: Piecewise } {
  const adaptive = strategy.name !== 'fixed' && !scheme.adaptation;
  const given = start.mesh && adaptive ? withFixedPoints(system, start.mesh) : usersMesh(system, settings);
  const source = system.linear ? undefined : start.guess;
  const terms = Math.min(scheme.terms, 12);
  if (given && start.mesh && adaptive) {
    const guess = !source || source instanceof Piecewise ? source : transfer(source, system, given, terms);
    return {
      mesh: given.length < maxIntervals / 2 ? withDamping({ system, settings, scheme, guess }, given) : given,
      guess,
    };
  }
  const { guess, detailed } =
    !source || source instanceof Piecewise ? { guess: source, detailed: false } : resolveGuess(source, system, terms);
  if (given) return { mesh: given, guess };
  const proposed = strategy.first?.({ system, settings, scheme, guess });
  const mesh = proposed ? withFixedPoints(system, proposed) : defaultMesh(system);
  if (guess && detailed && adaptive) return { mesh: finerOf(system, [mesh, guess.mesh], maxIntervals), guess };
  return { mesh: mesh.length - 1 > maxIntervals ? finerOf(system, [mesh], maxIntervals) : mesh, guess };
}
