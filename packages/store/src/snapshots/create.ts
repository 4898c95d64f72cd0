import { DecodeError } from '@longcheck/protocol/bounded-json';
import { measureSnapshot } from '@longcheck/protocol/snapshot';
import { type Database, inTransaction } from '../database.ts';
import { run } from '../statement.ts';
import { findBlobs } from './read-blobs.ts';
import { readManifest } from './read.ts';

/**
 * Makes the snapshot whose manifest is the blob `id`, or returns the blobs that it still lacks.
 * Throws `DecodeError` if the manifest is not valid.
 */
export async function createSnapshot(database: Database, projectId: string, id: string): Promise<string[]> {
  const manifest = await readManifest(database, projectId, id);
  if (manifest === undefined) {
    return [id];
  }
  const entries = manifest.entries.filter((entry) => entry.type !== 'link');
  const hashes = [...new Set([id, ...entries.map(({ hash }) => hash)])];
  return inTransaction(database, async (transaction) => {
    await lockBlobs(transaction, projectId);
    const blobs = await findBlobs(transaction, projectId, hashes);
    const misstated = entries.find(({ hash, size }) => (blobs.get(hash)?.size ?? size) !== size);
    if (misstated !== undefined) {
      throw new DecodeError(`the size given for ${JSON.stringify(misstated.path)} is not that of its blob`);
    }
    const missing = hashes.filter((hash) => !blobs.has(hash));
    if (missing.length === 0) {
      const blobIds = [...blobs.values()].map((blob) => String(blob.id));
      await transaction
        .insertInto('snapshots')
        .values({ projectId, id, blobIds, ...measureSnapshot(manifest.entries) })
        // Sending it again makes it new, so that retention leaves it for the campaign that follows.
        .onConflict((conflict) =>
          conflict.columns(['projectId', 'id']).doUpdateSet({ createdAt: new Date() }),
        )
        .execute();
    }
    return missing;
  });
}

/** Keeps the collection of unused blobs and the making of a snapshot apart, until the transaction ends. */
export async function lockBlobs(transaction: Database, projectId: string): Promise<void> {
  await run(transaction)`select from project_storage where project_id = ${projectId} for update`;
}
