// The page's state. The text alone says what the problem is; the rest is what came of it, and how it is looked at.
import { create } from 'zustand';
import { withParameter } from './edits.ts';
import type { Outline } from './engine/outline.ts';
import type { Drag, Live, PinnedText, Shown } from './engine/protocol.ts';
import type { Summary } from './engine/summary.ts';
import type { Look } from './views.ts';

export type Theme = 'light' | 'dark';
export type DialogName = 'gallery' | 'lessons' | 'drafts' | 'share';

export interface Pin extends PinnedText {
  readonly summary: Summary;
}

export interface Notice {
  readonly message: string;
  readonly action?: { readonly label: string; readonly run: () => void };
}

export interface State {
  readonly text: string;
  /** What changed the text last. The steps of one drag are `dragging` after the first, and are undone as one. */
  readonly cause: 'opening' | 'typing' | 'control' | 'dragging';
  /** Counts the problems that were opened. */
  readonly opened: number;
  /** The gallery's name for the text, until it is changed. */
  readonly example?: string;
  readonly look: Look;
  readonly pins: readonly Pin[];
  readonly drag?: Drag;
  /** Why the text is not being solved. */
  readonly halt?: string;

  readonly outline?: Outline;
  /** Absent where the text has mistakes. */
  readonly summary?: Summary;
  readonly shown?: Shown;
  /** Whether what is shown belongs to an earlier text. */
  readonly stale: boolean;
  /** The last text since opening that gave a plot. */
  readonly fallback?: string;
  readonly busy: boolean;
  readonly live?: Live;
  /** A drag that ended on another solution than the text alone gives. */
  readonly strayed?: Drag;

  readonly layout: 'full' | 'present' | 'embed';
  readonly theme: Theme;
  readonly dialog?: DialogName;
  readonly lesson?: { readonly index: number; readonly step: number };
  readonly notice?: Notice;
  /** The first plot is drawn, or need not be waited for: the rest of the page may load. */
  readonly plotted: boolean;
}

export const useStore = create<State>(() => ({
  text: '',
  cause: 'opening',
  opened: 0,
  look: {},
  pins: [],
  stale: false,
  busy: true,
  layout: 'full',
  theme: 'light',
  plotted: false,
}));

const { getState, setState } = useStore;

export const isSliding = ({ drag }: State): boolean => drag?.released === false;

/** The outline comes from the worker a moment after the text has changed. A drag does not ask for one. */
export const isOutlineBehind = ({ outline, text, drag }: State): boolean => !drag && outline?.text !== text;

const NEW_TEXT = { example: undefined, drag: undefined, halt: undefined, strayed: undefined, live: undefined } as const;

export function openText(text: string, more: Partial<State> = {}): void {
  setState({
    ...NEW_TEXT,
    // The editor knows one kind of line end.
    text: text.replace(/^\ufeff/, '').replace(/\r\n?|[\v\f\x85\u2028\u2029]/g, '\n'),
    cause: 'opening',
    opened: getState().opened + 1,
    look: {},
    pins: [],
    stale: true,
    fallback: undefined,
    dialog: undefined,
    lesson: undefined,
    ...more,
  });
}

export function changeText(text: string, cause: State['cause'] = 'control'): void {
  if (text !== getState().text) setState({ ...NEW_TEXT, text, cause });
}

export const editText = (edit: (text: string) => string): void => changeText(edit(getState().text));

export const setLook = (look: Look): void => setState((state) => ({ look: { ...state.look, ...look } }));

export const notify = (notice: Notice): void => setState({ notice });

export const showDialog = (dialog: DialogName | undefined): void => setState({ dialog, plotted: true });

/** One step of a parameter's slider, which stood at `from`. */
export function slide(parameter: string, from: number, value: number): void {
  const { text, drag } = getState();
  const held = drag?.parameter === parameter && !drag.released ? drag : undefined;
  setState({
    ...NEW_TEXT,
    text: withParameter(text, parameter, value),
    cause: held ? 'dragging' : 'control',
    drag: { text, parameter, from, ...held, value, released: false },
  });
}

export function releaseSlider(): void {
  const { drag } = getState();
  if (drag && !drag.released) setState({ drag: { ...drag, released: true } });
}
