import { useEffect, useId, useRef, type ReactNode } from 'react';
import { showDialog } from '../store.ts';
import { IconButton } from './Icon.tsx';

interface Props {
  readonly title: string;
  readonly wide?: boolean;
  /** Stands beside the title, and has the focus first. */
  readonly tool?: ReactNode;
  readonly children: ReactNode;
}

export function Dialog({ title, wide, tool, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      className={wide ? 'wide' : undefined}
      aria-labelledby={id}
      onClose={() => showDialog(undefined)}
      onClick={(event) => event.target === dialog.current && close()}
    >
      <div className="dialog-head">
        <h2 id={id}>{title}</h2>
        {tool}
        <IconButton icon="close" label="Close" onClick={close} />
      </div>
      <div className="dialog-body">{children}</div>
    </dialog>
  );
}
