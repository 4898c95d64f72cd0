import type { FindingsRequest } from '@longcheck/protocol/api/examples';
import type { Connection } from '../server/connection.ts';
import { connectionKey } from './cache.ts';
import type { LocalFailure } from './failures.ts';
import type { HeldFile } from './held.ts';

/** Each project on each server has its own, so that a finding goes only where it was meant to. */
export function outboxFolder(connection: Connection): string[] {
  return ['outbox', connectionKey(connection)];
}

/** One file for each failure, so the outbox stays small however long the server is away. */
export function outboxFile(
  connection: Connection,
  { id, property, finding }: LocalFailure,
  commit: FindingsRequest['commit'],
): HeldFile {
  const value: FindingsRequest = { commit, findings: [{ property, finding }] };
  return { parts: [...outboxFolder(connection), `${id}.json`], value };
}
