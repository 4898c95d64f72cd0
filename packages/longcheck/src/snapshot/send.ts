import { createHash } from 'node:crypto';
import { pipeline, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGzip, gzipSync } from 'node:zlib';
import pMap from 'p-map';
import { snapshotRoutes } from '@longcheck/protocol/api/snapshots';
import { CommandError, messageOf } from '../errors.ts';
import type { Api } from '../server/api.ts';
import type { Blob } from './blob.ts';
import type { Snapshot } from './build.ts';

const PARALLEL_REQUESTS = { concurrency: 4 };
/** A blob up to this size is compressed in memory and shares a request. A larger one streams in its own. */
const MAX_BATCHED_BYTES = 1024 * 1024;
/** A request that breaks is repeated whole, so it stays small. */
const MAX_BATCH_BYTES = 8 * 1024 * 1024;
const MAX_BATCH_BLOBS = 500;
/** The server can drop a blob that no snapshot uses yet, but not again and again. */
const MAX_ROUNDS = 3;

export interface Transfer {
  /** Unpacked bytes that the server lacks, and how many of them have gone. */
  needed: number;
  done: number;
  /** Compressed. */
  sentBytes: number;
}

async function* readUnchanged(blob: Blob): AsyncGenerator<Uint8Array> {
  const advice = 'Run the command again when nothing is writing to the project.';
  const hash = createHash('sha256');
  try {
    for await (const chunk of blob.read()) {
      hash.update(chunk);
      yield chunk;
    }
  } catch (error) {
    throw new CommandError(`Cannot read ${blob.path}: ${messageOf(error)}`, advice);
  }
  if (hash.digest('hex') !== blob.hash) {
    throw new CommandError(`${blob.path} changed during the upload.`, advice);
  }
}

async function* compress(blob: Blob, transfer: Transfer): AsyncGenerator<Uint8Array> {
  // An error in the source destroys the last stream too, so the loop sees it.
  const compressed: AsyncIterable<Buffer> = pipeline(
    Readable.from(readUnchanged(blob)),
    createGzip(),
    () => undefined,
  );
  for await (const chunk of compressed) {
    transfer.sentBytes += chunk.length;
    yield chunk;
  }
}

async function* frame(blobs: readonly Blob[], transfer: Transfer): AsyncGenerator<Uint8Array> {
  for (const blob of blobs) {
    const compressed = gzipSync(await buffer(readUnchanged(blob)));
    const framed = Buffer.concat([Buffer.from(`${blob.hash} ${compressed.length}\n`), compressed]);
    transfer.sentBytes += framed.length;
    yield framed;
  }
}

function groupIntoRequests(blobs: readonly Blob[]): Blob[][] {
  const groups = blobs.filter(({ size }) => size > MAX_BATCHED_BYTES).map((blob) => [blob]);
  let batch: Blob[] = [];
  let bytes = Infinity;
  for (const blob of blobs.filter(({ size }) => size <= MAX_BATCHED_BYTES)) {
    if (bytes + blob.size > MAX_BATCH_BYTES || batch.length === MAX_BATCH_BLOBS) {
      batch = [];
      bytes = 0;
      groups.push(batch);
    }
    batch.push(blob);
    bytes += blob.size;
  }
  return groups;
}

async function sendGroup(api: Api, group: readonly Blob[], transfer: Transfer): Promise<void> {
  const large = group.find(({ size }) => size > MAX_BATCHED_BYTES);
  const route = large === undefined ? snapshotRoutes.postBlobs : snapshotRoutes.putBlob;
  const request = {
    method: route.method,
    path: large === undefined ? '/blobs' : `/blobs/${large.hash}`,
    headers: { 'content-type': route.consumes },
    stream: () => (large === undefined ? frame(group, transfer) : compress(large, transfer)),
  };
  await api.request(request, route.response);
  group.forEach(({ size }) => (transfer.done += size));
}

/** Sends what the server lacks. Each blob is kept as it arrives, so an upload that was cut off resumes. */
export async function sendSnapshot(api: Api, snapshot: Snapshot, transfer: Transfer): Promise<void> {
  const request = { method: 'POST', path: '/snapshots', json: { manifest: snapshot.id } };
  // The first round sends only the manifest.
  for (let round = 0; round <= MAX_ROUNDS + 1; round++) {
    const { missing } = await api.request(request, snapshotRoutes.createSnapshot.response);
    if (missing.length === 0) {
      return;
    }
    const blobs = missing.flatMap((hash) => snapshot.blobs.get(hash) ?? []);
    blobs.forEach(({ size }) => (transfer.needed += size));
    await pMap(groupIntoRequests(blobs), (group) => sendGroup(api, group, transfer), PARALLEL_REQUESTS);
  }
  throw new CommandError(
    'The server keeps asking for files that were sent.',
    "Look for the cause in the server's log.",
  );
}
