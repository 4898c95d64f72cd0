import { loadCompiled } from './code-cache.ts';
import type * as Start from './start.ts';

/** The build's hash of `replay-core.cjs`. */
declare const REPLAY_CORE_HASH: string;

const LOADED = Symbol.for('longcheck-replay-loaded');

/** Switches replay on, once in each process or thread. `beside` is the URL of a file in `dist/`. */
export function loadReplay(beside: string): void {
  const { fileURLToPath, URL } = process.getBuiltinModule('url');
  if (!(LOADED in globalThis)) {
    Object.defineProperty(globalThis, LOADED, { value: true });
    const path = fileURLToPath(new URL('replay-core.cjs', beside));
    const core = loadCompiled<typeof Start>(path, REPLAY_CORE_HASH);
    core.exports.startReplay(core.keep);
  }
}
