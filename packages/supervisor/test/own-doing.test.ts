import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SEEDED_NOTE } from '@longcheck/judge/confirmation';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { runSlice } from '../src/run-slice.ts';
import { about, eventsOf, hasty, idOf, replayJob, root, runtime, searchJob, settings } from './slices.ts';

afterEach(() => vi.unstubAllEnvs());

describe('what a run leaves behind', () => {
  const file = 'leftovers.test.js';

  test('neither makes nor hides a failure in a search', async () => {
    const expected = {
      'leaves a transaction open': [['falsified', '[48271]', true]],
      'fails on leftovers': [],
      'passes on leftovers': [['falsified', '[48271]', true]],
      'pollutes, and notices only the first time': [['falsified', '[1000]', true]],
      'pollutes unnoticed': [],
      'needs a clean prototype': [],
    };
    const events = await eventsOf(searchJob(file, Object.keys(expected), { maxRuns: 1000 }));
    for (const [name, summary] of Object.entries(expected)) {
      const own = about(events, file, name);
      expect(own.summary, name).toEqual(summary);
      expect(own.stages, name).toEqual(summary.flatMap(() => ['seen', 'final']));
      expect(own.reports, name).toMatchObject([{ stoppedBy: 'runs' }]);
    }
  });

  test('changes no verdict of a replay', async () => {
    const events = await eventsOf(
      replayJob(file, [
        ['leaves a transaction open', 48_271],
        ['fails on leftovers', 1],
        ['fails once in a process', 1],
      ]),
    );
    expect(events.filter(({ type }) => type === 'verdict')).toMatchObject([
      { verdict: 'fails', failedAttempts: 2, symptom: { message: expect.stringContaining('too large') } },
      { verdict: 'passes', attempts: 2 },
      { verdict: 'fails', failedAttempts: 2 },
    ]);
  });

  test('does not lose a later failure when the search is interrupted', async () => {
    const stopping = new AbortController();
    const job = searchJob(file, ['leaves a transaction open', 'fails on leftovers'], { maxRuns: 1000 });
    const seen = [];
    for await (const event of runSlice(job, { root, runtime, signal: stopping.signal })) {
      if (event.type === 'failure') {
        seen.push([event.stage, event.finding.message.split(':')[0]]);
      } else if (event.type === 'report') {
        stopping.abort();
      }
    }
    expect(seen).toEqual([
      ['seen', 'RangeError'],
      ['seen', expect.stringContaining('AssertionError')],
    ]);
  });
});

test('the seeding of Math.random causes no failure, and is named where a failure needs it', async () => {
  const file = 'random.test.js';
  const scratch = mkdtempSync(join(tmpdir(), 'drafts-'));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  vi.stubEnv('SCRATCH', scratch);
  const names = ['unique names', 'unique names and a bug', 'unlucky'];
  const events = await eventsOf(searchJob(file, names, { maxRuns: 300 }));
  expect(about(events, file, 'unique names')).toMatchObject({ stages: [], reports: [{ failed: 0 }] });
  expect(about(events, file, 'unlucky').findings).toMatchObject([
    { reproducible: true, notes: [SEEDED_NOTE] },
  ]);
  const { findings } = about(events, file, 'unique names and a bug');
  expect(findings).toMatchObject([{ reproducible: true, notes: [], example: { printed: '[1000]' } }]);

  // The example's seed now meets the file that it made before.
  vi.stubEnv('FIXED', 'yes');
  const examples = [{ propertyId: idOf(file, names[1]), example: findings[0].example }];
  const replayed = await eventsOf({ mode: 'replay', file, settings, attempts: 2, examples });
  expect(about(replayed, file, names[1]).verdicts).toMatchObject([{ verdict: 'passes' }]);
});

describe('set-up that takes longer than a run may', () => {
  const file = 'set-up.test.js';

  test('is no hang and hides nothing, while a hang on the first input is found', async () => {
    const names = ['on the first call', 'on a rare branch', 'never ends'];
    const events = await eventsOf(hasty(searchJob(file, names, { maxRuns: 500, maxFailures: 1 })));
    expect(about(events, file, names[0])).toMatchObject({
      stages: [],
      reports: [{ stoppedBy: 'runs' }],
    });
    expect(about(events, file, names[1]).summary).toEqual([['falsified', '[48271]', true]]);
    expect(about(events, file, names[2]).findings).toMatchObject([
      { kind: 'hang', reproducible: true, message: expect.stringContaining('hangSeconds'), environment: {} },
    ]);
  });

  test('is told from a slow input in a replay', async () => {
    const inputs: [string, number][] = [
      ['on the first call', 7],
      ['slow, then cached', 5000],
    ];
    const events = await eventsOf(hasty(replayJob(file, inputs, 1)));
    expect(events.filter(({ type }) => type === 'verdict')).toMatchObject([
      { verdict: 'passes' },
      { verdict: 'fails', symptom: { kind: 'hang' } },
    ]);
  });
});
