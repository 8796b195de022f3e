// How the solve went, or is going.
import { useEffect, useState, type ReactNode } from 'react';
import { withContinuation } from '../edits.ts';
import type { Drag } from '../engine/protocol.ts';
import type { Summary } from '../engine/summary.ts';
import { counted, formatEstimated, shortNumber } from '../format.ts';
import { editText, useStore } from '../store.ts';
import { Icon } from '../widgets/Icon.tsx';
import { Messages } from './Messages.tsx';
import { describeCost, describeMethod, STATUS_WORDS } from './words.ts';

/** Milliseconds before a solve is said to be under way; a quicker one just changes the picture. */
const PATIENCE = 500;

function useIsSlow(): boolean {
  const [slow, setSlow] = useState(false);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const unsubscribe = useStore.subscribe((state, before) => {
      if (state.busy === before.busy && state.shown === before.shown) return;
      clearTimeout(timer);
      setSlow(false);
      if (state.busy) timer = setTimeout(() => setSlow(true), PATIENCE);
    });
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, []);
  return slow;
}

function Verdict({ tone, children }: { tone: 'good' | 'warn' | 'bad' | 'plain'; children: string }): ReactNode {
  return (
    <strong className={`verdict ${tone}`} role="status">
      {tone !== 'plain' && <Icon name={({ good: 'check', warn: 'warning', bad: 'close' } as const)[tone]} />}
      {children}
    </strong>
  );
}

function Line({ slow }: { slow: boolean }): ReactNode {
  const live = useStore((state) => state.live);
  const halt = useStore((state) => state.halt);
  const summary = useStore((state) => state.summary);
  const diagnostics = useStore((state) => state.outline?.diagnostics);
  const stale = useStore((state) => state.stale && !state.busy && state.shown !== undefined);
  const mistakes = diagnostics?.filter(({ severity }) => severity === 'error') ?? [];
  const earlier = stale ? ' The plot is of an earlier text.' : '';
  if (halt !== undefined) {
    return (
      <>
        <Verdict tone="warn">Stopped</Verdict>
        <span>{halt + (live?.figure ? ' The plot shows how far it got.' : earlier)}</span>
        <button onClick={() => useStore.setState({ halt: undefined })}>Solve again</button>
      </>
    );
  }
  if (mistakes.length > 0) {
    return (
      <>
        <Verdict tone="bad">{`The text has ${counted(mistakes.length, 'mistake')}`}</Verdict>
        <span className="muted">{earlier}</span>
      </>
    );
  }
  if (slow || live || !summary) {
    return (
      <>
        <Verdict tone="plain">Solving…</Verdict>
        <progress aria-label="Progress" value={live?.fraction} />
        <button onClick={() => useStore.setState({ halt: 'You stopped the solver.' })}>Stop</button>
        <span>{live?.words}</span>
      </>
    );
  }
  const { status } = summary;
  return (
    <>
      <Verdict tone={status === 'solved' ? 'good' : status === 'inaccurate' ? 'warn' : 'bad'}>
        {STATUS_WORDS[status]}
      </Verdict>
      <span className="cost">
        {describeCost(summary)}
        <small className="muted">{(status !== 'solved' && earlier) || describeMethod(summary)}</small>
      </span>
    </>
  );
}

/** The unknown constants and the folds. */
function Numbers({ constants, folds, errorEstimate, tolerance }: Summary): ReactNode {
  const numbers = [
    ...Object.entries(constants).map(
      ([name, value]) => `${name} = ${formatEstimated({ value, errorEstimate: errorEstimate ?? 1e-3 })}`,
    ),
    ...(folds?.values.map(
      (value) => `fold at ${folds.parameter} = ${formatEstimated({ value, errorEstimate: tolerance })}`,
    ) ?? []),
  ];
  if (numbers.length === 0) return null;
  return (
    <ul className="numbers" aria-label="Computed numbers">
      {numbers.map((number, i) => (
        <li key={i}>{number}</li>
      ))}
    </ul>
  );
}

function Strayed({ parameter, from }: Drag): ReactNode {
  return (
    <div className="message warning" role="alert">
      <span className="grow">
        The slider led to a solution that the text alone does not give. What you see now is what a link would show.
      </span>
      <button onClick={() => editText((text) => withContinuation(text, parameter, from))}>
        Write “continue {parameter} from {shortNumber(from, 15)}”
      </button>
    </div>
  );
}

export function Status(): ReactNode {
  const slow = useIsSlow();
  const summary = useStore((state) => (slow || state.live ? undefined : state.summary));
  const strayed = useStore((state) => state.strayed);
  const ofText = useStore((state) => state.outline?.diagnostics);
  const withEditor = useStore((state) => state.layout === 'full');
  // The text's own messages stand under the editor.
  const diagnostics = summary?.diagnostics.filter(({ message }) => !ofText?.some((other) => other.message === message));
  return (
    <div className="status">
      <div className="status-line">
        <Line slow={slow} />
      </div>
      {summary && summary.status !== 'failed' && <Numbers {...summary} />}
      {strayed && <Strayed {...strayed} />}
      <Messages
        label="Messages of the solver"
        diagnostics={[...(withEditor ? [] : (ofText ?? [])), ...(diagnostics ?? [])]}
      />
    </div>
  );
}
