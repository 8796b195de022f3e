// The choices within a view: which curves, and which part of the interval.
import type { ReactNode } from 'react';
import type { Scene } from '../figures/scene.ts';
import { setLook } from '../store.ts';
import { PARTS, type Part } from '../views.ts';
import { Chips } from '../widgets/Chips.tsx';
import { IconButton } from '../widgets/Icon.tsx';
import { Select } from '../widgets/Select.tsx';

function Axes({ scene: { axes, names, variable } }: { scene: Scene }): ReactNode {
  const options = [...names, variable];
  return (
    <>
      <Select
        label="Across"
        value={axes[0]}
        options={options}
        onChange={(name) => setLook({ axes: [name, axes[1]] })}
      />
      <Select label="Up" value={axes[1]} options={options} onChange={(name) => setLook({ axes: [axes[0], name] })} />
    </>
  );
}

function Zoom({ scene: { range, window, finest } }: { scene: Scene }): ReactNode {
  const [from, to] = range;
  const width = to - from;
  const zoomed = from !== window[0] || to !== window[1];
  const move = (left: number, right: number): void => setLook({ range: [from + left * width, to + right * width] });
  const shift = (share: number): void => move(share, share);
  // At an end of the interval, where layers are, a zoom stays at that end.
  const anchor = zoomed && from === window[0] ? 0 : zoomed && to === window[1] ? 1 : 0.5;
  return (
    <div className="zoom" role="group" aria-label="Zoom">
      {finest && (
        <button className="quiet" title="Zoom to where the mesh is finest" onClick={() => setLook({ range: finest })}>
          Finest part
        </button>
      )}
      {zoomed && (
        <>
          <button className="quiet" onClick={() => setLook({ range: undefined })}>
            Whole
          </button>
          <IconButton
            icon="left"
            label="Move left"
            disabled={from <= window[0]}
            onClick={() => shift(-Math.min(0.4, (from - window[0]) / width))}
          />
          <IconButton
            icon="right"
            label="Move right"
            disabled={to >= window[1]}
            onClick={() => shift(Math.min(0.4, (window[1] - to) / width))}
          />
          <button className="quiet" onClick={() => move(-1, 1)}>
            Zoom out
          </button>
        </>
      )}
      <button
        className="quiet"
        title="Or drag across the plot"
        onClick={() => move((2 / 3) * anchor, (2 / 3) * (anchor - 1))}
      >
        Zoom in
      </button>
    </div>
  );
}

export function Toolbar({ scene }: { scene: Scene }): ReactNode {
  const { view, names, shown, parts, levels, accuracy, figures } = scene;
  const hasCurves = !['phase', 'error', 'density'].includes(view) && !levels;
  return (
    <div className="toolbar">
      {view === 'phase' && <Axes scene={scene} />}
      {levels !== undefined && (
        <button className="chip" aria-pressed={levels} onClick={() => setLook({ levels: !levels })}>
          Over the potential
        </button>
      )}
      {hasCurves && <Chips label="Curves" all={names} on={shown} onChange={(next) => setLook({ shown: next })} />}
      {hasCurves && parts && (
        <Chips
          label="Parts"
          all={Object.keys(PARTS) as Part[]}
          on={parts}
          nameOf={(part) => PARTS[part]}
          onChange={(next) => setLook({ parts: next })}
        />
      )}
      {(view === 'solution' || view === 'branch') && (
        <button className="chip" aria-pressed={accuracy} onClick={() => setLook({ accuracy: !accuracy })}>
          Mesh and error
        </button>
      )}
      {figures.some(({ xRange }) => xRange) && <Zoom scene={scene} />}
    </div>
  );
}
