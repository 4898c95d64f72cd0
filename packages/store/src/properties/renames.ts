import { sql } from 'kysely';
import type { Appeared, Renames, Vanished } from '@longcheck/judge/renames';
import type { ActiveCampaign } from '../campaigns/active.ts';
import type { Columns, Database } from '../database.ts';
import { listSnapshotPaths } from '../snapshots/paths.ts';
import { all, type Fragment, json, run } from '../statement.ts';

/** Past this many, a commit has rewritten its suite, and trying each pair would delay the search for minutes. */
const MAX_TRIALS = 500;

function listedBy({ id }: ActiveCampaign): Fragment {
  return sql`select p.*, resembles from campaign_properties join properties p using (project_id, id) where campaign_id = ${id}`;
}

/** Two names of one lineage in one commit: it was copied, not renamed. Needs the project's lock. */
export async function separateCopies(transaction: Database, campaign: ActiveCampaign): Promise<void> {
  await run(transaction)`
    update properties set lineage = id where project_id = ${campaign.projectId} and id in (
      select id from (
        select id, row_number() over (partition by lineage order by id <> lineage, id) as place
        from (${listedBy(campaign)}) listed
      ) names where place > 1)`;
}

/** The places in `neighbours`, which are keys of commits, of those that have the property `p`. */
function listedOn(neighbours: readonly number[]): Fragment {
  return sql`array(
    select place::integer - 1 from unnest(${neighbours}::bigint[]) with ordinality as neighbour(key, place) where exists (
      select from campaigns k join campaign_properties cp on (cp.campaign_id, cp.id) = (k.id, p.id)
      where k.commit_key = neighbour.key))`;
}

/** The campaign's properties that are new, or that one of the `earlier` commits does not have. */
export async function listAppeared(
  database: Database,
  campaign: ActiveCampaign,
  neighbours: readonly number[],
  earlier: readonly number[],
): Promise<Appeared[]> {
  type Nullable = Columns<'properties', 'fingerprint'> & Columns<'campaignProperties', 'resembles'>;
  const rows = await all<Omit<Appeared, keyof Nullable> & Nullable>(database)`
    select *, ${listedOn(neighbours)} as listed_on from (
      select id, lineage, file, name, position, fingerprint, resembles, lineage = id
        and not exists (select from corpus where project_id = new.project_id and lineage = new.id)
        and not exists (select from failures where project_id = new.project_id and lineage = new.id) as is_fresh
      from (${listedBy(campaign)}) new) p
    where is_fresh or cardinality(${listedOn(earlier)}) < ${earlier.length}`;
  return rows.map((row) => ({
    ...row,
    fingerprint: row.fingerprint ?? undefined,
    resembles: row.resembles ?? undefined,
  }));
}

/** Whether the campaign has listed a file without trouble. */
export function isListedWhole({ id }: ActiveCampaign, file: Fragment): Fragment {
  return sql`(${file} in (select unnest(files) from campaigns where id = ${id}) and not exists (
    select from campaign_problems where campaign_id = ${id} and file = ${file} and kind <> 'unsearchable'))`;
}

/** The properties whose file is gone, or was listed without them. `neighbours` are keys of commits, the previous first. */
export async function listVanished(
  database: Database,
  campaign: ActiveCampaign,
  neighbours: readonly number[],
): Promise<Vanished[]> {
  const { projectId } = campaign;
  const failures = sql`select from failures f where project_id = ${projectId} and lineage = p.lineage`;
  type Row = Omit<Vanished, 'fingerprint'> & Columns<'properties', 'fingerprint'>;
  const rows = await all<Row & { isListed: boolean }>(database)`
    select lineage, file, name, position, fingerprint, ${isListedWhole(campaign, sql`p.file`)} as is_listed,
      exists (${failures}) as has_failures, exists (${failures} and state = 'open' and is_root and not exists (
        select from verdicts where (project_id, failure_id, commit_key) = (f.project_id, f.id, ${neighbours[0] ?? null})
          and outcome = 'passes')) as has_open_failures,
      ${listedOn(neighbours)} as listed_on
    from properties p where project_id = ${projectId} and lineage not in (select lineage from (${listedBy(campaign)}) listed)`;
  const paths = rows.some(({ isListed }) => !isListed)
    ? await listSnapshotPaths(database, projectId, campaign.snapshotId)
    : undefined;
  return rows
    .filter(({ isListed, file }) => isListed || paths?.has(file) === false)
    .map((row) => ({ ...row, fingerprint: row.fingerprint ?? undefined }));
}

/** Adds the slices that try vanished tests' failures in new properties. Needs the project's lock. */
export async function addRenameTrials(
  transaction: Database,
  { id, projectId, commitKey, snapshotId }: ActiveCampaign,
  trials: Renames['trials'],
): Promise<void> {
  await run(transaction)`
    update campaign_properties set resembles = '{}'
    where campaign_id = ${id} and id = any(${trials.map(({ propertyId }) => propertyId)})`;
  await run(transaction)`
    with targets as (
      select f.id as failure_id, p.id as property_id, p.file
      from jsonb_to_recordset(${json(trials.slice(0, MAX_TRIALS))}) as trial(lineage text, "propertyId" text)
      join properties p on (p.project_id, p.id) = (${projectId}, trial."propertyId")
      join failures f on (f.project_id, f.lineage) = (${projectId}, trial.lineage)
    ), added as (
      insert into slices (project_id, campaign_id, commit_key, snapshot_id, purpose, file)
      select distinct ${projectId}, ${id}, ${commitKey}::bigint, ${snapshotId}, 'replay', file from targets
      returning id, file
    )
    insert into slice_targets (slice_id, failure_id, property_id)
    select added.id, failure_id, property_id from added join targets using (file)`;
}
