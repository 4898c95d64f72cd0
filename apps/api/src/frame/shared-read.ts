import { setTimeout as delay } from 'node:timers/promises';

/** Too short for a caller to notice, and long enough that a burst of requests makes a few reads. */
const GAP_MILLISECONDS = 5;

interface SharedRead<Value> {
  /** Settles when the next read may start. */
  readonly over: Promise<unknown>;
  next?: Promise<Value>;
}

/**
 * Lets callers with one key share a read, as when many test runs start at once. Those who come soon after a
 * read has started share the next one, so no answer is older than its question.
 */
export function shareReads<Value>(read: (key: string) => Promise<Value>): (key: string) => Promise<Value> {
  const reads = new Map<string, SharedRead<Value>>();

  function start(key: string): Promise<Value> {
    const value = read(key);
    const shared: SharedRead<Value> = {
      over: Promise.allSettled([value, delay(GAP_MILLISECONDS)]).then(
        () => shared.next === undefined && reads.delete(key),
      ),
    };
    reads.set(key, shared);
    return value;
  }

  return (key) => {
    const shared = reads.get(key);
    return shared === undefined ? start(key) : (shared.next ??= shared.over.then(() => start(key)));
  };
}
