import { lazy, Suspense, useEffect, useSyncExternalStore, type ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { EditorPane } from './editor/EditorPane.tsx';
import { About } from './panels/About.tsx';
import { Header } from './panels/Header.tsx';
import { Method } from './panels/Method.tsx';
import { NoticeBar } from './panels/NoticeBar.tsx';
import { Parameters } from './panels/Parameters.tsx';
import { Stage } from './panels/Stage.tsx';
import { useStore } from './store.ts';
import { Guard } from './widgets/Guard.tsx';

const Dialogs = lazy(() => import('./dialogs/Dialogs.tsx'));

const NARROW = matchMedia('(max-width: 860px)');

function onWidthChange(listener: () => void): () => void {
  NARROW.addEventListener('change', listener);
  return () => NARROW.removeEventListener('change', listener);
}

function Workspace(): ReactNode {
  const layout = useStore((state) => state.layout);
  const inLesson = useStore((state) => state.lesson !== undefined);
  const narrow = useSyncExternalStore(onWidthChange, () => NARROW.matches);
  if (layout !== 'full') {
    return (
      <main className={`compact ${layout}`}>
        {inLesson && <About />}
        <Stage />
        <Parameters />
      </main>
    );
  }
  if (narrow) {
    return (
      <main className="column">
        {inLesson && <About />}
        <Stage />
        <Parameters />
        {!inLesson && <About />}
        <EditorPane />
        <Method />
      </main>
    );
  }
  return (
    <main className="split">
      <Group>
        <Panel className="sidebar" defaultSize="30%" minSize={320} maxSize="65%">
          <About />
          <EditorPane />
          <Parameters />
          <Method />
        </Panel>
        <Separator className="divider" aria-label="Width of the text" />
        <Panel>
          <Stage />
        </Panel>
      </Group>
    </main>
  );
}

export function App(): ReactNode {
  const embedded = useStore((state) => state.layout === 'embed');
  const dialog = useStore((state) => state.dialog);
  const title = useStore((state) => state.outline?.title);
  useEffect(() => {
    document.title = title ? `${title} · Twopoint` : 'Twopoint';
  }, [title]);
  return (
    <>
      {!embedded && <Header />}
      <NoticeBar />
      <Workspace />
      {dialog && (
        <Guard>
          <Suspense>
            <Dialogs name={dialog} />
          </Suspense>
        </Guard>
      )}
    </>
  );
}
