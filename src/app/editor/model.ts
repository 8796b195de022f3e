// Monaco's copy of the text, with the undo stack. It outlives any editor, and follows the store.
import type { Diagnostic, Span } from '../../language/problem.ts';
import { changeText, isSliding, useStore, type State } from '../store.ts';
import { difference } from './difference.ts';
import { editor, MarkerSeverity, Range } from './monaco.ts';

export const LANGUAGE = 'bvp';

/** Milliseconds between changes of the text under a held slider, whose steps should go to the plot. */
const SLIDING_PAUSE = 250;

const SEVERITIES = { error: MarkerSeverity.Error, warning: MarkerSeverity.Warning, info: MarkerSeverity.Info };

export const rangeOf = ({ line, column, endLine, endColumn }: Span): Range =>
  new Range(line, column, endLine, endColumn);

/** The messages that have a place in the text. */
export function placedDiagnostics({ outline, summary }: State): (Diagnostic & Span)[] {
  const all = [...(outline?.diagnostics ?? []), ...(summary?.diagnostics ?? [])];
  const distinct = new Map(all.map((one) => [`${one.line}:${one.column} ${one.message}`, one]));
  return [...distinct.values()].filter((one): one is Diagnostic & Span => one.endLine !== undefined);
}

export function createModel(): editor.ITextModel {
  const model = editor.createModel(useStore.getState().text, LANGUAGE);
  model.setEOL(editor.EndOfLineSequence.LF);
  let following = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function follow(state: State, opened: boolean): void {
    clearTimeout(timer);
    timer = undefined;
    following = true;
    if (opened) {
      model.setValue(state.text);
      model.setEOL(editor.EndOfLineSequence.LF);
    } else if (state.text !== model.getValue()) {
      const { start, end, text } = difference(model.getValue(), state.text);
      if (state.cause === 'dragging') model.popStackElement();
      else model.pushStackElement();
      model.pushEditOperations(
        null,
        [{ range: Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end)), text }],
        () => null,
      );
      model.pushStackElement();
    }
    following = false;
  }

  function mark(state: State): void {
    const markers = placedDiagnostics(state).map((one) => ({
      ...rangeOf(one).toJSON(),
      message: one.message,
      code: one.code,
      severity: SEVERITIES[one.severity],
    }));
    editor.setModelMarkers(model, LANGUAGE, markers);
  }

  model.onDidChangeContent(() => following || changeText(model.getValue(), 'typing'));
  useStore.subscribe((state, before) => {
    const opened = state.opened !== before.opened;
    if (isSliding(state) && state.cause === 'dragging')
      timer ??= setTimeout(() => follow(useStore.getState(), false), SLIDING_PAUSE);
    else if (opened || state.text !== before.text || timer !== undefined) follow(state, opened);
    if (!isSliding(state) && (state.outline !== before.outline || state.summary !== before.summary)) mark(state);
  });
  mark(useStore.getState());
  return model;
}
