// Saves every change of the text as a draft; that of a slider, once it is let go.
import { isSliding, notify, useStore } from '../store.ts';
import { Drafts } from './drafts.ts';
import { saveFile } from './files.ts';

export const drafts = new Drafts(() => localStorage);

export function startAutosave(): void {
  let warned = false;

  function save(text: string): void {
    const kept = drafts.save(text);
    if (!kept && !warned) {
      notify({
        message: "This browser's storage is full or blocked. Your work stays under File until this tab is closed.",
        action: { label: 'Save a file', run: saveFile },
      });
    }
    warned = !kept;
  }

  useStore.subscribe((state, before) => {
    if (state.opened !== before.opened) {
      drafts.secure();
      drafts.begin(state.text);
    } else if (state.layout !== 'embed' && !isSliding(state) && (state.text !== before.text || isSliding(before)))
      save(state.text);
  });
  addEventListener('pagehide', () => drafts.secure());
  addEventListener('beforeunload', (event) => {
    // The present text survives in the address.
    if (drafts.refused.some(({ text }) => text !== useStore.getState().text)) event.preventDefault();
  });
}
