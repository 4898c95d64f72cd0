import { sql } from 'kysely';
import type { Columns, Database } from '../database.ts';
import { reviewPasses } from '../failures/verdicts.ts';
import { all, filter, one, run } from '../statement.ts';
import { BUDGET } from './read.ts';

/** A campaign that has not ended, as the scheduler sees it. */
export interface ActiveCampaign
  extends
    Columns<
      'campaigns',
      'id' | 'projectId' | 'commitKey' | 'snapshotId' | 'base' | 'baseKey' | 'paused' | 'seed' | 'sharing'
    >,
    Columns<'campaigns', 'grantedSeconds' | 'sliceCount'> {
  readonly state: 'listing' | 'searching' | 'finishing';
  readonly budgetSeconds: number | null;
  readonly maxWorkers: number | null;
  readonly finishingSeconds: number;
  /** Slices that wait or run. */
  readonly liveSlices: number;
  readonly hasActiveProperty: boolean;
  /** Whether an active property has had no turn yet. */
  readonly hasUnsearchedProperty: boolean;
}

/** Oldest first. */
export function listActiveCampaigns(database: Database, id?: string): Promise<ActiveCampaign[]> {
  const active = sql`select from campaign_properties where campaign_id = k.id and state = 'active'`;
  return all<ActiveCampaign>(database)`
    select id, project_id, commit_key, snapshot_id, base, base_key, state, paused, seed, sharing,
      ${BUDGET} as budget_seconds, granted_seconds, slice_count,
      (select max_workers from project_states where project_id = k.project_id),
      coalesce(extract(epoch from now() - finishing_at), 0)::float8 as finishing_seconds,
      (select count(*) from slices s
        where s.project_id = k.project_id and s.campaign_id = k.id and s.ended_at is null) as live_slices,
      exists (${active}) as has_active_property, exists (${active} and turns = 0) as has_unsearched_property
    from campaigns k where ended_at is null ${filter(id, sql`id = ${id}`)} order by created_at`;
}

export async function markSearching(
  transaction: Database,
  campaign: ActiveCampaign,
  baseKey: number | null,
): Promise<void> {
  await run(transaction)`
    update campaigns set state = 'searching', base_key = ${baseKey},
      property_count = (select count(*) from campaign_properties where campaign_id = ${campaign.id})
    where id = ${campaign.id}`;
}

/** The base is chosen again, because its upload may have come in the meantime. */
export async function markFinishing(
  transaction: Database,
  campaign: ActiveCampaign,
  baseKey: number | null,
): Promise<void> {
  await run(transaction)`
    update campaigns set state = 'finishing', finishing_at = now(), base_key = ${baseKey} where id = ${campaign.id}`;
  await reviewPasses(transaction, campaign.id);
  await run(transaction)`
    with met as (update campaign_failures set blame = null where campaign_id = ${campaign.id} returning failure_id)
    update failures set needs_review = true where project_id = ${campaign.projectId} and id in (
      select root_id from met join failures on (project_id, id) = (${campaign.projectId}, failure_id))`;
}

export interface OutstandingWork {
  /** Whether its gate cannot be answered yet: a failure has no blame, or an example no failure. */
  readonly gate: boolean;
  /** Whether more is being learnt about the failures that it has tried. */
  readonly work: boolean;
}

export function findOutstanding(transaction: Database, campaign: ActiveCampaign): Promise<OutstandingWork> {
  const { id, projectId, commitKey } = campaign;
  const tried = sql`
    select root_id from verdicts where commit_key = ${commitKey} union
    select root_id from waiting_examples w join failures f on (f.project_id, f.id) = (w.project_id, w.failure_id)
    where campaign_id = ${id}`;
  return one<OutstandingWork>(transaction)`
    select exists (select from campaign_failures where campaign_id = ${id} and blame is null)
        or exists (select from waiting_examples where campaign_id = ${id}) as gate,
      exists (select from failures where project_id = ${projectId} and needs_review and id in (${tried})) or exists (
        select from slices s join slice_targets t on t.slice_id = s.id
        join failures f on (f.project_id, f.id) = (s.project_id, t.failure_id)
        where s.project_id = ${projectId} and s.ended_at is null and f.root_id in (${tried})) as work`;
}

export interface CampaignCounts {
  readonly properties: number;
  readonly searched: number;
  readonly exhausted: number;
  readonly failures: number;
  readonly brokenFiles: number;
}

export function countCampaign(transaction: Database, { id }: ActiveCampaign): Promise<CampaignCounts> {
  return one<CampaignCounts>(transaction)`
    select count(*) as properties, count(*) filter (where runs > 0 or state <> 'set-aside') as searched,
      count(*) filter (where state = 'exhausted') as exhausted,
      (select count(*) from campaign_failures where campaign_id = ${id}) as failures,
      (select count(distinct file) from campaign_problems
        where campaign_id = ${id} and kind <> 'unsearchable') as broken_files
    from campaign_properties where campaign_id = ${id}`;
}
