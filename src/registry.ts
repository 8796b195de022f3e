// What every selectable component says about itself. Pickers, completions, the command and the conformance tests all
// read these entries.
import type { Model } from './language/problem.ts';
import type { Named, Settings } from './language/settings.ts';

export interface Component {
  readonly name: string;
  /** One line. */
  readonly description: string;
  /** The publication or code that the method comes from. */
  readonly source: string;
  /** The settings that tune it. */
  readonly options?: readonly (keyof Settings)[];
  /** What it needs of the problem and the other components, in words. */
  readonly needs?: string;
  /** Why it cannot work for this problem with these settings; nothing where it can. Runs no generated code. */
  refusal?(model: Model, settings: Settings): string | undefined;
}

/** The registry's entry of that name, or the caller's own component; nothing for `auto`. */
export function pick<T extends Component>(registry: readonly T[], choice: string | Named | undefined): T | undefined {
  return typeof choice === 'object' ? (choice as T) : registry.find(({ name }) => name === choice);
}

export const nameOf = (choice: string | Named | undefined): string =>
  typeof choice === 'object' ? choice.name : (choice ?? 'auto');
