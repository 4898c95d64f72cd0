// The quick form of the search benchmark: the same cases, with fixed seeds, counted in runs.

import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { suiteSettingsSchema } from '@longcheck/protocol/suite-settings';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { eventsOf } from '../packages/supervisor/test/slices.ts';

const cases = join(import.meta.dirname, '../packages/bench/cases');
const root = mkdtempSync(join(tmpdir(), 'longcheck-quality-'));

beforeAll(() => {
  cpSync(cases, root, { recursive: true, filter: (path) => !path.endsWith('node_modules') });
  for (const name of ['fast-check', 'pure-rand']) {
    cpSync(join(cases, 'node_modules', name), join(root, 'node_modules', name), { recursive: true });
  }
  symlinkSync(join(import.meta.dirname, '../packages/longcheck'), join(root, 'node_modules/longcheck'));
});
afterAll(() => rmSync(root, { recursive: true }));

/** Searches the files as one, so that the runner starts once. Gives the findings by the name of the test. */
async function findingsIn(files, limits, { seed = 1 } = {}) {
  const file = 'together.test.js';
  writeFileSync(join(root, file), files.map((path) => `import './${path}';\n`).join(''));
  const settings = suiteSettingsSchema.parse({});
  const listed = await eventsOf({ mode: 'list', file, settings }, root);
  const properties = listed.flatMap((event) => event.property ?? []);
  const assignments = properties.map(({ id }) => ({
    propertyId: id,
    seconds: 600,
    corpus: [],
    known: [],
    ...limits,
  }));
  const events = await eventsOf({ mode: 'search', file, settings, seed, assignments }, root);
  const finals = events.filter((event) => event.type === 'failure' && event.stage === 'final');
  return Object.fromEntries(
    properties.map(({ id, name }) => [
      name,
      finals.filter((event) => event.propertyId === id).map((event) => event.finding),
    ]),
  );
}

const filesIn = (group) => readdirSync(join(cases, group, 'test')).map((name) => `${group}/test/${name}`);
const inZoo = (names) => names.split(' ').map((name) => `zoo/test/${name}.test.js`);

/** The runs that seed 1 takes to find each case's bug, with nothing shrunk or confirmed. Infinity for a miss. */
async function runsToFind(names) {
  const flags = ['--without', 'none', '--seeds', '1', '--time', '600', '--rows', names.join()];
  const { stderr } = await promisify(execFile)(process.execPath, [join(cases, '../run.mjs'), ...flags]);
  const lines = [...stderr.matchAll(/^\S+\/(\S+) without none: (\w+)$/gm)];
  return Object.fromEntries(lines.map(([, name, runs]) => [name, Number(runs)]));
}

const namesIn = (group) => filesIn(group).map((file) => basename(file, '.test.js'));

describe('the search', () => {
  // `redirect` is in a blind spot of the search.
  it.each([
    ['zoo', 'fees markup shipping hybridsort ringbuffer hashspread simplify frames'.split(' '), 1_000_000],
    ['planted', namesIn('planted').filter((name) => name !== 'redirect'), 1_000_000],
    ['published-bugs', namesIn('published-bugs'), 500_000],
  ])(
    'finds every bug of %s',
    async (_, names, limit) => {
      const runs = await runsToFind(names);
      expect(names.filter((name) => !(runs[name] <= limit))).toEqual([]);
    },
    900_000,
  );

  it('finds and confirms the rest of the zoo under a real runner', async () => {
    const findings = await findingsIn(inZoo('reorder gamma paging'), { maxRuns: 1_000_000, maxFailures: 1 });
    expect(Object.values(findings).map(([finding]) => finding?.reproducible)).toEqual([true, true, true]);
  });

  it('keeps three bugs apart, and finds none outside a domain', async () => {
    const { 'routing never throws': three, ...inDomain } = await findingsIn(inZoo('threebugs domain'), {
      maxRuns: 10_000,
    });
    expect(three.map((finding) => finding.example.printed).sort()).toEqual([
      '[{"path":"","port":8443}]',
      '[{"path":".css","port":0}]',
      '[{"path":"/api/","port":0}]',
    ]);
    expect(Object.values(inDomain)).toEqual(Array(9).fill([]));
  });

  it.each([1, 2])('shrinks each challenge to its minimum with seed %i', async (seed) => {
    const { challenges } = await import(pathToFileURL(join(cases, 'shrinking/challenges.js')).href);
    const findings = await findingsIn(filesIn('shrinking'), { maxRuns: 100_000, maxFailures: 1 }, { seed });
    const isMinimal = (name) => challenges[name].isMinimal(JSON.parse(findings[name][0].example.printed));
    expect(Object.keys(challenges).filter((name) => !isMinimal(name))).toEqual([]);
  });
});
