import { fileURLToPath } from 'node:url';
import * as fastCheck from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Subject } from '../../src/driver/subject.ts';
import { guardSubject } from '../../src/session/guard-subject.ts';

const runtime = fileURLToPath(new URL('../../dist', import.meta.url));
const passed = { status: 'passed' } as const;

function runGuarded(run: Subject['run'], hangSeconds = 0.2, maxSeconds?: number) {
  const subject = { id: 'p', fastCheck, root: '/', arbitrary: fastCheck.tuple(), run };
  return guardSubject(subject, {
    runtime,
    hangSeconds,
    maxSeconds,
    memoryMegabytes: 64,
    label: 'an example',
  }).run([]);
}

describe('a guarded run without instrumentation', () => {
  test('stays synchronous, and gives its own result', () => {
    expect(runGuarded(() => passed, 60)).toBe(passed);
  });

  test('ends a regular expression that backtracks', () => {
    const result = runGuarded(() =>
      /^(a+)+$/.test(`${'a'.repeat(64)}!`) ? passed : { status: 'discarded' },
    );
    expect(result).toMatchObject({ status: 'failed', kind: 'hang' });
  });

  test('ends a promise that never settles', async () => {
    expect(await runGuarded(() => new Promise(() => {}))).toMatchObject({ status: 'failed', kind: 'hang' });
  });

  test('lets a run be slow once, for its set-up', () => {
    let isReady = false;
    const start = process.cpuUsage();
    const result = runGuarded(
      () => {
        for (let used = 0; !isReady; isReady = used > 600_000) {
          const { user, system } = process.cpuUsage(start);
          used = user + system;
        }
        return passed;
      },
      0.2,
      Infinity,
    );
    expect(result).toBe(passed);
  });

  test('ends a run that fills memory outside the heap', () => {
    const buffers = [];
    const result = runGuarded(() => {
      for (;;) {
        buffers.push(Buffer.alloc(1024 * 1024, 1));
      }
    }, 60);
    expect(result).toMatchObject({ status: 'failed', kind: 'out-of-memory' });
  });

  test('lets a predicate finish after it has left a rejection', async () => {
    let finished = false;
    const result = await runGuarded(async () => {
      void Promise.reject(new Error('early'));
      await new Promise((resolve) => setTimeout(resolve, 50));
      finished = true;
      return passed;
    }, 60);
    expect([result, finished]).toMatchObject([{ kind: 'unhandled-rejection' }, true]);
  });

  test('waits for a rejection that follows a timer', async () => {
    const error = new Error('later');
    const result = await runGuarded(async () => {
      void new Promise((_resolve, reject) => setTimeout(reject, 20, error));
      return passed;
    }, 60);
    expect(result).toEqual({ status: 'failed', kind: 'unhandled-rejection', error });
  });
});
