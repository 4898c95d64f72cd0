import { readFileSync, writeFileSync } from 'node:fs';
import { exampleId } from '@longcheck/protocol/ids';
import { expect, test } from 'vitest';
import { readCache, writeCache } from '../src/local/cache.ts';
import { addToCorpus, compactCorpus, readCorpus } from '../src/local/corpus.ts';
import { bestOfEach, readLocalFailures, storeFailure } from '../src/local/failures.ts';
import { listJson, localPath } from '../src/local/files.ts';
import { fileFinding } from '../src/local/filing.ts';
import { indexFailures, readFailuresOf } from '../src/local/failure-index.ts';
import { examplesOfProperty, mergeExamples } from '../src/replay/known-examples.ts';
import { exampleOf, findingOf, property } from './support/findings.ts';
import { temporaryFolder } from './support/project.ts';

const toLocalFailure = (property, finding, untried = false) =>
  fileFinding([], { property, finding, untried, code: 'a' });

function store(root: string, value: number, changes = {}) {
  storeFailure(root, toLocalFailure(property, findingOf(value, changes)));
}

function printed(root: string) {
  return readLocalFailures(root)
    .map(({ finding }) => finding.example.printed)
    .sort();
}

test('a confirmed example replaces what was only seen, and never the other way round', () => {
  const { path } = temporaryFolder();
  store(path, 900, { reproducible: false });
  store(path, 7);
  expect(printed(path)).toEqual(['[7]']);
  store(path, 1, { reproducible: false });
  expect(bestOfEach(readLocalFailures(path)).map(({ finding }) => finding.example.printed)).toEqual(['[7]']);
});

test('what turns out to be flaky replaces what was only seen, so that no lucky replay confirms it', () => {
  const { path } = temporaryFolder();
  storeFailure(path, toLocalFailure(property, findingOf(900, { reproducible: false }), true));
  store(path, 7, { reproducible: false });
  expect(printed(path)).toEqual(['[7]']);
});

test('a failure keeps its smallest examples and its newest', () => {
  const { path } = temporaryFolder();
  [5, 1, 4, 2, 3, 9].forEach((value) => store(path, value));
  expect(printed(path)).toEqual(['[1]', '[2]', '[3]', '[9]']);
});

test('any text comes back as it went in', () => {
  const { path } = temporaryFolder();
  const text = `\0\ud800${'x'.repeat(2 ** 20)}`;
  const finding = findingOf(1, { message: text, example: exampleOf(1, text) });
  storeFailure(path, toLocalFailure(property, finding));
  expect(readLocalFailures(path)[0]?.finding).toEqual(finding);
});

test('damaged files hide nothing else, and the folder stays out of git', () => {
  const folder = temporaryFolder().init();
  store(folder.path, 1);
  folder.write({ '.longcheck/v1/failures/a.json': '{"id', '.longcheck/v1/failures/b.json': 'null' });
  expect(printed(folder.path)).toEqual(['[1]']);
  expect(folder.git('status', '--porcelain')).toBe('');
});

const other = { ...property, id: 'fedcba9876543210', name: 'hält 😀' };

/** Enough failures for an index file, in two properties. */
function storeMany(root: string) {
  for (let value = 0; value < 40; value++) {
    const finding = findingOf(value, { signature: `bug ${value}`, message: 'é\n\ud800' });
    storeFailure(root, toLocalFailure(value % 2 === 0 ? property : other, finding));
  }
}

function expectIndexToMatchFolder(root: string, index = indexFailures(root)) {
  expect(new Set(index.map((entry) => entry.property))).toEqual(new Set([property, other]));
  for (const id of [property.id, other.id, 'unknown']) {
    const own = readLocalFailures(root).filter((failure) => failure.property.id === id);
    expect(readFailuresOf(root, index, id)).toEqual(own);
  }
}

test('a failure that another process stores again while the index is in use is not lost', () => {
  const { path } = temporaryFolder();
  storeMany(path);
  const index = indexFailures(path);
  storeFailure(path, { ...readLocalFailures(path)[0], settled: true });
  expectIndexToMatchFolder(path, index);
});

test('the index of many failures follows the folder', () => {
  const { path } = temporaryFolder();
  storeMany(path);
  expectIndexToMatchFolder(path);
  expectIndexToMatchFolder(path);
  store(path, 40, { signature: 'bug 40' });
  expectIndexToMatchFolder(path);
});

test.each<[string, (text: string) => string]>([
  ['is empty', () => ''],
  ['is cut short', (text) => text.slice(0, -100)],
  ['has no contents', () => '         4null'],
  ['has a damaged group', (text) => `${text.slice(0, -1)}?`],
])('an index that %s loses no failure, and is made again', (_, damage) => {
  const { path } = temporaryFolder();
  storeMany(path);
  indexFailures(path);
  const file = localPath(path, 'cache', 'failure-index.json');
  const whole = readFileSync(file, 'utf8');
  writeFileSync(file, damage(whole));
  expectIndexToMatchFolder(path);
  expect(readFileSync(file, 'utf8')).toBe(whole);
});

test("the server's standings in the cache reach a renamed property", () => {
  const { path } = temporaryFolder();
  const connection = { url: 'http://longcheck.test', token: 'a' };
  storeMany(path);
  const statusesAfterFetching = (status: 'open' | 'muted') => {
    const failures = readLocalFailures(path).map(({ id, finding }) => ({
      ...finding,
      failureId: id,
      property: other,
      examples: [finding.example],
      status,
      openOnDefaultBranch: false,
      url: 'u',
    }));
    writeCache(path, connection, { etag: undefined, failures });
    const sources = {
      server: readCache(path, connection).failures,
      local: readLocalFailures(path),
      pins: [],
    };
    return examplesOfProperty(sources, property.id).map((example) => example.status);
  };
  expect(statusesAfterFetching('open')).toEqual(Array(20).fill('open'));
  expect(statusesAfterFetching('muted')).toEqual(Array(20).fill('muted'));
});

test('compacting a corpus drops only what is redundant', () => {
  const { path } = temporaryFolder();
  addToCorpus(path, property.id, [exampleOf(1), exampleOf(2)]);
  addToCorpus(path, property.id, [exampleOf(2), exampleOf(3)]);
  compactCorpus(path, property.id, [exampleId(exampleOf(3))]);
  expect(readCorpus(path, property.id)).toEqual([exampleOf(1), exampleOf(2)]);
  expect(listJson(localPath(path, 'corpus', property.id))).toHaveLength(1);
});

test('muting on the server holds for local copies and pins, even after a merge', () => {
  const local = toLocalFailure(property, findingOf(2));
  const facts = { property, kind: 'falsified', signature: 'one bug', message: 'wrong' } as const;
  const merged = mergeExamples({
    server: [
      {
        ...facts,
        failureId: 'other',
        url: 'u',
        status: 'muted',
        openOnDefaultBranch: false,
        reproducible: true,
        examples: [exampleOf(1)],
      },
    ],
    local: [local],
    pins: [{ ...facts, version: 1, id: local.id, example: exampleOf(1) }],
  });
  expect(merged.map(({ failureId, status, example }) => [failureId, status, example.printed])).toEqual([
    ['other', 'muted', '[1]'],
    ['other', 'muted', '[2]'],
  ]);
});
