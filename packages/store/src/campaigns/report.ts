import type { CampaignFailure, CampaignReport } from '@longcheck/protocol/api/campaigns';
import type { CommitLabel, CoverageTotals } from '@longcheck/protocol/api/common';
import { sql } from 'kysely';
import { COMMIT_LABEL } from '../commits/label.ts';
import { NO_COVERAGE } from '../coverage/totals.ts';
import type { Database } from '../database.ts';
import { loadFailures, lookUpFailure } from '../failures/read.ts';
import { FAILING } from '../failures/verdicts.ts';
import type { ProjectView } from '../projects/lock.ts';
import { loadResults } from '../properties/read.ts';
import { found } from '../refusal.ts';
import { all, one } from '../statement.ts';
import { listProblems } from './problems.ts';
import { getCampaign } from './read.ts';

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
  const met = await listMet(database, projectId, id);
  const rootIds = [...new Set(met.map(({ rootId }) => rootId))];
  const failures = await loadFailures(database, view, rootIds, { whole: true });
  const failuresById = new Map(failures.map((failure) => [failure.id, failure]));
  const byProperty = new Map<string, CampaignFailure[]>();
  for (const { propertyId, rootId, isNew } of met) {
    const own = byProperty.get(propertyId) ?? [];
    own.push({ ...found(failuresById.get(rootId), 'failure'), isNew });
    byProperty.set(propertyId, own);
  }
  const results = await loadResults(database, projectId, [id]);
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

interface Met {
  readonly propertyId: string;
  readonly rootId: string;
  readonly isNew: boolean;
}

/**
 * A flaky failure can pass on the base by luck, so it is also old if it was open on the default branch before
 * this commit was uploaded.
 */
function listMet(database: Database, projectId: string, id: string): Promise<Met[]> {
  return all<Met>(database)`
    select distinct cf.property_id, root.id as root_id, root.first_seen_at, not (
      (not root.reproducible and root.on_default_branch and root.opened_at < c.uploaded_at) or root.id in (
        select root_id from verdicts
        where commit_key = (select base_key from campaigns where id = ${id}) and ${FAILING})) as is_new
    from campaigns k join commits c on c.key = k.commit_key
    join campaign_failures cf on cf.campaign_id = k.id
    cross join ${lookUpFailure(projectId, sql`cf.failure_id`)} f
    cross join ${lookUpFailure(projectId, sql`f.root_id`)} root
    where k.project_id = ${projectId} and k.id = ${id} order by root.first_seen_at`;
}
