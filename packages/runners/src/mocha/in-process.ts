import type { InProcessAdapter } from '../in-process/in-process-adapter.ts';
import { mainRealm } from '../in-process/realm.ts';
import { attachMocha, keepMochaToFile } from './tracker.ts';

export const mochaInProcess: InProcessAdapter = {
  start: (onStart) => void attachMocha(mainRealm, onStart),
  attach: attachMocha,
  prepareJob: keepMochaToFile,
  patterns: {
    testCaller: /[\\/]node_modules[\\/]mocha[\\/]/,
    backgroundCode: /\/node_modules\/mocha\//,
    hiddenFrames: /\/node_modules\/mocha\//,
    configFiles: /(?:^|\/)\.mocharc\.[^/]*$/,
    timeoutError: /Timeout of \d+ms exceeded/,
  },
};
