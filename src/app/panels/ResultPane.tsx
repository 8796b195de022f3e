import { useEffect, useState, type ReactNode } from 'react';
import type { Shown } from '../engine/protocol.ts';
import type { Scrubber } from '../figures/scene.ts';
import { Plot } from '../plots/Plot.tsx';
import { setLook, useStore } from '../store.ts';
import { IconButton } from '../widgets/Icon.tsx';
import { Conditioning } from './Conditioning.tsx';
import { SpectrumTable } from './SpectrumTable.tsx';
import { Toolbar } from './Toolbar.tsx';

/** Milliseconds: one frame of a short film, and the whole of a long one. */
const FRAME_TIME = 700;
const FILM_TIME = 15_000;

const pick = (picked: number): void => setLook({ picked });
const showFrame = (frame: number): void => setLook({ frame });

function ScrubberBar({ place, count, caption, isReplay }: Scrubber & { isReplay: boolean }): ReactNode {
  const wanted = useStore((state) => (isReplay ? state.look.frame : state.look.picked));
  const [started, setStarted] = useState(false);
  const go = isReplay ? showFrame : pick;
  const atEnd = place === count - 1;
  const playing = started && !(atEnd && (wanted ?? place) >= place);

  useEffect(() => {
    if (!playing) return undefined;
    const timer = setTimeout(() => go(place + 1), Math.min(FRAME_TIME, FILM_TIME / count));
    return () => clearTimeout(timer);
  }, [playing, place, count, go]);

  function toggle(): void {
    if (!playing && atEnd) go(0);
    setStarted(!playing);
  }

  return (
    <div className="scrubber">
      <IconButton icon={playing ? 'pause' : 'play'} label={playing ? 'Pause' : 'Play'} onClick={toggle} />
      <input
        type="range"
        aria-label={isReplay ? 'Step of the solver' : 'Point on the branch'}
        aria-valuetext={caption}
        min={0}
        max={count - 1}
        value={wanted ?? place}
        onChange={({ target }) => {
          setStarted(false);
          go(target.valueAsNumber);
        }}
      />
      <span>{caption}</span>
    </div>
  );
}

function Figures({ scene, summary, dimmed }: Shown & { dimmed: boolean }): ReactNode {
  const { figures, scrubber, view } = scene;
  const onPick = view === 'replay' ? showFrame : pick;
  return (
    <div className="result" data-dimmed={dimmed}>
      <div className="drawing">
        <Toolbar scene={scene} />
        <div className="figures">
          {figures.map((figure, i) => (
            <Plot key={i} figure={figure} onPick={onPick} />
          ))}
        </div>
        {scrubber && <ScrubberBar key={view} {...scrubber} isReplay={view === 'replay'} />}
        {view === 'error' && summary.eigenvalueName === undefined && <Conditioning conditioning={scene.conditioning} />}
      </div>
      {summary.eigenvalueName !== undefined && (
        <SpectrumTable summary={summary} picked={scene.picked} sensitivity={scene.sensitivity} />
      )}
    </div>
  );
}

export function ResultPane(): ReactNode {
  const shown = useStore((state) => state.shown);
  const dimmed = useStore((state) => state.stale || state.live !== undefined);
  const liveFigure = useStore((state) => state.live?.figure);
  const waiting = useStore((state) => !state.shown && state.busy);
  // That there are no eigenvalues is an answer too, though none to plot.
  const unplotted = useStore(({ summary, shown: last }) =>
    summary?.status === 'solved' && summary !== last?.summary ? summary : undefined,
  );
  if (liveFigure) {
    return (
      <div className="figures">
        <Plot figure={liveFigure} />
      </div>
    );
  }
  if (unplotted) return <SpectrumTable summary={unplotted} />;
  if (shown) return <Figures {...shown} dimmed={dimmed} />;
  return (
    <p className="empty">
      {waiting ? 'Solving…' : 'There is nothing to plot yet. The Gallery has problems to start from.'}
    </p>
  );
}
