import type { HistoryKind } from '@longcheck/protocol/api/failures';
import type { Columns, Database } from '../database.ts';
import { run } from '../statement.ts';

export type FailureKey = Columns<'failures', 'projectId' | 'id'>;

export interface NewHistoryEntry {
  readonly kind: HistoryKind;
  readonly actor?: string | undefined;
  readonly text?: string | undefined;
  readonly commit?: string | null | undefined;
  readonly otherFailure?: string;
  readonly requestKey?: string | undefined;
}

export async function addHistory(
  database: Database,
  failure: FailureKey,
  entry: NewHistoryEntry,
): Promise<void> {
  await run(database)`
    insert into failure_history (project_id, failure_id, kind, actor, text, commit_id, other_failure, request_key)
    values (${failure.projectId}, ${failure.id}, ${entry.kind}, ${entry.actor ?? null}, ${entry.text ?? null},
      ${entry.commit ?? null}, ${entry.otherFailure ?? null}, ${entry.requestKey ?? null})
    on conflict do nothing`;
}
