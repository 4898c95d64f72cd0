import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { HOLE } from '@longcheck/protocol/tree';
import * as fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { keepSizes, takesSizes } from '../../src/arbitraries/sizes.ts';
import { Executor } from '../../src/driver/executor.ts';
import { growthNotes } from '../../src/driver/growth.ts';
import { replayExample } from '../../src/driver/replay.ts';
import { search, subjectOf } from '../driver/subjects.ts';
import { packagesOf, writeProject } from '../runners/project.ts';

/** As a job loads it. */
function patched(name) {
  const modules = join(writeProject({}).root, 'node_modules');
  const source = join(packagesOf('current'), name);
  const folder = join(modules, 'fast-check');
  cpSync(join(packagesOf('current'), 'pure-rand'), join(modules, 'pure-rand'), { recursive: true });
  cpSync(source, folder, { recursive: true, filter: (path) => !/[\\/](types\d*|esm)$/.test(path) });
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file));
  for (const path of paths.filter(takesSizes)) {
    writeFileSync(path, keepSizes(readFileSync(path, 'utf8')));
  }
  return createRequire(join(modules, 'test.js'))('fast-check');
}

/** Whether any list or string of the arbitrary may be made longer than fast-check makes it. */
function mayGrow(line, arbitrary) {
  const nearOne = { nextInt: (min, max) => Math.max(min, Math.min(max, 1)) };
  const { input } = new Executor(subjectOf(line, [arbitrary], () => true)).build(HOLE, 0, 'search', nearOne);
  const grows = (node) =>
    (node.kind !== 'draws' && node.shape?.maxLength > node.shape?.usualLength) ||
    (node.children ?? []).some(grows);
  return grows(input.root);
}

describe.each(['fast-check-3', 'fast-check'])('under %s', (name) => {
  it('an explicit size is a limit, even the default one, and a size that fast-check chose is none', () => {
    const line = patched(name);
    const makers = {
      string: (size) => line.string({ size }),
      array: (size) => line.array(line.nat(), { size, maxLength: 5000 }),
      uniqueArray: (size) => line.uniqueArray(line.nat(), { size, minLength: 1 }),
      dictionary: (size) => line.dictionary(line.constantFrom('a', 'b'), line.nat(), { size }),
      uint8Array: (size) => line.uint8Array({ size }),
      commands: (size) => line.commands([line.constant({})], { size }),
      base64String: (size) => line.base64String({ size }),
      lorem: (size) => line.lorem({ size }),
      domain: (size) => line.domain({ size }),
      webPath: (size) => line.webPath({ size }),
    };
    const growing = (size) => Object.keys(makers).filter((maker) => mayGrow(line, makers[maker](size)));
    expect(growing(undefined)).toEqual(Object.keys(makers));
    expect(['xsmall', 'small', 'medium', '+1'].flatMap(growing)).toEqual([]);
    expect(mayGrow(line, line.array(line.string(), { size: 'small', minLength: 1 }))).toBe(true);
  });
});

it('fast-check 5 has the same functions to patch', () => {
  const path = join(packagesOf('newest'), 'fast-check/lib/fast-check.js');
  expect([
    takesSizes(path),
    keepSizes(readFileSync(path, 'utf8')).match(/function \w+Unsized/g).length,
  ]).toEqual([true, 7]);
});

it('so is a baseSize', () => {
  onTestFinished(() => fc.resetConfigureGlobal());
  fc.configureGlobal({ baseSize: 'small' });
  expect(mayGrow(fc, fc.string())).toBe(false);
});

it('neither the search nor the shrinker goes past it', async () => {
  let longest = 0;
  const row = fc.array(fc.nat(), { size: 'xsmall' });
  const subject = subjectOf(fc, [fc.array(row)], (rows) => {
    longest = Math.max(longest, ...rows.map(({ length }) => length));
    return rows.flat().length < 3;
  });
  const { findings } = await search(subject);
  expect([longest, findings[0].example.printed]).toEqual([1, '[[[0],[0],[0]]]']);
});

it('an example that was stored beyond it still runs', () => {
  const subject = subjectOf(fc, [fc.string({ size: 'xsmall' })], (text) => text.length < 3);
  const example = { version: 1, tree: '[0,["g",null,["abc"]]]', printed: '["abc"]' };
  expect(replayExample(subject, example).verdict).toBe('fails');
});

it.each([
  [10, []],
  [11, [expect.stringContaining('"grow": false')]],
])('a string of %i characters, however deep in the input, gets the notes %j', (length, notes) => {
  const executor = new Executor(subjectOf(fc, [fc.array(fc.string())], () => true));
  const text = { kind: 'text', units: Array(length).fill('a') };
  const root = { kind: 'group', keys: null, children: [{ kind: 'list', children: [text] }] };
  expect(growthNotes(executor.rebuild({ root, seed: 0 }).input.root)).toEqual(notes);
});
