import type { InProcessAdapter } from '../in-process/in-process-adapter.ts';
import { programFolder } from '../in-process/main-script.ts';
import { JEST_RUNTIME, jestSourceMap, shareSourceMaps } from './source-maps.ts';
import { attachJest } from './tracker.ts';

export const jestInProcess: InProcessAdapter = {
  attach: attachJest,
  modules: {
    contextGlobal: Symbol.for('jest-native-promise'),
    // Jest 29's. Jest 30 compiles a function with no text round it.
    wrapper: [/^\(\{"Object\.<anonymous>":function\([^)]*\)\{/, /\n\}\}\);$/],
    mockers: ['jest'],
    sourceMapOf: jestSourceMap,
    patch: { path: JEST_RUNTIME, transform: shareSourceMaps },
    // Its transformers, resolvers and environments.
    leavesOnlyToolingToNode: () => programFolder('jest') !== undefined,
  },
  patterns: {
    testCaller: /[\\/]node_modules[\\/]jest-circus[\\/]/,
    backgroundCode: /\/node_modules\/@?jest[^/]*\//,
    hiddenFrames: /\/node_modules\/(?:jest[^/]*|@jest\/[^/]+|expect)\//,
    configFiles: /(?:^|\/)jest\.config\.[^/]*$/,
    setUpFiles: /jest[.-]setup\.[^/]+$/,
    timeoutError: /Exceeded timeout of/,
    snapshotCall: /\.(?:toMatch|toThrowErrorMatching)\w*Snapshot\(/,
    snapshotError: /^expect\(.*\.(?:toMatch|toThrowErrorMatching)Snapshot\(/,
  },
};
