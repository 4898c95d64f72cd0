import { sql } from 'kysely';
import type { SeenFailure, TriageAction } from '@longcheck/protocol/api/triage';
import type { Columns, Database } from '../database.ts';
import { withProjectLock } from '../projects/lock.ts';
import { found, Refusal } from '../refusal.ts';
import { first, type Fragment, run } from '../statement.ts';
import { findRootId } from './detail.ts';
import { noteExamplesChanged } from './examples.ts';
import { addHistory, type NewHistoryEntry } from './history.ts';

/** Who is changing which project. */
export interface Triager {
  readonly projectId: string;
  readonly actor: string;
}

/** Refuses a failure that has changed since the caller saw it. Needs the project's lock. */
export async function requireAsSeen(
  transaction: Database,
  projectId: string,
  seen: SeenFailure,
): Promise<void> {
  const row = await first<Columns<'failures', 'rootId' | 'version'>>(transaction)`
    select root_id, version from failures where project_id = ${projectId} and id = ${seen.id}`;
  const { rootId, version } = found(row, 'failure');
  if (rootId !== seen.id) {
    throw new Refusal('conflict', `The failure ${seen.id} was merged into ${rootId}. Change that one.`);
  }
  if (version !== seen.version) {
    throw new Refusal(
      'conflict',
      `The failure ${seen.id} has changed since you loaded it. Look again, then retry.`,
    );
  }
}

/** Changes all of the failures, or none. */
export function triageFailures(
  database: Database,
  { projectId, actor }: Triager,
  failures: readonly SeenFailure[],
  action: TriageAction,
): Promise<void> {
  return withProjectLock(database, projectId, async (transaction) => {
    const { change, applies, entry } = await prepare(transaction, projectId, action);
    for (const seen of failures) {
      await requireAsSeen(transaction, projectId, seen);
    }
    for (const id of new Set(failures.map((seen) => seen.id))) {
      const changed = await run(transaction)`
        update failures f set version = version + 1, ${change}
        where project_id = ${projectId} and id = ${id} and (${applies})`;
      if (changed > 0) {
        await addHistory(transaction, { projectId, id }, { ...entry, actor });
      }
    }
    await noteExamplesChanged(transaction, projectId);
  });
}

interface TriageStatement {
  readonly change: Fragment;
  /** An action that would change nothing leaves no history. */
  readonly applies: Fragment;
  readonly entry: NewHistoryEntry;
}

/** Reopening a muted failure only ends the mute. Otherwise the passes that fixed it no longer count. */
const REOPEN = sql`
  mute_reason = null, muted_until = null, needs_review = true,
  told = case when status <> 'fixed' then told when on_default_branch then 'on-default' else 'on-branch' end,
  state = case when status = 'fixed' then 'open' else state end,
  fixed_in = case when status <> 'fixed' then fixed_in end,
  opened_at = case when status = 'fixed' then clock_timestamp() else opened_at end,
  overruled_from = case when status <> 'fixed' then overruled_from
    else least(overruled_from, (select key from commits where project_id = f.project_id and id = f.fixed_in)) end,
  overruled_to = case when status <> 'fixed' then overruled_to
    else (select max(key) from commits where project_id = f.project_id) end`;

async function prepare(
  transaction: Database,
  projectId: string,
  action: TriageAction,
): Promise<TriageStatement> {
  switch (action.type) {
    case 'assign':
      return {
        change: sql`assignee_id = ${action.userId}`,
        applies: sql`assignee_id is distinct from ${action.userId}`,
        entry:
          action.userId === null
            ? { kind: 'unassigned' }
            : { kind: 'assigned', text: await findMemberName(transaction, projectId, action.userId) },
      };
    case 'mute':
      if (action.until !== null && Date.parse(action.until) <= Date.now()) {
        throw new Refusal('invalid', 'The mute would already be over. Choose a time in the future, or none.');
      }
      return {
        change: sql`mute_reason = ${action.reason}, muted_until = ${action.until}, muted_by_service = false`,
        applies: sql`true`,
        entry: { kind: 'muted', text: action.reason },
      };
    case 'reopen':
      return { change: REOPEN, applies: sql`status <> 'open'`, entry: { kind: 'reopened' } };
  }
}

async function findMemberName(transaction: Database, projectId: string, userId: string): Promise<string> {
  const member = await first<Columns<'users', 'name'>>(transaction)`
    select users.name from projects join memberships using (team_id) join users on users.id = user_id
    where projects.id = ${projectId} and user_id = ${userId}`;
  return found(member, 'member').name;
}

/** A comment undoes nothing, so it needs no version. */
export async function commentOnFailure(
  database: Database,
  { projectId, actor }: Triager,
  failureId: string,
  { text, key }: { text: string; key?: string | undefined },
): Promise<void> {
  const id = await findRootId(database, projectId, failureId);
  await addHistory(database, { projectId, id }, { kind: 'commented', actor, text, requestKey: key });
}
