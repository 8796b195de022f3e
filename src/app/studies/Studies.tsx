import { useMemo, useState, type ReactNode } from 'react';
import { counted } from '../format.ts';
import { Plot } from '../plots/Plot.tsx';
import { setLook, useStore } from '../store.ts';
import { STUDY_VIEWS, type StudyView } from '../views.ts';
import { Select } from '../widgets/Select.tsx';
import { ConvergenceForm, SweepForm, WorkPrecisionForm } from './forms.tsx';
import type { Plan } from './plan.ts';
import { startStudy, stopStudy, useStudies, type Study } from './progress.ts';
import { COSTS, type Cost } from './work-precision.ts';

const FORMS = { 'work-precision': WorkPrecisionForm, convergence: ConvergenceForm, sweep: SweepForm };

const PURPOSES: Record<StudyView, string> = {
  'work-precision':
    'Which method gives the most accuracy for its cost, and can its estimate be believed? Run solves the problem with each chosen component over a range of tolerances. To compare any other sets of settings, pin them first.',
  convergence:
    'How fast does the error fall? Run solves the problem with the present discretization on ever finer even meshes, and fits the slope.',
  sweep:
    'How does the answer depend on a parameter? Run solves the problem for many values, and draws the eigenvalues, the unknown constants or the size of the solution.',
};

function Findings({ study, isTimed }: { study: Study; isTimed: boolean }): ReactNode {
  const [cost, setCost] = useState<Cost>('milliseconds');
  const earlier = useStore((state) => state.text !== study.text);
  const { plan, measurements, done, running } = study;
  const { figures, remarks } = useMemo(() => plan.report(measurements, cost), [plan, measurements, cost]);
  const lost = done - measurements.filter(Boolean).length;
  const notes = [
    earlier && 'The text has changed since this study was run.',
    !running && done < plan.trials.length && `Stopped after ${done} of ${plan.trials.length} solves.`,
    lost > 0 && `${counted(lost, 'solve')} ran out of time.`,
    ...remarks,
  ];
  return (
    <div className="drawing" data-dimmed={earlier}>
      <div className="figures">
        {figures.map((figure, i) => (
          <Plot key={i} figure={figure} />
        ))}
      </div>
      <div className="footnote row">
        {isTimed && (
          <Select
            label="Cost"
            value={cost}
            options={Object.keys(COSTS) as Cost[]}
            nameOf={(one) => COSTS[one].label}
            onChange={setCost}
          />
        )}
        <p className="grow">{notes.filter(Boolean).join(' ')}</p>
      </div>
    </div>
  );
}

export default function Studies({ study: name }: { study: StudyView }): ReactNode {
  const outline = useStore((state) => state.outline);
  const opened = useStore((state) => state.opened);
  const ready = useStore((state) => !state.busy && state.summary !== undefined);
  const study = useStudies((state) => state[name]);
  const Form = FORMS[name];

  const controls = (plan: (() => Plan) | undefined): ReactNode => (
    <>
      <button
        className="primary"
        disabled={!study?.running && (!plan || !ready)}
        onClick={() => (study?.running ? stopStudy() : plan && void startStudy(name, plan()))}
      >
        {study?.running ? 'Stop' : 'Run'}
      </button>
      {study?.running && (
        <progress aria-label="Progress of the study" value={study.done} max={study.plan.trials.length} />
      )}
    </>
  );

  return (
    <div className="drawing">
      <div className="toolbar">
        <div className="segments" role="group" aria-label="Study">
          {Object.entries(STUDY_VIEWS).map(([view, label]) => (
            <button key={view} aria-pressed={view === name} onClick={() => setLook({ view: view as StudyView })}>
              {label}
            </button>
          ))}
        </div>
      </div>
      <div className="toolbar study-form">{outline && <Form key={opened} outline={outline} controls={controls} />}</div>
      {study?.done ? (
        <Findings study={study} isTimed={name === 'work-precision'} />
      ) : (
        <p className="empty">{PURPOSES[name]}</p>
      )}
    </div>
  );
}
