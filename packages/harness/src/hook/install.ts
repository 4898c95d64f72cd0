import { syncBuiltinESMExports } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { JobOptions } from '@longcheck/runners/job-options';
import type { AssertListener } from './assert-call.ts';
import { callerFiles } from './call-sites.ts';
import { HOOK_KEY } from './fast-check-patch.ts';
import { createInterceptor } from './interceptor.ts';
import { interceptRequire } from './loading/commonjs.ts';
import { interceptContexts } from './loading/contexts.ts';
import { interceptImports, isLoaderThread } from './loading/modules.ts';
import { mainRealm, type Realm } from './loading/transform.ts';
import type { Rewriter } from './rewriter.ts';
import { attachAva } from './tests/ava.ts';
import { attachJest } from './tests/jest.ts';
import { mainScript } from './tests/main-script.ts';
import { attachMocha } from './tests/mocha.ts';
import { trackNodeTests } from './tests/node-test.ts';
import type { Place, StartListener, Tracker } from './tests/tracker.ts';
import { attachVitest } from './tests/vitest.ts';

export interface HookOptions {
  /** Asked for only once an assert has been caught. */
  root(): string;
  readonly runtime: string;
  readonly rewriter: Rewriter;
  readonly listener: AssertListener;
  readonly job?: JobOptions;
  readonly onStart: StartListener;
}

/** Deeper than any chain of helpers between a file's top level and its assert. */
const LOADING_STACK_DEPTH = 64;

/** What tells a runner's context from one that the code under test has made, which is left as it is. */
const RUNNER_GLOBALS = ['__vitest_worker__', Symbol.for('jest-native-promise')];

export function canInstallHook(): boolean {
  return !(Symbol.for(HOOK_KEY) in mainRealm) && !isLoaderThread();
}

/** Longcheck's own code stays in the main realm. Code in a runner's context reaches it through these. */
function shareGlobals(realm: Realm): void {
  const keys = Object.getOwnPropertySymbols(mainRealm).filter((key) =>
    key.description?.startsWith('longcheck.'),
  );
  for (const key of new Set([...keys, Symbol.for('longcheck.feedback')])) {
    Object.defineProperty(realm, key, {
      configurable: true,
      get: () => mainRealm[key],
      set(value: unknown) {
        mainRealm[key] = value;
      },
    });
  }
}

/** Another runner inherits the variable when a test starts it. */
function isChildOfNodeTest(): boolean {
  return 'NODE_TEST_CONTEXT' in process.env && mainScript()?.includes('node_modules') === false;
}

/** Mocha does not say which file it is loading. That file is the outermost of the project's on the stack. */
function placeWhileLoading(): Place | undefined {
  const file = callerFiles(placeWhileLoading, LOADING_STACK_DEPTH)
    .map((name) => (name.startsWith('file:') ? fileURLToPath(name) : name))
    .findLast((path) => isAbsolute(path) && !path.includes('node_modules'));
  return file === undefined ? undefined : { file, titles: [], fileRun: placeWhileLoading };
}

/** Catches the asserts of every copy of fast-check that this process or thread loads from now on. */
export function installHook(options: HookOptions): void {
  const { rewriter, onStart, job } = options;
  const shared = new WeakSet<Realm>([mainRealm]);
  const isNodeTest = job === undefined ? isChildOfNodeTest() : job.runner === 'node';
  let nodeTracker = isNodeTest ? trackNodeTests(onStart) : undefined;

  const attach = (realm: Realm): Tracker | undefined =>
    attachVitest(realm, onStart) ??
    attachJest(realm, onStart) ??
    attachMocha(realm, onStart) ??
    attachAva(realm, onStart);

  function entering(realm: Realm, path: string): void {
    if (!shared.has(realm) && RUNNER_GLOBALS.some((key) => key in realm)) {
      shared.add(realm);
      shareGlobals(realm);
    }
    // Jest enters with hundreds of its own modules for each test file, and looking for its state is slow.
    if (!path.includes('node_modules')) {
      attach(realm);
    }
  }

  const interceptor = createInterceptor(
    {
      root: () => options.root(),
      place: (realm) => (attach(realm) ?? nodeTracker)?.place() ?? placeWhileLoading(),
      loaded(realm) {
        mainScript();
        if (attach(realm) === undefined && realm === mainRealm) {
          nodeTracker ??= trackNodeTests(onStart);
        }
      },
    },
    options.listener,
  );
  Object.defineProperty(mainRealm, Symbol.for(HOOK_KEY), { value: interceptor });

  interceptRequire((code, path) => (rewriter.wants(path) ? rewriter.transform(code, path) : code));
  interceptImports(rewriter, options.runtime, job);
  interceptContexts(rewriter, entering);
  syncBuiltinESMExports();
  attachMocha(mainRealm, onStart);
}
