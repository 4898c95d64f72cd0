import type { FiledFailure } from '@longcheck/judge/filing';
import type { FindOwners } from '@longcheck/judge/outcomes';
import { signaturesLike } from '@longcheck/judge/symptoms';
import type { Symptom } from '@longcheck/protocol/finding';
import { failureId } from '@longcheck/protocol/ids';
import type { Columns, Database } from '../database.ts';
import { all, run } from '../statement.ts';

export type Lineage = Columns<'properties', 'projectId' | 'lineage'>;

export interface StoredFailure extends FiledFailure, Columns<'failures', 'rootId' | 'generation' | 'status'> {
  readonly isUncommitted: boolean;
  readonly hasShrunkExample: boolean;
}

/** The failures of a property that have been seen with this symptom, oldest first. */
export async function loadAlike(
  database: Database,
  { projectId, lineage }: Lineage,
  symptom: Pick<Symptom, 'kind' | 'signature'>,
): Promise<StoredFailure[]> {
  const signatures = signaturesLike(symptom);
  const rows = await all<Omit<StoredFailure, 'signatures' | 'cause'> & Columns<'failures', 'cause'>>(
    database,
  )`
    select f.id, f.root_id, f.generation, f.cause, root.status, root.state = 'open' as is_open,
      root.authors is not null as is_uncommitted, examples.*
    from failures f join failures root on (root.project_id, root.id) = (f.project_id, f.root_id)
    cross join lateral (
      select array_agg(tree_id) as example_ids, bool_or(shrunk) as has_shrunk_example
      from failure_examples where (project_id, failure_id) = (f.project_id, f.id)) examples
    where f.project_id = ${projectId} and f.id in (
      select failure_id from failure_signatures
      where project_id = ${projectId} and id = any(${signatures.map((signature) => failureId(lineage, signature))}))
    order by f.first_seen_at, f.id`;
  return rows.map((row) => ({ ...row, cause: row.cause ?? undefined, signatures }));
}

/** The owners are given by the failures that they were merged into. */
export async function loadOwners(database: Database, { projectId, lineage }: Lineage): Promise<FindOwners> {
  const rows = await all<Columns<'failureSignatures', 'id'> & Columns<'failures', 'rootId'>>(database)`
    select s.id, f.root_id from failures f join failure_signatures s on (s.project_id, s.failure_id) = (f.project_id, f.id)
    where f.project_id = ${projectId} and f.lineage = ${lineage}`;
  return (signatures) => {
    const ids = signatures.map((signature) => failureId(lineage, signature));
    return rows.filter(({ id }) => ids.includes(id)).map(({ rootId }) => rootId);
  };
}

export async function addSignature(
  transaction: Database,
  { projectId, lineage }: Lineage,
  signature: string,
  owner: string,
): Promise<void> {
  await run(transaction)`
    insert into failure_signatures (project_id, id, failure_id)
    values (${projectId}, ${failureId(lineage, signature)}, ${owner}) on conflict do nothing`;
}
