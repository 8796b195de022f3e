// Keeps the address bar and the problem in step. Opening a problem makes an entry in the history; changing it makes none.
import { decodeLink, encodeLink, exampleLink } from '../../language/link.ts';
import { fetchExample, FIRST_EXAMPLE } from '../gallery/gallery.ts';
import { notify, openText, useStore, type State } from '../store.ts';
import { isView } from '../views.ts';
import { drafts } from './autosave.ts';

/** Milliseconds; browsers refuse to rewrite the address many times a second. */
const PAUSE = 350;

export function linkTo({ text, ...options }: { text: string; view?: string; embed?: boolean }): string {
  return location.origin + location.pathname + encodeLink(text, options);
}

function fragmentOf({ text, example, look, layout }: State): string {
  const options = { view: look.view, embed: layout === 'embed' };
  return example ? exampleLink(example, options) : encodeLink(text, options);
}

export function startAddress(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let following = false;
  let followed = 0;
  /** The fragment as last written or followed. */
  let known = location.hash;

  function write(state: State, method: 'pushState' | 'replaceState' = 'replaceState'): void {
    clearTimeout(timer);
    timer = undefined;
    // The browser changes the fragment first and tells of it later: a link that has just arrived must not be overwritten.
    if (location.hash !== known) return;
    try {
      history[method](null, '', fragmentOf(state));
      known = location.hash;
    } catch {
      // A sandboxed frame has no address to write.
    }
  }

  async function follow(): Promise<void> {
    clearTimeout(timer);
    timer = undefined;
    const turn = ++followed;
    const link = decodeLink((known = location.hash));
    const { opened, layout } = useStore.getState();
    const open = (text: string, example?: string): void => {
      following = true;
      const look = isView(link.view) ? { view: link.view } : {};
      openText(text, { example, look, layout: link.embed ? 'embed' : layout === 'embed' ? 'full' : layout });
      following = false;
    };
    const openExample = async (name: string): Promise<boolean> => {
      const text = await fetchExample(name);
      const overtaken = turn !== followed || useStore.getState().opened !== opened;
      if (text !== undefined && !overtaken) open(text, name);
      return text !== undefined || overtaken;
    };

    useStore.setState({ notice: link.kind === 'damaged' ? { message: link.message } : undefined });
    if (link.kind === 'text') return open(link.text);
    if (link.kind === 'example') {
      if (await openExample(link.name)) return;
      notify({ message: `This link names the example “${link.name}”, which the gallery does not have.` });
    }
    if (opened > 0) return write(useStore.getState());
    const latest = link.embed ? undefined : drafts.list().at(0);
    if (latest) open(latest.text);
    else if (!(await openExample(FIRST_EXAMPLE))) open('');
  }

  useStore.subscribe((state, before) => {
    if (state.opened !== before.opened) {
      // The steps of a lesson share one entry.
      const isNewEntry = !following && !(state.lesson && before.lesson);
      if (isNewEntry && timer !== undefined) write(before);
      write(state, isNewEntry ? 'pushState' : 'replaceState');
    } else if (state.text !== before.text || state.look.view !== before.look.view) {
      clearTimeout(timer);
      timer = setTimeout(() => write(useStore.getState()), PAUSE);
    }
  });
  addEventListener('hashchange', () => void follow());
  // Reaching for the address bar takes the focus from the page.
  addEventListener('blur', () => timer !== undefined && write(useStore.getState()));
  void follow();
}
