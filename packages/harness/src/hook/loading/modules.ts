import Module, { type LoadFnOutput } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { JobOptions } from '@longcheck/runners/job-options';
import type { Rewriter } from '../rewriter.ts';
import { interceptLoaderReads } from './file-reads.ts';
import { rewriteLoaded } from './load-hook.ts';

type SyncLoad = (
  url: string,
  context: object,
  next: (url: string, context: object) => LoadFnOutput,
) => LoadFnOutput;
type RegisterHooks = (hooks: { load?: SyncLoad }) => { deregister(): void };

const hookable = Module as unknown as { register: typeof Module.register; registerHooks?: RegisterHooks };

const FIRST_MINOR_WITH_SOUND_HOOKS: Readonly<Record<number, number>> = { 22: 23, 24: 12, 25: 1 };

function hasLoaded(internalModule: string): boolean {
  const { moduleLoadList } = process as { moduleLoadList?: string[] };
  return moduleLoadList?.includes(`NativeModule internal/modules/esm/${internalModule}`) === true;
}

/** `--require` preloads run in Node's loader thread too, where no test ever does. */
export function isLoaderThread(): boolean {
  return hasLoaded('worker');
}

/** In earlier releases, a hook in this thread broke CommonJS loading when a loader thread ran beside it. */
function hasSoundHooks(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  return major > 25 || minor >= (FIRST_MINOR_WITH_SOUND_HOOKS[major] ?? Infinity);
}

/** Hooks run from the last registered to the first, so ours follows each new one to stay outermost. */
function keepHookOutermost(registerHooks: RegisterHooks, rewriter: Rewriter): void {
  const load: SyncLoad = (url, context, next) => {
    const loaded = next(url, context);
    // CommonJS is left to `_compile`, so that Node finds its named exports in the original text.
    return loaded.format?.startsWith('module') === true ? rewriteLoaded(url, loaded, rewriter) : loaded;
  };
  let ours = registerHooks({ load });
  hookable.registerHooks = (hooks) => {
    const theirs = registerHooks(hooks);
    ours.deregister();
    ours = registerHooks({ load });
    return theirs;
  };
}

/** Joins a loader thread that the project has started or goes on to start, but never starts one. */
function followLoaderThread(runtime: string, job: JobOptions | undefined): void {
  const { register } = hookable;
  const follow = (): void => register(pathToFileURL(join(runtime, 'loader-thread.mjs')), { data: job });
  hookable.register = (...args: unknown[]) => {
    Reflect.apply(register, Module, args);
    follow();
  };
  const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;
  if (hasLoaded('hooks') || /--(experimental-)?loader\b/.test(flags)) {
    follow();
  }
}

export function interceptImports(rewriter: Rewriter, runtime: string, job: JobOptions | undefined): void {
  if (hookable.registerHooks !== undefined && hasSoundHooks()) {
    keepHookOutermost(hookable.registerHooks, rewriter);
  } else {
    interceptLoaderReads(rewriter);
  }
  followLoaderThread(runtime, job);
}
