// Pinned runs, and their cost and error beside the current one's.
import type { ReactNode } from 'react';
import type { Summary } from '../engine/summary.ts';
import { formatDuration, formatError, shortNumber } from '../format.ts';
import { changeText, useStore } from '../store.ts';
import { IconButton } from '../widgets/Icon.tsx';
import { Swatch } from '../widgets/Swatch.tsx';
import { describeMethod, distinction, STATUS_WORDS } from './words.ts';

/** Places in the palette, from its far end so that they differ from the first curves'. */
const PIN_COLOURS = [3, 4, 2, 6, 5];

function pin(): void {
  const { shown, pins } = useStore.getState();
  const slot = PIN_COLOURS.findIndex((colour) => !pins.some((other) => other.colour === colour));
  if (!shown || slot < 0) return;
  const { text, summary } = shown;
  useStore.setState({ pins: [...pins, { text, summary, label: `Run ${'ABCDE'[slot]}`, colour: PIN_COLOURS[slot] }] });
}

export function PinButton(): ReactNode {
  const possible = useStore(
    ({ shown, pins, fallback }) =>
      !!shown &&
      fallback !== undefined &&
      pins.length < PIN_COLOURS.length &&
      !pins.some(({ text }) => text === shown.text),
  );
  return (
    <button
      aria-label="Pin this run"
      disabled={!possible}
      title="Keep this run in the plots, to compare it with the next"
      onClick={pin}
    >
      Pin<span className="wide-only">this run</span>
    </button>
  );
}

function Cells({ text, summary, texts }: { text: string; summary: Summary; texts: readonly string[] }): ReactNode {
  const best = useStore((state) => state.shown?.times.get(text));
  const lines = distinction(text, texts);
  const { status, tolerance, errorEstimate, trueError, intervals, stats, milliseconds } = summary;
  return (
    <>
      <td className="differs" title={`${describeMethod(summary)}; tolerance ${shortNumber(tolerance)}`}>
        {lines || '–'}
      </td>
      <td>{STATUS_WORDS[status]}</td>
      <td>{formatError(errorEstimate)}</td>
      <td>{formatError(trueError)}</td>
      <td>{intervals ?? '–'}</td>
      <td>{stats?.evaluations.toLocaleString('en') ?? '–'}</td>
      <td>{formatDuration(best ?? milliseconds)}</td>
    </>
  );
}

const HEADINGS = ['Run', 'Differs in', 'Status', 'Estimate', 'True error', 'Intervals', 'Evaluations', 'Best time'];

export function Pins(): ReactNode {
  const pins = useStore((state) => state.pins);
  const shown = useStore((state) => (state.pins.length > 0 ? state.shown : undefined));
  if (!shown) return null;
  const texts = [shown.text, ...pins.map(({ text }) => text)];
  return (
    <div className="pins" role="group" aria-label="Comparison" tabIndex={0}>
      <table aria-label="Pinned runs">
        <thead>
          <tr>
            {HEADINGS.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">Current</th>
            <Cells text={shown.text} summary={shown.summary} texts={texts} />
            <td />
          </tr>
          {pins.map((one) => (
            <tr key={one.label}>
              <th scope="row">
                <Swatch colour={one.colour} stroke="dashed" />
                {one.label}
              </th>
              <Cells text={one.text} summary={one.summary} texts={texts} />
              <td>
                <IconButton icon="undo" label={`Return to ${one.label}`} onClick={() => changeText(one.text)} />
                <IconButton
                  icon="close"
                  label={`Unpin ${one.label}`}
                  onClick={() => useStore.setState({ pins: pins.filter((other) => other !== one) })}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
