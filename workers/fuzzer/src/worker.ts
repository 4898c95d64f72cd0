import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import type { Log } from '@longcheck/protocol/log';
import type { SliceQueue } from '@longcheck/queue/slice-queue';
import type { Database } from '@longcheck/store/database';
import type { SliceEnd } from '@longcheck/store/slices/finish';
import { removeWorker, reportWorker } from '@longcheck/store/workers/presence';
import type { Caps } from './sandbox/caps.ts';
import { createPlainLauncher, createSandboxLauncher } from './sandbox/launch.ts';
import { probeSandbox } from './sandbox/probe.ts';
import { makeCacheFolder } from './snapshots/cache-folder.ts';
import { SnapshotCache } from './snapshots/cache.ts';
import { type WorkerContext, workSlice } from './work-slice.ts';

export interface WorkerOptions {
  readonly database: Database;
  readonly queue: SliceQueue;
  readonly log: Log;
  /** The folder of the harness's build. */
  readonly runtime: string;
  /** Where to unpack snapshots. */
  readonly cacheParent: string;
  readonly cacheBytes: number;
  /** How many slices to run at once. */
  readonly capacity: number;
  readonly caps: Caps;
  /** Called, with the reason, where there is no sandbox. It throws if suites must not run without one. */
  readonly withoutSandbox: (reason: string) => void;
  readonly onSliceEnd: (end: SliceEnd) => void;
}

export interface Worker {
  /** Takes no more slices, and lets those that are running go on until `release` aborts. */
  stop(release: AbortSignal): Promise<void>;
}

const REPORT_MILLISECONDS = 5000;
/** A queue whose back end is away never finishes closing. */
const CLOSE_MILLISECONDS = 3000;

export async function startWorker(options: WorkerOptions): Promise<Worker> {
  const { database, log, runtime, caps } = options;
  const folder = await makeCacheFolder(options.cacheParent);
  const removeFolder = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const sandbox = createSandboxLauncher({ runtime, folder, caps });
  const problem = await probeSandbox(sandbox, folder);
  const presence = {
    id: randomUUID(),
    name: hostname(),
    capacity: options.capacity,
    sandboxed: problem === undefined,
  };
  try {
    if (problem !== undefined) {
      options.withoutSandbox(problem);
    }
    await reportWorker(database, presence);
  } catch (error) {
    await removeFolder();
    throw error;
  }

  const releasing = new AbortController();
  setMaxListeners(0, releasing.signal);
  const context: WorkerContext = {
    workerId: presence.id,
    database,
    log,
    cache: new SnapshotCache(database, folder, options.cacheBytes),
    launcher: problem === undefined ? sandbox : createPlainLauncher({ runtime, folder, caps }),
    releasing: releasing.signal,
  };
  const warn = (error: unknown): void =>
    log.warn({ err: error }, 'the worker could not report to the database');
  const reporter = setInterval(() => void reportWorker(database, presence).catch(warn), REPORT_MILLISECONDS);
  const running = new Set<Promise<unknown>>();
  const consumer = options.queue.consume({
    concurrency: options.capacity,
    async run(sliceId) {
      const work = workSlice(context, sliceId);
      running.add(work);
      const end = await work.finally(() => running.delete(work));
      if (end !== undefined) {
        options.onSliceEnd(end);
      }
    },
  });

  return {
    async stop(release) {
      presence.capacity = 0;
      const closed = consumer.close().catch(warn);
      release.addEventListener('abort', () => releasing.abort());
      await (release.aborted ? undefined : Promise.allSettled(running));
      releasing.abort();
      await Promise.allSettled(running);
      await Promise.race([closed, delay(CLOSE_MILLISECONDS, undefined, { ref: false })]);
      clearInterval(reporter);
      await Promise.all([removeWorker(database, presence.id).catch(warn), removeFolder()]);
    },
  };
}
