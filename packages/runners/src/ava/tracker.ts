import { AsyncLocalStorage } from 'node:async_hooks';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { mainScript, programFolder } from '../in-process/main-script.ts';
import {
  saveCount,
  type Attach,
  type SoftFailures,
  type StartListener,
  type TestOutcome,
  type TestScope,
  type TestTracker,
} from '../in-process/tracker.ts';
import { explainThrown, isAvaAssertion, unwrapAvaError } from './errors.ts';

interface AvaTest {
  readonly title: string;
  readonly metadata: { readonly failing?: boolean; readonly inline?: boolean; readonly type?: string };
  readonly timeoutMs?: number;
  assertError: unknown;
  testFailure: unknown;
  assertCount: number;
  pendingAttemptCount: number;
  saveFirstError: (this: AvaTest, error: unknown) => void;
  run: (this: AvaTest) => Promise<{ readonly passed: boolean; readonly error?: unknown }>;
}

/** AVA's tests are concurrent unless they say otherwise. */
const currentScope = new AsyncLocalStorage<TestScope>();
const attemptErrors = new WeakMap<object, unknown>();
let tracker: TestTracker | undefined;

/** AVA's assertions note their failure before they throw, and it counts even where that is caught. */
function softFailuresOf(test: AvaTest): () => SoftFailures {
  // AVA itself keeps only the first.
  const errors: unknown[] = [];
  const { saveFirstError } = test;
  test.saveFirstError = (error) => {
    if (isAvaAssertion(error)) {
      errors.push(error);
    }
    saveFirstError.call(test, error);
  };
  return () => {
    const count = errors.length;
    return {
      firstError: () => (errors.length > count ? unwrapAvaError(errors[count]) : undefined),
      erase() {
        if (errors.splice(count).includes(test.assertError)) {
          test.assertError = null;
          test.testFailure = null;
        }
      },
    };
  };
}

function trackAva(folder: string, onStart: StartListener): TestTracker {
  const load = createRequire(join(folder, 'package.json'));
  const { prototype } = (load('./lib/test.js') as { default: { prototype: AvaTest } }).default;
  const options = `./lib/worker/options.${existsSync(join(folder, 'lib/worker/options.cjs')) ? 'cjs' : 'js'}`;
  const file = (): string => (load(options) as { get(): { file: string } }).get().file;
  const { run } = prototype;
  prototype.run = async function () {
    // An attempt made with `t.try` is part of its test.
    if (this.metadata.inline === true) {
      const owner = currentScope.getStore()?.test?.definition;
      const attempt = await run.call(this);
      if (owner !== undefined) {
        attemptErrors.set(owner, attempt.error);
      }
      return attempt;
    }
    const listeners: ((outcome: TestOutcome) => void)[] = [];
    const test = {
      definition: this,
      attempt: 0,
      expectsFailure: this.metadata.failing === true,
      timeLimitMilliseconds: undefined,
      onFinish: (listener: (outcome: TestOutcome) => void) => listeners.push(listener),
      watchSoftFailures: softFailuresOf(this),
      explainThrown,
      saveAssertionCount: () => saveCount(() => this, 'assertCount'),
      // `@fast-check/ava` leaves a failed attempt open, to commit it once the assert throws.
      closeAttempts: () => void (this.pendingAttemptCount = 0),
      takeAttemptError: (): unknown => {
        const error = attemptErrors.get(this);
        attemptErrors.delete(this);
        return error ? unwrapAvaError(error) : undefined;
      },
    };
    const scope = { file: file(), titles: [this.title], fileRun: prototype, test };
    if (this.metadata.type === 'test') {
      onStart(scope);
    }
    const result = await currentScope.run(scope, () => run.call(this));
    for (const listener of listeners) {
      listener(result.passed ? { status: 'passed' } : { status: 'failed', error: result.error });
    }
    return result;
  };
  return { scope: () => currentScope.getStore() ?? { file: file(), titles: [], fileRun: prototype } };
}

export const attachAva: Attach = (_realm, onStart) => {
  const folder = tracker === undefined ? programFolder('ava') : undefined;
  if (folder !== undefined && mainScript()?.startsWith(join(folder, 'lib', 'worker')) === true) {
    tracker = { scope: () => undefined };
    tracker = trackAva(folder, onStart);
  }
  return tracker;
};
