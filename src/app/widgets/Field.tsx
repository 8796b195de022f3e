import { useState, type InputHTMLAttributes, type ReactNode } from 'react';

type Props = {
  readonly value: string;
  /** Takes what was typed, or says why not. */
  readonly onCommit: (typed: string) => string | void;
} & Omit<InputHTMLAttributes<HTMLInputElement>, 'value'>;

/** A short text that counts once Enter is pressed or the focus leaves. */
export function Field({ value, onCommit, ...rest }: Props): ReactNode {
  const [typed, setTyped] = useState<string>();

  function commit(input: HTMLInputElement, leaving: boolean): void {
    if (typed === undefined) return;
    const complaint = onCommit(typed.trim());
    input.setCustomValidity(leaving ? '' : (complaint ?? ''));
    if (complaint && !leaving) input.reportValidity();
    else setTyped(undefined);
  }

  return (
    <input
      className="number"
      autoComplete="off"
      spellCheck={false}
      value={typed ?? value}
      onChange={({ target }) => {
        target.setCustomValidity('');
        setTyped(target.value);
      }}
      onBlur={({ target }) => commit(target, true)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Enter') commit(currentTarget, false);
        if (key === 'Escape') setTyped(undefined);
      }}
      {...rest}
    />
  );
}

type NumberProps = {
  readonly value: string;
  readonly onCommit: (value: number) => string | void;
} & Omit<Props, 'onCommit'>;

export function NumberField({ onCommit, ...rest }: NumberProps): ReactNode {
  const commit = (typed: string): string | void => {
    const value = typed === '' ? NaN : Number(typed.replace('−', '-'));
    return Number.isFinite(value) ? onCommit(value) : 'Type a number, such as 0.5 or 1e-6.';
  };
  return <Field onCommit={commit} {...rest} />;
}
