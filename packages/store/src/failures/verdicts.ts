import { sql } from 'kysely';
import { outcomeOfUnrun } from '@longcheck/judge/outcomes';
import { combineVerdicts, type CommitVerdict, verdictOfReplay } from '@longcheck/judge/verdicts';
import type { Columns, Database } from '../database.ts';
import { all, filter, first, type Fragment, json, run } from '../statement.ts';

export const FAILING = sql`outcome in ('fails', 'flaky')`;

const IS_FIX = sql`coalesce(turn in ('fixed', 'fixed-on-branch'), false)`;

export async function loadVerdicts(
  database: Database,
  projectId: string,
  commitKey: number,
  failureIds: readonly string[],
): Promise<Map<string, CommitVerdict>> {
  const rows = await all<CommitVerdict>(database)`
    select failure_id, outcome, attempts, failed_attempts, generation, replayed, runs, environments, ${IS_FIX} as is_fix
    from verdicts
    where project_id = ${projectId} and failure_id = any(${failureIds}) and commit_key = ${commitKey}`;
  return new Map(rows.map((row) => [row.failureId, row]));
}

/** Of the verdict `v` of the failure `f`. */
const IS_EARLY = sql`case v.outcome
  when 'absent' then not exists (select from campaigns where commit_key = v.commit_key and property_count is not null)
  when 'passes' then v.commit_key in (
    select commit_key from campaigns k where k.project_id = f.project_id and ended_at is null and (
      state = 'listing' or state = 'searching' and exists (
        select from properties p join campaign_properties cp on (cp.campaign_id, cp.id) = (k.id, p.id)
        where (p.project_id, p.lineage) = (f.project_id, f.lineage) and cp.state = 'active' and cp.runs = 0)))
  else false end`;

/** The `RecordedVerdict`s of the failures `f` that meet a condition, as JSON. */
export function verdictsOf(condition: Fragment): Fragment {
  return sql`(select coalesce(json_agg(tried), '[]') from (
    select v.failure_id as "failureId", commit_key as "commitKey", outcome, v.generation, replayed, runs, environments,
      ${IS_FIX} as "isFix", ${IS_EARLY} as "isEarly", case when replayed_at is not null then json_build_object(
        'at', extract(epoch from replayed_at) * 1000, 'outcome', replay_outcome) end as replay
    from failures f join verdicts v on (v.project_id, v.failure_id) = (f.project_id, f.id) where ${condition}) tried)`;
}

/** Needs the project's lock. */
export async function recordVerdicts(
  transaction: Database,
  projectId: string,
  commitKey: number,
  verdicts: readonly CommitVerdict[],
): Promise<void> {
  const failureIds = verdicts.map(({ failureId }) => failureId);
  const known = await loadVerdicts(transaction, projectId, commitKey, failureIds);
  const rows = verdicts.map((verdict) => ({
    ...combineVerdicts(known.get(verdict.failureId), verdict),
    replayOutcome: verdict.replayed ? verdict.outcome : null,
  }));
  await run(transaction)`
    insert into verdicts as known (project_id, failure_id, commit_key, root_id, outcome, attempts, failed_attempts,
      generation, replayed, runs, environments, replay_outcome, replayed_at)
    select f.project_id, f.id, ${commitKey}, f.root_id, v.outcome, v.attempts, v."failedAttempts", v.generation,
      v.replayed, v.runs, v.environments, v."replayOutcome",
      case when v."replayOutcome" is not null then clock_timestamp() end
    from jsonb_to_recordset(${json(rows)}) as v(
      "failureId" text, outcome text, attempts integer, "failedAttempts" integer, generation integer, replayed boolean,
      runs jsonb, environments jsonb, "replayOutcome" text)
    join failures f on f.project_id = ${projectId} and f.id = v."failureId"
    on conflict (project_id, failure_id, commit_key) do update set
      outcome = excluded.outcome, attempts = excluded.attempts, failed_attempts = excluded.failed_attempts,
      generation = excluded.generation, replayed = excluded.replayed, runs = excluded.runs,
      environments = excluded.environments, replay_outcome = coalesce(excluded.replay_outcome, known.replay_outcome),
      replayed_at = coalesce(excluded.replayed_at, known.replayed_at)`;
}

/** For failures that a commit cannot be asked about, and their waiting examples. Needs the project's lock. */
export async function recordUnrun(
  transaction: Database,
  projectId: string,
  commitKey: number,
  failureIds: readonly string[],
  reason: 'absent' | 'untried',
): Promise<void> {
  if (failureIds.length === 0) {
    return;
  }
  const strangers = await first(transaction)`
    select from campaigns k join campaign_problems problem on campaign_id = k.id
    where k.commit_key = ${commitKey} and kind <> 'unsearchable'
      and file not in (select file from properties where project_id = ${projectId})`;
  const outcome = outcomeOfUnrun(reason, { hasUnknownBrokenFile: strangers !== undefined });
  const failures = await all<Columns<'verdicts', 'failureId' | 'generation'> & { exampleIds: string[] }>(
    transaction,
  )`
    select id as failure_id, generation, array(
      select tree_id from failure_examples where (project_id, failure_id) = (f.project_id, f.id)) as example_ids
    from failures f where project_id = ${projectId} and id = any(${failureIds})`;
  const verdicts = failures.map(({ exampleIds, ...failure }) =>
    verdictOfReplay(
      failure,
      exampleIds.map((exampleId) => ({ exampleId, current: true, outcome })),
    ),
  );
  await recordVerdicts(transaction, projectId, commitKey, verdicts);
  await run(transaction)`
    update waiting_examples set runs = runs || ${json({ [commitKey]: outcome })}
    where project_id = ${projectId} and failure_id = any(${failureIds})`;
  await requestReview(transaction, projectId, failureIds);
}

/** Asks the scheduler to judge these failures again. */
export async function requestReview(
  transaction: Database,
  projectId: string,
  failureIds: readonly string[],
): Promise<void> {
  await run(transaction)`
    update failures set needs_review = true where project_id = ${projectId} and not needs_review and id in (
      select root_id from failures where project_id = ${projectId} and id = any(${failureIds}))`;
}

/**
 * Has the open failures that passed on a campaign's commit judged. This waits until their property has had a turn
 * there, or will get none: a fix that handles only the stored examples is often found out at once.
 * A fixed failure is judged again only for a commit that was uploaded late, and may be the true fix.
 */
export async function reviewPasses(
  transaction: Database,
  campaignId: string | null,
  lineage?: string,
): Promise<void> {
  await run(transaction)`
    update failures root set needs_review = true from campaigns k, verdicts v, failures f
    where k.id = ${campaignId} and (v.project_id, v.failure_id, v.commit_key) = (f.project_id, f.id, k.commit_key)
      and v.outcome = 'passes' and f.project_id = k.project_id ${filter(lineage, sql`f.lineage = ${lineage}`)}
      and (root.project_id, root.id) = (f.project_id, f.root_id) and (root.state = 'open' or exists (
        select from commits fix, commits here where (fix.project_id, fix.id, here.key) = (root.project_id, root.fixed_in, k.commit_key)
          and fix.committed_at >= here.committed_at and fix.key < here.key))`;
}
