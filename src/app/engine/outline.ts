// What the page shows of a text before it is solved, as plain data.
import { listComponents, type ComponentInfo } from '../../components.ts';
import { typeset, type Typeset } from '../../language/latex.ts';
import type { Model, Problem } from '../../language/problem.ts';
import { SETTINGS, type SettingSpec } from '../../language/vocabulary.ts';

export interface Outline extends Pick<
  Problem,
  'text' | 'title' | 'description' | 'diagnostics' | 'parameters' | 'settings'
> {
  /** Absent where the text has mistakes. */
  readonly typeset?: Typeset;
  /** Each name once, with the reason where it cannot work. */
  readonly components: readonly ComponentInfo[];
  /** The settings, other than the tolerance and the components, that bear on this kind of problem. */
  readonly options: readonly SettingSpec[];
  /** The user's names, with what each stands for. */
  readonly names: readonly { readonly name: string; readonly help: string }[];
}

const EIGEN_ONLY = ['left_end', 'right_end', 'match'];
const BOUNDARY_VALUE_ONLY = ['max_steps', 'conditioning'];

function namesOf({ parameters }: Problem, model: Model | undefined): Outline['names'] {
  const ofModel = model && [
    { name: model.variable, help: 'The independent variable.' },
    ...model.functions.map(({ name, order }) => ({ name, help: `An unknown function of order ${order}.` })),
    ...model.constants.map(({ name }) => ({ name, help: 'An unknown constant.' })),
    ...model.definitions.map(({ name }) => ({ name, help: 'A definition.' })),
    ...(model.eigen ? [{ name: model.eigen.name, help: 'The eigenvalue.' }] : []),
  ];
  return [...parameters.map(({ name, value }) => ({ name, help: `A parameter, now ${value}.` })), ...(ofModel ?? [])];
}

/** `earlier` is the last model, which stands in while the text is being typed and has none. */
export function outlineOf(problem: Problem, earlier: Model | undefined): Outline {
  const { text, title, description, diagnostics, parameters, settings, model = earlier } = problem;
  const kind = model?.eigen ? 'eigenvalue' : 'boundary-value';
  const all = listComponents({ ...problem, model });
  const fitting = all.filter((entry) => entry.problem === kind);
  const others = all.filter((entry) => !fitting.some((fit) => fit.kind === entry.kind && fit.name === entry.name));
  const irrelevant = ['tolerance', ...(model?.eigen ? BOUNDARY_VALUE_ONLY : EIGEN_ONLY)];
  return {
    text,
    title,
    description,
    diagnostics,
    parameters,
    settings,
    typeset: problem.model && typeset(text),
    components: [...fitting, ...others],
    options: SETTINGS.filter(({ key, component }) => !component && !irrelevant.includes(key)),
    names: namesOf(problem, model),
  };
}
