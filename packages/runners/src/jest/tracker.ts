import type { Realm } from '../in-process/realm.ts';
import {
  saveCount,
  watchField,
  type Attach,
  type RunningTest,
  type SoftFailures,
  type TestScope,
  type TestTracker,
} from '../in-process/tracker.ts';

interface Block {
  readonly type: 'describeBlock';
  readonly name: string;
  readonly parent?: Block;
  readonly children: readonly (Block | Entry)[];
}

interface Entry {
  readonly type: 'test';
  readonly name: string;
  readonly parent: Block;
  readonly concurrent: boolean;
  readonly failing: boolean;
  readonly invocations: number;
  readonly timeout?: number;
  /** Each is an error, or a pair of it and the place where the test was declared. */
  readonly errors: readonly unknown[];
  status?: string | null;
}

interface CircusState {
  readonly rootDescribeBlock: Block;
  readonly testTimeout: number;
  currentlyRunningTest?: Entry | null;
}

interface ExpectState {
  readonly testPath?: string;
  assertionCalls?: number;
  /** Of the matchers that call `dontThrow`, as those of snapshots do. */
  readonly suppressedErrors?: unknown[];
  readonly currentConcurrentTestName?: () => string | undefined;
}

const MATCHERS = Symbol.for('$$jest-matchers-object');
const trackers = new WeakMap<Realm, TestTracker>();

function circusState(realm: Realm): CircusState | undefined {
  const key = Object.getOwnPropertySymbols(realm).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  );
  return key === undefined ? undefined : (realm[key] as CircusState);
}

function expectState(realm: Realm): ExpectState {
  return (realm[MATCHERS] as { state?: ExpectState } | undefined)?.state ?? {};
}

function titlesOf(node: Block | Entry): string[] {
  return node.parent === undefined ? [] : [...titlesOf(node.parent), node.name];
}

function entriesIn(block: Block): Entry[] {
  return block.children.flatMap((child) => (child.type === 'test' ? [child] : entriesIn(child)));
}

/** Jest knows which of several concurrent tests is running only by its name. */
function currentEntry(state: CircusState, name: string | undefined): Entry | undefined {
  const running = state.currentlyRunningTest ?? undefined;
  if (name === undefined || (running?.concurrent === false && titlesOf(running).join(' ') === name)) {
    return running;
  }
  const named = (entry: Entry): boolean => entry.status !== 'done' && titlesOf(entry).join(' ') === name;
  return entriesIn(state.rootDescribeBlock).find(named) ?? running;
}

function watchSoftFailures({ suppressedErrors: errors = [] }: ExpectState): SoftFailures {
  const count = errors.length;
  return { firstError: () => errors[count], erase: () => void (errors.length = count) };
}

function runningTest(entry: Entry, state: CircusState, realm: Realm): RunningTest {
  // A context's globals are slow to read, and Jest changes this object in place.
  const expect = expectState(realm);
  return {
    definition: entry,
    // Jest 29 begins a concurrent test before it counts the invocation.
    attempt: Math.max(entry.invocations, 1),
    expectsFailure: entry.failing,
    timeLimitMilliseconds: entry.timeout ?? state.testTimeout,
    watchSoftFailures: () => watchSoftFailures(expect),
    saveAssertionCount: () => saveCount(() => expect, 'assertionCalls'),
    onFinish(listener) {
      let finished = false;
      watchField(entry, 'status', (status) => {
        if (finished || status === null || status === undefined) {
          return;
        }
        finished = true;
        // Jest adds the suppressed errors to the test only after this.
        const errors = [...entry.errors.flat(), ...(expect.suppressedErrors ?? [])];
        const unfailed = status === 'done' ? 'passed' : 'skipped';
        listener(errors.length > 0 ? { status: 'failed', error: errors[0] } : { status: unfailed });
      });
    },
  };
}

export const attachJest: Attach = (realm, onStart) => {
  const known = trackers.get(realm);
  const state = known === undefined ? circusState(realm) : undefined;
  if (state === undefined) {
    return known;
  }
  const scopeOf = (entry: Entry | undefined): TestScope | undefined => {
    const file = expectState(realm).testPath;
    const titles = entry === undefined ? [] : titlesOf(entry);
    return file === undefined
      ? undefined
      : { file, titles, fileRun: state, test: entry && runningTest(entry, state, realm) };
  };
  watchField(state, 'currentlyRunningTest', (entry) => {
    const scope = entry ? scopeOf(entry) : undefined;
    if (scope !== undefined) {
      onStart(scope);
    }
  });
  const tracker = {
    scope: () => scopeOf(currentEntry(state, expectState(realm).currentConcurrentTestName?.())),
  };
  trackers.set(realm, tracker);
  return tracker;
};
