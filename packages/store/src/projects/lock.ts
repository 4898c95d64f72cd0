import { type Database, inTransaction } from '../database.ts';
import { run } from '../statement.ts';

/**
 * Runs `work` in a transaction that has the project's campaigns, slices and failures to itself. With one lock,
 * taken first, any number of APIs, schedulers and workers can write at once and none can deadlock.
 */
export function withProjectLock<Result>(
  database: Database,
  projectId: string,
  work: (transaction: Database) => Promise<Result>,
): Promise<Result> {
  return inTransaction(database, async (transaction) => {
    await run(transaction)`select pg_advisory_xact_lock(hashtextextended(${projectId}, 0))`;
    return work(transaction);
  });
}

/** What an operation needs to answer for one project, with links. */
export interface ProjectView {
  readonly projectId: string;
  readonly publicUrl: string;
}
