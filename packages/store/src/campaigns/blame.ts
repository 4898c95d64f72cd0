import { sql } from 'kysely';
import type { Blame } from '@longcheck/protocol/api/campaigns';
import type { Columns, Database } from '../database.ts';
import type { FailureKey } from '../failures/history.ts';
import { all, type Fragment, run } from '../statement.ts';

export type CampaignToBlame = Columns<'campaigns', 'commitKey' | 'baseKey'> &
  Columns<'campaignFailures', 'campaignId'>;

function ofRoot({ projectId, id }: FailureKey): Fragment {
  return sql`failure_id in (select id from failures where project_id = ${projectId} and root_id = ${id})`;
}

/** The campaigns that have met a failure, and are running or were never told whether they are to blame. */
export function listCampaignsToBlame(database: Database, root: FailureKey): Promise<CampaignToBlame[]> {
  return all<CampaignToBlame>(database)`
    select id as campaign_id, commit_key, base_key from campaigns k where project_id = ${root.projectId} and id in (
      select campaign_id from campaign_failures where blame is null and ${ofRoot(root)}
      union
      select id from campaigns running where project_id = ${root.projectId} and ended_at is null
        and exists (select from campaign_failures where campaign_id = running.id and ${ofRoot(root)}))`;
}

/** With no ruling, the campaign waits for one. Needs the project's lock. */
export async function saveBlame(
  transaction: Database,
  campaignId: string,
  root: FailureKey,
  ruling: { readonly blame: Blame; readonly reason?: string } | undefined,
): Promise<void> {
  await run(transaction)`
    update campaign_failures set blame = ${ruling?.blame ?? null}, blame_reason = ${ruling?.reason ?? null}
    where campaign_id = ${campaignId} and ${ofRoot(root)}`;
}
