import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Manifest, SnapshotEntry } from '@longcheck/protocol/snapshot';
import type { Database } from '@longcheck/store/database';
import { findBlobs, readBlobs, type StoredBlob, streamBlob } from '@longcheck/store/snapshots/read-blobs';
import { SliceRefusal } from '../refusal.ts';
import { TreeWriter } from './tree-writer.ts';
import { isAddon, unpackPackage } from './unpack-package.ts';

type BlobEntry = Exclude<SnapshotEntry, { type: 'link' }>;

/** Blobs up to this size are fetched many to a statement, and larger ones streamed. */
const SMALL_BLOB_BYTES = 128 * 1024;
const BATCH_BLOBS = 200;

export const SNAPSHOT_GONE = 'The snapshot is no longer stored. Upload the commit again.';

/**
 * Writes a snapshot's files to `folder`/files, and returns the paths of each entry's native addons.
 * Throws `SliceRefusal` for what is wrong with the snapshot itself.
 */
export async function unpackSnapshot(
  database: Database,
  projectId: string,
  manifest: Manifest,
  folder: string,
): Promise<Map<string, string[]>> {
  const top = join(folder, 'files');
  await mkdir(top, { recursive: true, mode: 0o755 });
  const writer = new TreeWriter(top);
  const entries = manifest.entries.filter((entry) => entry.type !== 'link');
  const addons = new Map<string, string[]>();
  for (let start = 0; start < entries.length; start += BATCH_BLOBS) {
    await unpackBatch(database, projectId, entries.slice(start, start + BATCH_BLOBS), writer, addons);
  }
  writer.writeLinks(manifest.entries.filter((entry) => entry.type === 'link'));
  return addons;
}

async function unpackBatch(
  database: Database,
  projectId: string,
  entries: readonly BlobEntry[],
  writer: TreeWriter,
  addons: Map<string, string[]>,
): Promise<void> {
  const blobs = await findBlobs(
    database,
    projectId,
    entries.map(({ hash }) => hash),
  );
  const small = await readBlobs(database, [...blobs.values()].filter(isSmall));
  for (const entry of entries) {
    const blob = blobs.get(entry.hash);
    if (blob === undefined) {
      throw new SliceRefusal(SNAPSHOT_GONE);
    }
    const whole = small.get(blob.id);
    const content = whole === undefined ? streamBlob(database, blob) : [whole];
    if (entry.type === 'file') {
      await writer.writeFile(entry.path, entry.executable, content);
      if (isAddon(entry.path)) {
        addons.set(entry.path, [entry.path]);
      }
    } else {
      addons.set(entry.path, await unpackPackage(writer, entry, content));
      // Leases are renewed, and requests answered, on this same thread.
      await yieldTurn();
    }
  }
}

function isSmall({ size, storedSize }: StoredBlob): boolean {
  return Math.max(size, storedSize) <= SMALL_BLOB_BYTES;
}
