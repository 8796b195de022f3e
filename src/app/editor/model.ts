// Monaco's copy of the text, with the undo stack. It outlives any editor, and follows the store.
import type { Diagnostic, Span } from '../../language/problem.ts';
import { changeText, useStore, type State } from '../store.ts';
import { difference } from './difference.ts';
import { editor, MarkerSeverity, Range } from './monaco.ts';

export const LANGUAGE = 'bvp';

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
  let marked = '';

  function follow(state: State, opened: boolean): void {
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
    const key = JSON.stringify(markers);
    if (key !== marked || markers.length > 0) editor.setModelMarkers(model, LANGUAGE, markers);
    marked = key;
  }

  model.onDidChangeContent(() => following || changeText(model.getValue(), 'typing'));
  useStore.subscribe((state, before) => {
    const opened = state.opened !== before.opened;
    if (opened || state.text !== before.text) follow(state, opened);
    if (state.outline !== before.outline || state.summary !== before.summary) mark(state);
  });
  mark(useStore.getState());
  return model;
}
