// The problem, how its solve went, and the chosen view of the result.
import { Tabs } from 'radix-ui';
import { lazy, Suspense, useEffect, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { setLook, useStore, type State } from '../store.ts';
import { isStudy, RESULT_VIEWS, type ResultView, type View } from '../views.ts';
import { Guard } from '../widgets/Guard.tsx';
import { PinButton, Pins } from './Pins.tsx';
import { ProblemHead } from './ProblemHead.tsx';
import { ResultPane } from './ResultPane.tsx';
import { Status } from './Status.tsx';

const Studies = lazy(() => import('../studies/Studies.tsx'));

const STUDIES = 'studies';

function choose(tab: string): void {
  setLook({ view: tab === STUDIES ? 'work-precision' : (tab as View), frame: undefined });
}

function Views(): ReactNode {
  const views = useStore(useShallow((state) => state.shown?.scene.views ?? ['solution' as const]));
  const wanted = useStore((state) => state.look.view);
  const hasEigenvalues = useStore((state) => !!state.shown?.summary.eigenvalues.length);
  const embedded = useStore((state) => state.layout === 'embed');
  const tab = isStudy(wanted) ? STUDIES : (views.find((view) => view === wanted) ?? views[0]);
  const labelOf = (view: ResultView): string =>
    view === 'solution' && hasEigenvalues ? 'Eigenfunctions' : RESULT_VIEWS[view];
  return (
    <Tabs.Root className="views" value={tab} onValueChange={choose}>
      <div className="tab-row">
        <Tabs.List className="tabs" aria-label="Views">
          {views.map((view) => (
            <Tabs.Trigger key={view} value={view}>
              {labelOf(view)}
            </Tabs.Trigger>
          ))}
          {(!embedded || tab === STUDIES) && <Tabs.Trigger value={STUDIES}>Studies</Tabs.Trigger>}
        </Tabs.List>
        {!embedded && <PinButton />}
      </div>
      <Tabs.Content className="view" value={tab} tabIndex={-1}>
        <Guard>
          <Suspense>{isStudy(wanted) ? <Studies study={wanted} /> : <ResultPane />}</Suspense>
        </Guard>
        <Pins />
      </Tabs.Content>
    </Tabs.Root>
  );
}

/** Milliseconds that the rest of the page still waits for a first plot; no limit while one is on its way. */
function waitForPlot({ plotted, busy, shown, look, live }: State): number | undefined {
  if (plotted) return undefined;
  if (!busy) return shown && !isStudy(look.view) ? undefined : 0;
  return live && 5000;
}

export function Stage(): ReactNode {
  const busy = useStore((state) => state.busy);
  const wait = useStore(waitForPlot);
  useEffect(() => {
    const timer = wait === undefined ? undefined : setTimeout(() => useStore.setState({ plotted: true }), wait);
    return () => clearTimeout(timer);
  }, [wait]);
  return (
    <section className="stage" aria-label="Result" data-busy={busy}>
      {CONTENT}
    </section>
  );
}

/** Made once, so that a change of `busy` renders none of it again. */
const CONTENT = (
  <>
    <ProblemHead />
    <Status />
    <Views />
  </>
);
