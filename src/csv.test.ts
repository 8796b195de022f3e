import { expect, test } from 'vitest';
import { csvTables, rowsToCsv, toCsv } from './csv.ts';

test('text stays text, and numbers stay numbers', () => {
  expect(rowsToCsv([['=1+1', ' -a', '@x', 'a,"b"', "y'", -1.5, null, NaN]])).toBe(
    `'=1+1,' -a,'@x,"a,""b""",y',-1.5,,\n`,
  );
});

test('the tables of a result', () => {
  const pair = { index: 3, value: 9, imag: 0, errorEstimate: 1e-9, values: { y: [0, null] } };
  const eigen = { at: [0, 1], eigenvalues: [pair] };
  expect(csvTables(eigen)).toEqual(['eigenvalues', 'eigenfunctions']);
  expect(toCsv(eigen, 'x')).toBe('index,value,imag,errorEstimate\n3,9,0,1e-9\n');
  expect(toCsv(eigen, 'x', 'eigenfunctions')).toBe('x,y[3]\n0,0\n1,\n');
  expect(toCsv({ at: [2], values: { y: [4] }, constants: { T: 6 } }, 't')).toBe('t,y,T\n2,4,6\n');
  expect(toCsv({ eigenvalues: [], density: [{ t: 1, rho: 2 }] }, 'x')).toBe('t,rho\n1,2\n');
  expect(toCsv({}, 'x')).toBe('');
});
