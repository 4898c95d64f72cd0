import { sql } from 'kysely';
import { describeRemoval } from '@longcheck/judge/removal';
import type { Judgement, Review } from '@longcheck/judge/review';
import type { Columns, Database } from '../database.ts';
import { withProjectLock } from '../projects/lock.ts';
import { all, first, type Fragment, json, one, run, values } from '../statement.ts';
import { noteExamplesChanged } from './examples.ts';
import { addHistory, type FailureKey } from './history.ts';
import { verdictsOf } from './verdicts.ts';

export interface StoredReview extends Review, Columns<'failures', 'id' | 'lineage' | 'state' | 'removedIn'> {
  readonly exampleIds: readonly string[];
}

/**
 * One that is being shrunk may yet turn out not to reproduce, so it waits. A new one also waits for the others of
 * its property, which may be symptoms of its cause.
 */
const DUE = sql`needs_review and shrinking_in is null and (told is not null or not exists (
  select from failures other
  where (other.project_id, other.lineage) = (failures.project_id, failures.lineage) and other.shrinking_in is not null))`;

export function listProjectsToReview(database: Database): Promise<string[]> {
  return values<string>(database)`select distinct project_id from failures where ${DUE}`;
}

/** Takes failures off the list of those to judge. Needs the project's lock. */
export async function takeDueFailures(
  transaction: Database,
  projectId: string,
  limit: number,
): Promise<string[]> {
  const taken = await all<Columns<'failures', 'id' | 'isRoot'>>(transaction)`
    update failures set needs_review = false where project_id = ${projectId} and id in (
      select id from failures where project_id = ${projectId} and ${DUE} order by told is not null, last_seen_at limit ${limit})
    returning id, is_root`;
  return taken.filter(({ isRoot }) => isRoot).map(({ id }) => id);
}

export function loadReview(database: Database, { projectId, id }: FailureKey): Promise<StoredReview> {
  const members = sql`f.project_id = ${projectId} and f.root_id = ${id}`;
  const examples = sql`
    from failures f join failure_examples e on (e.project_id, e.failure_id) = (f.project_id, f.id) where ${members}`;
  return one<StoredReview>(database)`
    select id, lineage, state, removed_in, authors, first_seen_at, overruled_from, overruled_to,
      reproducible or (select presumed from failure_examples where id = best_example_id) as reproducible,
      (select count(*) from failures f where ${members}) as member_count, array(select tree_id ${examples}) as example_ids,
      exists (select ${examples} and seed is not null) as is_found_by_worker, ${verdictsOf(members)} as verdicts
    from failures where project_id = ${projectId} and id = ${id}`;
}

/** Needs the project's lock. */
export async function saveJudgement(
  transaction: Database,
  projectId: string,
  review: StoredReview,
  judgement: Judgement,
): Promise<void> {
  const { state, episodes, onDefaultBranch, authors } = judgement;
  const root = { projectId, id: review.id };
  const moved = state !== review.state;
  // A fix ends a mute, so that a regression is heard. A flaky failure would only come back as noise.
  const endsMute = moved && state === 'fixed' && review.reproducible;
  const own = sql`project_id = ${projectId} and id = ${review.id}`;
  const changesReplay = await run(transaction)`
    update failures set state = ${state}, on_default_branch = ${onDefaultBranch}, authors = ${authors},
      version = version + ${Number(moved)},
      opened_at = case when ${state === 'open' && (moved || (review.authors !== null && authors === null))}
        then clock_timestamp() else opened_at end,
      mute_reason = case when not ${endsMute} then mute_reason end,
      muted_until = case when not ${endsMute} then muted_until end
    where ${own} and (state, on_default_branch, authors) is distinct from (${state}, ${onDefaultBranch}, ${authors}::text[])`;
  await run(transaction)`
    update failures set episodes = ${json(episodes)}, fixed_in = ${judgement.fixedIn}, doubt = ${json(judgement.doubt)},
      branches = ${judgement.branches}, fixed_on_branches = ${json(judgement.fixedOnBranches)}
    where ${own}`;
  await markTurns(transaction, root, judgement);
  if (changesReplay > 0) {
    await noteExamplesChanged(transaction, projectId);
  }
  if (moved) {
    const kind = state === 'fixed' ? 'fixed' : 'regressed';
    await addHistory(transaction, root, {
      kind,
      commit: judgement.fixedIn ?? episodes.at(-1)?.firstBadCommit,
    });
  }
  if (judgement.removedIn !== review.removedIn) {
    await saveRemoval(transaction, root, judgement);
  }
}

/** The API has three statuses, and a failure with no test is neither open nor fixed. A person's own mute stays. */
async function saveRemoval(
  transaction: Database,
  root: FailureKey,
  { removedIn, state }: Judgement,
): Promise<void> {
  const own = sql`project_id = ${root.projectId} and id = ${root.id}`;
  const reason = removedIn === null ? null : describeRemoval(`in ${removedIn.slice(0, 12)}`);
  const before = await first<{ wasMuted: boolean }>(transaction)`
    select mute_reason is not null as was_muted from failures where ${own} and (mute_reason is null or muted_by_service)`;
  await run(transaction)`update failures set removed_in = ${removedIn} where ${own}`;
  if (before === undefined) {
    return;
  }
  await run(transaction)`
    update failures set mute_reason = ${reason}, muted_by_service = ${reason !== null}, version = version + 1 where ${own}`;
  if (reason !== null && !before.wasMuted) {
    await addHistory(transaction, root, { kind: 'muted', text: reason, commit: removedIn });
  } else if (reason === null && before.wasMuted && state === 'open') {
    await addHistory(transaction, root, { kind: 'reopened', text: 'Its test is back.' });
  }
}

async function markTurns(
  transaction: Database,
  root: FailureKey,
  { episodes, fixedIn, breaks, branchFixes, authors }: Judgement,
): Promise<void> {
  // A commit has not fixed what only somebody's edits had.
  const fixed = authors === null ? [fixedIn, ...episodes.map(({ fixedInCommit }) => fixedInCommit)] : [];
  const keys = (ids: readonly (string | null)[]): Fragment =>
    sql`select key from commits where project_id = ${root.projectId} and id = any(${ids})`;
  const turn = sql`case when commit_key in (${keys(breaks)}) then 'broke' when commit_key in (${keys(fixed)}) then 'fixed'
    when commit_key in (${keys(branchFixes)}) then 'fixed-on-branch' end`;
  await run(transaction)`
    update verdicts set turn = ${turn}
    where project_id = ${root.projectId} and turn is distinct from ${turn}
      and failure_id in (select id from failures where project_id = ${root.projectId} and root_id = ${root.id})`;
}

export async function expireMutes(database: Database): Promise<void> {
  const due = await values<string>(database)`
    select distinct project_id from failures where muted_until <= now()`;
  for (const projectId of due) {
    await withProjectLock(database, projectId, async (transaction) => {
      const expired = await all<FailureKey>(transaction)`
        update failures set mute_reason = null, muted_until = null, version = version + 1,
          needs_review = needs_review or removed_in is not null, removed_in = null
        where project_id = ${projectId} and muted_until <= now() returning project_id, id`;
      for (const failure of expired) {
        await addHistory(transaction, failure, { kind: 'mute-expired' });
      }
      await noteExamplesChanged(transaction, projectId);
    });
  }
}
