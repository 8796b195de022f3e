import type { ReactNode } from 'react';
import { useStore } from '../store.ts';
import { IconButton } from '../widgets/Icon.tsx';

export function NoticeBar(): ReactNode {
  const notice = useStore((state) => state.notice);
  if (!notice) return null;
  const { message, action } = notice;
  return (
    <div className="notice" role="alert">
      <p className="grow">{message}</p>
      {action && <button onClick={action.run}>{action.label}</button>}
      <IconButton icon="close" label="Dismiss" onClick={() => useStore.setState({ notice: undefined })} />
    </div>
  );
}
