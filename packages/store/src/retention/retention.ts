import { sql } from 'kysely';
import { dropCoverage } from '../coverage/record.ts';
import type { Database } from '../database.ts';
import { withProjectLock } from '../projects/lock.ts';
import { getSettings } from '../projects/settings.ts';
import { type Fragment, run, values } from '../statement.ts';

/** However old they are, so that a project which was quiet for a while can still bisect and compare. */
const KEPT_DEFAULT_COMMITS = 20;
/** Nobody returns to a tree with uncommitted changes. */
const DIRTY_SNAPSHOT_DAYS = 2;
/** A campaign that never ends makes 1,440 slices a day on each worker. */
const KEPT_SLICES_OF_CAMPAIGN = 10_000;
const DELIVERY_DAYS = 30;
/** Keeps each pass, which holds the project's lock, short. */
const COMMITS_AT_ONCE = 20;

/** Drops what is old. It never touches a failure, its examples, its verdicts or its history. */
export async function applyRetention(database: Database): Promise<void> {
  for (const id of await values<string>(database)`select id from projects`) {
    let more = true;
    while (more) {
      more = await withProjectLock(database, id, (transaction) => thinProject(transaction, id));
    }
  }
  await run(database)`
    delete from deliveries where state <> 'pending' and created_at < now() - make_interval(days => ${DELIVERY_DAYS})`;
}

function daysAgo(days: Fragment | number): Fragment {
  return sql`now() - make_interval(days => ${days})`;
}

/** The commits `c` that nothing has used for so many days, and nothing is using. */
function idleFor(projectId: string, days: Fragment | number): Fragment {
  return sql`c.project_id = ${projectId} and c.uploaded_at < ${daysAgo(days)}
    and not exists (
      select from campaigns k where k.commit_key = c.key and (k.ended_at is null or k.ended_at >= ${daysAgo(days)}))
    and not exists (select from campaigns k where k.base_key = c.key and k.ended_at is null)
    and not exists (select from slices s where s.commit_key = c.key and s.ended_at is null)
    and c.key not in (
      select key from commits join project_states using (project_id)
      where project_id = ${projectId} and uploaded_at is not null and not dirty and default_branch = any(branches)
      order by committed_at desc, key desc limit ${KEPT_DEFAULT_COMMITS})`;
}

/** Returns whether there is more to drop. */
async function thinProject(transaction: Database, projectId: string): Promise<boolean> {
  const { snapshotDays, detailDays } = await getSettings(transaction, projectId);
  await dropSnapshots(transaction, projectId, snapshotDays);
  const keys = await values<number>(transaction)`
    update commits set detail_dropped = true where key in (
      select key from commits c where not detail_dropped and ${idleFor(projectId, detailDays)} limit ${COMMITS_AT_ONCE})
    returning key`;
  await dropCoverage(transaction, keys);
  await run(transaction)`delete from changed_lines where commit_key = any(${keys})`;
  await run(transaction)`
    update campaign_properties set statistics = null
    where campaign_id in (select id from campaigns where commit_key = any(${keys}))`;
  await run(transaction)`
    delete from slices where project_id = ${projectId} and ended_at is not null and (
      created_at < ${daysAgo(detailDays)} or id in (
        select old from campaigns k cross join lateral (
          select s.id as old from slices s where s.campaign_id = k.id order by s.created_at desc
          offset ${KEPT_SLICES_OF_CAMPAIGN}) surplus
        where k.project_id = ${projectId} and k.slice_count > ${KEPT_SLICES_OF_CAMPAIGN}))`;
  return keys.length === COMMITS_AT_ONCE;
}

async function dropSnapshots(transaction: Database, projectId: string, snapshotDays: number): Promise<void> {
  const days = sql`case when c.dirty then ${Math.min(snapshotDays, DIRTY_SNAPSHOT_DAYS)}::integer else ${snapshotDays} end`;
  const dropped = await run(transaction)`
    update commits c set snapshot_id = null where snapshot_id is not null and ${idleFor(projectId, days)}`;
  if (dropped > 0) {
    await run(transaction)`
      update project_states set history_version = history_version + 1 where project_id = ${projectId}`;
  }
  // A snapshot is made just before its campaign, so a fresh one that nothing names is not yet unused.
  await run(transaction)`
    delete from snapshots s where project_id = ${projectId} and created_at < ${daysAgo(1)} and id not in (
      select snapshot_id from commits where project_id = ${projectId} and snapshot_id is not null
      union select snapshot_id from campaigns where project_id = ${projectId} and ended_at is null
      union select snapshot_id from slices where project_id = ${projectId} and ended_at is null)`;
}
