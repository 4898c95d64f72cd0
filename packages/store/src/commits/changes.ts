import type { Commit, CommitDetail, CommitComparison, FailureChanges } from '@longcheck/protocol/api/commits';
import { sql } from 'kysely';
import { listProblems } from '../campaigns/problems.ts';
import { selectCampaigns } from '../campaigns/read.ts';
import { TOTALS_OF_FILE } from '../coverage/totals.ts';
import type { Database } from '../database.ts';
import { loadFailures } from '../failures/read.ts';
import { FAILING } from '../failures/verdicts.ts';
import type { ProjectView } from '../projects/lock.ts';
import { found } from '../refusal.ts';
import { all, type Fragment, one } from '../statement.ts';
import { findCommit } from './label.ts';
import { selectCommits } from './read.ts';
import { listRemovedProperties } from './removed-properties.ts';

const GROUP_SIZE = 100;
const CAMPAIGNS_SHOWN = 20;

async function loadCommit(database: Database, view: ProjectView, id: string): Promise<Commit> {
  const [commit] = await selectCommits(database, view, sql`c.id = ${id}`, { limit: 1, offset: 0 });
  return found(commit, 'commit');
}

function rootsOn(commitKey: number, condition: Fragment): Fragment {
  return sql`select distinct root_id from verdicts where commit_key = ${commitKey} and ${condition}`;
}

async function loadGroup(
  database: Database,
  view: ProjectView,
  roots: Fragment,
): Promise<FailureChanges['new']> {
  const { ids, total } = await one<{ ids: string[]; total: number }>(database)`
      select coalesce((array_agg(root_id order by root_id collate "C"))[1:${GROUP_SIZE}], '{}') as ids, count(*) as total
      from (${roots}) roots`;
  return { failures: await loadFailures(database, view, ids, { whole: false }), total };
}

async function loadChanges(
  database: Database,
  view: ProjectView,
  groups: Record<keyof FailureChanges, Fragment>,
): Promise<FailureChanges> {
  return {
    new: await loadGroup(database, view, groups.new),
    stillFailing: await loadGroup(database, view, groups.stillFailing),
    fixed: await loadGroup(database, view, groups.fixed),
  };
}

export async function getCommit(database: Database, view: ProjectView, id: string): Promise<CommitDetail> {
  const { key } = await findCommit(database, view.projectId, id);
  const commit = await loadCommit(database, view, id);
  const range = { limit: CAMPAIGNS_SHOWN, offset: 0 };
  const campaigns = await selectCampaigns(database, view, sql`k.commit_key = ${key}`, range);
  const broke = rootsOn(key, sql`turn = 'broke'`);
  return {
    ...commit,
    previous: commit.previousCommit === null ? null : await loadCommit(database, view, commit.previousCommit),
    changes: await loadChanges(database, view, {
      new: broke,
      stillFailing: sql`${rootsOn(key, FAILING)} except ${broke}`,
      fixed: rootsOn(key, sql`turn = 'fixed'`),
    }),
    fixedOnBranch: await loadGroup(database, view, rootsOn(key, sql`turn = 'fixed-on-branch'`)),
    removedProperties: await listRemovedProperties(database, view.projectId, key),
    changedLines: await one<CommitDetail['changedLines']>(database)`
      select count(*) as lines, count(*) filter (where line = any(file.covered_lines)) as covered_lines
      from changed_lines changed join file_coverage file using (commit_key, path),
        lateral (select unnest(changed.lines) intersect select unnest(file.lines)) coverable(line)
      where commit_key = ${key}`,
    campaigns,
    problems: campaigns[0] === undefined ? [] : await listProblems(database, view.projectId, campaigns[0].id),
  };
}

/** A failure counts as fixed only where it passes on the head: a stale example or a deleted test is no fix. */
export async function compareCommits(
  database: Database,
  view: ProjectView,
  ids: { base: string; head: string },
): Promise<CommitComparison> {
  const base = await findCommit(database, view.projectId, ids.base);
  const head = await findCommit(database, view.projectId, ids.head);
  const before = rootsOn(base.key, FAILING);
  const after = rootsOn(head.key, FAILING);
  // Every failure that was ever fixed passes on the head, so each of the few that are gone is looked up.
  const passes = sql`lateral (
    select from failures f, lateral (
      select outcome from verdicts
      where (project_id, failure_id, commit_key) = (f.project_id, f.id, ${head.key}) limit 1) verdict
    where f.project_id = ${view.projectId} and f.root_id = gone.root_id and outcome = 'passes' limit 1) passing`;
  const files = (key: number): Fragment =>
    sql`select path, ${TOTALS_OF_FILE} as totals from file_coverage where commit_key = ${key}`;
  return {
    base: await loadCommit(database, view, ids.base),
    head: await loadCommit(database, view, ids.head),
    changes: await loadChanges(database, view, {
      new: sql`${after} except ${before}`,
      stillFailing: sql`${after} intersect ${before}`,
      fixed: sql`select root_id from (${before} except ${after}) gone, ${passes}`,
    }),
    files: await all<CommitComparison['files'][number]>(database)`
      select path, base.totals as base, head.totals as head
      from (${files(base.key)}) base full join (${files(head.key)}) head using (path)
      where base.totals is distinct from head.totals order by path collate "C"`,
  };
}
