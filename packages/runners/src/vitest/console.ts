import { Writable } from 'node:stream';
import type { Realm } from '../in-process/realm.ts';

interface Streams {
  _stdout?: unknown;
  _stderr?: unknown;
}

/**
 * Vitest keeps what is logged until its event loop turns, so a search of a predicate that logs would fill
 * memory. The console's methods stay as they are, for tests that spy on them. It returns what undoes this.
 */
export function muteCapturedConsole(realm: Realm): () => void {
  if (!('__vitest_worker__' in realm)) {
    return () => {};
  }
  const streams = realm.console as Streams;
  const { _stdout, _stderr } = streams;
  const nowhere = Object.assign(new Writable(), { write: () => true });
  Object.assign(streams, { _stdout: nowhere, _stderr: nowhere });
  return () => void Object.assign(streams, { _stdout, _stderr });
}
