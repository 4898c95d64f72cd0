import { exampleId } from '@longcheck/protocol/ids';
import { expect, test } from 'vitest';
import { addToCorpus, compactCorpus, readCorpus } from '../src/local/corpus.ts';
import { readIndexedFailures } from '../src/local/failure-index.ts';
import { bestOfEach, readLocalFailures, storeFailure, toLocalFailure } from '../src/local/failures.ts';
import { listJson, localPath } from '../src/local/files.ts';
import { mergeExamples } from '../src/replay/known-examples.ts';
import { exampleOf, findingOf, property } from './support/findings.ts';
import { temporaryFolder } from './support/project.ts';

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

test('the index of many failures follows the folder', () => {
  const { path } = temporaryFolder();
  for (let value = 0; value < 40; value++) {
    store(path, value, { signature: `bug ${value}` });
  }
  expect(readIndexedFailures(path)).toHaveLength(40);
  expect(readIndexedFailures(path)).toEqual(readLocalFailures(path));
  store(path, 40, { signature: 'bug 40' });
  expect(readIndexedFailures(path)).toHaveLength(41);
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
