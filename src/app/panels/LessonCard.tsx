import type { ReactNode } from 'react';
import { LESSONS } from '../gallery/lessons.ts';
import { openText, showDialog, useStore } from '../store.ts';
import { IconButton } from '../widgets/Icon.tsx';

export function openLesson(index: number, step: number = 0): void {
  const { text, look } = LESSONS[index].steps[step];
  openText(text, { look, lesson: { index, step } });
}

export default function LessonCard({ index, step }: { index: number; step: number }): ReactNode {
  const { title, steps } = LESSONS[index];
  const last = step === steps.length - 1;
  return (
    <section className="lesson" aria-label="Lesson">
      <div className="row">
        <h2 className="grow">{title}</h2>
        <IconButton icon="close" label="End the lesson" onClick={() => useStore.setState({ lesson: undefined })} />
      </div>
      <p aria-live="polite">{steps[step].say}</p>
      <div className="row">
        <span className="muted grow">
          Step {step + 1} of {steps.length}
        </span>
        <button disabled={step === 0} onClick={() => openLesson(index, step - 1)}>
          Back
        </button>
        <button className="primary" onClick={() => (last ? showDialog('lessons') : openLesson(index, step + 1))}>
          {last ? 'More lessons' : 'Next'}
        </button>
      </div>
    </section>
  );
}
