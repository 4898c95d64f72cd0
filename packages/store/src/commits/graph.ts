import type { CommitNode, Graph } from '@longcheck/judge/history';
import type { Columns, Database } from '../database.ts';
import { all, json, one, run, value, values } from '../statement.ts';

export function getHistoryVersion(database: Database, projectId: string): Promise<number> {
  return value<number>(database)`
    select history_version from project_states where project_id = ${projectId}`;
}

export async function loadGraph(database: Database, projectId: string): Promise<Graph> {
  const { defaultBranch } = await one<Columns<'projectStates', 'defaultBranch'>>(database)`
    select default_branch from project_states where project_id = ${projectId}`;
  const commits = await all<CommitNode>(database)`
    select key, id, sha, dirty, branches, committed_at, base_sha, previous_id,
      checkouts, uploaded_at, snapshot_id, snapshot_id is not null as runnable
    from commits where project_id = ${projectId} order by key`;
  const ancestry = await all<Columns<'ancestors', 'sha' | 'parents'>>(database)`
    select sha, parents from ancestors where project_id = ${projectId}`;
  return { defaultBranch, commits, ancestry };
}

export function listUnlinkedProjects(database: Database): Promise<string[]> {
  return values<string>(database)`
    select project_id from project_states where linked_version <> history_version`;
}

/** Saves the previous commit of those commits for which it has changed. Needs the project's lock. */
export async function linkCommits(
  transaction: Database,
  projectId: string,
  links: readonly { key: number; previous: string | null }[],
): Promise<void> {
  await run(transaction)`
    update commits set previous_id = link.previous
    from jsonb_to_recordset(${json(links)}) as link(key bigint, previous text)
    where commits.project_id = ${projectId} and commits.key = link.key`;
  // A commit that arrives late may be where a failure began, or may close the gap in a range.
  await run(transaction)`
    update failures set needs_review = true where project_id = ${projectId} and id in (
      select root_id from verdicts where commit_key = any(${links.map(({ key }) => key)}) and turn is not null)`;
  await run(transaction)`
    update project_states set linked_version = history_version where project_id = ${projectId}`;
}
