// What each study asks before it runs. A form hands its plan to `controls`.
import { useState, type ReactNode } from 'react';
import type { ComponentKind } from '../../language/settings.ts';
import { withComponent, withSettings } from '../edits.ts';
import type { Outline } from '../engine/outline.ts';
import { shortNumber } from '../format.ts';
import { defaultScale, type Scale } from '../panels/scale.ts';
import { KIND_LABELS } from '../panels/words.ts';
import { useStore } from '../store.ts';
import { Chips } from '../widgets/Chips.tsx';
import { NumberField } from '../widgets/Field.tsx';
import { Select } from '../widgets/Select.tsx';
import { planConvergence } from './convergence.ts';
import { referenceText, type Plan } from './plan.ts';
import { planSweep } from './sweep.ts';
import { planWorkPrecision } from './work-precision.ts';

export interface FormProps {
  readonly outline: Outline;
  readonly controls: (plan: (() => Plan) | undefined) => ReactNode;
}

const referenceOf = ({ text, settings }: Outline): string => referenceText(text, Object.keys(settings));

const DIGITS = Array.from({ length: 12 }, (_, i) => i + 2);
const asTolerance = (digits: number): string => `1e-${digits}`;

export function WorkPrecisionForm({ outline, controls }: FormProps): ReactNode {
  const { text, components } = outline;
  const pins = useStore((state) => state.pins);
  const [kind, setKind] = useState<ComponentKind>('discretization');
  const [leftOut, setLeftOut] = useState<readonly string[]>([]);
  const [loosest, setLoosest] = useState(3);
  const [tightest, setTightest] = useState(10);
  // A fixed mesh does not answer to the tolerance.
  const able = components.filter(({ refusal, name }) => !refusal && name !== 'fixed');
  const kinds = [...new Set(able.map((entry) => entry.kind))];
  const candidates = [
    ...able
      .filter((entry) => entry.kind === kind)
      .map(({ name }) => ({ name, text: () => withComponent(text, components, kind, name) })),
    ...pins.map((pin) => ({ name: pin.label, text: () => pin.text })),
  ];
  const names = candidates.map(({ name }) => name);
  const chosen = candidates.filter(({ name }) => !leftOut.includes(name));
  const digits = DIGITS.filter((count) => count >= loosest && count <= tightest);
  const plan = (): Plan =>
    planWorkPrecision(
      chosen.map((one) => ({ name: one.name, text: one.text() })),
      digits,
      referenceOf(outline),
    );
  return (
    <>
      <Select label="Vary" value={kind} options={kinds} nameOf={(one) => KIND_LABELS[one]} onChange={setKind} />
      <Chips
        label="Compared"
        all={names}
        on={chosen.map(({ name }) => name)}
        onChange={(on) => setLeftOut(names.filter((name) => !on.includes(name)))}
      />
      <Select
        label="Tolerances from"
        value={loosest}
        options={DIGITS.filter((count) => count < tightest)}
        nameOf={asTolerance}
        onChange={setLoosest}
      />
      <Select
        label="to"
        value={tightest}
        options={DIGITS.filter((count) => count > loosest)}
        nameOf={asTolerance}
        onChange={setTightest}
      />
      {controls(chosen.length > 0 ? plan : undefined)}
    </>
  );
}

export function ConvergenceForm({ outline, controls }: FormProps): ReactNode {
  const used = useStore((state) => state.summary?.components);
  const [most, setMost] = useState(128);
  const method = outline.components.find(
    ({ kind, name }) => kind === 'discretization' && name === used?.discretization,
  );
  const keys = ['discretization', ...(method?.options ?? [])].filter(
    (key) => used?.[key] !== undefined && !(key in outline.settings),
  );
  const plan = (): Plan =>
    planConvergence(
      withSettings(outline.text, Object.fromEntries(keys.map((key) => [key, String(used?.[key])]))),
      most,
      referenceOf(outline),
    );
  return (
    <>
      <Select label="Intervals up to" value={most} options={[32, 64, 128, 256, 512]} onChange={setMost} />
      {controls(plan)}
    </>
  );
}

export function SweepForm({ outline: { text, parameters }, controls }: FormProps): ReactNode {
  const [name, setName] = useState<string>();
  const [own, setOwn] = useState<Partial<Scale>>({});
  const [count, setCount] = useState(41);
  const parameter = parameters.find((one) => one.name === name) ?? parameters.at(0);
  if (!parameter) return <p>The text has no parameter to sweep. A line such as a = 1 in [0, 5] makes one.</p>;
  const { min, max, logarithmic } = { ...(parameter.range ?? defaultScale(parameter.value)), ...own };
  const scale = { min, max, logarithmic: logarithmic && min > 0 && max > 0 };
  const choose = (next: string): void => {
    setName(next);
    setOwn({});
  };
  return (
    <>
      <Select label="Parameter" value={parameter.name} options={parameters.map((one) => one.name)} onChange={choose} />
      <label>
        from <NumberField value={shortNumber(min, 10)} onCommit={(value) => setOwn({ ...own, min: value })} />
      </label>
      <label>
        to <NumberField value={shortNumber(max, 10)} onCommit={(value) => setOwn({ ...own, max: value })} />
      </label>
      <Select label="Values" value={count} options={[11, 21, 41, 101, 201]} onChange={setCount} />
      {controls(min === max ? undefined : () => planSweep(text, parameter.name, scale, count))}
    </>
  );
}
