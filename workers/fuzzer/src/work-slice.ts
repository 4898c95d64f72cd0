import { setTimeout as delay } from 'node:timers/promises';
import type { Log } from '@longcheck/protocol/log';
import type { SliceJob } from '@longcheck/protocol/slice';
import type { Database } from '@longcheck/store/database';
import { classifyDatabaseError } from '@longcheck/store/database-errors';
import { type ClaimedSlice, claimSlice } from '@longcheck/store/slices/claim';
import { finishSlice, type SliceEnd } from '@longcheck/store/slices/finish';
import { RENEW_SECONDS, renewSlice } from '@longcheck/store/slices/lease';
import { recordSliceEvents } from '@longcheck/store/slices/record';
import { sliceTimeLimitSeconds } from '@longcheck/supervisor/limits';
import { SliceRefusal } from './refusal.ts';
import { runJob } from './run-job.ts';
import type { Caps } from './sandbox/caps.ts';
import type { Launcher } from './sandbox/launch.ts';
import type { SnapshotCache } from './snapshots/cache.ts';

export interface WorkerContext {
  readonly workerId: string;
  readonly database: Database;
  readonly cache: SnapshotCache;
  readonly launcher: Launcher;
  readonly log: Log;
  /** Aborts when the worker gives its slices back. */
  readonly releasing: AbortSignal;
}

/** The suite's own settings can stretch a slice's time limit, but not past this. */
const MAX_SLICE_SECONDS = 3600;
/** For the supervisor and the runner, beside the memory that a run may take. */
const RUNNER_MEGABYTES = 1024;
/** A result outlasts an absence of the database of about ten minutes, or of five seconds once the worker is stopping. */
const RETRIES = { running: 1200, stopping: 10, milliseconds: 500 };

/** Undefined if the slice was not this worker's to run. */
export async function workSlice(context: WorkerContext, sliceId: string): Promise<SliceEnd | undefined> {
  const { database, log, releasing } = context;
  const slice = releasing.aborted ? undefined : await claimSlice(database, sliceId, context.workerId);
  if (slice === undefined) {
    return undefined;
  }
  const about = { slice: slice.id, project: slice.projectId, mode: slice.job.mode };
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  releasing.addEventListener('abort', abort);
  if (releasing.aborted) {
    abort();
  }
  const renewing = keepLease(database, slice, stop);
  try {
    const end = await run(context, slice, stop.signal).catch((error: unknown): SliceEnd => {
      if (error instanceof SliceRefusal) {
        return { type: 'refused', reason: error.message };
      }
      log.error({ ...about, err: error }, 'the worker could not run a slice');
      return explain(error);
    });
    await persist(releasing, () => finishSlice(database, slice, end));
    log.info({ ...about, end: end.type }, 'slice ended');
    return end;
  } finally {
    releasing.removeEventListener('abort', abort);
    abort();
    await renewing;
  }
}

async function run(context: WorkerContext, slice: ClaimedSlice, signal: AbortSignal): Promise<SliceEnd> {
  const { database, cache, launcher, releasing } = context;
  const { job } = slice;
  if (launcher.sandboxed) {
    requireMemory(job, launcher.caps);
  }
  return cache.use(slice, (snapshot) =>
    runJob({
      launcher,
      snapshot,
      job,
      signal,
      maxSeconds: Math.min(sliceTimeLimitSeconds(job), MAX_SLICE_SECONDS),
      record: (events) => persist(releasing, () => recordSliceEvents(database, slice, events)),
    }),
  );
}

function requireMemory({ settings }: SliceJob, caps: Caps): void {
  const most = caps.memoryMegabytes - RUNNER_MEGABYTES;
  if (settings.memoryMegabytes > most) {
    throw new SliceRefusal(
      `memoryMegabytes is ${settings.memoryMegabytes}, and this server allows ${most}. ` +
        'Lower it in longcheck.config.json, or ask the operator for a higher cap.',
    );
  }
}

/** The details are about the worker, so they go to its log and not to the suite's owner. */
function explain(error: unknown): SliceEnd {
  const trouble = classifyDatabaseError(error);
  if (trouble === 'unavailable' || trouble === 'disk-full') {
    return { type: 'released' };
  }
  const full = (error as NodeJS.ErrnoException).code === 'ENOSPC';
  return {
    type: 'died',
    reason: `${full ? "The worker's disk is full" : 'The worker failed'}. Its log has the details.`,
  };
}

async function keepLease(database: Database, slice: ClaimedSlice, stop: AbortController): Promise<void> {
  while (await delay(RENEW_SECONDS * 1000, true, { signal: stop.signal }).catch(() => false)) {
    // While the database is away, nobody can take the slice either.
    if (!(await renewSlice(database, slice).catch(() => true))) {
      stop.abort();
    }
  }
}

async function persist(releasing: AbortSignal, write: () => Promise<void>): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await write();
    } catch (error) {
      const trouble = classifyDatabaseError(error);
      const passing = trouble === 'unavailable' || trouble === 'disk-full';
      if (!passing || attempt >= (releasing.aborted ? RETRIES.stopping : RETRIES.running)) {
        throw error;
      }
      await delay(RETRIES.milliseconds);
    }
  }
}
