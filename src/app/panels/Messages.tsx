import type { ReactNode } from 'react';
import type { Diagnostic } from '../../language/problem.ts';
import { withFix } from '../edits.ts';
import { editText, useStore } from '../store.ts';

const ORDER = ['error', 'warning', 'info'];

export function Messages({ label, diagnostics }: { label: string; diagnostics: readonly Diagnostic[] }): ReactNode {
  // A fix's span holds only in the text that it was made for.
  const current = useStore((state) => diagnostics.length > 0 && state.outline?.text === state.text);
  if (diagnostics.length === 0) return null;
  const sorted = diagnostics.toSorted((a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity));
  return (
    <ul className="messages" aria-label={label} tabIndex={0}>
      {sorted.map(({ severity, line, message, fixes }, i) => (
        <li key={i} className={`message ${severity}`}>
          <span className="grow">
            {line !== undefined && <b>Line {line}: </b>}
            {message}
          </span>
          {fixes?.map((fix) => (
            <button key={fix.title} disabled={!current} onClick={() => editText((text) => withFix(text, fix))}>
              {fix.title}
            </button>
          ))}
        </li>
      ))}
    </ul>
  );
}
