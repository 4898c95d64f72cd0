import { createHash } from 'node:crypto';
import type { Replayable } from '@longcheck/protocol/api/examples';
import type { Connection } from '../server/connection.ts';
import { isRecord, localPath, readJson, writeLocalJson } from './files.ts';
import { isExample, isProperty, isSymptom } from './shapes.ts';

/** The server's examples, as they were last fetched. */
export interface Cache {
  readonly etag: string | undefined;
  readonly failures: readonly Replayable[];
}

/** Names a server and a project in file names. The token cannot be learnt from it. */
export function connectionKey({ url, token }: Connection): string {
  return createHash('sha256').update(`${url}\n${token}`).digest('hex').slice(0, 16);
}

function isReplayable(value: unknown): value is Replayable {
  return (
    isSymptom(value) &&
    typeof value.failureId === 'string' &&
    isProperty(value.property) &&
    Array.isArray(value.examples)
  );
}

/** Leaves out the examples of a format that only a later release can read. */
export function toCache(value: unknown, etag: unknown): Cache | undefined {
  if (!isRecord(value) || !Array.isArray(value.failures)) {
    return undefined;
  }
  const failures = value.failures
    .filter(isReplayable)
    .map((failure) => ({ ...failure, examples: failure.examples.filter(isExample) }));
  return { etag: typeof etag === 'string' ? etag : undefined, failures };
}

function cachePath(root: string, connection: Connection): string {
  return localPath(root, 'cache', `${connectionKey(connection)}.json`);
}

export function readCache(root: string, connection: Connection): Cache | undefined {
  const value = readJson(cachePath(root, connection));
  return toCache(value, isRecord(value) ? value.etag : undefined);
}

export function writeCache(root: string, connection: Connection, cache: Cache): void {
  writeLocalJson(root, ['cache', `${connectionKey(connection)}.json`], cache);
}
