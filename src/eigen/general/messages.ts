// What is said about the eigenpairs that were found.
import { short } from '../../bvp/refusal.ts';
import type { Diagnostic } from '../../language/problem.ts';
import type { Complex } from '../../numerics/complex.ts';
import type { Pair } from './cluster.ts';
import type { Loss, Shortfall } from './refine.ts';

export interface Dropped {
  readonly reason: Loss;
  readonly guesses: readonly Complex[];
}

export interface Remarks {
  readonly index: number;
  readonly shortfall?: Shortfall;
  readonly flaw?: Pair['flaw'];
  /** The larger of the eigenvalue's and the eigenfunction's. */
  readonly error: number;
}

export const shown = ({ re, im }: Complex): string =>
  im === 0 ? short(re, 6) : `${short(re, 6)} ${im < 0 ? '-' : '+'} ${short(Math.abs(im), 6)}i`;

const SHORTFALLS: Record<Shortfall, readonly [code: string, advice: string]> = {
  'fixed-mesh': ['fixed-mesh', 'The mesh is fixed: give it more intervals, or let it adapt.'],
  'mesh-limit': [
    'mesh-limit',
    'The mesh would need more intervals than the limit. Loosen the tolerance, raise max_intervals, or use a method of higher order.',
  ],
  stalled: [
    'stalled',
    'Finer meshes no longer help; the eigenfunction may be too rough at an end or at a singular point. Loosen the tolerance.',
  ],
  sensitive: [
    'sensitive-eigenvalue',
    'The mesh resolves the eigenfunction, but rounding errors move the result by that much: it is very sensitive. Loosen the tolerance.',
  ],

  'work-limit': ['work-limit', 'The limit on work was reached. Ask for fewer eigenvalues, or loosen the tolerance.'],
  stopped: ['stopped', 'The solver was stopped.'],
};

const FLAWS: Record<NonNullable<Pair['flaw']>, readonly [Diagnostic['severity'], code: string, text: string]> = {
  multiple: [
    'info',
    'multiple-eigenvalue',
    'multiple, or closer to another than the tolerance. Its eigenfunctions are one orthonormal basis of many, and the tolerance holds for their span.',
  ],
  mixed: [
    'info',
    'eigenvalue-cluster',
    'in a cluster so tight that rounding errors mix the eigenfunctions. The tolerance holds for their span.',
  ],
  defective: [
    'warning',
    'defective-eigenvalue',
    'defective, or nearly so: the eigenfunctions of a multiple eigenvalue coincide. A change of size e in the problem moves it by about the square root of e, or more.',
  ],
};

function listed(remarks: readonly Remarks[]): string {
  const indices = remarks.map(({ index }) => index);
  return `${indices.length > 1 ? 'indices' : 'index'} ${indices.slice(0, 8).join(', ')}${indices.length > 8 ? ', …' : ''}`;
}

/** One message for each kind of remark. */
export function diagnosticsOf(all: readonly Remarks[]): Diagnostic[] {
  const shortfalls = Object.entries(SHORTFALLS).flatMap(([kind, [code, advice]]): Diagnostic[] => {
    const remarks = all.filter(({ shortfall }) => shortfall === kind);
    const error = remarks.reduce((most, remark) => Math.max(most, remark.error), 0);
    const message = `The tolerance is not met at the ${listed(remarks)}: the error may be ${short(error, 2)}. ${advice}`;
    return remarks.length > 0 ? [{ severity: 'warning', code, message }] : [];
  });
  const flaws = Object.entries(FLAWS).flatMap(([kind, [severity, code, text]]): Diagnostic[] => {
    const remarks = all.filter(({ flaw }) => flaw === kind);
    return remarks.length > 0
      ? [{ severity, code, message: `The eigenvalue at the ${listed(remarks)} is ${text}` }]
      : [];
  });
  return [...shortfalls, ...flaws];
}

/** For the guesses of clusters that gave no eigenpair, by the reason. */
export function droppedDiagnostics(dropped: readonly Dropped[]): Diagnostic[] {
  return [...new Set(dropped.map(({ reason }) => reason))].map((kind) => {
    const guesses = dropped.flatMap(({ reason, guesses: values }) => (reason === kind ? values : []));
    const where = `near ${guesses.slice(0, 3).map(shown).join(', ')}${guesses.length > 3 ? ', …' : ''}`;
    if (kind !== 'unconfirmed')
      return {
        severity: 'warning',
        code: SHORTFALLS[kind][0],
        message: `What lies ${where} could not be refined, and is left out. ${SHORTFALLS[kind][1]}`,
      };
    const message = `What seemed an eigenvalue ${where} was not found again on finer meshes, and is left out. It is spurious, or too sensitive for double precision.`;
    return { severity: 'warning', code: 'unconfirmed-eigenvalue', message };
  });
}
