import { sql } from 'kysely';
import type { Database } from '../database.ts';
import { recordVerdicts, requestReview, type StoredVerdict } from '../failures/verdicts.ts';
import { all, run } from '../statement.ts';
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

/** Notes the open failures whose file was listed without their property. Needs the project's lock. */
export async function recordMissingProperties(
  transaction: Database,
  campaign: ActiveCampaign,
): Promise<void> {
  const { id, projectId, commitKey } = campaign;
  const missing = await all<StoredVerdict>(transaction)`
    select f.id as failure_id, f.generation, 0 as attempts, 0 as failed_attempts, true as replayed,
      case when exists (
        select from campaign_problems where campaign_id = ${id} and file = p.file and kind <> 'unsearchable'
      ) then 'untried' else 'absent' end as outcome
    from failures f join properties p on (p.project_id, p.id) = (f.project_id, f.property_id)
    where f.project_id = ${projectId} and f.state = 'open'
      and p.file in (select unnest(files) from campaigns where id = ${id})
      and f.lineage not in (
        select lineage from campaign_properties join properties using (project_id, id) where campaign_id = ${id})`;
  await recordVerdicts(transaction, projectId, commitKey, missing);
  const failureIds = missing.map(({ failureId }) => failureId);
  await requestReview(transaction, projectId, failureIds);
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
