// `npm run bench:estimators`: the experiment of Boisvert, Muir and Spiteri (2013). MIRK solves three test problems
// under defect control, and four estimators then judge the global error of that one solution. The table gives each
// estimate over the true error, and its time over that of the solve, as ranges over the tolerances.
import { cpus } from 'node:os';
import { ESTIMATORS } from '../src/bvp/components.ts';
import { compile, solve, type Estimator, type Problem, type Result, type Solved } from '../src/index.ts';

const NAMES = ['richardson', 'higher-order', 'deferred-correction', 'conditioning'];
const ORDERS = { 2: [1e-3, 1e-4], 4: [1e-4, 1e-6, 1e-8], 6: [1e-4, 1e-6, 1e-8] };
const MOST_ROUNDS = 100;

const PROBLEMS = {
  20: `eps*y'' + y'^2 = 1; x in [0, 1]; eps = 0.05; guess y = 1/2
       y(0) = 1 + eps*log(cosh(0.745/eps)); y(1) = 1 + eps*log(cosh(0.255/eps))`,
  21: `eps*y'' = y + y^2 - exp(-2*x/sqrt(eps)); x in [0, 1]; eps = 1e-4; guess y = 1/2
       y(0) = 1; y(1) = exp(-1/sqrt(eps))`,
  33: `eps*f'''' + f*f''' + g*g' = 0; eps*g'' + f*g' - f'*g = 0; x in [0, 1]; eps = 5e-3
       f(0) = f(1) = 0; f'(0) = f'(1) = 0; g(0) = -1; g(1) = 1; guess g = 2*x - 1`,
};

/** At ten points of each interval. */
function trueError(problem: Problem, result: Result, reference: Result): number {
  const mesh = Array.from(result.solution!.mesh);
  const points = mesh.slice(1).flatMap((x, i) => Array.from({ length: 10 }, (_, p) => x - (p / 10) * (x - mesh[i])));
  const errors = problem.model!.functions.flatMap(({ name }) =>
    points.map((x) => {
      const value = reference.evaluate(name, x);
      return Math.abs(result.evaluate(name, x) - value) / (1 + Math.abs(value));
    }),
  );
  return errors.reduce((a, b) => Math.max(a, b));
}

function bestTime(work: () => unknown): number {
  let best = Number.MAX_VALUE;
  for (let round = 0; round < MOST_ROUNDS && round * best < 500; round++) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** For each estimator: its ratio to the true error, and its share of the time. */
function measure(problem: Problem, reference: Result, order: number, tolerance: number): [number, number][] {
  let last: Solved | undefined;
  // The solve itself estimates nothing; this only keeps its last discrete problem.
  const keeper: Estimator = {
    name: 'none',
    description: '',
    source: '',
    estimate(solved) {
      last = solved;
      return { largest: 0, excess: 0, shares: new Float64Array(solved.solution.intervals), order, at: () => 0 };
    },
  };
  const settings = { discretization: 'mirk', control: 'defect', estimator: keeper, order, tolerance };
  const time = bestTime(() => solve(problem, { settings }));
  const result = solve(problem, { settings });
  if (result.status !== 'solved') throw new Error(`order ${order} at ${tolerance}: ${result.diagnostics[0].message}`);
  const error = trueError(problem, result, reference);
  return NAMES.map((name) => {
    const estimator = ESTIMATORS.find((one) => one.name === name)!;
    return [estimator.estimate(last!).largest / error, bestTime(() => estimator.estimate(last!)) / time];
  });
}

function span(values: readonly number[], digits: number): string {
  const [low, high] = [Math.min(...values), Math.max(...values)].map((value) => Number(value.toPrecision(digits)));
  return low === high ? String(low) : `${low} to ${high}`;
}

console.log(`${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log(`| Problem | Order | ${NAMES.map((name) => `\`${name}\``).join(' | ')} |`);
console.log(`|${' --- |'.repeat(NAMES.length + 2)}`);
for (const [number, text] of Object.entries(PROBLEMS)) {
  const problem = compile(text);
  // Gauss collocation, far more accurate than any solution that is judged.
  const reference = solve(problem, { settings: { tolerance: 1e-13 } });
  if (reference.status !== 'solved') throw new Error(`problem ${number}: ${reference.diagnostics[0].message}`);
  for (const [order, tolerances] of Object.entries(ORDERS)) {
    const runs = tolerances.map((tolerance) => measure(problem, reference, Number(order), tolerance));
    const cells = NAMES.map((_, e) => {
      const [ratios, costs] = [0, 1].map((part) => runs.map((run) => run[e][part]));
      return `${span(ratios, 2)}; ${span(
        costs.map((cost) => Math.ceil(100 * cost)),
        2,
      )} %`;
    });
    console.log(`| ${number} | ${order} | ${cells.join(' | ')} |`);
  }
}
