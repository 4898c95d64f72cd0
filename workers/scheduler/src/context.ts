import type { Log } from '@longcheck/protocol/log';
import type { SliceQueue } from '@longcheck/queue/slice-queue';
import type { Database } from '@longcheck/store/database';
import type { Histories } from './life/histories.ts';

/** All that the scheduler's duties use. Nothing in it is state: Postgres has that. */
export interface SchedulerContext {
  readonly database: Database;
  readonly queue: Pick<SliceQueue, 'offer'>;
  readonly log: Log;
  readonly publicUrl: string;
  readonly histories: Histories;
}

/** A fault in one project's data must not stop the work of the others. */
export async function forEachProject<Item extends { readonly projectId: string }>(
  { log }: SchedulerContext,
  items: readonly Item[],
  work: (item: Item) => Promise<void>,
): Promise<void> {
  for (const item of items) {
    try {
      await work(item);
    } catch (error) {
      log.error({ err: error, projectId: item.projectId }, 'scheduling failed for a project');
    }
  }
}
