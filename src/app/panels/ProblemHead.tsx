// The problem as it was understood.
import { lazy, useState, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { linkTo } from '../keeping/address.ts';
import { useStore } from '../store.ts';
import { Later } from '../widgets/Later.tsx';

const Formula = lazy(() => import('./Formula.tsx'));

const MAX_FORMULAS = 40;

function FullPageLink(): ReactNode {
  const href = useStore(({ text, look }) => linkTo({ text, view: look.view }));
  return (
    <a className="full-page" href={href} target="_blank">
      Open in Twopoint
    </a>
  );
}

export function ProblemHead(): ReactNode {
  const outline = useStore((state) => state.outline);
  const derived = useStore(useShallow((state) => state.summary?.derivedLatex ?? []));
  const isSturmLiouville = useStore((state) => state.summary?.kind === 'sturm-liouville');
  const embedded = useStore((state) => state.layout === 'embed');
  const continues = useStore((state) => state.fallback !== undefined);
  // While the text is broken, its last reading stays.
  const [last, setLast] = useState(outline?.typeset);
  if (outline?.typeset && outline.typeset !== last) setLast(outline.typeset);
  const typeset = outline?.typeset ?? (continues ? last : undefined);
  const formulas = typeset ? [...typeset.equations, typeset.interval, ...typeset.conditions] : [];
  return (
    <div className="problem-head">
      <div className="problem-title">
        <h1>{outline ? outline.title.slice(0, 200) || 'Untitled problem' : 'Twopoint'}</h1>
        <span className="muted">{typeset && isSturmLiouville ? 'Sturm-Liouville problem' : typeset?.kind}</span>
        {embedded && (
          <span>
            {' '}
            · <FullPageLink />
          </span>
        )}
      </div>
      <div
        className="typeset"
        role="group"
        aria-label="The problem as understood"
        tabIndex={0}
        data-dimmed={!outline?.typeset}
      >
        <Later>
          {typeset && (
            <>
              {formulas.slice(0, MAX_FORMULAS).map((latex, i) => (
                <Formula key={i} latex={latex} />
              ))}
              {derived.map((latex) => (
                <span key={latex} className="derived" title="Continuity at the singular end implies this condition.">
                  <Formula latex={latex} />
                  <small>derived</small>
                </span>
              ))}
              {typeset.definitions.slice(0, MAX_FORMULAS).map((latex, i) => (
                <Formula key={i} latex={latex} />
              ))}
              {Math.max(formulas.length, typeset.definitions.length) > MAX_FORMULAS && <span>and more</span>}
            </>
          )}
        </Later>
      </div>
    </div>
  );
}
