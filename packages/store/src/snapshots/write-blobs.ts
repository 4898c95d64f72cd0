import { sql } from 'kysely';
import { type Database, inTransaction } from '../database.ts';
import { run, value } from '../statement.ts';

/** A project's share of the database. */
export interface BlobQuota {
  readonly projectId: string;
  readonly maxBytes: number;
}

/** Nothing was written. */
export class StorageFullError extends Error {}

export interface SmallBlob {
  readonly hash: string;
  readonly size: number;
  readonly gzip: Buffer;
}

/** Stores blobs of one chunk each. Those that the project has already are left as they are. */
export function insertSmallBlobs(
  database: Database,
  allowance: BlobQuota,
  blobs: readonly SmallBlob[],
): Promise<void> {
  const distinct = [...new Map(blobs.map((blob) => [blob.hash, blob])).values()];
  const rows = distinct.map(({ hash, size, gzip }) => sql`(${hash}, ${size}::bigint, ${gzip}::bytea)`);
  return inTransaction(database, async (transaction) => {
    await lockStorage(transaction, allowance);
    const bytes = await value<number>(transaction)`
      with given (hash, size, data) as (values ${sql.join(rows)}),
      inserted as (
        insert into blobs (project_id, hash, size, stored_size)
        select ${allowance.projectId}, hash, size, length(data) from given
        on conflict do nothing
        returning id, hash, stored_size
      ),
      chunks as (
        insert into blob_chunks (blob_id, position, data) select id, 0, data from inserted join given using (hash)
      )
      select coalesce(sum(stored_size), 0)::bigint from inserted`;
    await charge(transaction, allowance, bytes);
  });
}

/** A large blob is written chunk by chunk under no name, so that a slow upload holds no connection. */
export async function beginBlob(database: Database, projectId: string): Promise<number> {
  const row = await database
    .insertInto('blobs')
    .values({ projectId, size: 0, storedSize: 0 })
    .returning('id')
    .executeTakeFirstOrThrow();
  return row.id;
}

export function appendChunk(
  database: Database,
  allowance: BlobQuota,
  chunk: { blobId: number; position: number; data: Buffer },
): Promise<void> {
  return inTransaction(database, async (transaction) => {
    await charge(transaction, allowance, chunk.data.length);
    await transaction.insertInto('blobChunks').values(chunk).execute();
    await transaction
      .updateTable('blobs')
      .set((column) => ({ storedSize: column('storedSize', '+', chunk.data.length), usedAt: new Date() }))
      .where('id', '=', chunk.blobId)
      .execute();
  });
}

/** Gives the blob its name, or drops it if the project got the same one meanwhile. */
export function finishBlob(
  database: Database,
  allowance: BlobQuota,
  { id, hash, size }: { id: number; hash: string; size: number },
): Promise<void> {
  return inTransaction(database, async (transaction) => {
    await lockStorage(transaction, allowance);
    await run(transaction)`
      update blobs set hash = ${hash}, size = ${size}
      where id = ${id}
        and not exists (select from blobs where project_id = ${allowance.projectId} and hash = ${hash})`;
    await abandonBlob(transaction, allowance, id);
  });
}

export function abandonBlob(database: Database, allowance: BlobQuota, id: number): Promise<void> {
  return inTransaction(database, async (transaction) => {
    await lockStorage(transaction, allowance);
    const row = await transaction
      .deleteFrom('blobs')
      .where('id', '=', id)
      .where('hash', 'is', null)
      .returning('storedSize')
      .executeTakeFirst();
    await charge(transaction, allowance, -(row?.storedSize ?? 0));
  });
}

/** Every writer takes the project's row first, so that two uploads of the same blobs cannot deadlock. */
function lockStorage(transaction: Database, allowance: BlobQuota): Promise<void> {
  return charge(transaction, allowance, 0);
}

async function charge(
  transaction: Database,
  { projectId, maxBytes }: BlobQuota,
  bytes: number,
): Promise<void> {
  const total = await transaction
    .insertInto('projectStorage')
    .values({ projectId, bytes })
    .onConflict((conflict) =>
      conflict
        .column('projectId')
        .doUpdateSet((column) => ({ bytes: column('projectStorage.bytes', '+', bytes) })),
    )
    .returning('bytes')
    .executeTakeFirstOrThrow();
  if (bytes > 0 && total.bytes > maxBytes) {
    throw new StorageFullError(
      `This upload would take the project's snapshots past their limit of ${maxBytes} bytes.`,
    );
  }
}
