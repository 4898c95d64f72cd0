import { symptomKey } from '@longcheck/judge/symptoms';
import { describe, expect, test } from 'vitest';
import { about, eventsOf, hasty, replayJob, searchJob, settings } from './slices.ts';

/** Shrinking is bounded by the clock, and each step to a limit is slow, so how far it gets is not certain. */
const AT_LEAST_1000 = expect.stringMatching(/^\[\d{4,}\]$/);

describe('a run that does not come back', () => {
  // Each has only the limit that it is about within reach, so that the machine's speed cannot choose its kind.
  test.each([
    [
      'loop',
      'hang',
      AT_LEAST_1000,
      { frames: expect.arrayContaining([expect.objectContaining({ path: 'bugs.js', line: 3 })]) },
    ],
    ['promise', 'hang', AT_LEAST_1000, { message: expect.stringContaining('hangSeconds') }],
    ['exit', 'crash', '["--halt"]', { message: expect.stringContaining('process.exit(3)') }],
    ['swallowed exit', 'crash', '[1000]', {}],
    ['memory', 'out-of-memory', AT_LEAST_1000, { message: expect.stringContaining('memoryMegabytes') }],
    ['rejection', 'unhandled-rejection', '[1000]', {}],
  ])('is a failure of its kind: %s', async (name, kind, printed, details) => {
    const file = 'saved.test.js';
    const job = searchJob(file, [name], { maxFailures: 1 });
    const { findings, reports } = about(await eventsOf(kind === 'hang' ? hasty(job) : job), file, name);
    const environment = { node: process.versions.node };
    expect(findings).toMatchObject([
      { kind, example: { printed }, reproducible: true, environment, ...details },
    ]);
    expect(reports).toHaveLength(1);
  });

  test('is one failure, whichever limit the machine brings it to first', async () => {
    const file = 'saved.test.js';
    const [verdict] = about(
      await eventsOf(hasty(replayJob(file, [['memory', 1000]]))),
      file,
      'memory',
    ).verdicts;
    expect(verdict).toMatchObject({ verdict: 'fails', failedAttempts: 2 });
    expect(symptomKey(verdict.symptom)).toBe(
      symptomKey({ kind: 'out-of-memory', signature: 'out-of-memory' }),
    );
  });

  test('is laid to the input that caused it, when the error comes after the run', async () => {
    const file = 'late.test.js';
    const events = await eventsOf(searchJob(file, ['synchronous rejection', 'timer'], { maxFailures: 1 }));
    expect(about(events, file, 'synchronous rejection').summary).toEqual([
      ['unhandled-rejection', '[10]', true],
    ]);
    expect(about(events, file, 'timer').summary).toEqual([['crash', '[1000]', true]]);
  });

  test('is found inside a regular expression, and the next property is still searched', async () => {
    const file = 'stuck.test.js';
    const events = await eventsOf(
      hasty(searchJob(file, ['regular expression', 'after it'], { maxFailures: 1 })),
    );
    const stuck = about(events, file, 'regular expression');
    expect(stuck.summary).toEqual([['hang', AT_LEAST_1000, true]]);
    expect(stuck.findings[0].frames[0]).toMatchObject({ path: 'bugs.js', functionName: 'match' });
    expect(stuck.reports).toMatchObject([{ stoppedBy: 'max-failures' }]);
    expect(about(events, file, 'after it').summary).toEqual([['falsified', '[50]', true]]);
  });

  test('is traced to its input when it kills the process at once, and the search goes on', async () => {
    const file = 'killed.test.js';
    const { summary, reports } = about(await eventsOf(searchJob(file, ['signal'])), file, 'signal');
    expect(summary).toHaveLength(2);
    expect(summary).toContainEqual(['crash', '[48271]', true]);
    expect(summary).toContainEqual(['falsified', '[777777]', true]);
    expect(reports).toMatchObject([{ stoppedBy: 'runs', warnings: [] }]);
  });

  test('is out of memory when V8 gives up before our own limit', async () => {
    const file = 'saved.test.js';
    const command = [process.execPath, '--max-old-space-size=64', '--test'];
    const job = searchJob(file, ['memory on one input'], { maxFailures: 1 });
    const events = await eventsOf({
      ...job,
      settings: { ...settings, command, memoryMegabytes: 4096 },
    });
    expect(about(events, file, 'memory on one input').summary).toEqual([['out-of-memory', '[48271]', true]]);
  });

  test('is not blamed on an input when an arbitrary kills the process', async () => {
    const file = 'killed.test.js';
    const { stages, reports } = about(await eventsOf(searchJob(file, ['generator'])), file, 'generator');
    expect(stages).toEqual([]);
    expect(reports).toMatchObject([{ stoppedBy: 'process-died', warnings: [{ kind: 'process-died' }] }]);
  });
});
