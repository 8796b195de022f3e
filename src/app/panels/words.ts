// A result in words.
import type { Endpoint, Spectrum } from '../../outcome.ts';
import type { Summary } from '../engine/summary.ts';
import { counted, formatDuration, formatError, shortNumber } from '../format.ts';
import { headingOf } from '../gallery/heading.ts';

export const KIND_LABELS = {
  discretization: 'Discretization',
  mesh: 'Mesh strategy',
  estimator: 'Error estimator',
  control: 'Control',
  newton: 'Newton',
} as const;

export const STATUS_WORDS = {
  solved: 'Solved',
  inaccurate: 'Not accurate enough',
  failed: 'Not solved',
  invalid: 'Cannot be solved as written',
} as const;

export function describeCost({
  status,
  errorEstimate,
  tolerance,
  intervals,
  milliseconds,
  components,
}: Summary): string {
  if (status === 'invalid') return '';
  const controlled = components?.control === 'defect' ? 'defect tolerance' : 'tolerance';
  return [
    errorEstimate !== undefined &&
      `error estimate ${formatError(errorEstimate)} (${controlled} ${shortNumber(tolerance)})`,
    intervals !== undefined && counted(intervals, 'interval'),
    formatDuration(milliseconds),
  ]
    .filter(Boolean)
    .join(' · ');
}

export function describeMethod({ components = {} }: Summary): string {
  const { discretization, stages, points, order, degree, mesh, estimator } = components;
  const at =
    stages !== undefined &&
    `${stages} ${typeof points === 'string' && /^[a-z]/.test(points) ? `${points[0].toUpperCase()}${points.slice(1)} ` : ''}point${stages === 1 ? '' : 's'}`;
  const detail = at || (order !== undefined && `order ${order}`) || (degree !== undefined && `degree ${degree}`);
  return [
    discretization !== undefined && (detail ? `${discretization} (${detail})` : discretization),
    mesh !== undefined && `${mesh} mesh`,
    estimator !== undefined && `${estimator} estimator`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function describeEndpoint({ type, oscillatory, threshold, uncertain }: Endpoint): string {
  const above = threshold === undefined ? 'a threshold' : shortNumber(threshold, 6);
  const waves = {
    never: 'never oscillatory',
    always: 'always oscillatory',
    'above-threshold': `oscillatory above ${above}`,
  };
  const words = type === 'regular' ? 'regular' : `${type.replace('-', ' ')}, ${waves[oscillatory]}`;
  return uncertain ? `${words} (uncertain)` : words;
}

export function describeSpectrum({ continuousFrom, count }: Spectrum): string {
  const many =
    count === 'infinite'
      ? 'infinitely many eigenvalues'
      : count === 0
        ? 'no eigenvalues'
        : counted(count, 'eigenvalue');
  if (continuousFrom === null) return `discrete, with ${many}`;
  if (continuousFrom === -Infinity) return 'continuous, without a lower bound';
  return `continuous from ${shortNumber(continuousFrom, 8)}, with ${many} below`;
}

const statementsOf = (text: string): string[] =>
  headingOf(text)
    .body.split('\n')
    .map((line) => line.trim().replace(/(=.*) in \[.*\]$/, '$1'))
    .filter(Boolean);

const settingIn = (line: string): string[] => /^set\s+([^\s=]+)/.exec(line)?.slice(1) ?? [];

/** What sets a text apart among some: the lines that not all have, and the settings that only others make. */
export function distinction(text: string, all: readonly string[]): string {
  const own = statementsOf(text);
  const others = all.map(statementsOf);
  const made = own.flatMap(settingIn);
  const left = [...new Set(others.flat().flatMap(settingIn))].filter((key) => !made.includes(key));
  const lines = own.filter((line) => !others.every((statements) => statements.includes(line)));
  return [...lines.map((line) => line.replace(/^set\s+/, '')), ...left.map((key) => `default ${key}`)].join('; ');
}
