import Module from 'node:module';
import { moduleLoaders } from '@longcheck/runners/in-process/in-process-adapters';
import { interceptRequire } from '../loading/commonjs.ts';
import type { Loader } from '../loading/transform.ts';

interface Loading {
  load: (this: Loading, path: string) => unknown;
}

/** For each CommonJS module that Node is loading, outermost first: whether its code has yet to reach V8. */
const awaitsCode: boolean[] = [];

/**
 * What is required while a module is being compiled is part of the compiler, as a Babel plugin is. Call it after
 * the hook is installed, so that a module's own compilation has ended when the rewriter sees it.
 */
export function watchCompilers(): void {
  const prototype = Module.prototype as unknown as Loading;
  const { load } = prototype;
  prototype.load = function (path) {
    // Some releases of Node run such a file without `_compile`, so its compilation would never seem to end.
    awaitsCode.push(!path.endsWith('.mjs'));
    try {
      return load.call(this, path);
    } finally {
      awaitsCode.pop();
    }
  };
  interceptRequire((code) => {
    awaitsCode.fill(false, -1);
    return code;
  });
}

/** Whether the module that is about to run builds the code under test, and is no part of it. */
export function isTooling(loader: Loader): boolean {
  return (
    loader === 'node' &&
    (awaitsCode.includes(true) || moduleLoaders.some((modules) => modules.leavesOnlyToolingToNode?.()))
  );
}
