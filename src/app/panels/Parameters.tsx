import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Parameter } from '../../language/problem.ts';
import { withParameter } from '../edits.ts';
import { shortNumber } from '../format.ts';
import { editText, isOutlineBehind, releaseSlider, slide, useStore } from '../store.ts';
import { NumberField } from '../widgets/Field.tsx';
import { defaultScale, placeOf, valueAt } from './scale.ts';

const MAX_SLIDERS = 100;

function Slider({ name, range, value: written }: Parameter): ReactNode {
  const dragged = useStore(({ drag }) => (drag?.parameter === name ? drag.value : undefined));
  const value = dragged ?? written;
  const isBehind = useStore(isOutlineBehind);
  // A made-up range stays put under the slider, until a value is typed outside it.
  const [made, setMade] = useState(() => defaultScale(value));
  if (!range && Number.isFinite(value) && (value < made.min || value > made.max)) setMade(defaultScale(value));
  const scale = range ?? made;

  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    // React's onChange fires at every step. The element's own event fires when the slider is let go, but also at every
    // repeat of a key that is held.
    const element = input.current!;
    const listening = new AbortController();
    const on = (type: string, listener: () => void): void =>
      element.addEventListener(type, listener, { signal: listening.signal });
    let isKeyDown = false;
    on('keydown', () => (isKeyDown = true));
    on('change', () => isKeyDown || releaseSlider());
    for (const type of ['keyup', 'pointerup', 'pointercancel', 'blur']) {
      on(type, () => {
        isKeyDown = false;
        releaseSlider();
      });
    }
    return () => listening.abort();
  }, []);

  return (
    <div className="slider">
      <span title={name}>{name}</span>
      <input
        ref={input}
        type="range"
        aria-label={name}
        aria-valuetext={shortNumber(value)}
        min={placeOf(scale, scale.min)}
        max={placeOf(scale, scale.max)}
        value={placeOf(scale, value)}
        onChange={({ target }) => slide(name, value, valueAt(scale, target.valueAsNumber))}
      />
      <NumberField
        aria-label={`Value of ${name}`}
        value={shortNumber(value, 10)}
        isBehind={isBehind}
        onCommit={(typed) => editText((text) => withParameter(text, name, typed))}
      />
    </div>
  );
}

export function Parameters(): ReactNode {
  const parameters = useStore((state) => state.outline?.parameters);
  if (!parameters?.length) return null;
  return (
    <section className="parameters" aria-label="Parameters">
      {parameters.slice(0, MAX_SLIDERS).map((parameter) => (
        <Slider key={parameter.name} {...parameter} />
      ))}
    </section>
  );
}
