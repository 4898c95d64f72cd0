import { statSync } from 'node:fs';
import type { Replayable } from '@longcheck/protocol/api/examples';
import type { Connection } from '../server/connection.ts';
import { cachePath, connectionKey, readCache } from './cache.ts';
import { listFailureFiles, readLocalFailures } from './failures.ts';
import type { LocalFailure } from './failures.ts';
import { indexInMemory, openIndex } from './property-index.ts';
import type { PropertyIndex } from './property-index.ts';

export function indexLocalFailures(root: string): PropertyIndex<LocalFailure> {
  const names = listFailureFiles(root);
  return openIndex(root, {
    name: 'failures',
    stamp: names.join(),
    read: () => readLocalFailures(root, names),
    idOf: ({ id }) => id,
  });
}

/** The cache is replaced whole, so a new one is another file. */
function stampOf(path: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return undefined;
  }
}

export function indexServerFailures(
  root: string,
  connection: Connection | undefined,
): PropertyIndex<Replayable> {
  const idOf = ({ failureId }: Replayable): string => failureId;
  const stamp = connection && stampOf(cachePath(root, connection));
  if (connection === undefined || stamp === undefined) {
    return indexInMemory([], idOf);
  }
  const read = (): readonly Replayable[] => readCache(root, connection)?.failures ?? [];
  return openIndex(root, { name: connectionKey(connection), stamp, read, idOf });
}
