import { expect, test } from 'vitest';
import { compile, listComponents, solve } from './index.ts';

const SINE = "y'' = -y\nx in [0, L]\ny(0) = 0\ny(1) = sin(1)\nL = 1\nset stages = 3";
const BRATU = "y'' + c*exp(y) = 0\nx in [0, 1]\ny(0) = y(1) = 0\nc = 1";

test.each([
  [{ parameters: { l: 2 } }, 'bad-parameter'],
  [{ parameters: { L: NaN } }, 'bad-parameter'],
  [{ parameters: { L: 0.5 } }, 'point-outside'],
  [{ parameters: { L: -1 } }, 'bad-range'],
  [{ settings: { tolerance: -1 } }, 'bad-setting'],
  [{ settings: { mesh: null } }, 'bad-setting'],
  [{ settings: { points: [0.5, 0.2] } }, 'bad-setting'],
  [{ settings: { constructor: 1 } }, 'bad-setting'],
])('%j is invalid', (options, code) => {
  expect(solve(SINE, options)).toMatchObject({ status: 'invalid', diagnostics: [{ code }] });
});

test.each([undefined, null, 7, {}, new Uint8Array(2)])('%j is no problem', (given) => {
  expect(solve(given).toJSON()).toMatchObject({ status: 'invalid', diagnostics: [{ code: 'not-text' }] });
});

test('overrides replace what the text says, for one call', () => {
  const problem = compile(SINE);
  const changed = solve(problem, { parameters: { L: 2 }, settings: { stages: 5 } });
  expect(changed.evaluate('y', 2)).toBeCloseTo(Math.sin(2), 7);
  expect([changed.components.stages, solve(problem).components.stages]).toEqual([5, 3]);
});

test('a warm start stays on its branch, and one with other unknowns is ignored', () => {
  const upper = solve(`${BRATU}\nguess y = 16x(1 - x)`);
  expect(solve(BRATU, { from: upper }).evaluate('y', 0.5)).toBeGreaterThan(4);
  expect(solve(BRATU.replaceAll('y', 'u'), { from: upper }).evaluate('u', 0.5)).toBeLessThan(0.2);
});

test("what a caller's callback throws reaches the caller", () => {
  const onProgress = () => {
    throw new RangeError('enough');
  };
  expect(() => solve(BRATU, { onProgress })).toThrow('enough');
});

test('a component that breaks gives a failed result', () => {
  const broken = {
    name: 'broken',
    solve() {
      throw new TypeError('no such thing');
    },
  };
  expect(
    solve("-y'' = lambda*y\nx in [0, 1]\ny(0) = y(1) = 0", { settings: { discretization: broken } }),
  ).toMatchObject({
    status: 'failed',
    diagnostics: [{ code: 'internal', message: expect.stringContaining('no such thing') }],
  });
});

test('components are plain data, and say why they cannot take a problem', () => {
  const components = listComponents(compile(BRATU));
  expect(structuredClone(components)).toEqual(components);
  expect(components.find(({ name }) => name === 'perturbation').refusal).toMatch(/eigenvalue problems/);
  expect(components.find(({ name }) => name === 'collocation').refusal).toBeUndefined();
});

test('a parameter may have the name of an inherited property', () => {
  const { parameters } = solve("y'' = __proto__; x in [0, 1]; y(0) = y(1) = 0; __proto__ = 2");
  expect(Object.entries(parameters)).toEqual([['__proto__', 2]]);
});
