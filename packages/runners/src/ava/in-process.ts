import type { InProcessAdapter } from '../in-process/in-process-adapter.ts';
import { attachAva } from './tracker.ts';

export const avaInProcess: InProcessAdapter = {
  attach: attachAva,
  patterns: {
    testCaller: /[\\/]node_modules[\\/]ava[\\/]/,
    backgroundCode: /\/node_modules\/ava\//,
    hiddenFrames: /\/node_modules\/ava\//,
    configFiles: /(?:^|\/)ava\.config\.[^/]*$/,
    timeoutError: /Test timeout exceeded/,
    exitError: /^Unexpected process\.exit\(\)/,
    snapshotCall: /\bt\.snapshot\(/,
    snapshotError: /^(?:t\.)?snapshot(?:\(\))? failed/,
  },
};
