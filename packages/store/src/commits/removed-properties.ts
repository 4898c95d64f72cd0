import { sql } from 'kysely';
import type { CommitDetail } from '@longcheck/protocol/api/commits';
import type { Columns, Database } from '../database.ts';
import { listSnapshotPaths } from '../snapshots/paths.ts';
import { all, type Fragment } from '../statement.ts';

type Removed = CommitDetail['removedProperties'];

const PROPERTIES_SHOWN = 100;

function listedOn(commitKey: Fragment): Fragment {
  return sql`from campaigns k join campaign_properties cp on cp.campaign_id = k.id
    join properties p on (p.project_id, p.id) = (cp.project_id, cp.id) where k.commit_key = ${commitKey}`;
}

/** The previous commit's properties whose file is gone from this one, or was listed without them. */
export async function listRemovedProperties(
  database: Database,
  projectId: string,
  commitKey: number,
): Promise<Removed> {
  const previous = sql`(
    select previous.key from commits c join commits previous on (previous.project_id, previous.id) = (c.project_id, c.previous_id)
    where c.key = ${commitKey})`;
  const listings = sql`from campaigns where commit_key = ${commitKey} and property_count is not null`;
  type Row = Columns<'properties', 'id' | 'file' | 'name' | 'position'> & Columns<'commits', 'snapshotId'>;
  const missing = await all<Row & { isListed: boolean }>(database)`
    select id, file, name, position, (select snapshot_id from commits where key = ${commitKey}), exists (
      select ${listings} and gone.file = any(files) and not exists (
        select from campaign_problems where campaign_id = campaigns.id and file = gone.file and kind <> 'unsearchable')
    ) as is_listed
    from (
      select distinct p.id, p.file, p.name, p.position ${listedOn(previous)} and exists (select ${listings})
        and p.lineage not in (select p.lineage ${listedOn(sql`${commitKey}`)})) gone
    order by file, name, position`;
  const snapshotId = missing.find(({ isListed }) => !isListed)?.snapshotId;
  const paths = snapshotId ? await listSnapshotPaths(database, projectId, snapshotId) : undefined;
  const removed = missing.filter(({ isListed, file }) => isListed || paths?.has(file) === false);
  return {
    properties: removed
      .slice(0, PROPERTIES_SHOWN)
      .map(({ id, file, name, position }) => ({ id, file, name, position })),
    total: removed.length,
  };
}
