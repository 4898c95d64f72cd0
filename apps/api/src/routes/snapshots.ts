import { snapshotRoutes } from '@longcheck/protocol/api/snapshots';
import { DecodeError } from '@longcheck/protocol/bounded-json';
import { createSnapshot } from '@longcheck/store/snapshots/create';
import { StorageFullError } from '@longcheck/store/snapshots/write-blobs';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ApiError } from '../frame/errors.ts';
import { addRoute } from '../frame/route.ts';
import type { Services } from '../frame/services.ts';
import { BlobWriter } from '../uploads/blob-writer.ts';
import { ByteReader } from '../uploads/byte-reader.ts';

const FRAME_LINE = /^([0-9a-f]{64}) (\d{1,10})$/;
const MAX_FRAME_LINE_BYTES = 80;

export function addSnapshotRoutes(api: FastifyInstance, { database }: Services): void {
  addRoute(api, snapshotRoutes.putBlob, ({ request, projectId, params }) =>
    receive(request, projectId, async (reader, writer) => {
      await writer.add(params.hash, reader.read(Infinity));
      return {};
    }),
  );

  addRoute(api, snapshotRoutes.postBlobs, ({ request, projectId }) =>
    receive(request, projectId, storeFrames),
  );

  // A manifest is parsed in memory, so they take turns.
  let turn: Promise<unknown> = Promise.resolve();
  addRoute(api, snapshotRoutes.createSnapshot, async ({ projectId, body }) => {
    const missing = turn.then(() => createSnapshot(database, projectId, body.manifest));
    turn = missing.catch(() => {});
    try {
      return { id: body.manifest, missing: await missing };
    } catch (error) {
      throw error instanceof DecodeError
        ? new ApiError(
            400,
            'bad-manifest',
            `The snapshot was refused, because of its manifest: ${error.message}.`,
          )
        : error;
    }
  });
}

async function storeFrames(reader: ByteReader, writer: BlobWriter): Promise<{ stored: number }> {
  for (let stored = 0; ; stored++) {
    const line = await reader.readLine(MAX_FRAME_LINE_BYTES);
    if (line === undefined) {
      return { stored };
    }
    const [, hash, length] = FRAME_LINE.exec(line) ?? [];
    if (hash === undefined) {
      throw new ApiError(
        400,
        'invalid',
        'Each blob must follow a line with its hash and the length of its gzip.',
      );
    }
    await writer.add(hash, reader.read(Number(length)));
  }
}

async function receive<Result>(
  request: FastifyRequest,
  projectId: string,
  store: (reader: ByteReader, writer: BlobWriter) => Promise<Result>,
): Promise<Result> {
  const { database, limits } = request.server.services;
  const writer = new BlobWriter(database, { projectId, maxBytes: limits.projectStorageBytes });
  const pieces = request.raw.iterator({ destroyOnReturn: false });
  try {
    // What arrived whole is kept even if the rest is not, so that an upload can resume.
    return await store(new ByteReader(pieces), writer).finally(() => writer.flush());
  } catch (error) {
    throw error instanceof StorageFullError
      ? new ApiError(
          413,
          'storage-full',
          `${error.message} Keep fewer snapshots, or ask the operator for more room.`,
        )
      : error;
  } finally {
    // A client that is still sending would otherwise never get to read the refusal.
    await pieces.return?.();
    request.raw.resume();
  }
}
