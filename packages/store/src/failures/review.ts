import type { Episode, Failure, Outcome } from '@longcheck/protocol/api/failures';
import { sql } from 'kysely';
import type { Database } from '../database.ts';
import { withProjectLock } from '../projects/lock.ts';
import { all, json, run } from '../statement.ts';
import { noteExamplesChanged } from './examples.ts';
import { addHistory, type FailureKey } from './history.ts';

/** All that is needed to judge one failure, with those merged into it. */
export interface Review {
  readonly id: string;
  readonly state: 'open' | 'fixed';
  readonly muted: boolean;
  readonly announced: boolean;
  readonly reproducible: boolean;
  readonly firstSeenAt: Date;
  readonly overruledFrom: number | null;
  readonly overruledTo: number | null;
  readonly memberCount: number;
  readonly verdicts: readonly {
    readonly commitKey: number;
    readonly outcomes: readonly Outcome[];
    readonly generation: number;
    readonly replayed: boolean;
  }[];
}

export interface Judgement {
  readonly state: 'open' | 'fixed';
  readonly episodes: readonly Episode[];
  readonly fixedIn: string | null;
  readonly branches: readonly string[];
  readonly onDefaultBranch: boolean;
  readonly fixedOnBranches: Failure['fixedOnBranches'];
  /** Every commit that ever fixed it on a branch other than the default one. */
  readonly branchFixes: readonly string[];
}

/** One that is being shrunk may yet turn out not to reproduce, so it waits. */
const DUE = sql`needs_review and shrinking_in is null`;

export async function listProjectsToReview(database: Database): Promise<string[]> {
  const rows = await all<{ projectId: string }>(
    database,
  )`select distinct project_id from failures where ${DUE}`;
  return rows.map(({ projectId }) => projectId);
}

/** Takes failures off the list of those to judge. Needs the project's lock. */
export function takeReviews(transaction: Database, projectId: string, limit: number): Promise<Review[]> {
  return all<Review>(transaction)`
    with taken as (
      update failures set needs_review = false where project_id = ${projectId} and id in (
        select id from failures where project_id = ${projectId} and ${DUE} order by announced, last_seen_at limit ${limit})
      returning *)
    select id, state, mute_reason is not null as muted, announced, first_seen_at, overruled_from, overruled_to,
      reproducible or (select presumed from failure_examples where id = best_example_id) as reproducible,
      (select count(*) from failures where project_id = ${projectId} and root_id = taken.id) as member_count, (
      select coalesce(json_agg(tried), '[]') from (
        select commit_key as "commitKey", array_agg(outcome) as outcomes, sum(v.generation) as generation,
          bool_and(replayed) as replayed
        from failures f join verdicts v on (v.project_id, v.failure_id) = (f.project_id, f.id)
        where f.project_id = ${projectId} and f.root_id = taken.id group by commit_key) tried) as verdicts
    from taken where root_id = id`;
}

/** Needs the project's lock. */
export async function saveJudgement(
  transaction: Database,
  projectId: string,
  review: Review,
  judgement: Judgement,
): Promise<void> {
  const { state, episodes } = judgement;
  const moved = state !== review.state;
  // A fix ends a mute, so that a regression is heard. A flaky failure would only come back as noise.
  const endsMute = moved && state === 'fixed' && review.reproducible;
  const own = sql`project_id = ${projectId} and id = ${review.id}`;
  const changesReplay = await run(transaction)`
    update failures set state = ${state}, on_default_branch = ${judgement.onDefaultBranch},
      version = version + ${Number(moved)},
      opened_at = case when ${moved && state === 'open'} then clock_timestamp() else opened_at end,
      mute_reason = case when not ${endsMute} then mute_reason end,
      muted_until = case when not ${endsMute} then muted_until end
    where ${own} and (state, on_default_branch) <> (${state}, ${judgement.onDefaultBranch})`;
  await run(transaction)`
    update failures set announced = true, episodes = ${json(episodes)}, fixed_in = ${judgement.fixedIn},
      branches = ${judgement.branches}, fixed_on_branches = ${json(judgement.fixedOnBranches)}
    where ${own}`;
  await markTurns(transaction, { projectId, id: review.id }, judgement);
  if (changesReplay > 0) {
    await noteExamplesChanged(transaction, projectId);
  }
  if (moved) {
    const kind = state === 'fixed' ? 'fixed' : 'regressed';
    const commit = judgement.fixedIn ?? episodes.at(-1)?.firstBadCommit;
    await addHistory(transaction, { projectId, id: review.id }, { kind, commit });
  }
}

async function markTurns(
  transaction: Database,
  root: FailureKey,
  { episodes, fixedIn, branchFixes }: Judgement,
): Promise<void> {
  const broke = episodes.map(({ firstBadCommit }) => firstBadCommit);
  const fixed = [fixedIn, ...episodes.map(({ fixedInCommit }) => fixedInCommit)];
  const keys = (ids: readonly (string | null)[]): unknown =>
    sql`select key from commits where project_id = ${root.projectId} and id = any(${ids})`;
  const turn = sql`case when commit_key in (${keys(broke)}) then 'broke' when commit_key in (${keys(fixed)}) then 'fixed'
    when commit_key in (${keys(branchFixes)}) then 'fixed-on-branch' end`;
  await run(transaction)`
    update verdicts set turn = ${turn}
    where project_id = ${root.projectId} and turn is distinct from ${turn}
      and failure_id in (select id from failures where project_id = ${root.projectId} and root_id = ${root.id})`;
}

export async function expireMutes(database: Database): Promise<void> {
  const due = await all<{ projectId: string }>(database)`
    select distinct project_id from failures where muted_until <= now()`;
  for (const { projectId } of due) {
    await withProjectLock(database, projectId, async (transaction) => {
      const expired = await all<FailureKey>(transaction)`
        update failures set mute_reason = null, muted_until = null, version = version + 1
        where project_id = ${projectId} and muted_until <= now() returning project_id, id`;
      for (const failure of expired) {
        await addHistory(transaction, failure, { kind: 'mute-expired' });
      }
      await noteExamplesChanged(transaction, projectId);
    });
  }
}
