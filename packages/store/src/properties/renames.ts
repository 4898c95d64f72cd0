import { sql } from 'kysely';
import type { ActiveCampaign } from '../campaigns/active.ts';
import type { Database } from '../database.ts';
import { refreshExamples } from '../failures/examples.ts';
import { listSnapshotPaths } from '../snapshots/paths.ts';
import { all, run } from '../statement.ts';

interface Candidate {
  readonly id: string;
  readonly lineage: string;
  /** The file that the old name was in, and whether this campaign has listed that file without trouble. */
  readonly file: string;
  readonly listed: boolean;
}

/**
 * Hands the corpus and the failures of a property that has gone to one that has come with the same fingerprint,
 * where there is exactly one of each. Needs the project's lock.
 */
export async function followRenames(transaction: Database, campaign: ActiveCampaign): Promise<void> {
  const { projectId } = campaign;
  const listed = sql`
    select p.* from campaign_properties join properties p using (project_id, id) where campaign_id = ${campaign.id}`;
  // Two names of one lineage in one commit: it was copied, not renamed.
  await run(transaction)`
    update properties set lineage = id where project_id = ${projectId} and id in (
      select id from (
        select id, row_number() over (partition by lineage order by id <> lineage, id) as place from (${listed}) listed
      ) names where place > 1)`;
  const candidates = await all<Candidate>(transaction)`
    with listed as (${listed})
    select new.id, old.lineage, old.file,
      old.file in (select unnest(files) from campaigns where id = ${campaign.id}) and not exists (
        select from campaign_problems where campaign_id = ${campaign.id} and file = old.file and kind <> 'unsearchable'
      ) as listed
    from listed new join properties old on old.project_id = new.project_id and old.fingerprint = new.fingerprint
    where old.lineage not in (select lineage from listed) and new.lineage = new.id
      and not exists (select from corpus where project_id = ${projectId} and lineage = new.id)
      and not exists (select from failures where project_id = ${projectId} and lineage = new.id)`;
  const paths = candidates.some((candidate) => !candidate.listed)
    ? await listSnapshotPaths(transaction, projectId, campaign.snapshotId)
    : undefined;
  const gone = candidates.filter((candidate) => candidate.listed || paths?.has(candidate.file) === false);
  for (const { id, lineage } of gone) {
    if (gone.every((other) => (other.id === id) === (other.lineage === lineage))) {
      await rename(transaction, campaign, id, lineage);
    }
  }
}

async function rename(
  transaction: Database,
  campaign: ActiveCampaign,
  id: string,
  lineage: string,
): Promise<void> {
  const { projectId } = campaign;
  await run(
    transaction,
  )`update properties set lineage = ${lineage} where project_id = ${projectId} and id = ${id}`;
  await run(
    transaction,
  )`update campaign_properties set is_new = false where campaign_id = ${campaign.id} and id = ${id}`;
  const failures = await all<{ rootId: string }>(transaction)`
    update failures set property_id = ${id} where project_id = ${projectId} and lineage = ${lineage} returning root_id`;
  for (const { rootId } of failures) {
    await refreshExamples(transaction, { projectId, id: rootId });
  }
}
