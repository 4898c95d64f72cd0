import type { Database } from '@longcheck/store/database';
import {
  abandonBlob,
  type BlobQuota,
  appendChunk,
  beginBlob,
  finishBlob,
  insertSmallBlobs,
  type SmallBlob,
} from '@longcheck/store/snapshots/write-blobs';
import { BlobCheck } from './blob-check.ts';

/** About what one upload holds in memory, and what one statement writes. */
const CHUNK_BYTES = 1024 ** 2;
const MAX_BATCH_BLOBS = 500;

/** Checks and stores the blobs of one request. Small ones are written together, so `flush` at the end. */
export class BlobWriter {
  readonly #database: Database;
  readonly #allowance: BlobQuota;
  #batch: SmallBlob[] = [];
  #batchBytes = 0;

  constructor(database: Database, allowance: BlobQuota) {
    this.#database = database;
    this.#allowance = allowance;
  }

  async add(hash: string, gzip: AsyncIterable<Buffer>): Promise<void> {
    const check = new BlobCheck(hash);
    let blobId: number | undefined;
    let position = 0;
    try {
      for await (const { data, last } of gather(gzip)) {
        await check.write(data);
        if (last && position === 0) {
          await this.#addSmall({ hash, size: await check.end(), gzip: data });
          return;
        }
        blobId ??= await beginBlob(this.#database, this.#allowance.projectId);
        await appendChunk(this.#database, this.#allowance, { blobId, position: position++, data });
        if (last) {
          await finishBlob(this.#database, this.#allowance, { id: blobId, hash, size: await check.end() });
        }
      }
    } catch (error) {
      if (blobId !== undefined) {
        // If this fails too, the collection of unused blobs removes it later.
        await abandonBlob(this.#database, this.#allowance, blobId).catch(() => {});
      }
      throw error;
    } finally {
      check.close();
    }
  }

  async flush(): Promise<void> {
    const batch = this.#batch;
    this.#batch = [];
    this.#batchBytes = 0;
    if (batch.length > 0) {
      await insertSmallBlobs(this.#database, this.#allowance, batch);
    }
  }

  async #addSmall(blob: SmallBlob): Promise<void> {
    this.#batch.push(blob);
    this.#batchBytes += blob.gzip.length;
    if (this.#batch.length >= MAX_BATCH_BLOBS || this.#batchBytes >= CHUNK_BYTES) {
      await this.flush();
    }
  }
}

async function* gather(pieces: AsyncIterable<Buffer>): AsyncGenerator<{ data: Buffer; last: boolean }> {
  let held: Buffer[] = [];
  let bytes = 0;
  for await (const piece of pieces) {
    if (bytes >= CHUNK_BYTES) {
      yield { data: Buffer.concat(held), last: false };
      held = [];
      bytes = 0;
    }
    held.push(piece);
    bytes += piece.length;
  }
  yield { data: Buffer.concat(held), last: true };
}
