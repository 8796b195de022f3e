// Keeps the store's results in step with its text. One request is under way at a time, and the next is made from the
// state of that moment, so nothing queues. A solve that a newer text has overtaken loses its worker to a spare one.
import type { Live, Reply, Request } from '../engine/protocol.ts';
import { isSliding, useStore, type State } from '../store.ts';
import { Abandoned, Solver } from './solver.ts';

/** Milliseconds: the pause in typing that starts a solve, and how long an overtaken solve may go on. */
const TYPING_PAUSE = 150;
const GRACE = 400;
/** While a slider is held, a late picture is better than none. */
const GRACE_IN_DRAG = 2000;

function onLive(live: Live): void {
  const state = useStore.getState();
  if (state.busy && live.text === state.text) {
    useStore.setState({ live: { ...live, figure: live.figure ?? state.live?.figure } });
  }
}

function outcomeOf({ text, drag, fallback }: Request, { summary, shown, strayed }: Reply): Partial<State> {
  const state = useStore.getState();
  const settled = drag?.released && drag === state.drag;
  return {
    summary,
    stale: shown?.text !== text,
    shown: shown ?? (fallback === undefined ? undefined : state.shown),
    fallback: shown?.text ?? fallback,
    ...(settled && { drag: undefined, strayed: strayed ? drag : undefined }),
  };
}

export class Scheduler {
  #solver = new Solver(onLive);
  #spare: Solver | undefined;
  #flight: { readonly text: string; readonly since: number } | undefined;
  /** Whether the solver has answered anything yet. */
  #started = false;
  #wanted = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  start(): void {
    useStore.subscribe((state, before) => {
      if (state.plotted) this.#spare ??= new Solver(onLive);
      if (state.halt && !before.halt) return this.#halt();
      const edited = state.text !== before.text || state.opened !== before.opened;
      const released = state.drag?.released && state.drag !== before.drag;
      const resumed = before.halt && !state.halt;
      if (edited || released || resumed || state.look !== before.look || state.pins !== before.pins) {
        this.#want(edited && state.cause === 'typing' ? TYPING_PAUSE : 0);
      }
    });
  }

  #want(pause: number): void {
    const state = useStore.getState();
    const flight = this.#flight;
    this.#wanted = true;
    clearTimeout(this.#timer);
    if (flight && flight.text !== state.text) {
      const left = flight.since + (isSliding(state) ? GRACE_IN_DRAG : GRACE) - performance.now();
      // A worker that is still starting is no slower than its replacement would be.
      if (this.#started) this.#timer = setTimeout(() => this.#overtake(), Math.max(pause, left));
    } else if (!flight && pause > 0) this.#timer = setTimeout(() => void this.#send(), pause);
    else if (!flight) void this.#send();
    if (!state.busy) useStore.setState({ busy: true });
  }

  #replaceSolver(): void {
    clearTimeout(this.#timer);
    this.#solver.terminate();
    this.#solver = this.#spare ?? new Solver(onLive);
    this.#spare = new Solver(onLive);
    this.#started = false;
    this.#flight = undefined;
  }

  #overtake(): void {
    this.#replaceSolver();
    void this.#send();
  }

  #halt(): void {
    this.#replaceSolver();
    this.#wanted = false;
    useStore.setState({ busy: false, stale: true, summary: undefined, drag: undefined });
  }

  /** The outline comes first, so that the text's mistakes and controls do not wait for the solve. */
  async #outline(text: string): Promise<void> {
    if (this.#started && useStore.getState().outline?.text === text) return;
    useStore.setState({ outline: await this.#solver.call((engine) => engine.outline(text)) });
    if (this.#started) return;
    this.#started = true;
    if (this.#wanted) this.#want(0);
  }

  async #send(): Promise<void> {
    const state = useStore.getState();
    const { text, look, drag, fallback, opened } = state;
    const pins = state.pins.map((pin) => ({ text: pin.text, label: pin.label, colour: pin.colour }));
    const request: Request = { text, look, drag, fallback, pins, halted: state.halt !== undefined };
    clearTimeout(this.#timer);
    this.#wanted = false;
    this.#flight = { text, since: performance.now() };
    try {
      const [, reply] = await Promise.all([
        this.#outline(drag && isSliding(state) ? drag.text : text),
        this.#solver.call((engine) => engine.show(request)),
      ]);
      const outcome = opened === useStore.getState().opened ? outcomeOf(request, reply) : {};
      const busy = this.#wanted;
      this.#flight = undefined;
      useStore.setState({ ...outcome, busy, live: undefined });
      if (busy) void this.#send();
    } catch (error) {
      if (error instanceof Abandoned) return;
      if (useStore.getState().text !== text) return this.#overtake();
      if (request.halted) this.#halt();
      else useStore.setState({ halt: error instanceof Error ? error.message : String(error) });
    }
  }
}
