import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const toolchains = join(import.meta.dirname, '../toolchains');
const LINES = [
  { line: 3, node: process.execPath, path: 'current/node_modules/fast-check-3' },
  { line: 4, node: process.execPath, path: 'current/node_modules/fast-check' },
  {
    line: 5,
    node: join(toolchains, 'newest/node_modules/node/bin/node'),
    path: 'newest/node_modules/fast-check/lib/fast-check.js',
  },
];

/** The exported functions that make no arbitrary. Any other must be in the catalogue. */
const NOT_ARBITRARIES = [
  /^(assert|check|sample|pre|hash|stream|schedulerFor|cloneIfNeeded|beforeEach|afterEach|timeout|unbiased)$/,
  /(property|statistics|modelRun|stringify|method|global|plugin|reporter|reportMessage|equalValues|timeLimit)$/i,
  /Depth/,
];

const folder = mkdtempSync(join(tmpdir(), 'longcheck-contract-'));
const results = new Map();

beforeAll(async () => {
  const outfile = join(folder, 'contract.mjs');
  await build({
    entryPoints: [join(import.meta.dirname, 'contract.ts')],
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile,
  });
  let stored = [];
  for (const { line, node, path } of LINES) {
    const { stdout } = await promisify(execFile)(node, [
      outfile,
      join(toolchains, path),
      JSON.stringify(stored),
    ]);
    results.set(line, JSON.parse(stdout));
    stored = [...stored, ...results.get(line).examples];
  }
}, 600_000);

afterAll(() => rmSync(folder, { recursive: true }));

describe.each(LINES)('fast-check $line', ({ line }) => {
  it('draws as fast-check does, replays exactly, and mutates within the domain of every arbitrary', () => {
    expect(results.get(line).faults).toEqual([]);
  });

  it('has no built-in arbitrary that the catalogue lacks', () => {
    expect(
      results.get(line).others.filter((name) => !NOT_ARBITRARIES.some((pattern) => pattern.test(name))),
    ).toEqual([]);
  });

  it('is seen as structure, not as bare draws', () => {
    expect(results.get(line).kinds).toEqual({
      integer: 'integer',
      bigInt: 'bigint',
      double: 'float',
      float: 'float',
      date: 'integer',
      string: 'text',
      grapheme: 'text',
      constantFrom: 'pick',
      array: 'list integer',
      uniqueArray: 'list integer',
      record: 'group integer',
      oneof: 'branch integer',
      commands: 'list',
    });
  });
});

it.each([
  [4, 12],
  [5, 24],
])('fast-check %i replays the examples of the lines before it', (line, count) => {
  expect(results.get(line).verdicts).toEqual(Array(count).fill('passes'));
});
