// The solver's settings. Every control rewrites a `set` line of the text.
import { Fragment, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { ComponentInfo } from '../../components.ts';
import { DEFAULT_TOLERANCE, type ComponentKind } from '../../language/settings.ts';
import { ownOptions, withComponent, withSettings } from '../edits.ts';
import type { Outline } from '../engine/outline.ts';
import type { Summary } from '../engine/summary.ts';
import { shortNumber } from '../format.ts';
import { changeText, editText, isOutlineBehind, useStore } from '../store.ts';
import { Field, NumberField } from '../widgets/Field.tsx';
import { Picker } from '../widgets/Menu.tsx';
import { KIND_LABELS } from './words.ts';

const AUTO = { name: 'auto', description: 'The solver chooses, and the status line names its choice.' };
const MAIN_KINDS = ['discretization', 'mesh', 'estimator'] as const;
const EXPERT_KINDS = ['control', 'newton'] as const;

interface Context {
  readonly outline: Outline;
  /** What the last solve used. */
  readonly used: Summary['components'];
}

const set = (key: string, value: string): void => editText((text) => withSettings(text, { [key]: value || 'auto' }));

function written({ settings }: Outline, key: string): string | undefined {
  const value = (settings as Record<string, string | number | readonly number[] | undefined>)[key];
  return typeof value === 'object' ? `[${value.join(', ')}]` : value?.toString();
}

function Tolerance({ outline }: Context): ReactNode {
  // The text's own value arrives a moment after the slider has moved.
  const [moved, setMoved] = useState<{ text: string; tolerance: number; held: boolean }>();
  const ahead = useStore((state) => state.text === moved?.text);
  const isBehind = useStore(isOutlineBehind) && !ahead;
  const tolerance = ahead && moved ? moved.tolerance : (outline.settings.tolerance ?? DEFAULT_TOLERANCE);

  function move(digits: number): void {
    const text = withSettings(useStore.getState().text, { tolerance: `1e-${digits}` });
    setMoved({ text, tolerance: Number(`1e-${digits}`), held: true });
    changeText(text, ahead && moved?.held ? 'dragging' : 'control');
  }
  const release = (): void => setMoved((last) => last && { ...last, held: false });

  return (
    <div className="slider">
      <span>Tolerance</span>
      <input
        type="range"
        aria-label="Tolerance"
        aria-valuetext={shortNumber(tolerance)}
        min={1}
        max={14}
        value={Math.round(-Math.log10(tolerance))}
        onChange={({ target }) => move(target.valueAsNumber)}
        onPointerUp={release}
        onKeyUp={release}
      />
      <NumberField
        aria-label="Value of the tolerance"
        value={shortNumber(tolerance)}
        isBehind={isBehind}
        onCommit={(value) =>
          value > 0 && value < 1 ? set('tolerance', shortNumber(value, 15)) : 'A tolerance lies between 0 and 1.'
        }
      />
    </div>
  );
}

function Option({ name, outline, used }: Context & { name: string }): ReactNode {
  const isBehind = useStore(isOutlineBehind);
  const spec = outline.options.find(({ key }) => key === name);
  if (!spec) return null;
  const value = written(outline, name);
  const label = name[0].toUpperCase() + name.slice(1).replace('_', ' ');
  if (spec.choices) {
    const choices = [{ ...AUTO, description: spec.help }, ...spec.choices.map((choice) => ({ name: choice }))];
    return (
      <Picker
        label={label}
        value={value ?? 'auto'}
        resolved={used?.[name]}
        choices={choices}
        onChange={(choice) => set(name, choice)}
      />
    );
  }
  const commit = (typed: string): string | void =>
    /[#%;]|\/\//.test(typed)
      ? 'Type a value, or nothing for auto.'
      : set(name, spec.list && /^[^[]/.test(typed) && typed !== 'auto' ? `[${typed}]` : typed);
  return (
    <>
      <label htmlFor={`setting-${name}`}>{label}</label>
      <Field
        id={`setting-${name}`}
        title={spec.help}
        value={value ?? ''}
        isBehind={isBehind}
        placeholder={used?.[name] === undefined ? 'auto' : `auto · ${used[name]}`}
        onCommit={commit}
      />
    </>
  );
}

function ComponentPicker({ kind, outline, used }: Context & { kind: ComponentKind }): ReactNode {
  return (
    <Picker
      label={KIND_LABELS[kind]}
      value={written(outline, kind) ?? 'auto'}
      resolved={used?.[kind]}
      choices={[AUTO, ...outline.components.filter((entry) => entry.kind === kind)]}
      onChange={(name) => editText((text) => withComponent(text, outline.components, kind, name))}
    />
  );
}

export default function Method(): ReactNode {
  const outline = useStore((state) => state.outline);
  const used = useStore(useShallow((state) => state.summary?.components));
  if (!outline) return null;
  const context = { outline, used };
  const entryOf = (kind: ComponentKind, name: string | number | undefined): ComponentInfo[] =>
    outline.components.filter((entry) => entry.kind === kind && entry.name === name);

  // A component that the user chose has its own options under it. The rest are one click away.
  const open = MAIN_KINDS.map((kind) =>
    entryOf(kind, written(outline, kind)).flatMap((entry) =>
      entry.name === 'fixed' ? ['intervals'] : ownOptions(outline.components, entry),
    ),
  );
  const active = [...MAIN_KINDS, ...EXPERT_KINDS]
    .flatMap((kind) => entryOf(kind, written(outline, kind) ?? used?.[kind]))
    .flatMap(({ options }) => options);
  const owned = new Set(outline.components.flatMap(({ options }) => options));
  const more = outline.options
    .map(({ key }) => key)
    .filter((key) => !open.flat().includes(key) && (active.includes(key) || !owned.has(key) || written(outline, key)));
  return (
    <section className="method-panel" aria-label="Method">
      <Tolerance {...context} />
      <div className="fields">
        {MAIN_KINDS.map((kind, i) => (
          <Fragment key={kind}>
            <ComponentPicker kind={kind} {...context} />
            <div className="options">
              {open[i].map((name) => (
                <Option key={name} name={name} {...context} />
              ))}
            </div>
          </Fragment>
        ))}
      </div>
      <details>
        <summary>More settings</summary>
        <div className="fields">
          {EXPERT_KINDS.map((kind) => (
            <ComponentPicker key={kind} kind={kind} {...context} />
          ))}
          {more.map((name) => (
            <Option key={name} name={name} {...context} />
          ))}
        </div>
      </details>
    </section>
  );
}
