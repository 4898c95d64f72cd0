import { sql } from 'kysely';
import { type Database, inTransaction } from '../database.ts';
import { type Fragment, run } from '../statement.ts';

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

/**
 * For a search's routine results, which come too often to wait for each other. It shuts out `withProjectLock`, and
 * not its own kind. So `work` writes for one property at most, takes `partLock`s in their order, and updates its
 * campaign's row last: then these cannot deadlock either.
 */
export function withSharedProjectLock<Result>(
  database: Database,
  projectId: string,
  work: (transaction: Database) => Promise<Result>,
): Promise<Result> {
  return inTransaction(database, async (transaction) => {
    await run(transaction)`select pg_advisory_xact_lock_shared(hashtextextended(${projectId}, 0))`;
    return work(transaction);
  });
}

/** The rows of one lineage's properties, the coverage of one commit's files, and the failures of one project. */
const PART_ORDER = { lineage: 1, coverage: 2, failures: 3 };

/** An expression that locks one part of a project until the transaction ends. */
export function partLock(part: keyof typeof PART_ORDER, key: Fragment | string): Fragment {
  return sql`pg_advisory_xact_lock(${PART_ORDER[part]}, hashtext(${key}))`;
}

/** What an operation needs to answer for one project, with links. */
export interface ProjectView {
  readonly projectId: string;
  readonly publicUrl: string;
}
