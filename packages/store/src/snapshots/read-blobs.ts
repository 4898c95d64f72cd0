import { pipeline, Readable } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';
import { sql } from 'kysely';
import type { Database } from '../database.ts';

export interface StoredBlob {
  readonly id: number;
  readonly hash: string;
  readonly size: number;
  readonly storedSize: number;
}

/** Those of `hashes` that the project has. */
export async function findBlobs(
  database: Database,
  projectId: string,
  hashes: readonly string[],
): Promise<Map<string, StoredBlob>> {
  const { rows } = await sql<StoredBlob>`
    select id, hash, size, stored_size from blobs
    where project_id = ${projectId} and hash = any(${hashes}::text[])`.execute(database);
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
  const { rows } = await sql<{ id: number; gzip: Buffer }>`
    select blob_id as id, string_agg(data, '' order by position) as gzip from blob_chunks
    where blob_id = any(${blobs.map(({ id }) => id)}::bigint[])
    group by blob_id`.execute(database);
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
