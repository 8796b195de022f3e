// Walks the registries, so that a component is tested by being listed.
import { describe, expect, test } from 'vitest';
import { listComponents, solve } from '../index.ts';
import { CONTROLS, DISCRETIZATIONS, ESTIMATORS, MESH_STRATEGIES, NEWTON_VARIANTS } from './components.ts';
import { CUBIC, errorAt, known, LAYER, pointsOf, ROTATION, trueError } from './methods.testing.ts';

const names = (registry) => registry.map(({ name }) => name);
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** Every way to choose one value for each key. */
const combinations = (choices) =>
  Object.entries(choices).reduce(
    (all, [key, values]) => all.flatMap((settings) => values.map((value) => ({ ...settings, [key]: value }))),
    [{}],
  );

/** The reasons for which the pickers grey out the chosen components. */
const refusalsOf = ({ problem }, settings) =>
  listComponents({ ...problem, settings })
    .filter((one) => one.problem === 'boundary-value' && one.refusal && settings[one.kind] === one.name)
    .map(({ refusal }) => refusal);

function expectRefused(result, reasons) {
  expect(result.status).toBe('invalid');
  const [{ code, message }] = result.diagnostics;
  expect(code).toBe('incompatible-components');
  expect(reasons.filter((reason) => message.includes(reason))).toHaveLength(1);
}

test.each([DISCRETIZATIONS, MESH_STRATEGIES, ESTIMATORS, CONTROLS, NEWTON_VARIANTS].map((kind) => [names(kind), kind]))(
  '%j describe themselves, and none is another under a new name',
  (_, registry) => {
    for (const { description, source } of registry) expect(`${description}|${source}`).toMatch(/^.{20,}\.\|.{10,}$/);
    const verbs = registry.map((one) => one.prepare ?? one.next ?? one.estimate ?? one.start ?? one.solve);
    expect(new Set(verbs).size).toBe(registry.length);
  },
);

describe('on a fixed mesh, the declared order', () => {
  const OPTIONS = { stages: range(1, 12), points: ['gauss', 'lobatto', 'radau', 'equidistant'], order: [2, 4, 6, 8] };
  const wave = (w) => known(`y'' + ${w}^2*y = 0; x in [0, 1]; y(0) = 0; y(1) = sin(${w})`, (x) => Math.sin(w * x));
  const [slow, fast] = [wave(4.7), wave(36.1)];
  const variants = DISCRETIZATIONS.flatMap(({ name, options = [] }) =>
    combinations({
      discretization: [name],
      ...Object.fromEntries(Object.entries(OPTIONS).filter(([key]) => options.includes(key))),
    }),
  ).concat({ discretization: 'collocation', points: [0.1, 0.5, 0.8] });

  test.each(variants.filter((settings) => refusalsOf(slow, settings).length === 0))('%j', (variant) => {
    let declared;
    const estimator = {
      ...ESTIMATORS[0],
      estimate: (solved) => ((declared = solved.scheme.order), ESTIMATORS[0].estimate(solved)),
    };
    // At this tolerance an integrator takes one step to an interval.
    const errorOn = (example, intervals) =>
      trueError(
        solve(example.problem, { settings: { ...variant, estimator, mesh: 'fixed', intervals, tolerance: 1 } }),
        example,
        400,
      );
    errorOn(slow, 2);
    // The last doubling whose errors are well above those of rounding.
    const example = declared > 6 ? fast : slow;
    const errors = [];
    for (const intervals of [3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96]) {
      const error = errorOn(example, intervals);
      if (error < 3e-13) break;
      errors.push(error);
    }
    // With 12 equidistant points the first two terms of the error cancel just above rounding, so that takes two.
    const doublings = variant.points === 'equidistant' && variant.stages === 12 ? 2 : 1;
    const observed = Math.log2(errors.at(-1 - 2 * doublings) / errors.at(-1)) / doublings;
    // One series converges faster than any power.
    const isSpectral = variant.discretization === 'chebyshev';
    expect(Math.abs((isSpectral ? Math.min(observed, declared) : observed) - declared)).toBeLessThan(0.5);
  });
});

describe('estimators on smooth problems', () => {
  const MESHES = {
    collocation: [{ stages: 2 }, { stages: 3, points: 'equidistant' }, { stages: 4, points: 'lobatto' }, { stages: 5 }],
    mirk: [{ order: 2 }, { order: 4 }, { order: 6 }, { order: 8, intervals: 6 }],
    chebyshev: [{ degree: 12 }],
    shooting: [{ tolerance: 1e-4 }],
  };
  const pairs = combinations({ discretization: names(DISCRETIZATIONS), estimator: names(ESTIMATORS) });

  test.each(pairs.filter((pair) => refusalsOf(CUBIC, pair).length === 0))('%j', (pair) => {
    for (const example of [LAYER, CUBIC, ROTATION]) {
      for (const options of MESHES[pair.discretization] ?? [{}]) {
        const settings = { ...pair, mesh: 'fixed', intervals: 16, tolerance: 1e-11, ...options };
        const result = solve(example.problem, { settings });
        const label = `${example.problem.text} ${JSON.stringify(options)}`;
        const points = pointsOf(example, 1000);
        // The estimate is over all unknown functions.
        const other = (x) => Math.abs(result.evaluate('z', x) - Math.cos(4 * x)) / (1 + Math.abs(Math.cos(4 * x)));
        const errors = points.map((x) => Math.max(errorAt(result, example, x), example === ROTATION ? other(x) : 0));
        const largest = Math.max(...errors);
        const [least, most] = pair.estimator === 'conditioning' ? [1, Infinity] : [0.5, 3];
        for (const estimate of [result.errorEstimate, result.solution.errorAt(points[errors.indexOf(largest)])]) {
          expect(estimate / largest, label).toBeGreaterThan(least);
          expect(estimate / largest, label).toBeLessThan(most);
        }
      }
    }
  });
});

describe('every combination solves to the tolerance, or is refused with the reason', () => {
  const tolerance = 1e-5;

  test.each(combinations({ discretization: names(DISCRETIZATIONS), mesh: names(MESH_STRATEGIES) }))('%j', (pair) => {
    const rest = { estimator: names(ESTIMATORS), control: names(CONTROLS), newton: names(NEWTON_VARIANTS) };
    for (const others of combinations(rest)) {
      const chosen = { ...pair, ...others };
      const size = pair.discretization === 'mirk' ? { intervals: 48, order: 6 } : { intervals: 32 };
      const settings = { ...chosen, tolerance, ...(pair.mesh === 'fixed' && size) };
      const reasons = refusalsOf(CUBIC, chosen);
      // A linear problem has no use for Newton's method.
      for (const example of others.newton === NEWTON_VARIANTS[0].name ? [LAYER, CUBIC] : [CUBIC]) {
        const result = solve(example.problem, { settings });
        const label = `${JSON.stringify(others)} ${example.problem.text} ${result.diagnostics[0]?.message}`;
        if (reasons.length > 0) {
          expectRefused(result, reasons);
          continue;
        }
        expect(result.status, label).toBe('solved');
        expect(result.components, label).toMatchObject(chosen);
        expect(result.errorEstimate, label).toBeGreaterThan(0);
        const { promise } = CONTROLS.find(({ name }) => name === others.control);
        expect(promise === 'error' ? trueError(result, example, 40) : result.defect(), label).toBeLessThan(tolerance);
      }
    }
  });
});

describe('every discretization takes each kind of problem, or is refused with the reason', () => {
  const KINDS = {
    'singular end': known("y'' + 2/x*y' + y^5 = 0; x in [0, 1]; y(1) = sqrt(3/4)", (x) => (1 + (x * x) / 3) ** -0.5),
    'algebraic unknown': known("unknown w(x); y' = w; w^3 + w = y^3 + y; x in [0, 1]; y(1) = e", Math.exp),
    jump: known("(if(x < 0.5, 1, 4)*y')' = 0; x in [0, 1]; y(0) = 0; y(1) = 1", (x) =>
      Math.min(1.6 * x, 0.6 + 0.4 * x),
    ),
    'point source': known("y'' = delta(x - 0.5); x in [0, 1]; y(0) = y(1) = 0", (x) => Math.max(-x, x - 1) / 2),
    'infinite interval': known("y'' = y; x in [0, inf); y(0) = 1; y(inf) = 0", (x) => Math.exp(-x), 0, 30),
    'interior condition': known("y''' = y'; x in [0, 1]; y(0) = 1; y(0.3) = exp(0.3); y(1) = e", Math.exp),
    periodic: known("y'' - y = -2*cos(x); x in [0, 2*pi]; y(0) = y(2*pi); y'(0) = y'(2*pi)", Math.cos, 0, 6.28),
    'unknown constant': known("y' = c*y; unknown c = 0.5; x in [0, 1]; y(0) = 1; integral(y) = e - 1", Math.exp),
    'free boundary': known("y'' = 2; unknown L = 1.2; x in [0, L]; y(0) = y'(0) = 0; y(L) = 1", (x) => x * x, 0, 0.99),
    'implicit equation': known("y'' + exp(y'') = y + exp(y); x in [0, 1]; y(0) = 1; y(1) = e", Math.exp),
    'coupled leads': known("y' + z' = 2*y; y' - z' = 0; x in [0, 1]; y(1) = e; z(0) = 0", Math.exp),
  };
  const variants = [
    ...combinations({ discretization: names(DISCRETIZATIONS), estimator: names(ESTIMATORS) }).filter(
      (pair) => refusalsOf(CUBIC, pair).length === 0,
    ),
    ...combinations({ discretization: ['collocation'], points: ['lobatto', 'radau', 'equidistant'] }),
  ];

  test.each(Object.keys(KINDS))('%s', (kind) => {
    const refused = new Set();
    for (const variant of variants) {
      const result = solve(KINDS[kind].problem, { settings: { ...variant, tolerance: 1e-7 } });
      const reasons = refusalsOf(KINDS[kind], variant);
      const label = `${JSON.stringify(variant)} ${result.diagnostics[0]?.message}`;
      if (reasons.length > 0) {
        expectRefused(result, reasons);
        refused.add(variant.points ?? variant.discretization);
        continue;
      }
      expect(result.status, label).toBe('solved');
      expect(trueError(result, KINDS[kind], 40), label).toBeLessThan(1e-7);
    }
    const expected = {
      'singular end': ['mirk', 'shooting', 'lobatto'],
      jump: ['chebyshev'],
      'point source': ['chebyshev'],
    };
    expect([...refused]).toEqual(expected[kind] ?? []);
  });
});

test.each(names(MESH_STRATEGIES))('the mesh %s keeps the fixed points', (mesh) => {
  const text = "0.01*y'' = y - step(x - 0.37); x in [0, 1]; y(0) = 0; y(0.81) = 2; break at 0.123";
  const result = solve(text, { settings: { mesh, stages: 3, tolerance: 1e-6 } });
  expect([...result.solution.mesh]).toEqual(expect.arrayContaining([0.123, 0.37, 0.81]));
});

test.each(names(NEWTON_VARIANTS))('the Newton variant %s reports each norm and damping factor', (newton) => {
  const steps = [];
  const onProgress = (event) => event.type === 'newton' && steps.push(event);
  const result = solve(CUBIC.problem, { settings: { newton, mesh: 'fixed', intervals: 12 }, onProgress });
  expect(steps.map(({ iteration }) => iteration)).toEqual(range(1, result.stats.newtonIterations));
  expect(steps.every(({ damping }) => damping > 0 && damping <= 1)).toBe(true);
  expect(steps.at(-1).norm).toBeLessThan(1e-5 * steps[0].norm);
});
