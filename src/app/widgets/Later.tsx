import { Suspense, type ReactNode } from 'react';
import { useStore } from '../store.ts';
import { Guard } from './Guard.tsx';

/** A lazy part of the page, which is not fetched before the first plot. */
export function Later({ meanwhile, children }: { meanwhile?: ReactNode; children: ReactNode }): ReactNode {
  const plotted = useStore((state) => state.plotted);
  return (
    <Guard fallback={meanwhile}>
      <Suspense fallback={meanwhile}>{plotted ? children : meanwhile}</Suspense>
    </Guard>
  );
}
