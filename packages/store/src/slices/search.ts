import type { Contender } from '@longcheck/budget/budget';
import type { SlicePlan } from '@longcheck/budget/planner';
import { secondsOf } from '@longcheck/budget/shares';
import type { ActiveCampaign } from '../campaigns/active.ts';
import type { Database } from '../database.ts';
import { all, json, run, value } from '../statement.ts';

export function listContenders(transaction: Database, campaign: ActiveCampaign): Promise<Contender[]> {
  return all<Required<Contender>>(transaction)`
    select id, file, turns, weighted_seconds, is_new, reaches_change, seconds, recent_discoveries,
      recent_branches, file in (
      select file from slices where project_id = ${campaign.projectId} and campaign_id = ${campaign.id}
        and purpose = 'replay' and ended_at is null) as awaits_replay
    from campaign_properties join properties using (project_id, id)
    where campaign_id = ${campaign.id} and state = 'active' order by id`;
}

/** Returns the slice's id. Needs the project's lock. */
export async function addSearchSlice(
  transaction: Database,
  campaign: ActiveCampaign,
  plan: SlicePlan,
  seed: number,
): Promise<string> {
  const seconds = secondsOf(plan.assignments);
  const id = await value<string>(transaction)`
    insert into slices (project_id, campaign_id, commit_key, snapshot_id, purpose, file, seed, granted_seconds, offered_at)
    values (${campaign.projectId}, ${campaign.id}, ${campaign.commitKey}, ${campaign.snapshotId}, 'search',
      ${plan.file}, ${seed}, ${seconds}, now())
    returning id`;
  const rows = plan.assignments.map((assignment, position) => ({ ...assignment, position }));
  await run(transaction)`
    with given as (
      select * from jsonb_to_recordset(${json(rows)})
        as given("propertyId" text, position integer, seconds float8, first boolean, "weightedSeconds" float8)
    ), added as (
      insert into slice_assignments (slice_id, property_id, position, seconds, first)
      select ${id}, "propertyId", position, seconds, first from given
    )
    update campaign_properties set turns = turns + 1, weighted_seconds = "weightedSeconds" from given
    where campaign_id = ${campaign.id} and id = "propertyId"`;
  await run(transaction)`
    update campaigns set granted_seconds = granted_seconds + ${seconds}, slice_count = slice_count + 1
    where id = ${campaign.id}`;
  return id;
}
