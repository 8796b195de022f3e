import { lazy, Suspense, type ReactNode } from 'react';
import { splitDescription } from '../gallery/heading.ts';
import { useStore } from '../store.ts';

const LessonCard = lazy(() => import('./LessonCard.tsx'));

/** The lesson under way, or else the text's own description. */
export function About(): ReactNode {
  const lesson = useStore((state) => state.lesson);
  const description = useStore((state) => state.outline?.description);
  if (lesson) {
    return (
      <Suspense>
        <LessonCard {...lesson} />
      </Suspense>
    );
  }
  if (!description) return null;
  const { about, suggestion } = splitDescription(description);
  return (
    <section className="about" aria-label="Description" tabIndex={0}>
      {about && <p>{about}</p>}
      {suggestion && (
        <p>
          <b>Try:</b> {suggestion}
        </p>
      )}
    </section>
  );
}
