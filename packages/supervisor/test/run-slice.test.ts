import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { isAlive } from '../src/kill-tree.ts';
import { runSlice } from '../src/run-slice.ts';
import { eventsOf, idOf, root, runtime, searchJob, settings } from './slices.ts';

function runProgram(input: string) {
  return spawnSync(process.execPath, [join(runtime, 'supervisor.mjs')], {
    cwd: root,
    input,
    encoding: 'utf8',
  });
}

/** A container's first process may never reap an orphan. */
function isRunning(pid: number): boolean {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return isAlive(pid);
  }
}

describe('runSlice', () => {
  test('reports a file that does not load, with its output', async () => {
    expect(await eventsOf({ mode: 'list', file: 'broken.test.js', settings })).toEqual([
      {
        type: 'load-error',
        message: expect.stringContaining('did not load'),
        output: expect.stringContaining('missing.js'),
      },
    ]);
  });

  test('reports a missing file and a command that cannot start, and does not throw', async () => {
    expect(await eventsOf({ mode: 'list', file: 'absent.test.js', settings })).toMatchObject([
      { type: 'load-error', message: expect.stringContaining('does not exist') },
    ]);
    const wrong = { ...settings, command: ['no-such-runner'] };
    expect(await eventsOf({ mode: 'list', file: 'stuck.test.js', settings: wrong })).toMatchObject([
      { type: 'load-error', message: expect.stringContaining('could not be started') },
    ]);
  });

  test('starts the runner once for hundreds of properties', async () => {
    const names = Array.from({ length: 200 }, (_, index) => `property ${index}`);
    const job = searchJob('many.test.js', names, { maxRuns: 20 });
    const reports = (await eventsOf(job)).filter((event) => event.type === 'report');
    const processes = reports.flatMap(({ report }) => report.events.map(({ label }) => label));
    expect(processes).toHaveLength(200);
    expect(new Set(processes).size).toBe(1);
  });

  test('gives each example its verdict, also after one has killed the process', async () => {
    const file = 'killed.test.js';
    const examples = [
      ['signal', '[0,["g",null,[48271]]]', '[48271]'],
      ['signal', '[0,["g",null,[1]]]', '[1]'],
      ['signal', '[0,["g",null,[-1]]]', '[-1]'],
      ['every other run', '[0,["g",null,[2]]]', '[2]'],
      ['deleted', '[0,["g",null,[3]]]', '[3]'],
    ].map(([name, tree, printed]) => ({
      propertyId: idOf(file, name),
      example: { version: 1 as const, tree, printed },
    }));
    const environment = { node: process.versions.node, platform: `${process.platform}-${process.arch}` };
    const events = await eventsOf({ mode: 'replay', file, settings, attempts: 2, examples });
    expect(events.filter(({ type }) => type !== 'property')).toMatchObject([
      { verdict: 'fails', failedAttempts: 2, symptom: { kind: 'crash' }, environment },
      { verdict: 'passes', attempts: 2, failedAttempts: 0, environment },
      { verdict: 'stale' },
      // Only its own first attempt makes its second fail.
      { verdict: 'passes', attempts: 2, failedAttempts: 0 },
    ]);
  });

  test('kills every process of the suite when it is aborted', async () => {
    const job = searchJob('children.test.js', ['leaves processes behind'], { maxRuns: undefined });
    const stopping = new AbortController();
    let pids: number[] = [];
    for await (const event of runSlice(job, { root, runtime, signal: stopping.signal })) {
      if (event.type === 'failure' && pids.length === 0) {
        pids = [...event.finding.message.matchAll(/\d+/g)].map(Number);
        expect(pids.filter(isRunning)).toHaveLength(3);
        stopping.abort();
      }
    }
    expect(pids).toHaveLength(3);
    await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), { timeout: 30_000 });
  });
});

describe('the supervisor program', () => {
  test('takes a job on standard input and prints its events', () => {
    const { status, stdout } = runProgram(JSON.stringify({ mode: 'list', file: 'stuck.test.js', settings }));
    const lines = stdout.trimEnd().split('\n');
    expect(status).toBe(0);
    expect(lines.map((line) => JSON.parse(line).property.name)).toEqual(['regular expression', 'after it']);
  });

  test('refuses what is not a job', () => {
    expect(runProgram('{"mode":"dance"}')).toMatchObject({ status: 2, stdout: '' });
  });
});
