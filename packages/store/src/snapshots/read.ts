import { posix } from 'node:path';
import { DecodeError } from '@longcheck/protocol/bounded-json';
import { decodeManifest } from '@longcheck/protocol/decode';
import { type Manifest, MAX_MANIFEST_BYTES } from '@longcheck/protocol/snapshot';
import type { Database } from '../database.ts';
import { findBlobs, type StoredBlob, streamBlob } from './read-blobs.ts';

/** More than anyone reads as source. */
const MAX_SOURCE_BYTES = 8 * 1024 ** 2;

/** Throws `DecodeError` if the blob is not a manifest. */
export async function readManifest(
  database: Database,
  projectId: string,
  id: string,
): Promise<Manifest | undefined> {
  const blob = (await findBlobs(database, projectId, [id])).get(id);
  if (blob !== undefined && blob.size > MAX_MANIFEST_BYTES) {
    throw new DecodeError(`it is larger than ${MAX_MANIFEST_BYTES} bytes`);
  }
  return blob && decodeManifest(await readWhole(database, blob));
}

/** One of the project's own files, by its path from the project's root. Files inside packages are not served. */
export async function readSnapshotFile(
  database: Database,
  projectId: string,
  snapshotId: string,
  path: string,
): Promise<Buffer | undefined> {
  return (await readSnapshotFiles(database, projectId, snapshotId, [path])).get(path);
}

/** As `readSnapshotFile`, reading the manifest once. What is absent or too large is left out. */
export async function readSnapshotFiles(
  database: Database,
  projectId: string,
  snapshotId: string,
  paths: readonly string[],
): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  const manifest = await readManifest(database, projectId, snapshotId);
  for (const path of paths) {
    const wanted = posix.join(manifest?.root ?? '', path);
    const entry = manifest?.entries.find((candidate) => candidate.path === wanted);
    const blob =
      entry?.type === 'file' && (await findBlobs(database, projectId, [entry.hash])).get(entry.hash);
    if (blob && blob.size <= MAX_SOURCE_BYTES) {
      files.set(path, await readWhole(database, blob));
    }
  }
  return files;
}

async function readWhole(database: Database, blob: StoredBlob): Promise<Buffer> {
  const content = Buffer.alloc(blob.size);
  let offset = 0;
  for await (const piece of streamBlob(database, blob)) {
    offset += piece.copy(content, offset);
  }
  return content;
}
