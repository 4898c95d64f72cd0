import type { Realm } from '../loading/transform.ts';
import { type Attach, type Place, type RunningTest, type Tracker, watchField } from './tracker.ts';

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
  readonly currentConcurrentTestName?: () => string | undefined;
}

const trackers = new WeakMap<Realm, Tracker>();

function circusState(realm: Realm): CircusState | undefined {
  const key = Object.getOwnPropertySymbols(realm).find(
    ({ description }) => description === 'JEST_STATE_SYMBOL',
  );
  return key === undefined ? undefined : (realm[key] as CircusState);
}

function expectState(realm: Realm): ExpectState {
  return (realm[Symbol.for('$$jest-matchers-object')] as { state?: ExpectState } | undefined)?.state ?? {};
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

function runningTest(entry: Entry, state: CircusState): RunningTest {
  return {
    definition: entry,
    // Jest 29 begins a concurrent test before it counts the invocation.
    attempt: Math.max(entry.invocations, 1),
    expectsFailure: entry.failing,
    timeLimitMilliseconds: entry.timeout ?? state.testTimeout,
    onFinish(listener) {
      let finished = false;
      watchField(entry, 'status', (status) => {
        if (finished || status === null || status === undefined) {
          return;
        }
        finished = true;
        const [error] = entry.errors.flat();
        const unfailed = status === 'done' ? 'passed' : 'skipped';
        listener(entry.errors.length > 0 ? { status: 'failed', error } : { status: unfailed });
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
  const placeOf = (entry: Entry | undefined): Place | undefined => {
    const file = expectState(realm).testPath;
    const titles = entry === undefined ? [] : titlesOf(entry);
    return file === undefined
      ? undefined
      : { file, titles, fileRun: state, test: entry && runningTest(entry, state) };
  };
  watchField(state, 'currentlyRunningTest', (entry) => {
    const place = entry ? placeOf(entry) : undefined;
    if (place !== undefined) {
      onStart(place);
    }
  });
  const tracker = {
    place: () => placeOf(currentEntry(state, expectState(realm).currentConcurrentTestName?.())),
  };
  trackers.set(realm, tracker);
  return tracker;
};
