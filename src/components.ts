// Every selectable component, as plain data for the command, the page's pickers and the language.
import { CONTROLS, DISCRETIZATIONS, ESTIMATORS, MESH_STRATEGIES, NEWTON_VARIANTS } from './bvp/components.ts';
import { EIGEN_METHODS } from './eigen/solve.ts';
import type { Problem } from './language/problem.ts';
import type { ComponentKind, ComponentNames } from './language/settings.ts';
import { pick, type Component } from './registry.ts';

export interface ComponentInfo {
  /** The key of the setting that chooses it. */
  readonly kind: ComponentKind;
  /** The kind of problem that it solves. */
  readonly problem: 'boundary-value' | 'eigenvalue';
  readonly name: string;
  readonly description: string;
  readonly source: string;
  /** The keys of the settings that tune it. */
  readonly options: readonly string[];
  readonly needs?: string;
  /** Why it cannot work for the given problem with its other settings. */
  readonly refusal?: string;
}

const REGISTRIES: readonly (readonly [ComponentKind, ComponentInfo['problem'], readonly Component[]])[] = [
  ['discretization', 'boundary-value', DISCRETIZATIONS],
  ['discretization', 'eigenvalue', EIGEN_METHODS],
  ['mesh', 'boundary-value', MESH_STRATEGIES],
  ['estimator', 'boundary-value', ESTIMATORS],
  ['control', 'boundary-value', CONTROLS],
  ['newton', 'boundary-value', NEWTON_VARIANTS],
];

const namesOf = (wanted: ComponentKind): string[] => [
  ...new Set(REGISTRIES.flatMap(([kind, , entries]) => (kind === wanted ? entries.map(({ name }) => name) : []))),
];

export const COMPONENT_NAMES: ComponentNames = {
  discretization: namesOf('discretization'),
  mesh: namesOf('mesh'),
  estimator: namesOf('estimator'),
  control: namesOf('control'),
  newton: namesOf('newton'),
};

function refusalOf(
  entry: Component,
  kind: ComponentKind,
  problem: ComponentInfo['problem'],
  { model, settings }: Problem,
): string | undefined {
  if (!model) return undefined;
  if (!model.eigen === (problem === 'boundary-value'))
    return entry.refusal?.(model, { ...settings, [kind]: entry.name });
  // The methods for eigenvalues adapt their meshes by themselves, but most of them can also keep one fixed.
  if (kind === 'mesh' && entry.name === 'fixed')
    return pick(EIGEN_METHODS, settings.discretization)?.refusal?.(model, { ...settings, mesh: 'fixed' });
  return `It is for ${problem.replace('-', ' ')} problems.`;
}

export function listComponents(given?: Problem): ComponentInfo[] {
  return REGISTRIES.flatMap(([kind, problem, entries]) =>
    entries.map((entry) => {
      const { name, description, source, options = [], needs } = entry;
      const refusal = given && refusalOf(entry, kind, problem, given);
      return {
        kind,
        problem,
        name,
        description,
        source,
        options,
        ...(needs && { needs }),
        ...(refusal && { refusal }),
      };
    }),
  );
}
