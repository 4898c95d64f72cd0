import { posix } from 'node:path';
import type { Database } from '../database.ts';
import { readManifest } from '../snapshots/read.ts';
import { first, run, values } from '../statement.ts';
import { refreshCoverageTotals } from './record.ts';

async function hashesOf(
  database: Database,
  projectId: string,
  snapshotId: string,
): Promise<(path: string) => string | undefined> {
  const manifest = await readManifest(database, projectId, snapshotId);
  const hashes = new Map(
    manifest?.entries.flatMap((entry) => (entry.type === 'file' ? [[entry.path, entry.hash]] : [])),
  );
  return (path) => hashes.get(posix.join(manifest?.root ?? '', path));
}

/**
 * Counts as not covered the files that the previous commit's tests loaded, that are unchanged, and that no test loads
 * now. Otherwise deleting a test would cost no coverage. Needs the project's lock.
 */
export async function carryUnloadedFiles(
  transaction: Database,
  projectId: string,
  commitKey: number,
): Promise<void> {
  const commits = await first<{ key: number; before: string; after: string }>(transaction)`
    select previous.key, previous.snapshot_id as before, c.snapshot_id as after
    from commits c join commits previous on (previous.project_id, previous.id) = (c.project_id, c.previous_id)
    where c.key = ${commitKey} and c.snapshot_id is not null and previous.snapshot_id is not null`;
  const unloaded = await values<string>(transaction)`
    select path from file_coverage where commit_key = ${commits?.key ?? null}
    except select path from file_coverage where commit_key = ${commitKey}`;
  if (commits === undefined || unloaded.length === 0) {
    return;
  }
  const before = await hashesOf(transaction, projectId, commits.before);
  const after = await hashesOf(transaction, projectId, commits.after);
  const unchanged = unloaded.filter((path) => after(path) !== undefined && after(path) === before(path));
  await run(transaction)`
    insert into file_coverage (commit_key, path, lines, branch_lines)
    select ${commitKey}, path, lines, branch_lines from file_coverage
    where commit_key = ${commits.key} and path = any(${unchanged}) on conflict do nothing`;
  await refreshCoverageTotals(transaction, commitKey);
}
