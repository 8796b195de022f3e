// The solver's settings, under their names in the text. An absent one is `auto`.

export const DEFAULT_TOLERANCE = 1e-8;

export type ComponentKind = 'discretization' | 'mesh' | 'estimator' | 'control' | 'newton';

/** The names that each kind of component can have; the registries supply them. */
export type ComponentNames = Readonly<Record<ComponentKind, readonly string[]>>;

/** What the settings know of a caller's own component. */
export interface Named {
  readonly name: string;
}

export type EndClass = 'regular' | 'limit-circle' | 'limit-point';

export interface Settings {
  readonly tolerance?: number;
  /** `tolerance(y')`, and so on. */
  readonly [component: `tolerance(${string})`]: number | undefined;
  readonly discretization?: string | Named;
  readonly mesh?: string | Named;
  readonly estimator?: string | Named;
  readonly control?: string | Named;
  readonly newton?: string | Named;
  readonly stages?: number;
  readonly points?: 'gauss' | 'lobatto' | 'radau' | 'equidistant' | readonly number[];
  readonly order?: number;
  readonly degree?: number;
  readonly samples?: number;
  readonly intervals?: number;
  readonly initial_mesh?: readonly number[];
  readonly max_intervals?: number;
  readonly max_iterations?: number;
  readonly stretch?: number;
  readonly infinity?: 'map' | 'truncate';
  readonly match?: number;
  readonly max_steps?: number;
  /** Overrides the classification of an end of a Sturm-Liouville problem. */
  readonly left_end?: EndClass;
  readonly right_end?: EndClass;
  /** Whether to compute the conditioning constants even where no component needs them. */
  readonly conditioning?: 'on' | 'off';
}
