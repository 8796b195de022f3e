#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { decodeText } from '../language/encoding.ts';
import { solve } from '../solve.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    json: { type: 'boolean' },
    at: { type: 'string' },
    set: { type: 'string', multiple: true },
    param: { type: 'string', multiple: true },
  },
});
const pairs = (list: string[] = []): string[][] => list.map((pair) => pair.split('='));
const result = solve(decodeText(readFileSync(positionals[1] === '-' ? 0 : positionals[1])), {
  settings: Object.fromEntries(pairs(values.set)),
  parameters: Object.fromEntries(pairs(values.param).map(([name, value]) => [name, Number(value)])),
});
console.log(JSON.stringify(result.toJSON({ at: values.at?.split(',').map(Number) })));
process.exitCode = { solved: 0, inaccurate: 1, failed: 1, invalid: 2 }[result.status];
