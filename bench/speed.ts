// `npm run bench`: warm solves with default settings, beside SciPy in the same run. The native codes' times were
// taken together with SciPy's on another machine, and are scaled by the ratio of SciPy's two geometric means.
// With --cases it lists every case; with --no-scipy it leaves the native times unscaled.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { compile, solve, type SolveOptions } from 'twopoint';
import { excessOf, loadCases, type Case } from './cases.ts';
import { timeScipy } from './scipy.ts';

const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const figure = (value: number): string => String(Number(value.toPrecision(value < 100 ? 2 : 3)));

/** The best of at least `least` calls, and of as many as fit into the time. */
function best(work: () => unknown, milliseconds: number, least: number = 1): number {
  let shortest = Infinity;
  for (let count = 0, end = performance.now() + milliseconds; count < least || performance.now() < end; count++) {
    const start = performance.now();
    work();
    shortest = Math.min(shortest, performance.now() - start);
  }
  return shortest;
}

function holds(known: Case): boolean {
  const result = solve(known.text);
  if ([known.status].flat().includes(result.status) && (result.status !== 'solved' || excessOf(known, result) <= 1))
    return true;
  console.error(`${known.name} does not hold, so its time does not count.`);
  process.exitCode = 1;
  return false;
}

function timeCases(cases: readonly Case[]): Map<Case, number> {
  const problems = cases.map(({ text }) => compile(text));
  const times = cases.map(() => Infinity);
  for (let round = 0; round < 4; round++)
    problems.forEach(
      (problem, i) =>
        (times[i] = Math.min(
          times[i],
          best(() => solve(problem), 25),
        )),
    );
  return new Map(cases.map((known, i) => [known, times[i]]));
}

const inNewProcess = (script: string): unknown =>
  JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }));

/** The array memory that a process's first solve leaves allocated. */
function memoryOf(text: string, settings: SolveOptions['settings']): number {
  return inNewProcess(`import { compile, solve } from 'twopoint';
    const problem = compile(${JSON.stringify(text)});
    const before = process.memoryUsage().arrayBuffers;
    solve(problem, { settings: ${JSON.stringify(settings)} });
    console.log(process.memoryUsage().arrayBuffers - before);`) as number;
}

/**
 * How much longer each job takes than the one before, and the last one's best time. The jobs take turns, and a ratio is
 * the median of the rounds' own: a shared machine has slow spells, and two best times may come from different ones.
 */
function inTurns(timings: readonly (() => number)[]): { ratios: number[]; last: number } {
  const rounds = Array.from({ length: 17 }, () => timings.map((timing) => timing()));
  return {
    ratios: timings.slice(1).map((_, i) => median(rounds.map((times) => times[i + 1] / times[i]))),
    last: Math.min(...rounds.map((times) => times[timings.length - 1])),
  };
}

/** On fixed meshes, in batches of the same total length: one short solve can catch a quiet moment that no long one can. */
function growth(text: string): string {
  const problem = compile(text);
  const sizes = [1e3, 1e4, 1e5].map((intervals) => ({ mesh: 'fixed', intervals }));
  const memory = sizes.map((settings) => memoryOf(text, settings));
  const { ratios, last } = inTurns(
    sizes.map((settings) => () => {
      const count = 1e5 / settings.intervals;
      const batch = (): void => {
        for (let call = 0; call < count; call++) solve(problem, { settings });
      };
      return best(batch, 0) / count;
    }),
  );
  const listed = (values: readonly number[]): string => values.map((value) => value.toFixed(1)).join(' and ');
  return `${listed(ratios)} times the time, ${listed([1, 2].map((i) => memory[i] / memory[i - 1]))} times the memory; ${figure(last)} ms at the last`;
}

function highOverLow(text: string): string {
  const problems = [10, 10_000].map((index) => compile(`${text}; find ${index}`));
  const { ratios } = inTurns(problems.map((problem) => () => best(() => solve(problem), 50)));
  return `${figure(ratios[0])} times the time`;
}

function chain(count: number): string {
  const u = (j: number): string => (j < 1 || j > count ? '0' : `u${j}`);
  const lines = Array.from(
    { length: count },
    (_, i) =>
      `${u(i + 1)}'' = 10*(2*${u(i + 1)} - ${u(i)} - ${u(i + 2)}) + ${u(i + 1)}^3 - 1; ${u(i + 1)}(0) = 0; ${u(i + 1)}(1) = 0`,
  );
  return [...lines, 'x in [0, 1]'].join('\n');
}

function coldStart(text: string): string {
  const script = `const t0 = performance.now(); const { compile, solve } = await import('twopoint'); const t1 = performance.now();
    const problem = compile(${JSON.stringify(text)}); const t2 = performance.now(); solve(problem);
    console.log(JSON.stringify([t1 - t0, t2 - t1, performance.now() - t2]));`;
  const runs = [0, 1, 2].map(() => inNewProcess(script) as number[]);
  const [load, compiling, solving] = [0, 1, 2].map((part) => figure(Math.min(...runs.map((run) => run[part]))));
  return `load ${load} ms, compile ${compiling} ms, solve ${solving} ms`;
}

const cases = loadCases().filter(holds);
const times = timeCases(cases);
const ours = (some: readonly Case[]): number => geometricMean(some.map((known) => times.get(known) ?? NaN));
const withPeers = (group: string, ...peers: (keyof NonNullable<Case['peers']>)[]): Case[] =>
  cases.filter((known) => known.group === group && peers.every((peer) => known.peers?.[peer]));
const regular = withPeers('regular', 'scipy', 'colnew');
const measured = process.argv.includes('--no-scipy') ? regular.map(({ peers }) => peers?.scipy) : timeScipy(regular);
const scale = geometricMean(
  regular.flatMap(({ peers }, i) => (measured[i] ? [measured[i] / (peers?.scipy ?? NaN)] : [])),
);
const theirs = (some: readonly Case[], peer: keyof NonNullable<Case['peers']>): number =>
  scale * geometricMean(some.map(({ peers }) => peers?.[peer] ?? NaN));
const scipy = theirs(regular, 'scipy');
const versus = (some: readonly Case[], peer: 'colnew' | 'matslise'): string =>
  `${figure(ours(some))} ms, ${figure(ours(some) / theirs(some, peer))} times ${peer === 'colnew' ? 'COLNEW' : 'Matslise'} (${figure(theirs(some, peer))} ms)`;
const [layers, eigen] = [withPeers('layers', 'colnew'), withPeers('eigen', 'sledge', 'matslise')];
const [slowest, longest] = [...times].reduce((a, b) => (b[1] > a[1] ? b : a));
const bratu = "y'' + exp(y) = 0; x in [0, 1]; y(0) = 0; y(1) = 0";
const [small, large] = [10, 50]
  .map((count) => compile(chain(count)))
  .map((problem) => best(() => solve(problem), 3000));

const rows = [
  [
    'SciPy on the regular cases',
    `${figure(scipy)} ms (${measured.filter(Boolean).length} of ${regular.length} met the tolerance)`,
  ],
  [
    `${regular.length} regular cases`,
    `${versus(regular, 'colnew')}; ${figure(scipy / ours(regular))} times faster than SciPy`,
  ],
  [`${layers.length} thin-layer cases`, versus(layers, 'colnew')],
  [`${eigen.length} regular eigenvalue cases`, versus(eigen, 'matslise')],
  [
    `The slowest of all ${cases.length} cases`,
    `${figure(longest)} ms (${slowest.name}), ${figure(longest / scipy)} times SciPy's mean`,
  ],
  ["1,000 to 10,000 to 100,000 intervals, Bratu's problem", growth(bratu)],
  ['The same for a linear problem', growth("0.01y'' = y + x; x in [0, 1]; y(0) = 1; y(1) = 0")],
  [
    'Index 10,000 against index 10, on a regular problem',
    highOverLow("-y'' + exp(x)*y = lambda*y; x in [0, pi]; y(0) = 0; y(pi) = 0"),
  ],
  ['The same for the harmonic oscillator on the whole line', highOverLow("-y'' + x^2*y = lambda*y; x in (-inf, inf)")],
  ['The same for hydrogen', highOverLow("-y'' + (2/x^2 - 1/x)*y = lambda*y; x in (0, inf)")],
  ["The same for Legendre's equation", highOverLow("-((1 - x^2)*y')' = lambda*y; x in (-1, 1)")],
  ['Compiling a case, warm', `${figure(geometricMean(cases.map(({ text }) => best(() => compile(text), 5, 3))))} ms`],
  ["Bratu's problem in a new process", coldStart(bratu)],
  ['A chain of 10 and of 50 nonlinear second-order equations', `${figure(small)} ms and ${figure(large)} ms`],
];
if (process.argv.includes('--cases'))
  regular.forEach(({ name }, i) => console.log(`${name}  SciPy ${figure(measured[i] ?? NaN)} ms`));
if (process.argv.includes('--cases'))
  for (const [{ name, peers }, time] of times)
    console.log(`${name}  ${figure(time)} ms  ${JSON.stringify(peers ?? {})}`);
console.log(
  `${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n\n| Work | Result |\n| --- | --- |`,
);
for (const row of rows) console.log(`| ${row.join(' | ')} |`);
