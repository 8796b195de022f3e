import type { ReactNode } from 'react';
import { counted } from '../format.ts';
import { LESSONS } from '../gallery/lessons.ts';
import { openLesson } from '../panels/LessonCard.tsx';
import type { DialogName } from '../store.ts';
import { Dialog } from '../widgets/Dialog.tsx';
import { DraftsDialog } from './DraftsDialog.tsx';
import { GalleryDialog } from './GalleryDialog.tsx';
import { ShareDialog } from './ShareDialog.tsx';

function LessonsDialog(): ReactNode {
  return (
    <Dialog title="Lessons">
      <div className="cards">
        {LESSONS.map(({ title, summary, steps }, index) => (
          <button key={title} className="card" onClick={() => openLesson(index)}>
            <strong>{title}</strong>
            <span>{summary}</span>
            <small>{counted(steps.length, 'step')}</small>
          </button>
        ))}
      </div>
    </Dialog>
  );
}

const DIALOGS = { gallery: GalleryDialog, lessons: LessonsDialog, drafts: DraftsDialog, share: ShareDialog };

export default function Dialogs({ name }: { name: DialogName }): ReactNode {
  const Chosen = DIALOGS[name];
  return <Chosen />;
}
