// The studies' results, which last until another problem is opened.
import { create } from 'zustand';
import type { Measurement } from '../engine/measure.ts';
import { measureAll } from '../solving/pool.ts';
import { useStore } from '../store.ts';
import type { StudyView } from '../views.ts';
import type { Measurements, Plan } from './plan.ts';

export interface Study {
  /** The text that it was made for. */
  readonly text: string;
  readonly plan: Plan;
  readonly measurements: Measurements;
  readonly done: number;
  readonly running: boolean;
}

export const useStudies = create<Partial<Record<StudyView, Study>>>(() => ({}));

/** Milliseconds between two drawings of a growing study. */
const PAUSE = 400;

let controller = new AbortController();

export const stopStudy = (): void => controller.abort();

export async function startStudy(name: StudyView, plan: Plan): Promise<void> {
  stopStudy();
  const { signal } = (controller = new AbortController());
  const { text, opened } = useStore.getState();
  const measurements: (Measurement | undefined)[] = [];
  let done = 0;
  const publish = (running: boolean): void => {
    if (opened !== useStore.getState().opened) return;
    useStudies.setState({ [name]: { text, plan, measurements: [...measurements], done, running } });
  };
  publish(true);
  const timer = setInterval(() => done > (useStudies.getState()[name]?.done ?? 0) && publish(true), PAUSE);
  const keep = (place: number, measurement: Measurement | undefined): void => {
    measurements[place] = measurement;
    done++;
  };
  await measureAll(plan.trials, keep, signal);
  clearInterval(timer);
  publish(false);
}

useStore.subscribe((state, before) => {
  if (state.opened === before.opened) return;
  stopStudy();
  useStudies.setState({}, true);
});
