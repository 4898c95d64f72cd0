import type { InProcessAdapter } from '../in-process/in-process-adapter.ts';
import { muteCapturedConsole } from './console.ts';
import { attachVitest, vitestSourceMap } from './tracker.ts';

export const vitestInProcess: InProcessAdapter = {
  attach: attachVitest,
  pauseForSearch: muteCapturedConsole,
  modules: {
    contextGlobal: '__vitest_worker__',
    wrapper: [/^'use strict';async \([^)]*\)=>\{\{/, /\n\}\}$/],
    mockers: ['vi', 'vitest'],
    sourceMapOf: vitestSourceMap,
  },
  patterns: {
    testCaller: /[\\/]node_modules[\\/](?:@vitest[\\/]runner|vitest)[\\/]/,
    backgroundCode: /\/node_modules\/(?:@?vitest|tinypool|birpc)\//,
    hiddenFrames: /\/node_modules\/(?:vitest|@vitest\/[^/]+|vite|vite-node|tinypool|tinyspy)\//,
    // In case the test's body draws values with `g`.
    plainTestWrapper: /@fast-check[\\/]vitest[\\/]/,
    configFiles: /(?:^|\/)vite(?:st)?\.config\.[^/]*$/,
    setUpFiles: /vitest[.-]setup\.[^/]+$/,
    timeoutError: /Test timed out/,
    exitError: /^process\.exit unexpectedly called with/,
    snapshotCall: /\.(?:toMatch|toThrowErrorMatching)\w*Snapshot\(/,
    snapshotError: /^Snapshot `.* \d+` mismatched/,
  },
};
