import type { Replayable, Replayables } from '@longcheck/protocol/api/examples';
import { failureLink } from '@longcheck/protocol/links';
import type { Columns, Database } from '../database.ts';
import type { ProjectView } from '../projects/lock.ts';
import { all, first } from '../statement.ts';

/** A test run shows this beside the error that it gets itself, and must have its answer within two seconds. */
const MAX_MESSAGE_CHARACTERS = 8192;

/** Goes up whenever the answer of `loadReplayables` may have changed. */
export async function getExamplesVersion(database: Database, projectId: string): Promise<number> {
  const state = await first<Columns<'projectStates', 'examplesVersion'>>(database)`
    select examples_version from project_states where project_id = ${projectId}`;
  return state?.examplesVersion ?? 0;
}

/**
 * A branch may still have a test that the default branch has deleted, so the service's own mute does not count.
 * An ordinary run keeps what it met in uncommitted changes itself. An upload that named no checkout is for everybody.
 */
export async function loadReplayables(
  database: Database,
  { projectId, publicUrl }: ProjectView,
): Promise<Replayables> {
  const rows = await all<Omit<Replayable, 'url'> & Columns<'failures', 'authors'>>(database)`
    select root.id as failure_id, root.authors, shown.status,
      shown.status = 'open' and root.on_default_branch as open_on_default_branch,
      json_strip_nulls(json_build_object(
        'id', p.id, 'file', p.file, 'name', p.name, 'position', p.position, 'fingerprint', p.fingerprint)) as property,
      e.best->>'kind' as kind, e.signature, left(e.best->>'message', ${MAX_MESSAGE_CHARACTERS}) as message,
      e.reproducible, e.examples
    from (
      select failure_id, symptom->>'signature' as signature, (array_agg(symptom - 'frames' order by rank))[1] as best,
        bool_or(reproducible or presumed) as reproducible,
        json_agg(example order by rank) as examples, min(rank) as rank, bool_or(seed is not null) as is_from_upload
      from failure_examples where project_id = ${projectId} group by failure_id, signature) e
    join failures f on f.project_id = ${projectId} and f.id = e.failure_id
    join failures root on root.project_id = ${projectId} and root.id = f.root_id
    join properties p on p.project_id = ${projectId} and p.lineage = f.lineage
    cross join lateral (select case when root.muted_by_service then root.state else root.status end as status) shown
    where root.authors is null or e.is_from_upload
    order by root.state desc, root.first_seen_at, root.id, e.rank, p.id`;
  const answer: Replayables = { projectId, failures: [], uncommitted: [] };
  for (const { authors, ...row } of rows) {
    const failure = { ...row, url: publicUrl + failureLink(projectId, row.failureId) };
    if (authors === null || authors.length === 0) {
      answer.failures.push(failure);
    } else {
      answer.uncommitted.push({ ...failure, checkouts: authors });
    }
  }
  return answer;
}
