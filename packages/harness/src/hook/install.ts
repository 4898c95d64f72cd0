import { syncBuiltinESMExports } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  assumeDefaultRunner,
  attachToRunner,
  inProcessAdapters,
  moduleLoaders,
} from '@longcheck/runners/in-process/in-process-adapters';
import { mainScript } from '@longcheck/runners/in-process/main-script';
import { mainRealm, type Realm } from '@longcheck/runners/in-process/realm';
import type { StartListener, TestScope } from '@longcheck/runners/in-process/tracker';
import type { JobOptions } from '@longcheck/runners/job-options';
import type { AssertListener } from './assert-call.ts';
import { callerFiles } from './call-sites.ts';
import { HOOK_KEY } from './fast-check-patch.ts';
import { createInterceptor } from './interceptor.ts';
import { interceptRequire } from './loading/commonjs.ts';
import { interceptContexts } from './loading/contexts.ts';
import { interceptImports, isLoaderThread } from './loading/modules.ts';
import type { Rewriter } from './rewriter.ts';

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

/** Not every runner says which file it is loading. That file is the outermost of the project's on the stack. */
function scopeWhileLoading(): TestScope | undefined {
  const file = callerFiles(scopeWhileLoading, LOADING_STACK_DEPTH)
    .map((name) => (name.startsWith('file:') ? fileURLToPath(name) : name))
    .findLast((path) => isAbsolute(path) && !path.includes('node_modules'));
  return file === undefined ? undefined : { file, titles: [], fileRun: scopeWhileLoading };
}

/** Catches the asserts of every copy of fast-check that this process or thread loads from now on. */
export function installHook(options: HookOptions): void {
  const { rewriter, onStart, job } = options;
  const shared = new WeakSet<Realm>([mainRealm]);

  function entering(realm: Realm, path: string): void {
    if (!shared.has(realm) && moduleLoaders.some(({ contextGlobal }) => contextGlobal in realm)) {
      shared.add(realm);
      shareGlobals(realm);
    }
    // A runner enters with hundreds of its own modules for each test file, and looking for its state is slow.
    if (!path.includes('node_modules')) {
      attachToRunner(realm, onStart);
    }
  }

  const interceptor = createInterceptor(
    {
      root: () => options.root(),
      scope: (realm) => attachToRunner(realm, onStart)?.scope() ?? scopeWhileLoading(),
      loaded(realm) {
        mainScript();
        if (attachToRunner(realm, onStart) === undefined && realm === mainRealm) {
          assumeDefaultRunner(onStart);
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
  inProcessAdapters.forEach((adapter) => adapter.start?.(onStart, job?.runner));
}
