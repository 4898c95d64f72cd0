import { sql } from 'kysely';
import type { CommitLabel } from '@longcheck/protocol/api/common';
import type { PropertyDetail, PropertyResult } from '@longcheck/protocol/api/properties';
import type { PropertyIdentity } from '@longcheck/protocol/property';
import { mergedFailures } from '../campaigns/read.ts';
import { COMMIT_LABEL, findCommit, type FoundCommit } from '../commits/label.ts';
import type { Columns, Database } from '../database.ts';
import { found } from '../refusal.ts';
import { all, filter, first, type Fragment, idsOf, type Page, value } from '../statement.ts';
import { estimate } from './estimate.ts';
import { NO_STATISTICS } from './statistics.ts';

/** Speaks of the commit `c`. */
function onDefaultBranch(projectId: string): Fragment {
  return sql`coalesce(not c.dirty and
    (select default_branch from project_states where project_id = ${projectId}) = any(c.branches), false)`;
}

/** Newest first, the default branch before all others. */
function preferredFirst(projectId: string): Fragment {
  return sql`${onDefaultBranch(projectId)} desc, c.committed_at desc, c.key desc`;
}

/** The first by `preferredFirst`, found without sorting every commit. */
function findLatestCommit(database: Database, projectId: string): Promise<FoundCommit | undefined> {
  const latest = (condition: Fragment): Fragment => sql`(
    select key from commits c where project_id = ${projectId} and uploaded_at is not null and ${condition}
    order by committed_at desc, key desc limit 1)`;
  return first<FoundCommit>(database)`
    select key, snapshot_id, ${COMMIT_LABEL} as label from commits c
    where key = coalesce(${latest(onDefaultBranch(projectId))}, ${latest(sql`true`)})`;
}

/** Of these campaigns, each property's result in the latest one that searched it. Running slices are included. */
export async function loadResults(
  database: Database,
  projectId: string,
  campaignIds: readonly string[],
  propertyId?: string,
): Promise<PropertyResult[]> {
  type Row = Omit<PropertyResult, 'estimate'> & Columns<'campaignProperties', 'recentDiscoveries'>;
  const rows = await all<Row>(database)`
    with ${mergedFailures(projectId)}, live as (
      select s.campaign_id, a.property_id as id, sum(progress_runs) as runs, sum(progress_seconds) as seconds
      from slices s join slice_assignments a on a.slice_id = s.id
      where s.project_id = ${projectId} and s.ended_at is null group by 1, 2
    ), failing as (
      select campaign_id, property_id as id, count(distinct coalesce(merged.root_id, failure_id) collate "C")
      from campaign_failures left join merged on merged.id = failure_id
      where campaign_id = any(${campaignIds}) group by 1, 2
    ), latest as (
      select distinct on (cp.id) cp.* from campaign_properties cp
      where project_id = ${projectId} and campaign_id = any(${campaignIds}) ${filter(propertyId, sql`id = ${propertyId}`)}
      order by cp.id, runs > 0 desc, array_position(${campaignIds}::text[], campaign_id))
    select id, p.file, p.name, p.position, state, warnings, recent_discoveries,
      (latest.runs + coalesce(live.runs, 0))::float8 as runs, latest.seconds + coalesce(live.seconds, 0) as seconds,
      covered_lines, baseline_lines, covered_branches, baseline_branches, coalesce(failing.count, 0) as failure_count
    from latest join properties p using (project_id, id)
    left join live using (campaign_id, id) left join failing using (campaign_id, id)
    order by p.file collate "C", p.name collate "C", p.position`;
  return rows.map(({ recentDiscoveries, ...row }) => ({
    ...row,
    estimate: estimate({ ...row, recentDiscoveries }, row.state === 'exhausted'),
  }));
}

export async function listProperties(
  database: Database,
  projectId: string,
  query: Page & { commit?: string | undefined; q?: string | undefined },
): Promise<{ commit: CommitLabel | null; properties: PropertyResult[]; total: number }> {
  const commit =
    query.commit === undefined
      ? await findLatestCommit(database, projectId)
      : await findCommit(database, projectId, query.commit);
  const ids = await value<string[]>(database)`
    select array(select id from campaigns where commit_key = ${commit?.key ?? null} order by created_at desc)`;
  const wanted = query.q?.toLowerCase() ?? '';
  const properties = (await loadResults(database, projectId, ids)).filter(({ id, file, name }) =>
    `${id} ${file} ${name}`.toLowerCase().includes(wanted),
  );
  return {
    commit: commit?.label ?? null,
    properties: properties.slice(query.offset, query.offset + query.limit),
    total: properties.length,
  };
}

type SearchedProperty = Columns<'campaignProperties', 'id' | 'campaignId' | 'statistics'> & {
  commit: CommitLabel;
};

/** Without a commit: the latest on which it was searched. */
export async function getProperty(
  database: Database,
  projectId: string,
  id: string,
  commitId: string | undefined,
): Promise<PropertyDetail> {
  const lineage = sql`(select lineage from properties where project_id = ${projectId} and id = ${id})`;
  const names = await all<Columns<'properties', 'id' | 'file' | 'name' | 'position'>>(database)`
    select id, file, name, position from properties where project_id = ${projectId} and lineage = ${lineage}`;
  const asked = found(
    names.find((name) => name.id === id),
    'property',
  );
  const commit = await (commitId === undefined
    ? findLatestCommit(database, projectId)
    : findCommit(database, projectId, commitId));
  const onCommit = await findSearched(database, projectId, names, commit);
  // Looking through every commit is slow, and seldom needed.
  const searched =
    commitId === undefined && !onCommit?.statistics
      ? await findSearched(database, projectId, names, undefined)
      : onCommit;
  const [result] = searched ? await loadResults(database, projectId, [searched.campaignId], searched.id) : [];
  const corpusSize = await value<number>(database)`
    select count(*) from corpus where project_id = ${projectId} and lineage = ${lineage}`;
  const shown = result ?? { ...asked, ...NEVER_SEARCHED };
  return {
    ...shown,
    ...(searched?.statistics ?? NO_STATISTICS),
    commit: searched?.commit ?? null,
    campaignId: searched?.campaignId ?? null,
    corpusSize,
    otherNames: names.filter((name) => name.id !== shown.id),
  };
}

function findSearched(
  database: Database,
  projectId: string,
  names: readonly { id: string }[],
  commit: FoundCommit | undefined,
): Promise<SearchedProperty | undefined> {
  return first<SearchedProperty>(database)`
    select best.id, best.campaign_id, ${COMMIT_LABEL} as commit,
      (select statistics from campaign_properties where campaign_id = best.campaign_id and id = best.id)
    from (
      select cp.id, cp.campaign_id, c.key from campaign_properties cp
      join campaigns k on k.id = cp.campaign_id join commits c on c.key = k.commit_key
      where cp.project_id = ${projectId} and cp.id = any(${idsOf(names)})
        ${filter(commit, sql`k.commit_key = ${commit?.key}`)}
      order by cp.runs > 0 desc, ${preferredFirst(projectId)}, k.created_at desc limit 1) best
    join commits c using (key)`;
}

const NEVER_SEARCHED: Omit<PropertyResult, keyof PropertyIdentity | 'id'> = {
  runs: 0,
  seconds: 0,
  state: 'active',
  coveredLines: 0,
  baselineLines: 0,
  coveredBranches: 0,
  baselineBranches: 0,
  failureCount: 0,
  warnings: [],
  estimate: null,
};
