import { lazy, useEffect, useSyncExternalStore, type ReactNode } from 'react';
import { EditorPane } from './editor/EditorPane.tsx';
import { About } from './panels/About.tsx';
import { Header } from './panels/Header.tsx';
import { NoticeBar } from './panels/NoticeBar.tsx';
import { Parameters } from './panels/Parameters.tsx';
import { Stage } from './panels/Stage.tsx';
import { useStore } from './store.ts';
import { Later } from './widgets/Later.tsx';
import { Split } from './widgets/Split.tsx';

const Dialogs = lazy(() => import('./dialogs/Dialogs.tsx'));
const Method = lazy(() => import('./panels/Method.tsx'));

const METHOD = (
  <Later meanwhile={<div className="method-panel" />}>
    <Method />
  </Later>
);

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
        {METHOD}
      </main>
    );
  }
  const side = (
    <>
      <About />
      <EditorPane />
      <Parameters />
      {METHOD}
    </>
  );
  return (
    <Split side={side}>
      <Stage />
    </Split>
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
        <Later>
          <Dialogs name={dialog} />
        </Later>
      )}
    </>
  );
}
