import { useState, type ReactNode } from 'react';

/** Per cent of the window's width. */
const [LEAST, USUAL, MOST] = [20, 30, 65];
const KEY_STEPS: Partial<Record<string, number>> = { ArrowLeft: -2, ArrowRight: 2, Home: -100, End: 100 };

/** Two columns, and a divider to drag between them. */
export function Split({ side, children }: { side: ReactNode; children: ReactNode }): ReactNode {
  const [share, setShare] = useState(USUAL);
  const resize = (wanted: number): void => setShare(Math.min(MOST, Math.max(LEAST, wanted)));
  return (
    <main className="split">
      <div className="sidebar" style={{ width: `${share}%` }}>
        {side}
      </div>
      <div
        className="divider"
        role="separator"
        aria-label="Width of the text"
        aria-orientation="vertical"
        aria-valuenow={Math.round(share)}
        tabIndex={0}
        onKeyDown={({ key }) => resize(share + (KEY_STEPS[key] ?? 0))}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={({ currentTarget, pointerId, clientX }) =>
          currentTarget.hasPointerCapture(pointerId) && resize((100 * clientX) / innerWidth)
        }
      />
      {children}
    </main>
  );
}
