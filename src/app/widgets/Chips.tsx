import type { ReactNode } from 'react';

interface Props<T extends string> {
  readonly label: string;
  readonly all: readonly T[];
  readonly on: readonly T[];
  readonly nameOf?: (item: T) => string;
  readonly onChange: (on: T[]) => void;
}

/** Switches, of which the last stays on. */
export function Chips<T extends string>({ label, all, on, nameOf, onChange }: Props<T>): ReactNode {
  const toggle = (item: T): void => {
    const next = all.filter((other) => on.includes(other) !== (other === item));
    if (next.length > 0) onChange(next);
  };
  return (
    <div className="chips" role="group" aria-label={label}>
      {all.map((item) => (
        <button key={item} className="chip" aria-pressed={on.includes(item)} onClick={() => toggle(item)}>
          {nameOf?.(item) ?? item}
        </button>
      ))}
    </div>
  );
}
