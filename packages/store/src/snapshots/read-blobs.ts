import { pipeline, Readable } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';
import type { Columns, Database } from '../database.ts';
import { all } from '../statement.ts';

export type StoredBlob = Columns<'blobs', 'id' | 'size' | 'storedSize'> & { readonly hash: string };

/** Those of `hashes` that the project has. */
export async function findBlobs(
  database: Database,
  projectId: string,
  hashes: readonly string[],
): Promise<Map<string, StoredBlob>> {
  const rows = await all<StoredBlob>(database)`
    select id, hash, size, stored_size from blobs
    where project_id = ${projectId} and hash = any(${hashes}::text[])`;
  return new Map(rows.map((row) => [row.hash, row]));
}

/** The content of a blob, with one chunk in memory at a time. */
export function streamBlob(database: Database, blob: StoredBlob): AsyncIterable<Buffer> {
  const gzip = Readable.from(readChunks(database, blob), { objectMode: false });
  // An error in either stream is thrown to whoever reads the last.
  return pipeline(gzip, createGunzip({ chunkSize: 256 * 1024 }), () => {});
}

/** The content of several blobs, by id, in one statement. The caller bounds their sizes. */
export async function readBlobs(
  database: Database,
  blobs: readonly StoredBlob[],
): Promise<Map<number, Buffer>> {
  const rows = await all<{ id: number; gzip: Buffer }>(database)`
    select blob_id as id, string_agg(data, '' order by position) as gzip from blob_chunks
    where blob_id = any(${blobs.map(({ id }) => id)}::bigint[])
    group by blob_id`;
  return new Map(rows.map(({ id, gzip }) => [id, gunzipSync(gzip)]));
}

async function* readChunks(database: Database, blob: StoredBlob): AsyncGenerator<Buffer> {
  for (let position = 0, bytes = 0; bytes < blob.storedSize; position++) {
    const { data } = await database
      .selectFrom('blobChunks')
      .select('data')
      .where('blobId', '=', blob.id)
      .where('position', '=', position)
      .executeTakeFirstOrThrow();
    bytes += data.length;
    yield data;
  }
}
