// The text. A plain field stands in until Monaco has loaded, and stays if it cannot.
import { lazy, type ReactNode } from 'react';
import { Messages } from '../panels/Messages.tsx';
import { changeText, useStore } from '../store.ts';
import { Later } from '../widgets/Later.tsx';

const Editor = lazy(() => import('./Editor.tsx'));

function PlainEditor(): ReactNode {
  const text = useStore((state) => state.text);
  return (
    <textarea
      className="plain-editor"
      aria-label="The problem's text"
      spellCheck={false}
      autoCapitalize="off"
      value={text}
      onChange={({ target }) => changeText(target.value, 'typing')}
    />
  );
}

export function EditorPane(): ReactNode {
  const diagnostics = useStore((state) => state.outline?.diagnostics);
  return (
    <section className="editor-pane" aria-label="Text">
      <div className="editor-box">
        <Later meanwhile={<PlainEditor />}>
          <Editor />
        </Later>
      </div>
      <Messages label="Messages about the text" diagnostics={diagnostics ?? []} />
    </section>
  );
}
