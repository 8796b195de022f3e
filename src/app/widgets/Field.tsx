import { useLayoutEffect, useRef, useState, type InputHTMLAttributes, type ReactNode } from 'react';

type Props = {
  readonly value: string;
  /** A newer `value` is on its way. Until it comes, the field keeps what it holds. */
  readonly isBehind?: boolean;
  /** Takes what was typed, or says why not. */
  readonly onCommit: (typed: string) => string | void;
} & Omit<InputHTMLAttributes<HTMLInputElement>, 'value'>;

/** A text that was selected stays so: a plain assignment would make the next key append to it, not replace it. */
function show(input: HTMLInputElement, value: string): void {
  if (input.value === value) return;
  const isSelected =
    input === document.activeElement && input.selectionStart === 0 && input.selectionEnd === input.value.length;
  input.value = value;
  if (isSelected) input.select();
}

/** A short text that counts once Enter is pressed or the focus leaves. */
export function Field({ value, isBehind = false, onCommit, ...rest }: Props): ReactNode {
  const element = useRef<HTMLInputElement>(null);
  const [first] = useState(value);
  const [isEdited, setEdited] = useState(false);
  useLayoutEffect(() => {
    if (!isEdited && !isBehind) show(element.current!, value);
  }, [value, isEdited, isBehind]);

  function commit(input: HTMLInputElement, leaving: boolean): void {
    if (!isEdited) return;
    const complaint = onCommit(input.value.trim());
    input.setCustomValidity(leaving ? '' : (complaint ?? ''));
    if (complaint && !leaving) input.reportValidity();
    else setEdited(false);
  }

  function revert(input: HTMLInputElement): void {
    input.setCustomValidity('');
    setEdited(false);
  }

  return (
    <input
      ref={element}
      className="number"
      autoComplete="off"
      spellCheck={false}
      defaultValue={first}
      onChange={({ target }) => {
        target.setCustomValidity('');
        setEdited(true);
      }}
      onBlur={({ target }) => commit(target, true)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Enter') commit(currentTarget, false);
        if (key === 'Escape') revert(currentTarget);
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
