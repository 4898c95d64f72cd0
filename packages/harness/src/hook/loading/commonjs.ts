import Module from 'node:module';
import type { Transform } from './transform.ts';

interface Compiling {
  _compile: (this: unknown, code: string, path: string, ...rest: unknown[]) => unknown;
}

/** Transformers such as tsx and ts-node hand their output to `_compile`, so this sees it last. */
export function interceptRequire(transform: Transform): void {
  const prototype = Module.prototype as unknown as Compiling;
  const compile = prototype._compile;
  prototype._compile = function (code, path, ...rest) {
    return compile.call(this, transform(code, path), path, ...rest);
  };
}
