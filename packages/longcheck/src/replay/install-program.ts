// `replay.cjs`: switches replay on in the process that loads it.
import { builtFile } from '../project/runtime.ts';
import { loadCompiled } from './code-cache.ts';
import type * as Start from './start.ts';

/** The build's hash of `replay-core.cjs`. */
declare const REPLAY_CORE_HASH: string;

const core = loadCompiled<typeof Start>(builtFile('replay-core.cjs'), REPLAY_CORE_HASH);
core.exports.startReplay(core.keep);
