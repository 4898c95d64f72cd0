import { AsyncLocalStorage } from 'node:async_hooks';
import type { Realm } from '../in-process/realm.ts';
import {
  saveCount,
  watchField,
  type Attach,
  type RunningTest,
  type SoftFailures,
  type TestOutcome,
  type TestScope,
} from '../in-process/tracker.ts';

interface Expect {
  getState(): { assertionCalls?: number };
}

interface Task {
  readonly type: string;
  readonly name: string;
  readonly suite?: Task;
  readonly file: Task & { readonly filepath: string };
  readonly concurrent?: boolean;
  readonly fails?: boolean;
  readonly timeout?: number;
  /** `_local` says that the test has taken an `expect` of its own. */
  readonly context?: { readonly _local?: boolean; readonly expect: Expect };
  readonly result?: {
    state: string;
    errors?: unknown[] | undefined;
    retryCount?: number;
    repeatCount?: number;
  };
  onFinished?: (() => void)[];
}

interface WorkerState {
  readonly filepath?: string;
  readonly evaluatedModules?: {
    getModuleById(id: string): { readonly meta?: { readonly sourceMap?: string } } | undefined;
  };
  current?: Task;
}

/** More retries than anyone sets, so that each repeat's attempts have numbers of their own. */
const ATTEMPTS_IN_A_REPEAT = 1000;
const GLOBAL_EXPECT = Symbol.for('expect-global');

/** `current` holds only the last of several concurrent tests. Unused, this costs nothing. */
const concurrentTest = new AsyncLocalStorage<Task>();
const watched = new WeakSet<WorkerState>();
let latest: WorkerState | undefined;

/** Vitest 5 keeps a module's source map beside its code, where earlier versions put it inline. */
export function vitestSourceMap(path: string): string | undefined {
  return latest?.evaluatedModules?.getModuleById(path)?.meta?.sourceMap;
}

function titlesOf(task: Task | undefined): string[] {
  return task === undefined || task === task.file ? [] : [...titlesOf(task.suite), task.name];
}

function isConcurrent(task: Task | undefined): boolean {
  return task !== undefined && (task.concurrent === true || isConcurrent(task.suite));
}

function outcomeOf({ result }: Task): TestOutcome {
  if (result?.state === 'fail') {
    return { status: 'failed', error: result.errors?.at(-1) };
  }
  return { status: result?.state === 'skip' ? 'skipped' : 'passed' };
}

/** `expect.soft` adds its error to the test's result. */
function watchSoftFailures({ result = { state: 'run' } }: Task): SoftFailures {
  const { state } = result;
  const count = result.errors?.length ?? 0;
  return {
    firstError: () => result.errors?.[count],
    erase() {
      result.errors = count === 0 ? undefined : result.errors?.slice(0, count);
      result.state = state;
    },
  };
}

function expectOf({ context }: Task, realm: Realm): Expect | undefined {
  // oxlint-disable-next-line no-underscore-dangle
  return context?._local === true ? context.expect : (realm[GLOBAL_EXPECT] as Expect | undefined);
}

function runningTest(task: Task, realm: Realm): RunningTest {
  return {
    definition: task,
    attempt: (task.result?.repeatCount ?? 0) * ATTEMPTS_IN_A_REPEAT + (task.result?.retryCount ?? 0),
    expectsFailure: task.fails === true,
    timeLimitMilliseconds: task.timeout,
    watchSoftFailures: () => watchSoftFailures(task),
    saveAssertionCount: () => saveCount(() => expectOf(task, realm)?.getState(), 'assertionCalls'),
    onFinish(listener) {
      // Vitest calls these from last to first.
      task.onFinished = [() => listener(outcomeOf(task)), ...(task.onFinished ?? [])];
    },
  };
}

function scopeOf(task: Task, realm: Realm): TestScope {
  const test = task.type === 'test' ? runningTest(task, realm) : undefined;
  return { file: task.file.filepath, titles: titlesOf(task), fileRun: task.file, test };
}

export const attachVitest: Attach = (realm, onStart) => {
  const state = realm.__vitest_worker__ as WorkerState | undefined;
  if (state === undefined) {
    return undefined;
  }
  latest = state;
  if (!watched.has(state)) {
    watched.add(state);
    watchField(state, 'current', (task) => {
      if (task?.type !== 'test') {
        return;
      }
      if (isConcurrent(task)) {
        concurrentTest.enterWith(task);
      }
      onStart(scopeOf(task, realm));
    });
  }
  return {
    scope() {
      const concurrent = concurrentTest.getStore();
      const task = concurrent?.result?.state === 'run' ? concurrent : state.current;
      if (task !== undefined && task.file.filepath === state.filepath) {
        return scopeOf(task, realm);
      }
      return state.filepath === undefined ? undefined : { file: state.filepath, titles: [], fileRun: state };
    },
  };
};
