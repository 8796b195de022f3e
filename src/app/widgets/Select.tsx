import { useId, type ReactNode } from 'react';

interface Props<T> {
  readonly label: string;
  readonly value: T;
  readonly options: readonly T[];
  readonly nameOf?: (option: T) => string;
  readonly onChange: (option: T) => void;
}

export function Select<T extends string | number>({ label, value, options, nameOf, onChange }: Props<T>): ReactNode {
  const id = useId();
  return (
    <span className="select">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={({ target }) => onChange(options[target.selectedIndex])}>
        {options.map((option) => (
          <option key={option} value={option}>
            {nameOf?.(option) ?? option}
          </option>
        ))}
      </select>
    </span>
  );
}
