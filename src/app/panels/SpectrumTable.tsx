// The numbers of an eigenvalue problem, beside its plots.
import { useState, type ReactNode } from 'react';
import type { Summary } from '../engine/summary.ts';
import { formatError, formatEstimated, shortNumber } from '../format.ts';
import { setLook } from '../store.ts';
import { Swatch } from '../widgets/Swatch.tsx';
import { describeEndpoint, describeSpectrum } from './words.ts';

const ROWS_AT_FIRST = 100;

function Eigenvalues({ summary: { eigenvalues, eigenvalueName }, picked }: Props): ReactNode {
  const [rows, setRows] = useState(ROWS_AT_FIRST);
  return (
    <>
      <table className="eigenvalues" aria-label="Eigenvalues">
        <thead>
          <tr>
            <th>Index</th>
            <th>{eigenvalueName === 'lambda' ? 'λ' : eigenvalueName}</th>
            <th>Error</th>
          </tr>
        </thead>
        <tbody>
          {eigenvalues.slice(0, rows).map((row, place) => (
            <tr key={row.index} onClick={() => setLook({ picked: row.index === picked ? undefined : row.index })}>
              <td>
                <button aria-pressed={row.index === picked} aria-label={`Eigenfunction ${row.index}`}>
                  <Swatch colour={place} stroke="dots" />
                  {row.index}
                </button>
              </td>
              <td>{formatEstimated(row)}</td>
              <td className="muted">{formatError(row.errorEstimate)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {eigenvalues.length > rows && (
        <button onClick={() => setRows(3 * rows)}>Show more of the {eigenvalues.length}</button>
      )}
    </>
  );
}

interface Props {
  readonly summary: Summary;
  readonly picked?: number;
  readonly sensitivity?: readonly [number, number];
}

export function SpectrumTable({ summary, picked, sensitivity }: Props): ReactNode {
  const { eigenvalues, density, endpoints, spectrum, tolerance } = summary;
  const facts = [
    ['Left end', endpoints && describeEndpoint(endpoints[0])],
    ['Right end', endpoints && describeEndpoint(endpoints[1])],
    ['Spectrum', spectrum && describeSpectrum(spectrum)],
    [
      `Sensitivity of eigenvalue ${picked} to the conditions`,
      sensitivity && `left ${shortNumber(sensitivity[0])}, right ${shortNumber(sensitivity[1])}`,
    ],
  ].filter(([, words]) => words);
  return (
    <div className="spectrum" role="group" aria-label="The spectrum" tabIndex={0}>
      {eigenvalues.length > 0 && <Eigenvalues summary={summary} picked={picked} />}
      {eigenvalues.length === 0 && !spectrum && <p>No eigenvalue was found.</p>}
      {!!density?.length && (
        <table aria-label="Spectral function">
          <thead>
            <tr>
              <th>t</th>
              <th>ρ(t)</th>
            </tr>
          </thead>
          <tbody>
            {density.map(({ t, rho }, i) => (
              <tr key={i}>
                <td>{shortNumber(t, 8)}</td>
                <td>{formatEstimated({ value: rho, errorEstimate: tolerance })}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {facts.length > 0 && (
        <dl>
          {facts.map(([term, words]) => (
            <div key={term}>
              <dt>{term}</dt>
              <dd>{words}</dd>
            </div>
          ))}
        </dl>
      )}
    </div>
  );
}
