import { expect, test } from 'vitest';
import { applyEdit, setContinuation, setParameter, setSetting } from './edits.ts';

test.each([
  ['a = 1\nq  =  pi/2 in [0, 5] # q = 1', 'a = 1\nq  =  1e-4 in [0, 5] # q = 1'],
  ['y(0) = q, q = -2; b = 3', 'y(0) = q, q = 1e-4; b = 3'],
  ['p = q = 3', 'p = q = 1e-4'],
  ["y'' = (\nq =", "y'' = (\nq = 1e-4"],
  ['guess q = 1', 'guess q = 1'],
])('a parameter in %j', (text, edited) => {
  expect(applyEdit(text, setParameter(text, 'q', 0.0001))).toBe(edited);
});

test.each([
  ['a = 1', 'mesh', 'fixed', 'a = 1\nset mesh = fixed'],
  ['a = 1 # one\r\n', 'points', [0, 0.5], 'a = 1 # one\r\nset points = [0, 0.5]\r\n'],
  ['SET Mesh = halving % why', 'mesh', 'fixed', 'SET Mesh = fixed % why'],
  [
    'set tolerance = 1\nset tolerance(θ′) = 1',
    "tolerance(theta')",
    1e-9,
    'set tolerance = 1\nset tolerance(θ′) = 1e-9',
  ],
  ['a = 1\n  set mesh = fixed\nb = 2', 'mesh', 'auto', 'a = 1\nb = 2'],
  ['set mesh = fixed # why', 'mesh', 'auto', '# why'],
  ['a = 1; set mesh = fixed; b = 2', 'mesh', 'auto', 'a = 1; b = 2'],
  ['a = 1; set mesh = fixed\nb = 2', 'mesh', 'auto', 'a = 1\nb = 2'],
  ['set mesh = fixed, stages = 3', 'mesh', undefined, 'set stages = 3'],
  ['set mesh = fixed, stages = 3', 'stages', undefined, 'set mesh = fixed'],
  ['mesh = 1', 'mesh', undefined, 'mesh = 1'],
])('a setting in %j', (text, key, value, edited) => {
  expect(applyEdit(text, setSetting(text, key, value))).toBe(edited);
});

test('a continue line is added once', () => {
  const once = applyEdit('c = 1\n', setContinuation('c = 1\n', 'c', 3));
  expect(applyEdit(once, setContinuation(once, 'c', -2))).toBe('c = 1\ncontinue c from -2\n');
});
