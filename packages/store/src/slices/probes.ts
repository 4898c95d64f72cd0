import { sql } from 'kysely';
import type { Columns, Database } from '../database.ts';
import { recordUnrun } from '../failures/verdicts.ts';
import { listSnapshotPaths } from '../snapshots/paths.ts';
import { all, first, idsOf, run, value, values } from '../statement.ts';

interface UnprobedFailure extends Columns<'failures', 'id' | 'generation'> {
  /** Its property has had several, if it was ever renamed. `listed`: a campaign found it on that commit. */
  readonly names: readonly { readonly id: string; readonly file: string; readonly listed: boolean }[];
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
  const members = sql`select id from failures where project_id = ${projectId} and root_id = any(${rootIds})`;
  const underWay = await values<string>(transaction)`
    update slice_targets t set awaited = true from slices s
    where s.project_id = ${projectId} and s.commit_key = ${commitKey} and s.ended_at is null and t.slice_id = s.id
      and t.failure_id in (${members})
    returning failure_id`;
  const wanted = await all<UnprobedFailure>(transaction)`
    select f.id, f.generation, (
      select json_agg(named order by listed desc, id = f.property_id desc) from (
        select id, file, exists (
          select from campaigns k join campaign_properties cp on (cp.campaign_id, cp.id) = (k.id, p.id)
          where k.commit_key = ${commitKey}) as listed
        from properties p where (p.project_id, p.lineage) = (f.project_id, f.lineage)) named) as names
    from failures f where f.project_id = ${projectId} and f.id in (${members})
      and f.id <> all(${underWay})`;
  if (commit === undefined) {
    await recordUnrun(transaction, projectId, commitKey, idsOf(wanted), 'untried');
    return;
  }
  const paths = wanted.some(({ names }) => names[0]?.listed !== true)
    ? await listSnapshotPaths(transaction, projectId, commit.snapshotId)
    : undefined;
  for (const { id: failureId, generation, names } of wanted) {
    const name = names.find(({ listed, file }) => listed || paths?.has(file) !== false);
    if (name === undefined) {
      await recordUnrun(transaction, projectId, commitKey, [failureId], 'absent');
    } else {
      const sliceId = await findOrAddProbe(transaction, { projectId, commitKey, ...commit, file: name.file });
      await run(transaction)`
        insert into slice_targets (slice_id, failure_id, property_id, generation, awaited)
        values (${sliceId}, ${failureId}, ${name.id}, ${generation}, true)`;
    }
  }
}

/** One process can try many failures. The row lock keeps a worker from claiming the slice meanwhile. */
async function findOrAddProbe(
  transaction: Database,
  {
    projectId,
    commitKey,
    snapshotId,
    file,
  }: Columns<'slices', 'projectId' | 'commitKey' | 'snapshotId' | 'file'>,
): Promise<string> {
  const [waiting] = await values<string>(transaction)`
    select id from slices where project_id = ${projectId} and ended_at is null and commit_key = ${commitKey}
      and purpose = 'probe' and state = 'waiting' and file = ${file} and attempts = 0
    for update`;
  return (
    waiting ??
    value<string>(transaction)`
      insert into slices (project_id, commit_key, snapshot_id, purpose, file)
      values (${projectId}, ${commitKey}, ${snapshotId}, 'probe', ${file}) returning id`
  );
}
