import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks';
import { mainScript } from '../in-process/main-script.ts';
import {
  saveCount,
  type Attach,
  type RunningTest,
  type SoftFailures,
  type StartListener,
  type TestOutcome,
  type TestScope,
  type TestTracker,
} from '../in-process/tracker.ts';

/** Node's internal class for tests, suites and hooks, which is an `AsyncResource`. */
interface NodeTest {
  readonly name: string;
  readonly parent: NodeTest | null;
  readonly concurrency: number;
  readonly timeout: number | null;
  readonly loc?: { readonly file?: string };
  readonly entryFile?: string | null;
  readonly passed: boolean;
  readonly skipped: boolean;
  readonly isTodo: boolean;
  readonly expectFailure?: unknown;
  readonly plan?: { actual: number } | null;
  readonly subtests: readonly NodeTest[];
  readonly error: { readonly cause?: unknown } | null;
  runInAsyncScope: (this: NodeTest, body: (...args: unknown[]) => unknown, ...rest: unknown[]) => unknown;
  postRun: (this: NodeTest, ...args: unknown[]) => unknown;
}

/** Innermost last. It answers for tests that run one at a time, without the cost of a storage. */
const running: NodeTest[] = [];
const concurrentTest = new AsyncLocalStorage<NodeTest>();
const finishListeners = new WeakMap<NodeTest, ((outcome: TestOutcome) => void)[]>();
let tracker: TestTracker | undefined;

function titlesOf(test: NodeTest): string[] {
  return test.parent === null ? [] : [...titlesOf(test.parent), test.name];
}

function isConcurrent({ parent }: NodeTest): boolean {
  return parent !== null && (parent.concurrency > 1 || isConcurrent(parent));
}

function outcomeOf(test: NodeTest): TestOutcome {
  if (test.skipped) {
    return { status: 'skipped' };
  }
  return test.passed ? { status: 'passed' } : { status: 'failed', error: test.error?.cause ?? test.error };
}

/** A subtest that fails rejects nothing. Node has reported it by then, so it cannot be taken back. */
function watchSubtests({ subtests }: NodeTest): SoftFailures {
  const count = subtests.length;
  return {
    firstError() {
      const started = subtests.length === count ? undefined : subtests.slice(count);
      const error = started?.find((subtest) => subtest.error !== null && !subtest.isTodo)?.error;
      return error?.cause ?? error;
    },
  };
}

function runningTest(test: NodeTest): RunningTest {
  return {
    definition: test,
    attempt: 0,
    expectsFailure: test.isTodo || Boolean(test.expectFailure),
    timeLimitMilliseconds: test.timeout ?? undefined,
    watchSoftFailures: () => watchSubtests(test),
    saveAssertionCount: () => saveCount(() => test.plan, 'actual'),
    onFinish: (listener) => finishListeners.set(test, [...(finishListeners.get(test) ?? []), listener]),
  };
}

function scopeOf(test: NodeTest | undefined): TestScope | undefined {
  // A process that has `--test` itself runs every file, with no child for each.
  const file = process.execArgv.includes('--test') ? (test?.entryFile ?? test?.loc?.file) : mainScript();
  const titles = test === undefined ? [] : titlesOf(test);
  return file === undefined ? undefined : { file, titles, fileRun: running, test: test && runningTest(test) };
}

function patchTests(prototype: NodeTest, onStart: StartListener): void {
  const { postRun, runInAsyncScope } = prototype;
  prototype.runInAsyncScope = function (body, ...rest) {
    // Suites and hooks are subclasses.
    if (Object.getPrototypeOf(this) !== prototype || running.includes(this)) {
      return runInAsyncScope.call(this, body, ...rest);
    }
    running.push(this);
    const scope = scopeOf(this);
    if (scope !== undefined) {
      onStart(scope);
    }
    if (!isConcurrent(this)) {
      return runInAsyncScope.call(this, body, ...rest);
    }
    const [receiver, ...args] = rest;
    return runInAsyncScope.call(this, () => concurrentTest.run(this, () => body.apply(receiver, args)));
  };
  prototype.postRun = function (...args) {
    if (running.includes(this)) {
      running.splice(running.indexOf(this), 1);
      for (const listener of finishListeners.get(this) ?? []) {
        listener(outcomeOf(this));
      }
    }
    return postRun.apply(this, args);
  };
}

/** Suites and hooks are subclasses of this. */
function testPrototypeOf(test: NodeTest): NodeTest {
  const prototype = Object.getPrototypeOf(test) as NodeTest;
  return prototype === (AsyncResource.prototype as object) ? test : testPrototypeOf(prototype);
}

/**
 * Node exports neither the class of its tests nor the running one, so this waits to see one being run.
 * An async hook would show them too, but it slows every promise until then.
 */
function startTracking(onStart: StartListener): TestTracker {
  const resource = AsyncResource.prototype as unknown as NodeTest;
  const { runInAsyncScope } = resource;
  let isWaiting = true;

  function stopWaiting(): void {
    isWaiting = false;
    // Where somebody has wrapped it since, it stays and passes each call on.
    if (resource.runInAsyncScope === watching) {
      resource.runInAsyncScope = runInAsyncScope;
    }
  }

  function watching(this: NodeTest, ...args: Parameters<NodeTest['runInAsyncScope']>): unknown {
    if (!isWaiting || !('postRun' in this && 'subtests' in this)) {
      return runInAsyncScope.apply(this, args);
    }
    stopWaiting();
    patchTests(testPrototypeOf(this), onStart);
    return this.runInAsyncScope(...args);
  }

  resource.runInAsyncScope = watching;
  return {
    scope() {
      // By the first assert node:test has loaded, unless this is no test process at all.
      if (isWaiting && !hasLoadedNodeTest()) {
        stopWaiting();
      }
      const concurrent = concurrentTest.getStore();
      return scopeOf(concurrent !== undefined && running.includes(concurrent) ? concurrent : running.at(-1));
    },
  };
}

/** Nothing shows that node:test is at work before its first test runs, so the caller has to know or assume it. */
export function trackNodeTests(onStart: StartListener): void {
  tracker ??= startTracking(onStart);
}

export const attachNodeTest: Attach = () => tracker;

function hasLoadedNodeTest(): boolean {
  const { moduleLoadList } = process as { moduleLoadList?: string[] };
  return moduleLoadList?.includes('NativeModule internal/test_runner/test') !== false;
}
