import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '@longcheck/protocol/log';
import { sweepAccess } from '@longcheck/store/access/sweep';
import { expireMutes } from '@longcheck/store/failures/review';
import { hasWorkToSchedule } from '@longcheck/store/projects/activity';
import { applyRetention } from '@longcheck/store/retention/retention';
import { forgetSilentWorkers } from '@longcheck/store/slices/dispatch';
import { reclaimLostSlices } from '@longcheck/store/slices/finish';
import { collectBlobs } from '@longcheck/store/snapshots/retention';
import { advanceCampaigns } from './campaigns.ts';
import type { SchedulerContext } from './context.ts';
import { dispatch } from './dispatch.ts';
import { Histories, linkNewCommits } from './life/histories.ts';
import { reviewFailures } from './life/review.ts';
import type { AddressPolicy } from './webhooks/addresses.ts';
import { deliverWebhooks } from './webhooks/deliver.ts';

/** The longest that a worker waits between two slices. */
const SCHEDULE_MILLISECONDS = 200;
const WATCH_MILLISECONDS = 1000;
const TIDY_MILLISECONDS = 3_600_000;
/** After a fault, such as a lost database, so that the log stays readable. */
const BACK_OFF_MILLISECONDS = 2000;

export interface SchedulerOptions extends Omit<SchedulerContext, 'histories'> {
  readonly allowPrivateWebhooks: boolean;
  /** Looks up a webhook's host. By default, the system's resolver. */
  readonly resolve?: AddressPolicy['resolve'];
}

/** Any number can run at once, and one can be killed at any moment: each step is a transaction. */
export function startScheduler(options: SchedulerOptions): { stop(): Promise<void> } {
  const { database, log } = options;
  const stopping = new AbortController();
  const { signal } = stopping;
  const context: SchedulerContext = {
    database,
    log,
    // While Redis is away an offer waits for it, and stopping must not.
    queue: { offer: (ids) => untilAborted(options.queue.offer(ids), signal) },
    histories: new Histories(),
    // The address settles only once the server listens.
    get publicUrl() {
      return options.publicUrl;
    },
  };
  const policy = { allowPrivate: options.allowPrivateWebhooks, resolve: options.resolve };
  const duties = [
    repeat(log, signal, SCHEDULE_MILLISECONDS, () => schedule(context)),
    repeat(log, signal, WATCH_MILLISECONDS, async () => {
      await reclaimLostSlices(database);
      await expireMutes(database);
    }),
    repeat(log, signal, WATCH_MILLISECONDS, () => deliverWebhooks(database, policy, signal)),
    repeat(log, signal, TIDY_MILLISECONDS, async () => {
      await applyRetention(database);
      await collectBlobs(database);
      await sweepAccess(database);
      await forgetSilentWorkers(database);
    }),
  ];
  return {
    async stop() {
      stopping.abort();
      await Promise.all(duties);
    },
  };
}

/** One round of the scheduler's main duty. */
export async function schedule(context: SchedulerContext): Promise<void> {
  // Five times a second, an idle server makes this one statement in place of seven.
  if (!(await hasWorkToSchedule(context.database))) {
    return;
  }
  await linkNewCommits(context.database, context.histories);
  await reviewFailures(context);
  await dispatch(context, await advanceCampaigns(context));
}

async function repeat(
  log: Log,
  signal: AbortSignal,
  milliseconds: number,
  duty: () => Promise<void>,
): Promise<void> {
  while (!signal.aborted) {
    let pause = milliseconds;
    try {
      await duty();
    } catch (error) {
      log.error({ err: error }, 'a scheduler round failed, and will be tried again');
      pause = Math.max(pause, BACK_OFF_MILLISECONDS);
    }
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
}

function untilAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve();
    signal.addEventListener('abort', giveUp);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
    if (signal.aborted) {
      giveUp();
    }
  });
}
