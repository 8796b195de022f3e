// The five kinds of component behind the one driver. docs/components.md has an example of each.
import type { Diagnostic } from '../language/problem.ts';
import type { Settings } from '../language/settings.ts';
import type { BlockSystem } from '../numerics/blocks.ts';
import type { Outcome } from '../outcome.ts';
import type { Component } from '../registry.ts';
import type { Piecewise } from './piecewise.ts';
import type { System } from './system.ts';

/** Why a Newton correction could not be computed. */
export type Breakdown = 'not-finite' | 'singular';

/** What a result holds besides the solution. `components` adds to the scheme's choices. */
export type Findings = Pick<Outcome, 'components' | 'coefficients' | 'mesh'>;

/** The algebraic equations R(u) = 0 of a discretization on one mesh. It is of no use once its solve has returned. */
export interface DiscreteProblem {
  /** The unknowns u that come closest to a guess on any mesh; zeros without one. */
  start(guess: Piecewise | undefined): Float64Array;
  /** Factors the Jacobian J at u, and writes the Newton correction -J⁻¹ R(u). */
  linearise(u: Float64Array, correction: Float64Array): Breakdown | undefined;
  /** Writes -J⁻¹ R(u) with the Jacobian as last factored. */
  correct(u: Float64Array, correction: Float64Array): Breakdown | undefined;
  /** Writes weights with which a correction's Euclidean norm is about its typical |change| / (1 + |value|). */
  weigh(u: Float64Array, weights: Float64Array): void;
  /** May share its memory with u. */
  solution(u: Float64Array): Piecewise;
  /** The factored system for the states at the nodes, where the method has one. */
  readonly blocks?: BlockSystem;
  findings?(u: Float64Array): Findings;
  /** Asked where the tolerance was not met: the cause, if it lies in the method itself. */
  shortcoming?(): Pick<Diagnostic, 'code' | 'message'> | undefined;
}

/** A discretization with its options settled for one problem. */
export interface Scheme {
  /** The power of h with which the largest error falls, between the nodes too. */
  readonly order: number;
  /** The same for the defect. */
  readonly defectOrder: number;
  /** The Legendre terms of its solutions. */
  readonly terms: number;
  /** The options as settled, for the result. */
  readonly choices: Readonly<Record<string, string | number>>;
  discretize(mesh: Float64Array): DiscreteProblem;
  /** For a method that adapts something else than the mesh: takes the place of the mesh strategy. Named `fixed`, it is never overruled. */
  readonly adaptation?: Omit<MeshStrategy, 'description' | 'source'>;
}

export interface Discretization extends Component {
  /** Whether it needs a system in which no order is above 1. */
  readonly firstOrder?: boolean;
  prepare(system: System, settings: Settings): Scheme;
}

/** An error or a defect, measured. */
export interface Estimate {
  /** The largest |error| / (1 + |value|) of the unknown functions and constants. */
  readonly largest: number;
  /** The largest ratio of such an error to its tolerance. */
  readonly excess: number;
  /** For each interval of the solution's mesh, the excess that arises there. The largest is at least `excess`. */
  readonly shares: Float64Array;
  /** The power of h with which a share falls where the solution is smooth. */
  readonly order: number;
  /** Marks the intervals in which the solution does not look smooth. */
  readonly rough?: Int32Array;
  /** A better solution, where one came as a by-product: the next mesh starts from it. */
  improved?(): Piecewise;
  at(t: number): number;
}

/** The discrete problem on one mesh, solved. */
export interface Solved {
  readonly system: System;
  readonly settings: Settings;
  readonly scheme: Scheme;
  readonly problem: DiscreteProblem;
  readonly unknowns: Float64Array;
  readonly solution: Piecewise;
}

export interface Estimator extends Component {
  estimate(solved: Solved): Estimate;
}

export interface MeshStart {
  readonly system: System;
  readonly settings: Settings;
  readonly scheme: Scheme;
  /** The guess on a coarse mesh; absent for a linear problem. */
  readonly guess?: Piecewise;
}

export interface MeshStep extends Solved {
  readonly mesh: Float64Array;
  readonly estimate: Estimate;
  /** The meshes so far, this one last. */
  readonly history: readonly { readonly intervals: number; readonly excess: number }[];
  readonly maxIntervals: number;
}

/** The driver adds the system's fixed points to every mesh that lacks them. */
export interface MeshStrategy extends Component {
  /** The default is uniform between fixed points and fine at narrow features. The user's own first mesh overrides it. */
  first?(start: MeshStart): Float64Array;
  /** Nothing ends the adaptation. */
  next(step: MeshStep): Float64Array | undefined;
  /** Asks for another mesh although the estimate is small enough. */
  unsettled?(step: MeshStep): boolean;
}

export interface Measures {
  error(): Estimate;
  defect(): Estimate;
}

/** Decides what the mesh is adapted to. */
export interface Control extends Component {
  /** What `solved` promises. */
  readonly promise: 'error' | 'defect';
  /** Starts one adaptation. The function returned gives, on each mesh, the estimate whose excess must be small. */
  start(): (measures: Measures) => Estimate;
}

export type NewtonFailure = Breakdown | 'diverged' | 'iterations' | 'stopped';

export interface NewtonOptions {
  /** The size of the remaining error, in the problem's weights, at which to stop. */
  readonly accuracy: number;
  /** Jacobians. */
  readonly maxIterations: number;
  /** To be called after each step, with its undamped norm. Stop where it returns false. */
  report(norm: number, damping: number): boolean;
}

export interface NewtonVariant extends Component {
  /** Improves u in place, and leaves the best iterate there where it fails. */
  solve(problem: DiscreteProblem, u: Float64Array, options: NewtonOptions): NewtonFailure | undefined;
}
