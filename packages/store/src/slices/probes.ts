import type { Database } from '../database.ts';
import { recordVerdicts, requestReview } from '../failures/verdicts.ts';
import { listSnapshotPaths } from '../snapshots/paths.ts';
import { all, first, one, run } from '../statement.ts';

interface Wanted {
  readonly failureId: string;
  readonly generation: number;
  readonly propertyId: string;
  readonly file: string;
  /** Whether a campaign found the property on that commit. */
  readonly listed: boolean;
}

/** Has these failures, and those merged into them, replayed on a commit's snapshot. Needs the project's lock. */
export async function requestProbes(
  transaction: Database,
  projectId: string,
  commitKey: number,
  rootIds: readonly string[],
): Promise<void> {
  const commit = await first<{ snapshotId: string }>(transaction)`
    select snapshot_id from commits where project_id = ${projectId} and key = ${commitKey} and snapshot_id is not null`;
  if (commit === undefined) {
    return;
  }
  // The property may have had another name then.
  const wanted = await all<Wanted>(transaction)`
    select distinct on (f.id) f.id as failure_id, f.generation, p.id as property_id, p.file, exists (
      select from campaigns k join campaign_properties cp on (cp.campaign_id, cp.id) = (k.id, p.id)
      where k.commit_key = ${commitKey}) as listed
    from failures f join properties p using (project_id, lineage)
    where f.project_id = ${projectId} and f.root_id = any(${rootIds}) and not exists (
      select from slices s join slice_targets t on (t.slice_id, t.failure_id) = (s.id, f.id)
      where s.project_id = ${projectId} and s.commit_key = ${commitKey} and s.ended_at is null)
    order by f.id, listed desc, p.id = f.property_id desc`;
  const paths = wanted.some(({ listed }) => !listed)
    ? await listSnapshotPaths(transaction, projectId, commit.snapshotId)
    : undefined;
  for (const { failureId, generation, propertyId, file, listed } of wanted) {
    if (!listed && paths?.has(file) === false) {
      await recordVerdicts(transaction, projectId, commitKey, [
        { failureId, outcome: 'absent', attempts: 0, failedAttempts: 0, generation, replayed: true },
      ]);
      await requestReview(transaction, projectId, [failureId]);
    } else {
      const sliceId = await findOrAddProbe(transaction, { projectId, commitKey, ...commit, file });
      await run(transaction)`
        insert into slice_targets (slice_id, failure_id, property_id, generation)
        values (${sliceId}, ${failureId}, ${propertyId}, ${generation})`;
    }
  }
}

/** One process can try many failures. The row lock keeps a worker from claiming the slice meanwhile. */
async function findOrAddProbe(
  transaction: Database,
  probe: { projectId: string; commitKey: number; snapshotId: string; file: string },
): Promise<string> {
  const { projectId, commitKey, snapshotId, file } = probe;
  const waiting = await first<{ id: string }>(transaction)`
    select id from slices where project_id = ${projectId} and ended_at is null and commit_key = ${commitKey}
      and purpose = 'probe' and state = 'waiting' and file = ${file} and attempts = 0
    for update`;
  const { id } =
    waiting ??
    (await one<{ id: string }>(transaction)`
      insert into slices (project_id, commit_key, snapshot_id, purpose, file)
      values (${projectId}, ${commitKey}, ${snapshotId}, 'probe', ${file}) returning id`);
  return id;
}
