import { useState, type ReactNode } from 'react';
import { headingOf } from '../gallery/heading.ts';
import { drafts } from '../keeping/autosave.ts';
import type { Draft } from '../keeping/drafts.ts';
import { openText } from '../store.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { IconButton } from '../widgets/Icon.tsx';

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function Row({ draft }: { draft: Draft }): ReactNode {
  const [removed, setRemoved] = useState(false);
  const { title, body } = headingOf(draft.text);
  const name = title || 'Untitled';
  const inTabOnly = drafts.refused.some(({ key }) => key === draft.key);

  function toggle(): void {
    if (removed) drafts.restore(draft);
    else drafts.remove(draft.key);
    setRemoved(!removed);
  }

  return (
    <li className="row">
      <button className="card grow" disabled={removed} onClick={() => openText(draft.text)}>
        <strong>{name}</strong>
        <code>{body.slice(0, 300).replaceAll('\n', '; ')}</code>
        <small>{removed ? 'Deleted' : WHEN.format(draft.saved) + (inTabOnly ? ', kept in this tab only' : '')}</small>
      </button>
      <IconButton
        icon={removed ? 'undo' : 'close'}
        label={`${removed ? 'Restore' : 'Delete'} ${name}`}
        onClick={toggle}
      />
    </li>
  );
}

export function DraftsDialog(): ReactNode {
  const [all] = useState(() => drafts.list());
  return (
    <Dialog title="Your work">
      <p className="muted">Whatever you change is saved in this browser as you type, and stays until you delete it.</p>
      <ul className="drafts">
        {all.map((draft) => (
          <Row key={draft.key} draft={draft} />
        ))}
      </ul>
      {all.length === 0 && <p className="empty">There is nothing here yet.</p>}
    </Dialog>
  );
}
