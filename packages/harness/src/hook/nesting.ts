import type { TestScope } from '@longcheck/runners/in-process/tracker';
import { isThenable } from './eventually.ts';

/** The asynchronous runs of fast-check that one test has under way. */
interface PendingAsserts {
  count: number;
  /** No microtask has run since one began, so no predicate can be the caller: as in `Promise.all([…])`. */
  justBegun: boolean;
}

const pendingByTest = new WeakMap<object, PendingAsserts>();
let isInside = false;

function pendingIn(scope: TestScope): PendingAsserts {
  const key = scope.test?.definition ?? scope.fileRun;
  const pending = pendingByTest.get(key) ?? { count: 0, justBegun: false };
  pendingByTest.set(key, pending);
  return pending;
}

export function isInsideFastCheck(): boolean {
  return isInside;
}

/** Whether a call here may come from an asynchronous predicate, which makes it part of another property. */
export function overlapsAnother(scope: TestScope): boolean {
  const { count, justBegun } = pendingIn(scope);
  return count > 0 && !justBegun;
}

/** Whether what the test's assertions record now can only come from one run of fast-check. */
export function runsAlone(scope: TestScope): boolean {
  return pendingIn(scope).count <= 1;
}

/** Runs something that calls predicates. What those ask of fast-check meanwhile is not caught. */
export function enclose(scope: TestScope | undefined, action: () => unknown): unknown {
  const pending = scope && pendingIn(scope);
  if (pending?.justBegun === false) {
    pending.justBegun = true;
    void Promise.resolve().then(() => (pending.justBegun = false));
  }
  // Restored, not counted down: a run that V8 terminates skips the `finally` of each call inside it.
  const wasInside = isInside;
  isInside = true;
  try {
    const result = action();
    if (pending === undefined || !isThenable(result)) {
      return result;
    }
    pending.count += 1;
    // The derived promise is returned, so that a rejection that nobody awaits is still unhandled.
    return result.finally(() => (pending.count -= 1));
  } finally {
    isInside = wasInside;
  }
}
