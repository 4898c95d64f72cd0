import { sql } from 'kysely';
import type { CommitLabel } from '@longcheck/protocol/api/common';
import type { Columns, Database } from '../database.ts';
import { found } from '../refusal.ts';
import { first } from '../statement.ts';

/** The `CommitLabel` of the commit `c`. */
export const COMMIT_LABEL = sql`json_build_object('id', c.id, 'sha', c.sha, 'dirty', c.dirty, 'branches', c.branches,
  'message', c.message, 'author', c.author, 'committedAt', c.committed_at)`;

export type FoundCommit = Columns<'commits', 'key' | 'snapshotId'> & { readonly label: CommitLabel };

export async function findCommit(database: Database, projectId: string, id: string): Promise<FoundCommit> {
  const commit = await first<FoundCommit>(database)`
    select key, snapshot_id, ${COMMIT_LABEL} as label from commits c where project_id = ${projectId} and id = ${id}`;
  return found(commit, 'commit');
}
