import { type AsyncHook, createHook } from 'node:async_hooks';
import type { JobTools } from '../in-process/in-process-adapter.ts';

const runnerHooks = new Set<AsyncHook>();

/** node:test follows every promise until it is collected, which slows an asynchronous search many times over. */
export function findPromiseHooks({ callerFiles }: JobTools): void {
  const prototype = Object.getPrototypeOf(createHook({})) as { enable: (this: AsyncHook) => AsyncHook };
  const original = prototype.enable;
  prototype.enable = function enable() {
    if (callerFiles(enable, 1)[0] === 'node:internal/test_runner/harness') {
      runnerHooks.add(this);
    }
    return original.call(this);
  };
}

/** Returns what resumes them. */
export function pausePromiseHooks(): () => void {
  for (const hook of runnerHooks) {
    hook.disable();
  }
  return () => {
    for (const hook of runnerHooks) {
      hook.enable();
    }
  };
}
