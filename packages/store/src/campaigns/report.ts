import type { CampaignFailure, CampaignReport } from '@longcheck/protocol/api/campaigns';
import type { CommitLabel, CoverageTotals } from '@longcheck/protocol/api/common';
import { failureLink } from '@longcheck/protocol/links';
import { sql } from 'kysely';
import { COMMIT_LABEL } from '../commits/label.ts';
import { NO_COVERAGE } from '../coverage/totals.ts';
import type { Database } from '../database.ts';
import { failureColumns, lookUpFailure } from '../failures/read.ts';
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
      // Another branch may have renamed the test.
      failures: (byProperty.get(result.id) ?? []).map((failure) => ({
        ...failure,
        property: identityOf(result),
      })),
    })),
    problems: await listProblems(database, projectId, id),
    coverage: coverage ?? NO_COVERAGE,
  };
}

function identityOf({ id, file, name, position }: CampaignFailure['property']): CampaignFailure['property'] {
  return { id, file, name, position };
}

interface MetRow extends Omit<CampaignFailure, 'url'> {
  readonly metBy: string;
  readonly mutedByService: boolean;
  /** The best example that fails on the campaign's commit, where the failure's own best does not. */
  readonly shownHere: Pick<CampaignFailure, 'counterexample' | 'message'> | null;
}

/** The failures that the campaign met, by property. */
async function loadMet(
  database: Database,
  { projectId, publicUrl }: ProjectView,
  id: string,
): Promise<Map<string, CampaignFailure[]>> {
  const commitKey = sql`(select commit_key from campaigns where id = ${id})`;
  const rows = await all<MetRow>(database)`
    with ${mergedFailures(projectId)}, met as (
      select distinct on (property_id, root_id) property_id, coalesce(merged.root_id, failure_id) as root_id,
        blame, blame_reason
      from campaign_failures left join merged on merged.id = failure_id where campaign_id = ${id}
      order by property_id, root_id, blame is not distinct from 'old')
    select ${failureColumns({ whole: true })}, met.property_id as met_by, f.muted_by_service,
      blame is distinct from 'old' as is_new,
      coalesce(blame, 'unknown') as blame,
      (select json_build_object('counterexample', example->'printed', 'message', symptom->'message') from (
        select e.* from failures member
        join verdicts v on (v.project_id, v.failure_id, v.commit_key) = (member.project_id, member.id, ${commitKey})
        join failure_examples e on (e.project_id, e.failure_id) = (member.project_id, member.id)
        where (member.project_id, member.root_id) = (f.project_id, f.id)
          and coalesce(v.runs->>e.tree_id in ('fails', 'flaky'), e.commit_key = v.commit_key)
        order by rank limit 1) best where best.id <> f.best_example_id) as shown_here,
      case when blame is null then 'It has not been compared with the base yet.' else blame_reason end as blame_reason
    from met cross join ${lookUpFailure(projectId, sql`met.root_id`)} f order by f.first_seen_at`;
  const byProperty = new Map<string, CampaignFailure[]>();
  for (const { metBy, mutedByService, shownHere, ...row } of rows) {
    const own = byProperty.get(metBy) ?? [];
    // This commit has the test, whichever has deleted it, and only a person's mute may open the gate.
    const unmuted = mutedByService && row.status === 'muted' ? { status: 'open' as const, mute: null } : {};
    own.push(Object.assign(row, unmuted, shownHere, { url: publicUrl + failureLink(projectId, row.id) }));
    byProperty.set(metBy, own);
  }
  return byProperty;
}
