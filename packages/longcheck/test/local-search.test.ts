// The suite is scripted and the folder is real, so that the disk can fill up between any two events.
import { writeFileSync } from 'node:fs';
import { exampleId } from '@longcheck/protocol/ids';
import { beforeEach, expect, test, vi } from 'vitest';
import { reportOf } from '../../../workers/scheduler/test/scripted-suite.ts';
import { addToCorpus, readCorpus } from '../src/local/corpus.ts';
import { readLocalFailures, storeFailure } from '../src/local/failures.ts';
import { LocalSearch } from '../src/search/local-search.ts';
import { recheck } from '../src/search/recheck.ts';
import { Tally } from '../src/search/tally.ts';
import { exampleOf, findingOf, property } from './support/findings.ts';
import { temporaryFolder } from './support/project.ts';

vi.mock('node:fs', async (importOriginal) => {
  const fs = await importOriginal<typeof import('node:fs')>();
  return { ...fs, writeFileSync: vi.fn(fs.writeFileSync) };
});

let root;
beforeEach(() => {
  root = temporaryFolder().path;
});

const propertyId = property.id;
const suiteOf = (run) => ({
  root,
  run,
  settings: {},
  jobs: 1,
  code: 'code',
  signal: new AbortController().signal,
});
const storedInputs = () => readLocalFailures(root).map(({ finding }) => finding.example.printed);

function failNextWrite() {
  vi.mocked(writeFileSync).mockImplementationOnce(() => {
    throw new Error('ENOSPC: no space left on device');
  });
}

async function search(run) {
  const tally = new Tally(property);
  const started = new LocalSearch(suiteOf(run), [tally], { seconds: 1, seed: 1, announce() {} });
  await started.run();
  return {
    fault: started.storageFault,
    reported: tally.toReport().failures.map((each) => each.counterexample),
  };
}

test.each([
  { isFull: false, stored: ['[7]'] },
  { isFull: true, stored: ['[900]'] },
])('the unshrunk example goes only once the shrunk one is stored: %j', async ({ isFull, stored }) => {
  const { fault, reported } = await search(function* () {
    yield { type: 'failure', propertyId, stage: 'seen', finding: findingOf(900, { reproducible: false }) };
    if (isFull) failNextWrite();
    yield { type: 'failure', propertyId, stage: 'final', finding: findingOf(7) };
  });
  expect([fault !== undefined, reported, storedInputs()]).toEqual([isFull, ['[7]'], stored]);
});

test.each([
  { isFull: false, kept: 7 },
  { isFull: true, kept: 900 },
])(
  'an example leaves the corpus only once the one that outdoes it is stored: %j',
  async ({ isFull, kept }) => {
    addToCorpus(root, propertyId, [exampleOf(900)]);
    await search(function* () {
      if (isFull) failNextWrite();
      yield { type: 'corpus', propertyId, entries: [{ example: exampleOf(7), newLines: [] }] };
      yield { type: 'report', propertyId, report: reportOf(1, { redundant: [exampleId(exampleOf(900))] }) };
    });
    expect(readCorpus(root, propertyId)).toEqual([exampleOf(kept)]);
  },
);

test('a finding joins the failure that another process stored during the search', async () => {
  const id = 'f'.repeat(16);
  await search(function* () {
    yield { type: 'failure', propertyId, stage: 'final', finding: findingOf(1, { signature: 'another' }) };
    storeFailure(root, { id, property, finding: findingOf(7), untried: false, settled: false });
    yield { type: 'failure', propertyId, stage: 'final', finding: findingOf(7) };
  });
  expect(readLocalFailures(root).map((failure) => failure.id)).toEqual([expect.any(String), id]);
});

test('an example that follows its renamed test is run once', async () => {
  const renamed = { ...property, id: 'a'.repeat(16), name: 'is renamed' };
  const finding = findingOf(7);
  const run = vi.fn(({ examples }) =>
    examples.map(({ propertyId, example }) => ({
      type: 'verdict',
      propertyId,
      exampleId: exampleId(example),
      verdict: 'fails',
      attempts: 3,
      failedAttempts: 3,
      symptom: finding,
    })),
  );
  const stored = { id: 'f'.repeat(16), property, finding, untried: false, settled: false };
  const listing = { properties: [renamed], wholeFiles: [property.file], problems: [] };
  expect(await recheck(suiteOf(run), listing, [stored])).toMatchObject([
    { outcome: 'fails', failure: { property: renamed } },
  ]);
  expect(run).toHaveBeenCalledTimes(1);
});
