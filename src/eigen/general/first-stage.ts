// What the first stage hands to the second.
import type { Diagnostic } from '../../language/problem.ts';
import type { Complex } from '../../numerics/complex.ts';
import { EPSILON } from './cluster.ts';
import type { Weight } from './compare.ts';
import type { Seed } from './disc.ts';

/** Eigenvalues that are too close for one to be refined without the others. */
export interface Cluster {
  readonly guesses: readonly Complex[];
  /** The distance to any other eigenvalue, or less. */
  readonly gap: number;
  /** The guesses with their rough eigenfunctions, where there are any. */
  readonly seeds?: readonly Seed[];
  /** The guesses' own error, where it is known, as |error| / (1 + |value|). */
  readonly doubt?: number;
}

export interface Located {
  readonly value: Complex;
  /** As |error| / (1 + |value|). */
  readonly error: number;
}

export interface Search {
  readonly clusters: readonly Cluster[];
  /** Picks and numbers the wanted ones, from each cluster's refined eigenvalues. */
  select<T extends Located>(refined: readonly (readonly T[])[]): { index: number; pair: T }[];
  readonly weight?: (value: Complex) => Weight;
  readonly diagnostics: readonly Diagnostic[];
  /** Whether no wanted eigenvalue is missing. */
  readonly isComplete: boolean;
}

/** Below this relative distance, rounding errors mix eigenfunctions by more than the tolerance. */
export const closenessFor = (tolerance: number): number => Math.max(1e-4, (300 * EPSILON) / tolerance);
