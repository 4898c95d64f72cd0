import type { CampaignFailure, CampaignReport } from '@longcheck/protocol/api/campaigns';
import type { CommitLabel, CoverageTotals } from '@longcheck/protocol/api/common';
import { failureLink } from '@longcheck/protocol/links';
import { sql } from 'kysely';
import { COMMIT_LABEL } from '../commits/label.ts';
import { NO_COVERAGE } from '../coverage/totals.ts';
import type { Database } from '../database.ts';
import { failureColumns, type FailureRow, lookUpFailure } from '../failures/read.ts';
import { FAILING } from '../failures/verdicts.ts';
import type { ProjectView } from '../projects/lock.ts';
import { loadResults } from '../properties/read.ts';
import { all, one } from '../statement.ts';
import { listProblems } from './problems.ts';
import { getCampaign, mergedFailures } from './read.ts';

export async function getCampaignReport(
  database: Database,
  view: ProjectView,
  id: string,
): Promise<CampaignReport> {
  const { projectId } = view;
  // Read first, so that a campaign shown as ended has all of its results in what follows.
  const campaign = await getCampaign(database, view, id);
  const { base, coverage } = await one<{ base: CommitLabel | null; coverage: CoverageTotals | null }>(
    database,
  )`
    select (select ${COMMIT_LABEL} from commits c where c.key = k.base_key) as base,
      (select coverage from commits where key = k.commit_key)
    from campaigns k where project_id = ${projectId} and id = ${id}`;
  const [byProperty, results] = await Promise.all([
    loadMet(database, view, id),
    loadResults(database, projectId, [id]),
  ]);
  return {
    campaign,
    base,
    properties: results.map((result) => ({
      ...result,
      failures: byProperty.get(result.id) ?? [],
    })),
    problems: await listProblems(database, projectId, id),
    coverage: coverage ?? NO_COVERAGE,
  };
}

/**
 * The failures that the campaign met, by property. A flaky failure can pass on the base by luck, so it is also old
 * if it was open on the default branch before this commit was uploaded.
 */
async function loadMet(
  database: Database,
  { projectId, publicUrl }: ProjectView,
  id: string,
): Promise<Map<string, CampaignFailure[]>> {
  const rows = await all<FailureRow & { metBy: string; isNew: boolean }>(database)`
    with ${mergedFailures(projectId)}, met as (
      select distinct property_id, coalesce(merged.root_id, failure_id) as root_id
      from campaign_failures left join merged on merged.id = failure_id where campaign_id = ${id})
    select ${failureColumns({ whole: true })}, met.property_id as met_by, not (
      (not f.reproducible and f.on_default_branch and f.opened_at < (
        select uploaded_at from commits where key = (select commit_key from campaigns where id = ${id})))
      or f.id in (
        select root_id from verdicts
        where commit_key = (select base_key from campaigns where id = ${id}) and ${FAILING})) as is_new
    from met cross join ${lookUpFailure(projectId, sql`met.root_id`)} f order by f.first_seen_at`;
  const byProperty = new Map<string, CampaignFailure[]>();
  for (const { metBy, ...row } of rows) {
    const own = byProperty.get(metBy) ?? [];
    own.push(Object.assign(row, { url: publicUrl + failureLink(projectId, row.id) }));
    byProperty.set(metBy, own);
  }
  return byProperty;
}
