import { rmSync } from 'node:fs';
import { readCache, toCache, writeCache } from '../local/cache.ts';
import { isRecord, listJson, localPath, readJson } from '../local/files.ts';
import { releaseHeldFiles } from '../local/held.ts';
import { outboxFolder } from '../local/outbox.ts';
import { checkoutId } from '../project/checkout-id.ts';
import type { Connection } from './connection.ts';
import { send } from './http.ts';
import { notLongcheck, ServerError } from './refusal.ts';

/** No test run waits this long, but an answer that comes late still serves the next one. */
const SILENCE_SECONDS = 5;
/** The server will never take this request, whoever sends it. */
const FINAL_STATUSES: ReadonlySet<number | undefined> = new Set([400, 413, 422]);

/** The team's failures, and those of the uncommitted changes that this checkout has uploaded. */
function withOwnFailures(answer: unknown, root: string): unknown {
  if (!isRecord(answer) || !Array.isArray(answer.failures) || !Array.isArray(answer.uncommitted)) {
    return answer;
  }
  const own = checkoutId(root);
  const isOwn = (failure: unknown): boolean =>
    isRecord(failure) && Array.isArray(failure.checkouts) && failure.checkouts.includes(own);
  return { failures: [...answer.failures, ...answer.uncommitted.filter(isOwn)] };
}

export async function refreshCache(
  root: string,
  connection: Connection,
  signal?: AbortSignal,
): Promise<void> {
  const etag = readCache(root, connection)?.etag;
  const headers: Record<string, string> = etag === undefined ? {} : { 'if-none-match': etag };
  const reply = await send(connection, {
    method: 'GET',
    path: '/examples',
    headers,
    signal,
    silenceSeconds: SILENCE_SECONDS,
  });
  if (reply.status === 304) {
    return;
  }
  const cache = toCache(withOwnFailures(reply.body, root), reply.headers.etag);
  if (cache === undefined) {
    throw notLongcheck(connection, reply);
  }
  writeCache(root, connection, cache);
}

/** A finding leaves the outbox only once the server has answered for it. Sending one twice changes nothing. */
export async function sendOutbox(root: string, connection: Connection, signal?: AbortSignal): Promise<void> {
  releaseHeldFiles(root);
  const folder = outboxFolder(connection);
  for (const name of listJson(localPath(root, ...folder))) {
    const path = localPath(root, ...folder, name);
    const json = readJson(path);
    try {
      if (json !== undefined) {
        await send(connection, {
          method: 'POST',
          path: '/findings',
          json,
          signal,
          silenceSeconds: SILENCE_SECONDS,
        });
      }
    } catch (error) {
      if (!(error instanceof ServerError && FINAL_STATUSES.has(error.status))) {
        throw error;
      }
    }
    rmSync(path, { force: true });
  }
}

/** For a command that has just reached the server. The next test run tries again, so a fault here is no loss. */
export async function syncQuietly(root: string, connection: Connection): Promise<void> {
  await sendOutbox(root, connection).catch(() => undefined);
  await refreshCache(root, connection).catch(() => undefined);
}
