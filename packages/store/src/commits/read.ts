import { sql } from 'kysely';
import type { Commit, Overview } from '@longcheck/protocol/api/commits';
import type { CommitLabel } from '@longcheck/protocol/api/common';
import { commitLink } from '@longcheck/protocol/links';
import { selectCampaigns } from '../campaigns/read.ts';
import { MAX_ACTIVE_CAMPAIGNS } from '../campaigns/start.ts';
import type { Database } from '../database.ts';
import { countByStatus } from '../failures/tallies.ts';
import { FAILING } from '../failures/verdicts.ts';
import type { ProjectView } from '../projects/lock.ts';
import { getSettings } from '../projects/settings.ts';
import { all, containing, filter, type Fragment, page, type Page, value, values } from '../statement.ts';
import { COMMIT_LABEL } from './label.ts';

const CHART_COMMITS = 60;
/** Branches are offered from this many of the latest uploads. */
const BRANCH_LOOKBACK = 1000;

/** Newest first. `where` speaks of the commit `c`. */
export async function selectCommits(
  database: Database,
  { projectId, publicUrl }: ProjectView,
  where: Fragment,
  range: Page,
): Promise<Commit[]> {
  const count = (condition: Fragment): Fragment =>
    sql`(select count(distinct root_id collate "C") from verdicts where commit_key = c.key and ${condition})`;
  const rows = await all<Omit<Commit, keyof CommitLabel | 'url'> & { label: CommitLabel }>(database)`
    select ${COMMIT_LABEL} as label, to_json(coalesce(c.uploaded_at, c.committed_at)) as uploaded_at,
      c.previous_id as previous_commit, c.coverage, json_build_object(
        'failing', ${count(FAILING)}, 'new', ${count(sql`turn = 'broke'`)}, 'fixed', ${count(sql`turn = 'fixed'`)},
        'fixedOnBranch', ${count(sql`turn = 'fixed-on-branch'`)}
      ) as failures
    from (
      select * from commits c where c.project_id = ${projectId} and ${where}
      order by c.committed_at desc, c.key desc ${page(range)}) c
    order by c.committed_at desc, c.key desc`;
  return rows.map(({ label, ...row }) => ({
    ...label,
    ...row,
    url: publicUrl + commitLink(projectId, label.id),
  }));
}

function uploadedOn(branch: string | undefined): Fragment {
  return sql`c.uploaded_at is not null ${filter(branch, sql`${branch} = any(c.branches)`)}`;
}

export async function listCommits(
  database: Database,
  view: ProjectView,
  query: Page & { branch?: string | undefined; q?: string | undefined },
): Promise<{ commits: Commit[]; total: number }> {
  const { q } = query;
  const text = sql`concat_ws(E'\\n', c.message, c.author, array_to_string(c.branches, E'\\n'))`;
  const matches = sql`(starts_with(c.id, ${q}) or ${text} ilike ${containing(q ?? '')})`;
  const where = sql`${uploadedOn(query.branch)} ${filter(q, matches)}`;
  const [commits, total] = await Promise.all([
    selectCommits(database, view, where, query),
    value<number>(database)`
      select count(*) from commits c where c.project_id = ${view.projectId} and ${where}`,
  ]);
  return { commits, total };
}

export async function getOverview(
  database: Database,
  view: ProjectView,
  branch: string | undefined,
): Promise<Overview> {
  const { projectId } = view;
  const { defaultBranch } = await getSettings(database, projectId);
  const active = sql`k.ended_at is null ${filter(branch, sql`k.branch = ${branch}`)}`;
  const charted = uploadedOn(branch ?? defaultBranch ?? undefined);
  const [branches, failures, activeCampaigns, commits] = await Promise.all([
    values<string>(database)`
      select branch from (
        select branches, uploaded_at from commits where project_id = ${projectId} and uploaded_at is not null
        order by committed_at desc, key desc limit ${BRANCH_LOOKBACK}) latest, unnest(branches) as branch
      group by branch order by max(uploaded_at) desc`,
    countByStatus(database, projectId, branch),
    selectCampaigns(database, view, active, { limit: MAX_ACTIVE_CAMPAIGNS, offset: 0 }),
    selectCommits(database, view, charted, { limit: CHART_COMMITS, offset: 0 }),
  ]);
  return {
    defaultBranch,
    branches,
    failures,
    activeCampaigns,
    commits: commits.toReversed(),
  };
}
