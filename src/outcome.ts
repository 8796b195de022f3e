// What a solver is given, and what it hands back. result.ts puts the user's names on it.
import type { Diagnostic, Model, Span } from './language/problem.ts';
import type { EndClass, Settings } from './language/settings.ts';

export type Status = 'solved' | 'inaccurate' | 'failed' | 'invalid';

/** The unknown functions of a solution, an iterate or an eigenfunction, in the user's variable. */
export interface Functions {
  /** Any derivative of `model.functions[index]`, anywhere in the interval. Not finite where it is unbounded. */
  value(index: number, order: number, x: number): number;
  imag?(index: number, order: number, x: number): number;
  /** Ascending and finite. */
  readonly mesh: ArrayLike<number>;
  /** The finite part of the interval that is worth plotting. */
  readonly window: readonly [number, number];
  /** The unknown constants. */
  readonly constants?: ArrayLike<number>;
  /** The parameters, where they differ from the task's: along a branch or a continuation. */
  readonly parameters?: ArrayLike<number>;
  /** The estimate of the largest |error| / (1 + |value|) among the functions at x. */
  errorAt?(x: number): number;
  defectAt?(x: number): number;
  /** What came to light only when they were computed, for eigenfunctions. */
  readonly diagnostics?: readonly Diagnostic[];
}

/** `F` is `Functions` for the solvers, and the named `Curves` for the library's users. */
export interface Eigenpair<F = Functions> {
  readonly index: number;
  readonly value: number;
  readonly imag: number;
  /** |error| / (1 + |value|). */
  readonly errorEstimate: number;
  /** The eigenvalue's rate of change with the angle of the condition at the left and the right end. */
  sensitivity?(): readonly [number, number];
  /** The successive approximations. */
  readonly history?: readonly { readonly value: number; readonly miss?: number; readonly intervals?: number }[];
  /** May be computed on first use. */
  eigenfunction(): F;
}

export interface Endpoint {
  readonly type: EndClass;
  readonly oscillatory: 'never' | 'always' | 'above-threshold';
  readonly threshold?: number;
  readonly uncertain?: boolean;
}

export interface Spectrum {
  /** null where all of it is discrete. */
  readonly continuousFrom: number | null;
  readonly count: number | 'infinite';
  /** Whether the eigenvalues fall as the index rises, so that the continuous part lies below `continuousFrom`. */
  readonly descending?: boolean;
}

export interface Conditioning {
  readonly kappa: number;
  readonly kappa1: number;
  readonly kappa2: number;
  readonly gamma1: number;
  readonly sigma: number;
  /** One sentence on what they mean for this problem. */
  readonly meaning: string;
}

export interface Branch<F = Functions> {
  readonly parameter: string;
  /** In order along the branch; `norm` is the largest magnitude of the first unknown function. */
  readonly points: readonly {
    readonly parameter: number;
    readonly norm: number;
    readonly fold?: boolean;
    solution(): F;
  }[];
  readonly folds: readonly number[];
}

export interface Stats {
  /** Points at which the equations or coefficients were evaluated. */
  readonly evaluations: number;
  readonly newtonIterations: number;
  /** The number of intervals of each mesh. */
  readonly meshes: readonly number[];
}

export interface Outcome<F = Functions> {
  readonly status: Status;
  /** Holds an error or a warning wherever the status is not `solved`; `info` says what was done unasked. */
  readonly diagnostics: readonly Diagnostic[];
  readonly kind?: 'boundary-value' | 'sturm-liouville' | 'eigenvalue';
  /** What was used, by the setting's key. */
  readonly components?: Readonly<Record<string, string | number>>;
  /** The answer to a boundary value problem, or the best iterate. */
  readonly solution?: F;
  readonly mesh?: ArrayLike<number>;
  readonly errorEstimate?: number;
  /** Computed on first use. */
  readonly defect?: () => number;
  /** Computes them; the result does that on first use. */
  readonly conditioning?: () => Conditioning | undefined;
  /** Conditions that continuity at a singular end implies, in the problem language. */
  readonly derivedConditions?: readonly string[];
  readonly branch?: Branch<F>;
  /** By function name: the c_k of Σ c_k T_k, with the interval mapped to [-1, 1]. */
  readonly coefficients?: Readonly<Record<string, readonly number[]>>;
  readonly eigenvalues?: readonly Eigenpair<F>[];
  readonly endpoints?: readonly [Endpoint, Endpoint];
  readonly spectrum?: Spectrum;
  /** Ascending in t. A jump on a curve is two entries with the same t. */
  readonly density?: readonly { readonly t: number; readonly rho: number }[];
  /** Sturm-Liouville: q/w at x, over which the eigenvalues are levels. */
  readonly potential?: (x: number) => number;
  /** Sturm-Liouville: the Prüfer angles' mismatch over pi, which is k at the eigenvalue with index k. */
  readonly missDistance?: (lambda: number) => number;
  readonly stats?: Stats;
}

/** `solution()` is a snapshot: call it inside the callback, and keep what it returns as long as you like. */
export type Progress<F = Functions> =
  | {
      readonly type: 'newton';
      readonly iteration: number;
      readonly norm: number;
      readonly damping: number;
      solution(): F;
    }
  | { readonly type: 'mesh'; readonly intervals: number; readonly errorEstimate: number; solution?(): F }
  | { readonly type: 'continuation'; readonly parameter: string; readonly value: number; readonly fraction: number }
  | { readonly type: 'branch'; readonly parameter: number; readonly norm: number }
  | { readonly type: 'eigenvalue'; readonly value: number; readonly done: number; readonly total: number };

export interface Task {
  readonly model: Model;
  /** The value of each of `model.parameters`. */
  readonly parameters: Float64Array;
  /** Valid one by one, without `auto`s; whether they work together is for the solver to say. */
  readonly settings: Settings;
  readonly settingSpans: Readonly<Record<string, Span>>;
  readonly tolerance: number;
  /** A warm start. */
  readonly from?: Functions;
  readonly onProgress?: (event: Progress) => void;
  /** Polled during long work; once it is true the solver returns what it has, with the code `stopped`. */
  readonly shouldStop?: () => boolean;
}
