import type { Realm } from './realm.ts';

export type TestOutcome =
  | { readonly status: 'passed' | 'skipped' }
  | { readonly status: 'failed'; readonly error: unknown };

/** What a test's assertions have recorded, without throwing it, since the watch began. */
export interface SoftFailures {
  /** Undefined if no assertion has failed. */
  firstError(): unknown;
  /** Takes the failures back from the runner. Absent where it has reported them by then. */
  erase?(): void;
}

export interface RunningTest {
  /** The runner's own object for the test: the same one in each retry. */
  readonly definition: object;
  readonly attempt: number;
  /** Marked as `test.failing`, or whatever its runner calls that. */
  readonly expectsFailure: boolean;
  readonly timeLimitMilliseconds: number | undefined;
  onFinish(listener: (outcome: TestOutcome) => void): void;
  /** For a runner with assertions such as `expect.soft`. It is called for each run of a predicate. */
  watchSoftFailures?(): SoftFailures;
  /** For a runner whose assertions both record and throw: gives what was thrown the recorded message. */
  explainThrown?(thrown: unknown, recorded: unknown): void;
  /** Returns what sets the count behind `expect.assertions` or `t.plan` back to what it is now. */
  saveAssertionCount?(): () => void;
  /** For a runner that fails a test for an attempt that was left open: takes that back. */
  closeAttempts?(): void;
  /** For a runner whose attempts keep their errors to themselves: that of the latest, which is then forgotten. */
  takeAttemptError?(): unknown;
}

/** Where in a suite the running code is. */
export interface TestScope {
  /** Absolute. */
  readonly file: string;
  /** Of the enclosing suites, then of the test. */
  readonly titles: readonly string[];
  /** Stands for this run of the file, since one process may run a file again. */
  readonly fileRun: object;
  /** Absent while the file loads, and in hooks that belong to no one test. */
  readonly test?: RunningTest | undefined;
}

/** Follows one runner from test to test. */
export interface TestTracker {
  scope(): TestScope | undefined;
}

export type StartListener = (scope: TestScope) => void;

/** Gives a tracker if its runner is at work in the realm. It is asked again as further modules load. */
export type Attach = (realm: Realm, onStart: StartListener) => TestTracker | undefined;

/** Calls `listener` after each assignment to a field of one of a runner's objects. */
export function watchField<Owner extends object, Key extends keyof Owner>(
  owner: Owner,
  key: Key,
  listener: (value: Owner[Key]) => void,
): void {
  const earlier = Object.getOwnPropertyDescriptor(owner, key);
  let current = owner[key];
  Object.defineProperty(owner, key, {
    configurable: true,
    enumerable: true,
    get: () => current,
    set(value: Owner[Key]) {
      current = value;
      earlier?.set?.call(owner, value);
      listener(value);
    },
  });
}

/** Returns what sets a counter of a runner's back to what it is now. */
export function saveCount<Key extends string>(
  owner: () => { [key in Key]?: number } | null | undefined,
  key: Key,
): () => void {
  const count = owner()?.[key] ?? 0;
  return () => void Reflect.set(owner() ?? {}, key, count);
}
