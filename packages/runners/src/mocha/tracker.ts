import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { JobTools } from '../in-process/in-process-adapter.ts';
import { programFolder } from '../in-process/main-script.ts';
import type { Attach, StartListener, TestOutcome, TestScope, TestTracker } from '../in-process/tracker.ts';

interface Runnable {
  readonly type: 'test' | 'hook';
  readonly file?: string;
  readonly pending?: boolean;
  readonly parent: MochaSuite;
  titlePath(): string[];
  timeout(): number;
  currentRetry(): number;
  retriedTest?(): Runnable | undefined;
  run: (this: Runnable, done: (error?: unknown) => void) => unknown;
}

interface MochaSuite {
  readonly file?: string;
  readonly parent?: MochaSuite;
  suites: MochaSuite[];
  tests: Runnable[];
}

interface Mocha {
  readonly suite: MochaSuite;
  run: (this: Mocha, ...args: unknown[]) => unknown;
}

interface MochaModule {
  readonly prototype: Mocha;
  readonly Runnable: { readonly prototype: Runnable };
}

let tracker: TestTracker | undefined;

function loadMocha(folder: string): MochaModule {
  const loaded = createRequire(join(folder, 'package.json'))(folder) as MochaModule & {
    default?: MochaModule;
  };
  return loaded.default ?? loaded;
}

function rootOf(suite: MochaSuite): MochaSuite {
  return suite.parent === undefined ? suite : rootOf(suite.parent);
}

function trackMocha(mocha: MochaModule, onStart: StartListener): TestTracker {
  let current: TestScope | undefined;
  const { run } = mocha.Runnable.prototype;
  mocha.Runnable.prototype.run = function (done) {
    const listeners: ((outcome: TestOutcome) => void)[] = [];
    const test = {
      definition: this.retriedTest?.() ?? this,
      attempt: this.currentRetry(),
      expectsFailure: false,
      timeLimitMilliseconds: this.timeout(),
      onFinish: (listener: (outcome: TestOutcome) => void) => listeners.push(listener),
    };
    const { file } = this;
    const fileRun = rootOf(this.parent);
    current = file ? { file, titles: this.titlePath(), fileRun, test } : undefined;
    if (current !== undefined && this.type === 'test') {
      onStart(current);
    }
    return run.call(this, (error) => {
      current = undefined;
      const unfailed = this.pending === true ? 'skipped' : 'passed';
      for (const listener of listeners) {
        listener(error ? { status: 'failed', error } : { status: unfailed });
      }
      done(error);
    });
  };
  return { scope: () => current };
}

export const attachMocha: Attach = (_realm, onStart) => {
  const folder = tracker === undefined ? programFolder('mocha') : undefined;
  if (folder !== undefined) {
    // Loading Mocha may load modules, and each of those asks again.
    tracker = { scope: () => undefined };
    tracker = trackMocha(loadMocha(folder), onStart);
  }
  return tracker;
};

/** Mocha adds the files on its command line to those of its configuration, instead of replacing them. */
export function keepMochaToFile({ isJobsFile }: JobTools): void {
  const folder = programFolder('mocha');
  if (folder === undefined) {
    return;
  }
  const { prototype } = loadMocha(folder);
  const { run } = prototype;
  prototype.run = function (...args) {
    this.suite.suites = this.suite.suites.filter(({ file }) => isJobsFile(file));
    this.suite.tests = this.suite.tests.filter(({ file }) => isJobsFile(file));
    return run.apply(this, args);
  };
}
