import { sql } from 'kysely';
import type { Database } from '../database.ts';
import { recordUnrun } from '../failures/verdicts.ts';
import { isListedWhole } from '../properties/renames.ts';
import { listSnapshotPaths } from '../snapshots/paths.ts';
import { all, idsOf, run } from '../statement.ts';
import type { ActiveCampaign } from './active.ts';

/** Adds a slice for each file that has stored failures, fixed and muted ones included. Needs the project's lock. */
export async function addReplaySlices(transaction: Database, campaign: ActiveCampaign): Promise<void> {
  const { id, projectId, commitKey, snapshotId } = campaign;
  await run(transaction)`
    with targets as (
      select f.id as failure_id, p.id as property_id, p.file from campaign_properties cp
      join properties p using (project_id, id) join failures f using (project_id, lineage)
      where cp.campaign_id = ${id}
    ), added as (
      insert into slices (project_id, campaign_id, commit_key, snapshot_id, purpose, file)
      select distinct ${projectId}, ${id}, ${commitKey}::bigint, ${snapshotId}, 'replay', file from targets
      returning id, file
    )
    insert into slice_targets (slice_id, failure_id, property_id)
    select added.id, failure_id, property_id from added join targets using (file) on conflict do nothing`;
}

/** Notes the open failures whose file is gone, or was listed without their property. Needs the project's lock. */
export async function recordMissingProperties(
  transaction: Database,
  campaign: ActiveCampaign,
): Promise<void> {
  const { id, projectId, commitKey, snapshotId } = campaign;
  const missing = await all<{ id: string } & Record<'files' | 'asked' | 'whole', string[]>>(transaction)`
    select f.id, array_agg(p.file) as files,
      array_remove(array_agg(case when p.file in (select unnest(files) from campaigns where id = ${id}) then p.file end), null)
        as asked,
      array_remove(array_agg(case when ${isListedWhole(campaign, sql`p.file`)} then p.file end), null) as whole
    from failures f join properties p using (project_id, lineage)
    where f.project_id = ${projectId} and f.state = 'open' and f.lineage not in (
      select lineage from campaign_properties join properties using (project_id, id) where campaign_id = ${id})
    group by f.id`;
  const paths =
    missing.length === 0 ? undefined : await listSnapshotPaths(transaction, projectId, snapshotId);
  // It has had several names, if it was ever renamed.
  const absent = missing.filter(({ files, whole }) =>
    files.every((file) => whole.includes(file) || paths?.has(file) === false),
  );
  const untried = missing.filter(({ asked, whole }) => asked.length > whole.length);
  await recordUnrun(transaction, projectId, commitKey, idsOf(absent), 'absent');
  await recordUnrun(transaction, projectId, commitKey, idsOf(untried), 'untried');
}

/**
 * Until a property has reported, it is taken to reach the change if it reached a changed file on the commit
 * before, or if its own file changed. Lines would not do, as the change has moved them.
 */
export async function guessReachOfChange(
  transaction: Database,
  { id, commitKey }: ActiveCampaign,
  earlierKey: number | null,
): Promise<void> {
  const changed = sql`select path from changed_lines where commit_key = ${commitKey}`;
  await run(transaction)`
    update campaign_properties cp set reaches_change = true from properties p
    where cp.campaign_id = ${id} and (p.project_id, p.id) = (cp.project_id, cp.id) and (
      p.file in (${changed}) or cp.id in (
        select property_id from property_coverage where commit_key = ${earlierKey} and path in (${changed})))`;
}
