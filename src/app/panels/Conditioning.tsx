import type { ReactNode } from 'react';
import type { Conditioning as Constants } from '../../outcome.ts';
import { withSettings } from '../edits.ts';
import { shortNumber } from '../format.ts';
import { editText } from '../store.ts';

const NAMES = { kappa: 'κ', kappa1: 'κ₁', kappa2: 'κ₂', gamma1: 'γ₁', sigma: 'σ' } as const;

export function Conditioning({ conditioning }: { conditioning?: Constants }): ReactNode {
  if (!conditioning) {
    return (
      <div className="footnote row">
        <p className="muted grow">
          Errors are |error| / (1 + |value|). The defect is what the curve leaves over in the equation.
        </p>
        <button onClick={() => editText((text) => withSettings(text, { conditioning: 'on' }))}>
          Compute the conditioning
        </button>
      </div>
    );
  }
  const values = Object.entries(NAMES).map(
    ([key, sign]) => `${sign} = ${shortNumber(conditioning[key as keyof typeof NAMES], 3)}`,
  );
  return (
    <p className="footnote">
      <b>Conditioning:</b> {values.join(', ')}. {conditioning.meaning}
    </p>
  );
}
