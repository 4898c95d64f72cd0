import { cachePathOf, compileCached } from './code-cache.ts';
import type * as Start from './start.ts';

/** The build's hash of `replay-core.cjs`. */
declare const REPLAY_CORE_HASH: string;

const LOADED = Symbol.for('longcheck-replay-loaded');

/** Switches replay on, once in each process or thread. `beside` is the URL of a file in `dist/`. */
export function loadReplay(beside: string): void {
  if (LOADED in globalThis) {
    return;
  }
  Object.defineProperty(globalThis, LOADED, { value: true });
  const { fileURLToPath, URL } = process.getBuiltinModule('url');
  const path = fileURLToPath(new URL('replay-core.cjs', beside));
  const cachePath = cachePathOf(path, REPLAY_CORE_HASH);
  const code = process.getBuiltinModule('fs').readFileSync(path, 'utf8');
  const wrapped = `(function (module, require, __filename, __dirname) {${code}\n})`;
  const compiled = compileCached(wrapped, path, cachePath);

  // The core is a CommonJS bundle that requires only Node's own modules.
  const core = { exports: {} as typeof Start };
  const run = compiled.script.runInThisContext() as (...args: unknown[]) => void;
  run(core, process.getBuiltinModule.bind(process), path, process.getBuiltinModule('path').dirname(path));
  core.exports.startReplay(compiled);
}
