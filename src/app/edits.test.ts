import { expect, test } from 'vitest';
import { compile, listComponents } from '../index.ts';
import { withComponent, withFix } from './edits.ts';

const PROBLEM = "y'' = eps*y\nx in [0, 1]\ny(0) = y(1) = 1\neps = 2\n";

test("choosing another component drops the old one's options and keeps the rest", () => {
  const text = `${PROBLEM}set discretization = collocation\nset stages = 3\nset tolerance = 1e-5\n`;
  const changed = withComponent(text, listComponents(), 'discretization', 'mirk');
  expect(changed).toBe(`${PROBLEM}set discretization = mirk\nset tolerance = 1e-5\n`);
  expect(withComponent(changed, listComponents(), 'discretization', 'auto')).toBe(`${PROBLEM}set tolerance = 1e-5\n`);
});

test('a fix on a later line mends the text', () => {
  const broken = PROBLEM.replace('y(1) = 1', 'y(1) = esp');
  const [fix] = compile(broken).diagnostics.flatMap(({ fixes = [] }) => fixes);
  expect(withFix(broken, fix)).toBe(PROBLEM.replace('y(1) = 1', 'y(1) = eps'));
});
