import { useEffect, useRef, type ReactNode } from 'react';
import { headingLength } from '../gallery/heading.ts';
import { useStore } from '../store.ts';
import { IconButton } from '../widgets/Icon.tsx';
import { registerLanguage } from './language.ts';
import { createModel } from './model.ts';
import { editor, KeyCode } from './monaco.ts';

const FONT = "'Source Code Pro', ui-monospace, monospace";

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: "The problem's text",
  automaticLayout: true,
  fontFamily: FONT,
  fontSize: 15,
  lineHeight: 23,
  wordWrap: 'on',
  wrappingIndent: 'indent',
  minimap: { enabled: false },
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 4,
  renderFinalNewline: 'on',
  showFoldingControls: 'always',
  foldingHighlight: false,
  overviewRulerLanes: 0,
  overviewRulerBorder: false,
  renderLineHighlight: 'none',
  scrollBeyondLastLine: false,
  scrollbar: { alwaysConsumeMouseWheel: false, verticalScrollbarSize: 8, useShadows: false },
  padding: { top: 10, bottom: 10 },
  guides: { indentation: false },
  bracketPairColorization: { enabled: false },
  fixedOverflowWidgets: true,
  wordBasedSuggestions: 'off',
  // Enter always ends the line, since most lines end in a name; Tab takes a suggestion.
  acceptSuggestionOnEnter: 'off',
  tabFocusMode: true,
};

registerLanguage();
const model = createModel();

/** Ctrl+Z undoes a slider's or picker's change without a visit to the editor. */
function undoFromAnywhere(event: KeyboardEvent): void {
  const typing =
    event.target instanceof Element &&
    event.target.closest('.monaco-editor, textarea, dialog, input:not([type=range])');
  if (typing || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z') return;
  event.preventDefault();
  void (event.shiftKey ? model.redo() : model.undo());
}
addEventListener('keydown', undoFromAnywhere);

/** The description stands above the editor, so its comment lines start out folded. */
function foldHeading(view: editor.IStandaloneCodeEditor): void {
  if (headingLength(model.getLinesContent()) > 1) view.trigger('opening', 'editor.fold', { selectionLines: [0] });
}

export default function Editor(): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const theme = useStore((state) => state.theme);
  useEffect(() => editor.setTheme(`twopoint-${theme}`), [theme]);

  useEffect(() => {
    const view = editor.create(host.current!, { ...OPTIONS, model });
    // Tab leaves the editor, unless a suggestion is waiting for it.
    view.addCommand(
      KeyCode.Tab,
      () => view.trigger('keyboard', 'acceptSelectedSuggestion', {}),
      'suggestWidgetVisible',
    );
    // What a slider or a picker writes is scrolled into sight.
    view.onDidChangeModelContent(({ changes, isFlush }) => {
      if (!isFlush && !view.hasTextFocus() && changes.length > 0)
        view.revealLine(changes[0].range.endLineNumber, editor.ScrollType.Immediate);
    });
    foldHeading(view);
    void document.fonts.load(`15px ${FONT}`).then(editor.remeasureFonts, () => undefined);
    const unsubscribe = useStore.subscribe((state, before) => state.opened !== before.opened && foldHeading(view));
    return () => {
      unsubscribe();
      view.dispose();
    };
  }, []);

  return (
    <>
      <div className="monaco-host" ref={host} />
      <div className="editor-tools">
        <a href="manual/language.html" target="_blank">
          What you can type
        </a>
        <IconButton icon="undo" label="Undo" onClick={() => void model.undo()} />
        <IconButton icon="redo" label="Redo" onClick={() => void model.redo()} />
      </div>
    </>
  );
}
