import type { SliceEvent } from '@longcheck/protocol/slice';
import { beforeAll, describe, expect, test } from 'vitest';
import { about, eventsOf, hasty, searchJob } from './slices.ts';

const file = 'honest.test.js';
const harmless = ['stubs process.exit', 'prints', 'fakes the timers', 'listens for rejections'];
const misleading = ['depends on earlier runs', 'shrinks into a failure of the search alone'];

describe('confirming in a fresh process', () => {
  let events: SliceEvent[];

  beforeAll(async () => {
    events = await eventsOf(searchJob(file, [...misleading, ...harmless], { maxRuns: 300, maxFailures: 1 }));
  });

  test('marks a failure that does not come again as not reproducible', () => {
    const { stages, findings } = about(events, file, 'depends on earlier runs');
    expect(stages).toEqual(['seen', 'final']);
    expect(findings).toMatchObject([{ kind: 'falsified', reproducible: false }]);
  });

  test('makes a warning, and no failure, of a hang that does not come again', async () => {
    const name = 'slow only with instrumentation';
    const job = hasty(searchJob(file, [name], { maxRuns: 300, maxFailures: 1 }));
    const { stages, reports } = about(await eventsOf(job), file, name);
    expect(stages).toEqual([]);
    expect(reports[0].warnings).toContainEqual({
      kind: 'unconfirmed-limit',
      message: expect.stringContaining('[48271]'),
    });
  });

  test('falls back on the example first seen', () => {
    const [finding] = about(events, file, 'shrinks into a failure of the search alone').findings;
    expect(finding.reproducible).toBe(true);
    expect(JSON.parse(finding.example.printed)[0]).toBeGreaterThanOrEqual(1000);
  });

  test.each(harmless)('finds nothing wrong with a test that %s', (name) => {
    const { stages, reports } = about(events, file, name);
    expect(stages).toEqual([]);
    expect(reports).toMatchObject([{ failed: 0, stoppedBy: 'runs' }]);
  });
});
