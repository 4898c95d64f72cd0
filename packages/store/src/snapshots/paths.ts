import { posix } from 'node:path';
import type { Database } from '../database.ts';
import { readManifest } from './read.ts';

/** Answers for paths from the project's root. Undefined where the snapshot is no longer kept. */
export async function listSnapshotPaths(
  database: Database,
  projectId: string,
  snapshotId: string,
): Promise<{ has(path: string): boolean } | undefined> {
  const manifest = await readManifest(database, projectId, snapshotId);
  const paths = new Set(manifest?.entries.map(({ path }) => path));
  return manifest && { has: (path) => paths.has(posix.join(manifest.root, path)) };
}
