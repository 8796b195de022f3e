// Problems with known answers, for the tests and the benchmark. Each says in `source` where its answer comes from.
import { readdirSync, readFileSync } from 'node:fs';
import type { Result } from '../src/index.ts';

type Values = Record<string, number[]>;

export interface Case {
  readonly name: string;
  readonly group: string;
  readonly text: string;
  readonly status: string | string[];
  readonly tolerance?: number;
  /** Of the known answer. */
  readonly uncertainty?: number;
  readonly at?: number[];
  readonly values?: Values;
  readonly constants?: Record<string, number>;
  readonly eigenvalues?: { index: number; value: number; values?: Values }[];
  readonly functionTolerance?: number;
  readonly eigenvalueSet?: { value: number; imag: number }[];
  readonly density?: { t: number; rho: number }[];
  readonly folds?: number[];
  readonly endpoints?: string[];
  readonly spectrum?: { continuousFrom: number | null; count: number | 'infinite' };
  /** A pattern that the messages must match. */
  readonly mentions?: string;
  /** Milliseconds of other solvers, where they pass, all from one run on one machine. */
  readonly peers?: Partial<Record<'scipy' | 'colnew' | 'sledge' | 'matslise', number>>;
}

/** From the project's root. */
export function loadCases(): Case[] {
  return readdirSync('bench/cases').flatMap((file) => {
    const group = file.replace('.json', '');
    const cases = JSON.parse(readFileSync(`bench/cases/${file}`, 'utf8')) as Record<string, Case>;
    return Object.entries(cases).map(([name, known]) => ({ ...known, group, name: `${group}/${name}` }));
  });
}

const mixed = (got: number | undefined, known: number): number =>
  Math.abs((got ?? NaN) - known) / (1 + Math.abs(known));
const sameCount = (got: readonly unknown[] | undefined, known: readonly unknown[] | undefined): number =>
  !known || (got?.length ?? 0) === known.length ? 0 : Infinity;

/** The largest ratio of an error to what the case allows; NaN or infinite where something is missing. */
export function excessOf(known: Case, result: Result): number {
  const at = known.at ?? [];
  const against = (values: Values = {}, valueAt: (name: string, x: number) => number): number =>
    Math.max(0, ...Object.entries(values).flatMap(([name, ys]) => ys.map((y, i) => mixed(valueAt(name, at[i]), y))));
  const found = [...(result.eigenvalues ?? [])];
  const errors = [
    against(known.values, (name, x) => result.evaluate(name, x)),
    ...Object.entries(known.constants ?? {}).map(([name, value]) => mixed(result.constants[name], value)),
    ...(known.density ?? []).map(({ t, rho }) => mixed(result.density?.find((entry) => entry.t === t)?.rho, rho)),
    ...(known.folds ?? []).map((fold, i) => mixed(result.branch?.folds.toSorted((a, b) => a - b)[i], fold)),
    sameCount(result.branch?.folds, known.folds),
    sameCount(found, known.eigenvalues ?? known.eigenvalueSet),
    ...(known.eigenvalues ?? []).map(({ index, value }) =>
      mixed(found.find((pair) => pair.index === index)?.value, value),
    ),
    ...(known.eigenvalueSet ?? []).map(({ value, imag }) => {
      const distances = found.map((pair) => Math.hypot(pair.value - value, pair.imag - imag));
      const nearest = Math.min(...distances);
      found.splice(distances.indexOf(nearest), 1);
      return nearest / (1 + Math.hypot(value, imag));
    }),
  ];
  const functionErrors = (known.eigenvalues ?? []).map(({ index, values }) =>
    Math.min(...[1, -1].map((sign) => against(values, (name, x) => sign * result.evaluate(name, x, index)))),
  );
  return Math.max(
    Math.max(...errors) / ((known.tolerance ?? 1) + (known.uncertainty ?? 0)),
    Math.max(0, ...functionErrors) / (known.functionTolerance ?? 1),
  );
}
