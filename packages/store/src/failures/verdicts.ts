import type { Outcome } from '@longcheck/protocol/api/failures';
import { sql } from 'kysely';
import type { Database } from '../database.ts';
import { all, filter, json, run } from '../statement.ts';

/** What one failure did on one commit. */
export interface StoredVerdict {
  readonly failureId: string;
  readonly outcome: Outcome;
  readonly attempts: number;
  readonly failedAttempts: number;
  readonly generation: number;
  readonly replayed: boolean;
  /** Whether an episode ends on it. */
  readonly isFix?: boolean;
}

export const FAILING = sql`outcome in ('fails', 'flaky')`;

export function isFailing(outcome: Outcome | undefined): boolean {
  return outcome === 'fails' || outcome === 'flaky';
}

/** One outcome for several examples, or for several merged failures: the first of these that any of them had. */
const PRECEDENCE: readonly Outcome[] = ['fails', 'flaky', 'untried', 'masked', 'passes', 'stale', 'absent'];

export function worstOutcome(outcomes: readonly Outcome[]): Outcome {
  return PRECEDENCE.find((outcome) => outcomes.includes(outcome)) ?? 'untried';
}

/** A commit that has shown a failure has it, whatever happens on a later try. */
export function combineVerdicts(known: StoredVerdict | undefined, latest: StoredVerdict): StoredVerdict {
  if (known === undefined) {
    return latest;
  }
  if (known.isFix && !isFailing(known.outcome) && !isFailing(latest.outcome)) {
    // A later example that is stale there does not undo the fix.
    return { ...known, generation: latest.generation };
  }
  if (!isFailing(known.outcome)) {
    const learntNothing = latest.outcome === 'untried' && known.generation === latest.generation;
    return learntNothing ? known : latest;
  }
  const counts = isFailing(latest.outcome) || (known.outcome === 'flaky' && latest.outcome === 'passes');
  const attempts = known.attempts + (counts ? latest.attempts : 0);
  const failedAttempts = known.failedAttempts + (counts ? latest.failedAttempts : 0);
  const confirmed = known.outcome === 'fails' || latest.outcome === 'fails';
  return {
    ...known,
    outcome: confirmed && failedAttempts === attempts ? 'fails' : 'flaky',
    attempts,
    failedAttempts,
    replayed: known.replayed || latest.replayed,
  };
}

export async function loadVerdicts(
  database: Database,
  projectId: string,
  commitKey: number,
  failureIds: readonly string[],
): Promise<Map<string, StoredVerdict>> {
  const rows = await all<StoredVerdict>(database)`
    select failure_id, outcome, attempts, failed_attempts, generation, replayed, turn is not distinct from 'fixed' as is_fix
    from verdicts
    where project_id = ${projectId} and failure_id = any(${failureIds}) and commit_key = ${commitKey}`;
  return new Map(rows.map((row) => [row.failureId, row]));
}

/** Needs the project's lock. */
export async function recordVerdicts(
  transaction: Database,
  projectId: string,
  commitKey: number,
  verdicts: readonly StoredVerdict[],
): Promise<void> {
  const failureIds = verdicts.map(({ failureId }) => failureId);
  const known = await loadVerdicts(transaction, projectId, commitKey, failureIds);
  const rows = verdicts.map((verdict) => combineVerdicts(known.get(verdict.failureId), verdict));
  await run(transaction)`
    insert into verdicts (project_id, failure_id, commit_key, root_id, outcome, attempts, failed_attempts, generation, replayed)
    select f.project_id, f.id, ${commitKey}, f.root_id, v.outcome, v.attempts, v."failedAttempts", v.generation, v.replayed
    from jsonb_to_recordset(${json(rows)}) as v(
      "failureId" text, outcome text, attempts integer, "failedAttempts" integer, generation integer, replayed boolean)
    join failures f on f.project_id = ${projectId} and f.id = v."failureId"
    on conflict (project_id, failure_id, commit_key) do update set
      outcome = excluded.outcome, attempts = excluded.attempts, failed_attempts = excluded.failed_attempts,
      generation = excluded.generation, replayed = excluded.replayed`;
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
      and (root.project_id, root.id) = (f.project_id, f.root_id) and root.state = 'open'`;
}
