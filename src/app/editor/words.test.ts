import { expect, test } from 'vitest';
import { compile } from '../../index.ts';
import { outlineOf } from '../engine/outline.ts';
import { colouring, helpFor, wordsAfter } from './words.ts';

const outline = outlineOf(compile("y'' = gamma*y; x in [0, 1]; y(0) = y(1) = 1; gamma = 3"), undefined);
const namesAfter = (start) => wordsAfter(start, outline).map(({ name }) => name);

test('completion suits its place', () => {
  expect(namesAfter('')).toEqual(expect.arrayContaining(['guess', 'y']));
  expect(namesAfter("y'' = ")).toEqual(expect.arrayContaining(['sinh', 'pi', 'x']));
  expect(namesAfter("y'' = ")).not.toContain('guess');
  expect(namesAfter('set ')).toContain('max_intervals');
  expect(namesAfter('a = 1; set estimator = ')).toEqual(expect.arrayContaining(['auto', 'richardson']));
  expect(namesAfter('# about ')).toEqual([]);
});

test("help knows other spellings, and a user's name hides a built-in one", () => {
  expect(helpFor('ArcSin', 'y = ', outline).name).toBe('asin');
  expect(helpFor('gamma', 'y = ', outline).help).toBe('A parameter, now 3.');
  expect(helpFor('Y', 'y = ', outline)).toBeUndefined();
});

test('a word is coloured by its role in the line', () => {
  const coloured = (line) =>
    colouring(line)
      .filter(({ scopes }) => scopes)
      .map(({ startIndex, scopes }) => `${startIndex} ${scopes}`);
  expect(coloured('guess y = sin(2x) # a')).toEqual(['0 keyword', '10 function', '14 number', '18 comment']);
  expect(coloured('density = gamma')).toEqual([]);
  expect(coloured('# only a comment')).toEqual(['0 comment']);
  expect(coloured('')).toEqual([]);
});
