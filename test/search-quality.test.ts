// The quick form of the search benchmark: the same cases, with fixed seeds, counted in runs.

import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { suiteSettingsSchema } from '@longcheck/protocol/suite-settings';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { eventsOf } from '../packages/supervisor/test/slices.ts';

const cases = join(import.meta.dirname, '../packages/bench/cases');
const root = mkdtempSync(join(tmpdir(), 'longcheck-quality-'));

beforeAll(() => {
  cpSync(cases, root, { recursive: true, filter: (path) => !path.endsWith('node_modules') });
  cpSync(join(cases, 'node_modules'), join(root, 'node_modules'), { recursive: true });
  symlinkSync(join(import.meta.dirname, '../packages/longcheck'), join(root, 'node_modules/longcheck'));
});
afterAll(() => rmSync(root, { recursive: true }));

/** Searches the files as one, so that the runner starts once. Gives the findings by the name of the test. */
async function findingsIn(files, limits, { seed = 1, include = [] } = {}) {
  const file = 'together.test.js';
  writeFileSync(join(root, file), files.map((path) => `import './${path}';\n`).join(''));
  const settings = suiteSettingsSchema.parse({ include });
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
const missed = (findings) => Object.keys(findings).filter((name) => findings[name][0]?.reproducible !== true);

describe('the search', () => {
  const ZOO = inZoo(
    'fees markup shipping hybridsort ringbuffer reorder hashspread simplify gamma frames paging',
  );

  it.each([
    ['zoo', ZOO],
    ['planted', filesIn('planted')],
  ])(
    'finds every bug of %s',
    async (_, files) => {
      const findings = await findingsIn(files, { maxRuns: 1_000_000, maxFailures: 1 });
      expect([Object.keys(findings).length, missed(findings)]).toEqual([files.length, []]);
    },
    900_000,
  );

  it('finds every published bug', async () => {
    const include = ['immutable', 'js-yaml', 'json5', 'lru', 'qs', 'semver', 'yaml'].map(
      (name) => `node_modules/${name}-*/**`,
    );
    const findings = await findingsIn(
      filesIn('published-bugs'),
      { maxRuns: 500_000, maxFailures: 1 },
      { include },
    );
    expect([Object.keys(findings).length, missed(findings)]).toEqual([7, []]);
  }, 900_000);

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
