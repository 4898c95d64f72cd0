import { describe, expect, test } from 'vitest';
import { about, eventsOf, idOf, searchJob, settings } from './slices.ts';

describe('a run that does not come back', () => {
  test('is a shrunk failure of its kind, and replays as one', async () => {
    const file = 'saved.test.js';
    const expected = {
      loop: ['hang', '[1000]'],
      promise: ['hang', '[1000]'],
      exit: ['crash', '["--halt"]'],
      'swallowed exit': ['crash', '[1000]'],
      memory: ['out-of-memory', '[1000]'],
      rejection: ['unhandled-rejection', '[1000]'],
    };
    const names = Object.keys(expected);
    const events = await eventsOf(searchJob(file, names, { maxFailures: 1 }));
    const examples = [];
    for (const [name, [kind, printed]] of Object.entries(expected)) {
      const { summary, findings, reports } = about(events, file, name);
      expect(summary, name).toEqual([[kind, printed, true]]);
      expect(reports, name).toHaveLength(1);
      examples.push({ propertyId: idOf(file, name), example: findings[0].example });
    }
    expect(about(events, file, 'loop').findings[0].frames[0]).toMatchObject({ path: 'bugs.js', line: 3 });
    expect(about(events, file, 'exit').findings[0].message).toContain('process.exit(3)');

    const replayed = await eventsOf({ mode: 'replay', file, settings, attempts: 1, examples });
    for (const [name, [kind]] of Object.entries(expected)) {
      expect(about(replayed, file, name).verdicts, name).toMatchObject([
        { verdict: 'fails', symptom: { kind } },
      ]);
    }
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
    const events = await eventsOf(searchJob(file, ['regular expression', 'after it'], { maxFailures: 1 }));
    const stuck = about(events, file, 'regular expression');
    expect(stuck.summary).toEqual([['hang', '[1000]', true]]);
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
      settings: { ...settings, command, hangSeconds: 60, memoryMegabytes: 4096 },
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
